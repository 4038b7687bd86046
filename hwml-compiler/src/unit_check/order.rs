//! The order of checking: each loop through `prev.` is settled before anything that reads it.

use crate::design::SignalId;

#[derive(Clone, Copy, PartialEq)]
enum State {
    New,
    /// Its loop is not complete yet; it was the open signal with this number.
    Open(usize),
    Done,
}

/// Hands every set of signals that all reach each other to `visit`, after the sets that it reads.
/// Within a set a signal follows those it reads, as far as the loop allows.
///
/// This is Gabow's algorithm, without recursion and without building a graph.
pub fn for_each_loop<I: Iterator<Item = SignalId>>(
    count: usize,
    reads: impl Fn(SignalId) -> I,
    mut visit: impl FnMut(&[SignalId]),
) {
    let mut states = vec![State::New; count];
    let (mut path, mut roots, mut finished) = (Vec::new(), Vec::new(), Vec::new());
    for start in 0..count {
        let mut next = Some(start);
        loop {
            match next.map(|id| (id, states[id])) {
                Some((id, State::New)) => {
                    let number = path.len() + finished.len();
                    states[id] = State::Open(number);
                    roots.push(number);
                    path.push((id, number, reads(id)));
                }
                Some((_, State::Open(number))) => {
                    roots.truncate(roots.partition_point(|&root| root <= number))
                }
                _ => {}
            }
            let Some((id, number, rest)) = path.last_mut() else {
                break;
            };
            next = rest.next();
            if next.is_some() {
                continue;
            }
            let number = *number;
            finished.push(*id);
            path.pop();
            if roots.pop_if(|root| *root == number).is_some() {
                let members = &finished[number - path.len()..];
                members.iter().for_each(|&member| states[member] = State::Done);
                visit(members);
                finished.truncate(number - path.len());
            }
        }
    }
}
