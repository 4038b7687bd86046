//! Groups a program's operations into batches of one kind, such as all the additions.
//!
//! The interpreter then dispatches once for each batch, not once for each operation.

use std::collections::{BinaryHeap, HashMap};

use hwml_compiler::ids::IdVec;
use hwml_compiler::op::Op;
use hwml_compiler::program::{NodeId, NodeKind, Program};

/// What the operations of a batch have in common.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Action {
    Op(Op),
    Select,
    /// Anything that reads a list.
    List,
    Ring,
}

fn action(kind: NodeKind) -> Option<Action> {
    match kind {
        NodeKind::Unary(op, _) | NodeKind::Binary(op, ..) => Some(Action::Op(op)),
        NodeKind::Select(..) => Some(Action::Select),
        NodeKind::Pick(..) | NodeKind::Interp(..) | NodeKind::Reduce(..) | NodeKind::Loop(_) => {
            Some(Action::List)
        }
        NodeKind::Load(..) | NodeKind::Store(..) => Some(Action::Ring),
        NodeKind::Constant(_) | NodeKind::Input(_) | NodeKind::Prev(_) | NodeKind::Clock(_) => None,
    }
}

/// The operations whose operands have all been placed.
#[derive(Default)]
struct Ready {
    by_action: HashMap<Action, Vec<NodeId>>,
    by_urgency: BinaryHeap<(u32, NodeId)>,
}

/// Splits the live nodes into batches, with each operation after its operands.
///
/// Of the operations that are ready, the one with the longest chain of readers goes next. Every
/// ready operation of the same kind joins its batch.
pub fn batches(program: &Program) -> Vec<Vec<NodeId>> {
    let (nodes, live) = (&program.nodes, program.live_nodes());
    let in_own_order = || live.ids_where(|&is_live| is_live).map(|id| vec![id]).collect();
    // The nodes of a region must stay together.
    if program.has_regions() {
        return in_own_order();
    }
    let actions: IdVec<NodeId, _> =
        nodes.iter().zip(&live).map(|(node, &live)| action(node.kind).filter(|_| live)).collect();
    let mut readers = nodes.parallel(Vec::new());
    let mut awaited = nodes.parallel(0_u32);
    let mut urgency = nodes.parallel(0);
    for id in nodes.ids().rev().filter(|&id| actions[id].is_some()) {
        for operand in
            nodes[id].operands(&program.lists).filter(|&operand| actions[operand].is_some())
        {
            readers[operand].push(id);
            awaited[id] += 1;
            urgency[operand] = urgency[operand].max(urgency[id] + 1);
        }
    }
    let add = |ready: &mut Ready, id: NodeId| {
        if let Some(action) = actions[id] {
            ready.by_action.entry(action).or_default().push(id);
            ready.by_urgency.push((urgency[id], id));
        }
    };
    let mut ready = Ready::default();
    nodes.ids().filter(|&id| awaited[id] == 0).for_each(|id| add(&mut ready, id));

    let mut is_placed = nodes.parallel(false);
    let mut batches = Vec::new();
    while let Some((_, first)) = ready.by_urgency.pop() {
        let Some(action) = actions[first].filter(|_| !is_placed[first]) else {
            continue;
        };
        let mut batch = Vec::new();
        // Take all that are ready, then all that those made ready, and so on. Neighbours in a batch
        // then seldom depend on each other, so the processor can overlap them.
        while let Some(wave) = ready.by_action.remove(&action) {
            for &id in &wave {
                is_placed[id] = true;
                for &reader in &readers[id] {
                    awaited[reader] -= 1;
                    if awaited[reader] == 0 {
                        add(&mut ready, reader);
                    }
                }
            }
            batch.extend(wave);
        }
        batches.push(batch);
    }
    // With batches this short, the program's own order is faster: it keeps each formula together.
    if batches.len() * 3 > actions.iter().flatten().count() {
        return in_own_order();
    }
    // Constants, inputs and states need no instruction, so they may all share the first batch.
    batches.insert(0, nodes.ids().filter(|&id| live[id] && actions[id].is_none()).collect());
    batches
}
