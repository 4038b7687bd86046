//! Every link between the pages leads to a file, and to a heading in it.

use std::fs;
use std::path::Path;

use super::pages;

/// The text outside the fenced blocks.
fn prose(page: &str) -> String {
    page.split("```").step_by(2).collect()
}

fn has_heading(path: &Path, anchor: &str) -> bool {
    prose(&fs::read_to_string(path).unwrap()).lines().any(|line| {
        let Some((_, heading)) = line.split_once("# ").filter(|_| line.starts_with('#')) else {
            return false;
        };
        let words = heading.to_lowercase().replace(' ', "-");
        words.replace(|letter: char| !letter.is_alphanumeric() && letter != '-', "") == anchor
    })
}

#[test]
fn no_link_is_broken() {
    let mut broken = Vec::new();
    for (path, page) in pages() {
        let text = prose(&page);
        let links = text.split("](").skip(1).filter_map(|rest| Some(rest.split_once(')')?.0));
        for link in links.filter(|link| !link.contains("://")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            if !target.exists() || !(anchor.is_empty() || has_heading(&target, anchor)) {
                broken.push(format!("{}: {link}", path.display()));
            }
        }
    }
    assert!(broken.is_empty(), "{broken:#?}");
}
