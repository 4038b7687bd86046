//! A checked model as scalar operations. Code generation and the interpreter see nothing else.
//!
//! A tick computes [`Program::nodes`] in order. No operation can fail or has a side effect, so a
//! tick may skip the nodes that [`Program::live_nodes`] does not mark. Then it makes the
//! [`Program::checks`], and the first that fails is its fault. If none fails, it records the
//! [`Program::ranges`], stores the [`Program::states`] and gives the outputs. The tick count and
//! the clock advance in either case.

mod arrange;
mod assertion;
mod finiteness;
mod interval_text;
mod liveness;
mod node;
mod region;
mod solved;
mod tested;
mod witnesses;

use std::ops::Range;
use std::sync::Arc;

use hwml_rt::linkage::Number;
use hwml_rt::{FaultKind, Text};

pub use finiteness::{Possible, numbers_given};
use rustc_hash::{FxHashMap, FxHashSet};
pub use witnesses::decisive;

pub use assertion::{Counterexample, Premise, Stretch};
pub use interval_text::IntervalText;
pub use node::{Clock, ListId, Lists, Node, NodeId, NodeKind, Nodes, StateId};
pub use region::{Region, RegionId, RegionKind, WHOLE, outward};
pub use solved::{Live, Miss, Solved, SolvedValue};

use crate::design::{
    Buffer, EnumType, Machine, NamedType, Role, Scenario, Scope, ScopeId, Settings, SignalId, Type,
};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::ids::IdVec;
use crate::profile::Profile;
use crate::syntax::SignalDecl;

/// A checked model.
#[derive(Clone, Debug)]
pub struct Program {
    /// The numbers it computes in.
    pub profile: Profile,
    /// How it runs.
    pub settings: Settings,
    /// The word of `dt` at the fixed rate.
    pub period: u64,
    /// The word of `dt` on tick 0 at the fixed rate.
    pub first_period: u64,
    /// Scalar operations, each after its operands, no two alike in a region, constants folded.
    pub nodes: Nodes,
    /// The arrays that [`NodeKind::Pick`], [`NodeKind::Interp`] and [`NodeKind::Reduce`] read.
    pub lists: Lists,
    /// The long arrays within formulas that are read as a whole. Generated code keeps each in a variable.
    pub arrays: Vec<Arc<[NodeId]>>,
    /// The whole tick, and then the parts of it that run on a condition or several times.
    pub regions: IdVec<RegionId, Region>,
    /// The innermost region of each node.
    pub node_regions: IdVec<NodeId, RegionId>,
    /// The buffers that the application pushes to or pops from.
    pub buffers: Vec<SharedBuffer>,
    /// Every state machine.
    pub machines: Vec<Machine>,
    /// How many times a second each scope runs.
    pub rates: IdVec<ScopeId, f64>,
    /// The first evaluated signal whose formula spells out each node. A warning about the node names it.
    pub authors: IdVec<NodeId, Option<SignalId>>,
    /// The nodes that the formulas of two or more evaluated signals each spell out.
    pub shared_nodes: FxHashSet<NodeId>,
    /// The string constants.
    pub texts: Vec<Text>,
    /// The faults of the evaluated signals, in the order in which they would arise.
    pub checks: Vec<Check>,
    /// One for each evaluated signal with a `range`, in document order.
    pub ranges: Vec<RangeTest>,
    /// The `prev` values that any formula reads.
    pub states: IdVec<StateId, State>,
    /// The external inputs of both modes, in document order.
    pub inputs: Vec<Input>,
    /// The model's outputs, in document order.
    pub outputs: Vec<SignalId>,
    /// What the caller asked for, in the order asked.
    pub exposed: Vec<Exposed>,
    /// What the caller asked for in vain, each with the nearest path that exists.
    pub unknown_paths: Vec<(String, Option<String>)>,
    /// Every signal, assertions among them, in document order.
    pub signals: IdVec<SignalId, Signal>,
    /// The assertions that are proven only for ticks of one period, not for measured steps.
    pub fixed_rate_assertions: Vec<SignalId>,
    /// What must hold for the assertions to have a value at all.
    pub premises: Vec<Premise>,
    /// The runs that break assertions. Only a program that is kept for a replay has any.
    pub counterexamples: Vec<Counterexample>,
    /// The solved `_linkages` sections, in document order.
    pub linkages: Vec<Solved>,
    /// For generated docs: the interval of each part of an output, and with measured steps if wider.
    pub output_bounds: FxHashMap<NodeId, (IntervalText, Option<IntervalText>)>,
    /// Every scope.
    pub scopes: IdVec<ScopeId, Scope>,
    /// `_types`.
    pub types: Vec<NamedType>,
    /// For each of those, each part's default as a constant node.
    pub type_defaults: Vec<Vec<Option<NodeId>>>,
    /// The entry file's name without its extensions.
    pub stem: Arc<str>,
    /// The test that has been made part of the model.
    pub scenario: Option<Arc<Scenario>>,
}

