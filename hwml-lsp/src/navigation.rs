//! Definitions, references and symbols.

use std::path::Path;

use ls_types::{Location, SymbolInformation};

use crate::positions::{Encoding, Locator};
use crate::workspace::{Cursor, Project};

pub fn definition(cursor: &Cursor<'_>) -> Option<Location> {
    let ((_, declared), _) = cursor.occurrence()?;
    cursor.locator().locate(declared)
}

pub fn references(cursor: &Cursor<'_>, with_declarations: bool) -> Option<Vec<Location>> {
    let (occurrences, ((spot, _), found)) = (cursor.analysis().occurrences(), cursor.occurrence()?);
    let mut linked = occurrences.linked(spot, &found.text);
    linked.retain(|spot| {
        with_declarations || !occurrences.0.contains_key(&(spot.clone(), spot.clone()))
    });
    let mut locator = cursor.locator();
    Some(linked.iter().filter_map(|spot| locator.locate(spot)).collect())
}

/// The declarations in the files that are `wanted`, whose name has `query` in it.
pub fn symbols(
    project: &Project,
    encoding: Encoding,
    wanted: impl Fn(&Path) -> bool,
    query: &str,
) -> Vec<SymbolInformation> {
    let (query, design) = (query.to_lowercase(), project.current.design());
    let mut locator = Locator::new(project.current.sources(), encoding);
    let mut symbols = Vec::new();
    for ((spot, declared), found) in &project.current.occurrences().0 {
        if spot != declared || !wanted(&spot.path) || !found.text.to_lowercase().contains(&query) {
            continue;
        }
        let signal = design.zip(project.current.signal_of(found, declared));
        let scope =
            signal.map(|(design, id)| design.scopes[design.signals[id].scope].path.to_string());
        #[expect(deprecated, reason = "the struct cannot be made without that field")]
        symbols.extend(locator.locate(spot).map(|location| SymbolInformation {
            name: found.text.to_string(),
            kind: found.kind,
            tags: None,
            deprecated: None,
            location,
            container_name: scope.filter(|path| !path.is_empty()),
        }));
    }
    symbols
}
