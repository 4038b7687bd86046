//! Work is counted in steps, never in time, so that results repeat.

/// Lets `work` spend at most `most` of `budget`.
pub(super) fn share<T>(budget: &mut u64, most: u64, work: impl FnOnce(&mut u64) -> T) -> T {
    let mut share = most.min(*budget);
    *budget -= share;
    let result = work(&mut share);
    *budget += share;
    result
}

/// Takes `cost` from `budget`, unless that has too little.
pub(super) fn afford(budget: &mut u64, cost: u64) -> Option<()> {
    *budget = budget.checked_sub(cost)?;
    Some(())
}
