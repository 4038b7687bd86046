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
