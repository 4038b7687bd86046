//! Finds the entry file of the project that a file belongs to.

use std::path::{Path, PathBuf};

use hwml_compiler::design::MAIN_STEMS;
use hwml_compiler::source::Files;

use crate::analysis::Analysis;
use crate::documents::Documents;

/// How many folders above a file its entry may lie.
const MOST_LEVELS: usize = 8;
/// How many other models are compiled to see whether they use a file.
const MOST_TRIED: usize = 32;

const EXTENSIONS: [&str; 5] = ["json", "yaml", "yml", "hwml", "fmfl"];

/// The entry for `path`, or `None` if that is no part of any model.
///
/// The outermost `main` or `index` that reads it wins, since one further in may be a module too. Then
/// come the other models, from the nearest folder outward.
pub fn entry_of(path: &Path, documents: &Documents) -> Option<PathBuf> {
    if !has_extension(path, &EXTENSIONS) {
        return None;
    }
    let in_folder = |folder: &Path| {
        Vec::from_iter(documents.list(folder).into_iter().map(|name| folder.join(name)))
    };
    let near = path.ancestors().skip(1).take(MOST_LEVELS).flat_map(in_folder);
    let (mains, others): (Vec<PathBuf>, Vec<PathBuf>) =
        near.filter(|file| may_be_entry(file, documents)).partition(|file| is_main(file));
    let others = others.into_iter().filter(|other| other != path);
    let mut candidates = mains.into_iter().rev().chain(others).take(MOST_TRIED);
    let user =
        candidates.find(|entry| entry == path || Analysis::new(entry, documents).reads(path));
    user.or_else(|| may_be_entry(path, documents).then(|| path.to_owned()))
}

fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension()
        .is_some_and(|own| extensions.iter().any(|known| own.eq_ignore_ascii_case(known)))
}

fn name_of(path: &Path) -> &str {
    path.file_name().and_then(|name| name.to_str()).unwrap_or_default()
}

fn is_main(path: &Path) -> bool {
    name_of(path).split('.').next().is_some_and(|stem| MAIN_STEMS.contains(&stem))
}

/// A plain `main.json` may be anybody's, so it counts only if it names hwml's schema.
fn may_be_entry(path: &Path, documents: &Documents) -> bool {
    let names_schema = || {
        documents
            .read(path)
            .is_ok_and(|bytes| String::from_utf8_lossy(&bytes).contains("hwml.schema.json"))
    };
    let name = name_of(path);
    let is_marked = name.split('.').skip(1).any(|part| part == "hwml");
    has_extension(path, &EXTENSIONS[..4])
        && !name.starts_with('_')
        && documents.is_file(path)
        && (is_marked || (is_main(path) && names_schema()))
}
