//! The source of this crate without its features, which `hwml export` copies into the crates that it writes.

macro_rules! files {
    ($($path:literal),* $(,)?) => { &[$(($path, include_str!($path))),*] };
}

/// Each file's path from `src`, and its text.
pub const FILES: &[(&str, &str)] = files![
    "adapter.rs",
    "arrays.rs",
    "clock.rs",
    "fault.rs",
    "fixed/functions.rs",
    "fixed/mod.rs",
    "float.rs",
    "harness.rs",
    "int.rs",
    "interval/bits.rs",
    "interval/functions.rs",
    "interval/ints.rs",
    "interval/mod.rs",
    "interval/reals.rs",
    "lib.rs",
    "linkage/backward.rs",
    "linkage/condition.rs",
    "linkage/evaluate.rs",
    "linkage/forward.rs",
    "linkage/inverse.rs",
    "linkage/mod.rs",
    "linkage/number.rs",
    "linkage/parts.rs",
    "linkage/problem.rs",
    "linkage/propagate.rs",
    "linkage/range.rs",
    "linkage/requests.rs",
    "linkage/search.rs",
    "linkage/solver.rs",
    "linkage/workspace.rs",
    "metadata.rs",
    "real.rs",
    "ring.rs",
    "si.rs",
    "sweep.rs",
    "table.rs",
    "text.rs",
    "turns.rs",
    "wide.rs",
];

#[cfg(test)]
mod tests {
    use std::path::Path;
    use std::vec;

    #[test]
    fn no_file_is_left_out() {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
        let mut pending = vec![root.clone()];
        while let Some(path) = pending.pop() {
            if ["logging.rs", "runner", "saving.rs", "source.rs", "tests.rs"]
                .iter()
                .any(|optional| path.ends_with(optional))
            {
                continue;
            }
            match path.read_dir() {
                Ok(entries) => pending.extend(entries.map(|entry| entry.unwrap().path())),
                Err(_) => {
                    let is_listed = super::FILES.iter().any(|(name, _)| root.join(name) == path);
                    assert!(is_listed, "add {} to `FILES`", path.display());
                }
            }
        }
    }
}
