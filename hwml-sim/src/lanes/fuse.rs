//! Joins an operation to the only one that reads it, which saves a store and a load in each lane.

use hwml_compiler::op::Op;

use super::instruction::{Action, Draft, Pair, Side};

pub fn fuse(draft: &mut Draft) {
    let Draft { code, values } = draft;
    let mut readers = vec![0_usize; values.len()];
    let reads = code.tick.iter().chain(&code.commit).flat_map(|instruction| instruction.reads());
    reads.chain(code.results()).for_each(|read| readers[read.first as usize] += 1);

    // The instruction that made each value. No operation moves past a jump, or the place of one.
    let mut made_by: Vec<Option<usize>> = vec![None; values.len()];
    let mut is_boundary = vec![false; code.tick.len() + 1];
    for (at, instruction) in code.tick.iter().enumerate() {
        if let Action::Skip(target) | Action::Repeat { start: target, .. } = instruction.action {
            (is_boundary[at], is_boundary[target]) = (true, true);
        }
    }
    let mut earliest = 0;
    for (at, &is_boundary) in is_boundary.iter().enumerate().take(code.tick.len()) {
        earliest = if is_boundary { at } else { earliest };
        let (Action::Apply(second), [left, right, _]) =
            (&code.tick[at].action, code.tick[at].operands)
        else {
            continue;
        };
        let second = *second;
        // If the operands may change places, a pair for the left side serves the right one too.
        let swapped = if matches!(second, Op::Add | Op::Mul | Op::And | Op::Or) {
            Side::Left
        } else {
            Side::Right
        };
        let fused = [(left, right, Side::Left), (right, left, swapped)].into_iter().find_map(
            |(inner, other, side)| {
                let made = made_by[inner.first as usize].filter(|&made| made >= earliest)?;
                let Action::Apply(first) = code.tick[made].action else { return None };
                // A shared value is computed once, and would be computed for each chunk.
                let may_move = readers[inner.first as usize] == 1 && !inner.is_shared();
                Some((made, Pair::of(first, second, side).filter(|_| may_move)?, other))
            },
        );
        if let Some((made, pair, other)) = fused {
            let [a, b, _] = code.tick[made].operands;
            code.tick[made].action = Action::Nothing;
            (code.tick[at].action, code.tick[at].operands) = (Action::Pair(pair), [a, b, other]);
        }
        let result = code.tick[at].result.first as usize;
        made_by[result] = Some(at).filter(|_| !values[result].is_kept);
    }

    let mut places = vec![0];
    for instruction in &code.tick {
        places.push(
            places[places.len() - 1] + usize::from(!matches!(instruction.action, Action::Nothing)),
        );
    }
    code.tick.retain(|instruction| !matches!(instruction.action, Action::Nothing));
    for instruction in &mut code.tick {
        if let Action::Skip(target) | Action::Repeat { start: target, .. } = &mut instruction.action
        {
            *target = places[*target];
        }
    }
}
