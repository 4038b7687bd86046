//! Lowers each `@buffer` to a ring, the position of its oldest item, and two counts.

use hwml_model::design::{Buffer, ScopeId, SignalId};
use hwml_model::op::{Op, Scalar};
use hwml_model::program::{NodeId, SharedBuffer, StateId};
use hwml_model::syntax::Function;
use hwml_rt::FaultKind;
use hwml_rt::linkage::Number;

use super::states::Cell;
use super::{Lowering, Parts};

/// A buffer as its scope's run begins.
#[derive(Clone)]
pub(super) struct Queue {
    capacity: usize,
    rings: Vec<StateId>,
    slots: usize,
    /// Each cell with its value.
    head: (Cell, NodeId),
    count: (Cell, NodeId),
    dropped: (Cell, NodeId),
}

impl<'a> Lowering<'a> {
    fn buffer_in(&self, scope: ScopeId) -> Option<&'a Buffer> {
        let buffers = &self.design.buffers;
        buffers.binary_search_by_key(&scope, |buffer| buffer.scope).ok().map(|at| &buffers[at])
    }

    /// The `when` of a buffer, if the signal `id` is its `put`.
    pub(super) fn put_guard(&mut self, id: SignalId) -> Option<NodeId> {
        let buffer =
            self.buffer_in(self.design.signals[id].scope).filter(|buffer| buffer.put == id)?;
        Some(self.read(buffer.when)[0])
    }

    /// Faults if the signal being lowered is an item that does not fit in its `bitsPerItem`.
    pub(super) fn refuse_too_wide(&mut self, value: &Parts) {
        let (Some(most), &[item]) =
            (self.design.signals[self.signal].decl.largest_item(), &value[..])
        else {
            return;
        };
        let [zero, most] = [0, most].map(|limit| self.graph.int(limit));
        let (is_below, is_above) =
            (self.graph.binary(Op::IntLt, item, zero), self.graph.binary(Op::IntGt, item, most));
        let is_outside = self.graph.binary(Op::Or, is_below, is_above);
        self.fault_if(is_outside, FaultKind::TooWide);
    }

    /// The `item`, `count` or `dropped` that is being lowered.
    pub(super) fn of_buffer(&mut self, function: Function) -> Parts {
        let Some(queue) = self.queue(self.design.signals[self.signal].scope) else {
            return self.placeholder(self.types.of_signal(self.signal));
        };
        match function {
            Function::BufferCount => Parts::One(queue.count.1),
            Function::BufferDropped => Parts::One(queue.dropped.1),
            _ => {
                let (oldest, has_any) =
                    (self.load(&queue.rings, queue.head.1), self.has_items(&queue));
                let or_zero = |&part: &NodeId| {
                    let zero = self.graph.zero_like(part);
                    self.graph.select(has_any, part, zero)
                };
                oldest.iter().map(or_zero).collect()
            }
        }
    }

    fn has_items(&mut self, queue: &Queue) -> NodeId {
        let zero = self.graph.int(0);
        self.graph.binary(Op::IntGt, queue.count.1, zero)
    }

    fn queue(&mut self, scope: ScopeId) -> Option<Queue> {
        if !self.queues.contains_key(&scope) {
            let (buffer, capacity, zero) =
                (self.buffer_in(scope)?, self.timing.capacity(scope)?, self.graph.int(0));
            let (rings, slots) = self.rings(&self.types.of_signal(buffer.item).scalars(), capacity);
            let cells = [
                self.lasting_cell("head", zero),
                self.cell("count", zero),
                self.cell("dropped", zero),
            ];
            let [mut head, count, dropped] = cells.map(|cell| (cell, self.recall(cell)));
            if self.is_resettable() {
                // A reset steps over the items, so that they are still there if the tick faults.
                let forgotten =
                    self.graph.binary(Op::IntSub, self.states[count.0.state].read, count.1);
                head.1 = self.round_ring(head.1, forgotten, slots);
            }
            self.queues.insert(scope, Queue { capacity, rings, slots, head, count, dropped });
        }
        self.queues.get(&scope).cloned()
    }

    /// The position `steps` after `position` in a ring of `slots`.
    fn round_ring(&mut self, position: NodeId, steps: NodeId, slots: usize) -> NodeId {
        let (further, slots) =
            (self.graph.binary(Op::IntAdd, position, steps), self.graph.int(slots as i64));
        let (is_inside, wrapped) = (
            self.graph.binary(Op::IntLt, further, slots),
            self.graph.binary(Op::IntSub, further, slots),
        );
        self.graph.select(is_inside, further, wrapped)
    }

    /// Adds what each buffer does at the end of a run: it takes, and then puts.
    pub(super) fn close_buffers(&mut self) {
        for (scope, queue) in self.queues.clone() {
            let Some(buffer) = self.buffer_in(scope) else { continue };
            self.enter(self.frame_of(buffer.item));
            self.graph.author = Some(buffer.item).filter(|&item| self.reach.is_evaluated[item]);
            let [put, when, take] = [buffer.put, buffer.when, buffer.take].map(|id| self.read(id));
            let (has_any, capacity) =
                (self.has_items(&queue), self.graph.int(queue.capacity as i64));
            let graph = &mut self.graph;
            let takes = graph.binary(Op::And, take[0], has_any);
            let taken = graph.unary(Op::BoolToInt, takes);
            let fewer = graph.binary(Op::IntSub, queue.count.1, taken);
            let left = graph.select(takes, fewer, queue.count.1);
            let has_room = graph.binary(Op::IntLt, left, capacity);
            let (is_full, puts) =
                (graph.unary(Op::Not, has_room), graph.binary(Op::And, when[0], has_room));
            let (drops, tail) = (
                graph.binary(Op::And, when[0], is_full),
                graph.binary(Op::IntAdd, queue.head.1, queue.count.1),
            );

            if !buffer.is_pushed {
                self.store(&queue.rings, tail, &put);
            }
            let head = self.round_ring(queue.head.1, taken, queue.slots);
            self.keep(queue.head.0, head);
            for (cell, before, grows) in
                [(queue.count.0, left, puts), (queue.dropped.0, queue.dropped.1, drops)]
            {
                let one = self.graph.int(1);
                let more = self.graph.binary(Op::IntAdd, before, one);
                let next = self.graph.select(grows, more, before);
                self.keep(cell, next);
            }
        }
        self.graph.author = None;
    }

    /// The buffers that the application reaches. The bounds learn what it may put into their states.
    pub(super) fn shared_buffers(&mut self) -> Vec<SharedBuffer> {
        let mut shared = Vec::new();
        for (scope, Queue { capacity, rings, slots, head, count, dropped }) in
            std::mem::take(&mut self.queues)
        {
            let is_shared = |buffer: &&Buffer| {
                (buffer.is_pushed || buffer.is_popped) && self.reach.is_evaluated[buffer.item]
            };
            let Some(buffer) = self.buffer_in(scope).filter(is_shared) else { continue };
            let [head, count, dropped] = [head, count, dropped].map(|(cell, _)| cell.state);
            let mut limits = vec![
                (head, 0, slots as i64 - 1),
                (count, 0, capacity as i64),
                (dropped, 0, i64::MAX),
            ];
            for (&ring, part) in rings
                .iter()
                .zip(self.types.of_signal(buffer.item).parts())
                .filter(|_| buffer.is_pushed)
            {
                match (part.scalar, buffer.decl.largest_item(), part.choices) {
                    (Scalar::Real, ..) => {
                        self.states[ring].settable =
                            Some((Number::Real(f64::NEG_INFINITY), Number::Real(f64::INFINITY)))
                    }
                    (Scalar::Bool, ..) => limits.push((ring, 0, 1)),
                    (_, Some(most), _) => limits.push((ring, 0, most)),
                    (_, _, Some(of)) => limits.push((ring, 0, of.values.len() as i64 - 1)),
                    _ => limits.push((ring, i64::MIN, i64::MAX)),
                }
            }
            for (state, low, high) in limits {
                self.states[state].settable = Some((Number::Int(low), Number::Int(high)));
            }
            shared.push(SharedBuffer {
                design: buffer.clone(),
                capacity,
                head,
                count,
                dropped,
                rings,
                slots,
            });
        }
        shared
    }
}
