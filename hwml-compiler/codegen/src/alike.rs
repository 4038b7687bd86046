//! Finds what is alike, so that it can be written once.

use std::hash::Hash;

use rustc_hash::FxHashMap;

pub(super) fn are_all_same<T: PartialEq>(items: &[T]) -> bool {
    items.iter().all(|item| *item == items[0])
}

/// The items of each key, in the order in which the keys first occur.
pub(super) fn grouped<K: Hash + Eq, T>(items: impl Iterator<Item = (K, T)>) -> Vec<Vec<T>> {
    let (mut groups, mut places) = (Vec::new(), FxHashMap::default());
    for (key, item) in items {
        let place = *places.entry(key).or_insert_with(|| {
            groups.push(Vec::new());
            groups.len() - 1
        });
        groups[place].push(item);
    }
    groups
}