impl Program {
    /// Reports a diagnostic about `signal`, naming the module instance that it is in.
    pub fn report(&self, signal: SignalId, diagnostic: Diagnostic, diagnostics: &mut Diagnostics) {
        diagnostics.push_in(&self.scopes[self.signals[signal].scope].instance, diagnostic);
    }

    /// The outputs, and then the exposed signals. A signal may be among both.
    pub fn shown(&self) -> impl Iterator<Item = SignalId> + Clone {
        self.outputs.iter().copied().chain(self.exposed.iter().map(|exposed| exposed.signal))
    }

    /// Whether `signal` belongs to a simulation that is off, and no tick computes it.
    pub fn is_off(&self, signal: &Signal) -> bool {
        self.scopes[signal.scope].is_sim && !self.settings.sim && !signal.is_evaluated
    }

    /// How many slots its inputs have in all.
    pub fn slot_count(&self) -> usize {
        self.inputs.last().map_or(0, |last| last.slots.end)
    }

    /// The numbers of a table of `interp`, which are all constants.
    pub fn table(&self, list: ListId) -> Vec<u64> {
        self.lists[list].iter().filter_map(|&id| self.nodes[id].constant()).collect()
    }

    /// The enum of each node that is a value of one and is no constant. Such a node may be read as
    /// a number too, since equal nodes are shared.
    pub fn enums(&self) -> FxHashMap<NodeId, &Arc<EnumType>> {
        let mut enums = FxHashMap::default();
        if self.types.iter().all(|named| named.ty.as_enum().is_none()) {
            return enums;
        }
        let mut pending = Vec::new();
        for signal in &self.signals {
            pending.extend(
                signal
                    .parts
                    .iter()
                    .zip(signal.ty.choices())
                    .filter_map(|(&part, of)| Some((part, of?))),
            );
        }
        for state in self.states.iter().filter(|state| {
            state.purpose.is_none() && self.signals[state.signal].ty.scalar().is_some()
        }) {
            pending.extend(
                self.signals[state.signal]
                    .ty
                    .as_enum()
                    .into_iter()
                    .flat_map(|of| [(state.read, of), (state.next, of)]),
            );
        }
        while let Some((id, of)) = pending.pop() {
            let kind = self.nodes[id].kind;
            if matches!(kind, NodeKind::Input(_) | NodeKind::Prev(_) | NodeKind::Select(..))
                && !enums.contains_key(&id)
            {
                enums.insert(id, of);
                pending.extend(kind.direct_operands().skip(1).map(|choice| (choice, of)));
            }
        }
        enums
    }

    /// The value of `node` as an `f64`, if it is a constant number.
    pub fn number(&self, node: NodeId) -> Option<f64> {
        self.nodes[node].number(self.profile)
    }
}

