//! Renames a declaration and its uses, in all files. It compiles the result first, and refuses a
//! rename after which the model would mean something else.

use std::collections::BTreeSet;

use hwml_compiler::syntax::is_identifier;
use ls_types::{Range, WorkspaceEdit};

use crate::analysis::Analysis;
use crate::findings::workspace_edit;
use crate::positions::Spot;
use crate::workspace::Cursor;

/// The name under the cursor, if it can be renamed.
pub fn prepare(cursor: &Cursor<'_>) -> Result<Option<Range>, String> {
    places(cursor)?;
    let located = cursor.occurrence().and_then(|((spot, _), _)| cursor.locator().locate(spot));
    Ok(located.map(|location| location.range))
}

pub fn rename(cursor: &Cursor<'_>, name: &str) -> Result<WorkspaceEdit, String> {
    if !is_identifier(name) {
        return Err(format!("`{name}` cannot stand in a formula; use letters, digits and `_`"));
    }
    let (before, spots) = (cursor.analysis(), places(cursor)?);
    let after = renamed(before, &spots, name);
    let (known, found) = (errors(before), errors(&after));
    if found.len() > known.len() {
        let new = found.iter().find(|message| !known.contains(message)).unwrap_or(&found[0]);
        return Err(format!("after this rename, the model would have an error: {new}"));
    }
    // Nothing stands before the first place in its file, so that one has not moved.
    let first = spots.first().map(|spot| Spot { end: spot.start + name.len(), ..spot.clone() });
    let linked = first.map(|first| after.occurrences().linked(&first, name));
    if linked.is_none_or(|linked| linked.len() != spots.len()) {
        return Err(format!(
            "`{name}` is taken, so some formula would read another signal than now"
        ));
    }
    let mut locator = cursor.locator();
    let located = spots.iter().filter_map(|spot| Some((locator.locate(spot)?, name.to_owned())));
    Ok(workspace_edit(located.collect()))
}

/// All places to change.
fn places(cursor: &Cursor<'_>) -> Result<BTreeSet<Spot>, String> {
    let analysis = cursor.analysis();
    if !analysis.is_fully_read() {
        return Err(
            "mend the syntax errors first, since they may hide a use of the name".to_owned()
        );
    }
    let ((spot, _), found) =
        cursor.occurrence().ok_or("there is no name here that can be renamed")?;
    let spots = analysis.occurrences().linked(spot, &found.text);
    let has_name = |spot: &Spot| {
        let file = analysis.sources().at_path(&spot.path);
        file.is_some_and(|file| file.text.get(spot.start..spot.end) == Some(&found.text))
    };
    match spots.iter().all(has_name) {
        true => Ok(spots),
        false => Err(format!("`{}` is built in, or is the name of a file", found.text)),
    }
}

fn renamed(analysis: &Analysis, spots: &BTreeSet<Spot>, name: &str) -> Analysis {
    let mut documents = analysis.documents.clone();
    for spots in Vec::from_iter(spots).chunk_by(|a, b| a.path == b.path) {
        let path = &spots[0].path;
        let Some(file) = analysis.sources().at_path(path) else { continue };
        let mut text = file.text.to_string();
        spots.iter().rev().for_each(|spot| text.replace_range(spot.start..spot.end, name));
        documents.0.insert(path.clone(), text.into());
    }
    Analysis::new(&analysis.entry, &documents)
}

fn errors(analysis: &Analysis) -> Vec<&str> {
    let all = analysis.compilations().flat_map(|each| each.errors());
    all.map(|said| said.message.as_str()).collect()
}
