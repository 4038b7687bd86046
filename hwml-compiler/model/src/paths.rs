//! Signal paths as callers write them, in `expose`, on a command line or in a trace.

use rustc_hash::FxHashMap;

/// Finds signals by path. A `.` does for a `/`, and the entry file's stem may stand in front.
pub struct PathIndex<'a, T> {
    signals: FxHashMap<String, T>,
    stem: &'a str,
}

impl<'a, T: Copy> PathIndex<'a, T> {
    /// An index of `signals`. Of two with one path, the later wins.
    pub fn new(stem: &'a str, signals: impl IntoIterator<Item = (impl AsRef<str>, T)>) -> Self {
        let signals = signals.into_iter().map(|(path, id)| (path.as_ref().replace('/', "."), id));
        Self { signals: signals.collect(), stem }
    }

    /// The signal that `path` starts with, and the rest, which names a part: `[0]`, `.kp`.
    pub fn find<'t>(&self, path: &'t str) -> Option<(T, &'t str)> {
        let short = path.strip_prefix(self.stem).and_then(|rest| rest.strip_prefix(['.', '/']));
        [Some(path), short].into_iter().flatten().find_map(|path| {
            let dotted = path.replace('/', ".");
            let ends = dotted.rmatch_indices(['.', '[']).map(|(at, _)| at);
            let mut ends = std::iter::once(path.len()).chain(ends);
            ends.find_map(|end| Some((*self.signals.get(&dotted[..end])?, &path[end..])))
        })
    }
}

/// A path as a Rust type or variant: `drive.startUp` is `DriveStartUp`, and `OVER_HEAT` is `OverHeat`.
pub fn pascal_case(path: &str) -> String {
    let word = |word: &str| {
        let (mut chars, is_shouted) = (word.chars(), !word.contains(char::is_lowercase));
        let first = chars.next().into_iter().flat_map(char::to_uppercase);
        let rest =
            if is_shouted { chars.as_str().to_lowercase() } else { chars.as_str().to_owned() };
        String::from_iter(first) + &rest
    };
    let joined: String = path.split(['.', '/', '_', '-', ' ']).map(word).collect();
    if joined.is_empty() { path.to_owned() } else { joined }
}
