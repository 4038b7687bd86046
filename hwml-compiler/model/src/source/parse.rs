//! Chooses the parser for a file.

use super::builder::Builder;
use super::document::Document;
use super::{FileId, Sources, json, yaml};
use crate::diagnostic::Diagnostics;

/// Parses `file` as YAML if its name says so, and as JSON otherwise.
pub fn parse_document(
    sources: &mut Sources,
    file: FileId,
    diagnostics: &mut Diagnostics,
) -> Option<Document> {
    let source = sources.file_mut(file);
    let mut builder = Builder::new(file, source.text.clone(), diagnostics);
    let name = source.name.to_ascii_lowercase();
    let parsed = if name.ends_with(".yaml") || name.ends_with(".yml") {
        yaml::parse(&source.text, &mut builder).map(|(root, strings)| {
            source.yaml_strings = strings;
            root
        })
    } else {
        json::parse(&source.text, &mut builder)
    };
    parsed.and_then(|root| builder.finish(root)).map_err(|error| diagnostics.push(*error)).ok()
}