/// A signal, as back ends and reports need it.
#[derive(Clone, Debug)]
pub struct Signal {
    /// Its path. A component's output may share its path with an input or a node.
    pub path: String,
    /// Where it lives.
    pub scope: ScopeId,
    /// What it is there.
    pub role: Role,
    /// Its name, place, unit, source, target, description and `hw`.
    pub decl: Arc<SignalDecl>,
    /// Its type.
    pub ty: Type,
    /// Its value after `clamp`: a node for each of [`Type::parts`].
    pub parts: Arc<[NodeId]>,
    /// Its value inside its own scope. It differs from `parts` under a `_schedule`, where those
    /// hold their value between runs.
    pub computed: Arc<[NodeId]>,
    /// Its `range`, as constant nodes.
    pub range: Option<[Option<NodeId>; 2]>,
    /// Whether ticks compute and check it.
    pub is_evaluated: bool,
    /// Whether it is a difference of temperatures, which takes no offset when converted.
    pub is_interval: bool,
    /// The unit that its formula gives it, if it declares none and its literals leave no doubt.
    pub inferred_unit: Option<Arc<str>>,
    /// The signals that its formula names, each with whether it is read a tick late.
    pub reads: Vec<(SignalId, bool)>,
}

impl Signal {
    /// Its `units`, or else the unit that its formula gives it.
    pub fn unit(&self) -> Option<&Arc<str>> {
        self.decl.unit.as_ref().map(|unit| &unit.text).or(self.inferred_unit.as_ref())
    }

    /// As [`Self::unit`], at a port. An input's number must not depend on what simulates it.
    pub fn port_unit(&self, is_input: bool) -> Option<&Arc<str>> {
        self.unit().filter(|_| !is_input || self.decl.unit.is_some())
    }
}

/// An external input.
#[derive(Clone, Debug)]
pub struct Input {
    /// The signal.
    pub signal: SignalId,
    /// The [`NodeKind::Input`] slot of each of its parts.
    pub slots: Range<usize>,
    /// Each part's default, as a constant node.
    pub defaults: Vec<Option<NodeId>>,
    /// `false` if its value is ignored in this mode: simulation feeds it, or it belongs to a
    /// simulation that is off.
    pub is_needed: bool,
}

/// A signal that the caller asked for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Exposed {
    /// The signal.
    pub signal: SignalId,
    /// Which of its parts the path named.
    pub parts: Range<usize>,
}

/// One scalar that is kept for the next tick.
#[derive(Clone, Copy, Debug)]
pub struct State {
    /// Whose value it is.
    pub signal: SignalId,
    /// Which of that signal's parts.
    pub part: usize,
    /// Its [`NodeKind::Prev`] node. It needs no storage unless that node is live.
    pub read: NodeId,
    /// A constant node: its value before the first tick.
    pub initial: NodeId,
    /// What a tick stores.
    pub next: NodeId,
    /// The least and the greatest value that the application may put there between two ticks.
    pub settable: Option<(Number, Number)>,
    /// What it keeps, such as `timer`, unless that is the signal's own value.
    pub purpose: Option<&'static str>,
    /// The repeated region after each run of which it is stored, or else [`WHOLE`].
    pub home: RegionId,
    /// For a ring, how many slots it has. Only [`NodeKind::Load`] reads it, and `next` is a [`NodeKind::Store`].
    pub ring: Option<usize>,
}

/// A buffer that the application pushes to or pops from, between ticks.
#[derive(Clone, Debug)]
pub struct SharedBuffer {
    /// Its declaration and its signals.
    pub design: Buffer,
    /// The most items that it holds.
    pub capacity: usize,
    /// The position of the oldest item.
    pub head: StateId,
    /// How many items it has.
    pub count: StateId,
    /// How many it has refused.
    pub dropped: StateId,
    /// A ring for each scalar of an item.
    pub rings: Vec<StateId>,
    /// How many slots each of those has.
    pub slots: usize,
}

impl SharedBuffer {
    /// Every state that it has.
    pub fn states(&self) -> impl Iterator<Item = StateId> {
        [self.head, self.count, self.dropped].into_iter().chain(self.rings.iter().copied())
    }
}

/// A way for a tick to fault.
#[derive(Clone, Copy, Debug)]
pub struct Check {
    /// The signal that the fault names.
    pub signal: SignalId,
    /// The fault's kind.
    pub kind: FaultKind,
    /// The node that is tested. The check fails if it is a `float` that is NaN, or a `bool` that is
    /// true.
    pub witness: NodeId,
}

/// A signal's `range`.
#[derive(Clone, Copy, Debug)]
pub struct RangeTest {
    /// The signal.
    pub signal: SignalId,
    /// True when any of its parts is outside, before `clamp`.
    pub outside: NodeId,
}
