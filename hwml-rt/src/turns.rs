//! Two copies of a large state that take turns. A tick reads one and writes the other as it goes,
//! so it holds no value back until its checks are done, and a fault has nothing to undo.

/// The copy that the tick reads, which is `copies[turn as usize]`, and the copy that it writes.
#[inline(always)]
pub fn take_turns<S>(copies: &mut [S; 2], turn: bool) -> (&S, &mut S) {
    let [first, second] = copies;
    if turn { (second, first) } else { (first, second) }
}
