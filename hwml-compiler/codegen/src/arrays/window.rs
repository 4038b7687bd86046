//! Finds the arrays that are a `window`, which can be read from its ring without a copy.

use hwml_model::op::Op;
use hwml_model::program::{NodeId, NodeKind};

use super::planner::{Operands, Order, Planner};
use super::recipe::Source;

impl Planner<'_> {
    /// The source of `order`, if it is the value that a ring stores, followed by those that it stored before.
    pub fn window(&mut self, order: &Order, operands: &mut Operands) -> Option<Source> {
        let (program, elements) = (self.original, &order.elements);
        let kind = |id: NodeId| program.nodes[id].kind;
        let NodeKind::Load(read, newest) = kind(*elements.get(1)?) else { return None };
        let NodeKind::Prev(ring) = kind(read) else { return None };
        let store = program.states[ring].next;
        let NodeKind::Store(_, position, value) = kind(store) else { return None };

        let is_offset = |id: NodeId, operations: [Op; 2], by: usize| {
            matches!(kind(id), NodeKind::Binary(op, from, offset)
                if operations.contains(&op) && from == newest && program.nodes[offset].constant() == Some(by as u64))
        };
        let is_older = |(&element, by): (&NodeId, usize)| {
            matches!(kind(element), NodeKind::Load(same, at)
                if same == read && is_offset(at, [Op::IntAdd, Op::WrappingAdd], by))
        };
        let is_window = elements[0] == value
            && program.node_regions[store] == order.reader.region
            && matches!(kind(position), NodeKind::Select(_, below, _) if is_offset(below, [Op::IntSub, Op::WrappingSub], 1))
            && elements[2..].iter().zip(1..).all(is_older)
            && program.states[ring].ring.is_some_and(|slots| elements.len() <= slots);
        (is_window && self.windowed.insert(ring)).then(|| {
            // The ring itself is among them so that it counts as read.
            operands.list = vec![position, value, read];
            Source::Window { ring, length: elements.len() }
        })
    }
}
