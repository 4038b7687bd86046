//! Turns a checked design into a [`Program`] of scalar operations.
//!
//! This also runs on a design with errors, because some errors show only when constants are folded.
//! A signal with an error then gets a placeholder value, and the program is dropped.

mod arguments;
mod assemble;
mod calculator;
mod conversions;
mod faults;
mod fixed_point;
mod formula;
mod functions;
mod graph;
mod limits;
mod parts;
mod precision;
mod values;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::constants::Constants;
use crate::design::{Definition, Design, FeedKind, Formula, Reference, Role, SignalId, Type};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::ids::IdVec;
use crate::profile::Profile;
use crate::program::{Check, NodeId, NodeKind, Program, RangeTest, State, StateId};
use crate::schedule::{Reach, Schedule};
use crate::syntax::Target;
use crate::types::{NodeTypes, Types};
use crate::unit_check::Units;
use graph::Graph;
use parts::Parts;

/// What the checking stages found out.
#[derive(Clone, Copy)]
pub struct Checked<'a> {
    /// The design.
    pub design: &'a Design,
    /// Its order.
    pub schedule: &'a Schedule,
    /// Which of its signals are evaluated and shown.
    pub reach: &'a Reach,
    /// Its constants.
    pub constants: &'a Constants,
    /// Its types.
    pub types: &'a Types,
    /// Its unit conversions.
    pub units: &'a Units,
}

/// Lowers every signal. Gives a program unless an error has been reported that nothing can allow.
pub fn lower(
    checked: Checked<'_>,
    profile: Profile,
    diagnostics: &mut Diagnostics,
) -> Option<Program> {
    let Checked { design, schedule, reach, constants, types, units } = checked;

    let mut lowering = Lowering {
        design,
        reach,
        constants,
        types,
        units,
        diagnostics,
        graph: Graph::new(profile, &design.settings),
        values: design.signals.parallel(None),
        previous: FxHashMap::default(),
        first_slots: input_slots(design, types),
        states: IdVec::default(),
        checks: Vec::new(),
        witnesses: FxHashSet::default(),
        ranges: design.signals.parallel(None),
        range_tests: Vec::new(),
        must_be_finite: must_be_finite(design, reach),
        reads_dt: false,
        signal: SignalId::default(),
        is_checked: false,
        is_before_start: false,
        branches: Vec::new(),
        branch: None,
    };
    for &id in &schedule.order {
        lowering.lower_signal(id);
    }
    lowering.close_states();
    lowering.assemble()
}

struct Lowering<'a> {
    design: &'a Design,
    reach: &'a Reach,
    constants: &'a Constants,
    types: &'a Types,
    units: &'a Units,
    diagnostics: &'a mut Diagnostics,
    graph: Graph,
    values: IdVec<SignalId, Option<Parts>>,
    /// The `prev.` of each signal that has been read so.
    previous: FxHashMap<SignalId, Parts>,
    /// Where each external input's slots start.
    first_slots: FxHashMap<SignalId, usize>,
    states: IdVec<StateId, State>,
    checks: Vec<Check>,
    /// The bools that are checked already.
    witnesses: FxHashSet<NodeId>,
    ranges: IdVec<SignalId, Option<Ends>>,
    range_tests: Vec<RangeTest>,
    must_be_finite: IdVec<SignalId, bool>,
    reads_dt: bool,
    /// The signal being lowered, and whether ticks evaluate it. Only then can it cause a fault.
    signal: SignalId,
    is_checked: bool,
    /// Whether signals read as the values that their `prev.` starts at.
    is_before_start: bool,
    /// The branches of the formula being lowered, and the one that the current node is in.
    branches: Vec<Branch>,
    branch: Option<usize>,
}

/// The low and the high end of a `range` or a `clamp`, as constant nodes. `None` is open.
type Ends = [Option<NodeId>; 2];

/// An arm of a `?:`, or the right side of `&&` or `||`.
struct Branch {
    outer: Option<usize>,
    /// Set once the condition is lowered, which is before anything in the branch.
    condition: NodeId,
    is_taken_when: bool,
    /// True when the branch is taken; built only if a check needs it.
    guard: Option<NodeId>,
}

/// Where the slots of each external input start.
fn input_slots(design: &Design, types: &Types) -> FxHashMap<SignalId, usize> {
    let inputs = design.signals.ids().filter(|&id| design.signals[id].is_external);
    let place = |next: &mut usize, id: SignalId| {
        Some((id, std::mem::replace(next, *next + types.of_signal(id).size())))
    };
    inputs.scan(0, place).collect()
}

/// Marks the `hardware` outputs, and with `allowInfinity` off every output and state.
fn must_be_finite(design: &Design, reach: &Reach) -> IdVec<SignalId, bool> {
    let (mut marks, is_strict) = (design.signals.parallel(false), !design.settings.allow_infinity);
    for &id in &reach.outputs {
        marks[id] = is_strict || design.signals[id].decl.target == Some(Target::Hardware);
    }
    for (_, reader) in
        design.signals.entries().filter(|&(id, _)| is_strict && reach.is_evaluated[id])
    {
        for (reference, _) in reader.references() {
            if let Reference::Prev(state) = reference {
                marks[state] = true;
            }
        }
    }
    marks
}

impl Lowering<'_> {
    fn report(&mut self, diagnostic: Diagnostic) {
        self.design.report(self.signal, diagnostic, self.diagnostics);
    }

    fn lower_signal(&mut self, id: SignalId) {
        (self.signal, self.is_checked) = (id, self.reach.is_evaluated[id]);
        self.graph.author = self.is_checked.then_some(id);
        let ty = self.types.of_signal(id);
        let value = match (&self.design.signals[id].definition, self.types.of_nodes(id)) {
            (Definition::Broken, _) | (_, None) => self.placeholder(ty),
            (Definition::Literal(literal), _) => self.value_or_zero(Some(literal), ty),
            (Definition::External, _) => {
                let slots = ty.scalars().into_iter().zip(self.first_slots[&id]..);
                slots.map(|(scalar, slot)| self.graph.add(NodeKind::Input(slot), scalar)).collect()
            }
            (Definition::Formula(formula) | Definition::Feed(_, formula), Some(nodes)) => {
                self.defined_by(formula, nodes)
            }
        };
        for &part in value.iter() {
            self.refuse_nan(part);
        }
        // An input is tested as it arrives, since a `clamp` would hide a broken sensor.
        if self.design.signals[id].is_external && !self.design.settings.allow_infinity {
            self.refuse_infinity(&value);
        }
        let value = self.limited(value);
        if self.must_be_finite[id] {
            self.refuse_infinity(&value);
        }
        self.values[id] = Some(value);
    }

    /// The value of the current signal's formula, in the signal's own type.
    fn defined_by(&mut self, formula: &Formula, nodes: &NodeTypes) -> Parts {
        let value = self.formula(formula, nodes);
        match self.units.feed(self.signal) {
            Some(conversion) => self.fed_in_own_unit(&value, conversion, formula.span()),
            None => self.convert_all(&value, self.types.of_signal(self.signal), formula.span()),
        }
    }

    /// Stands for a value that has a fault: not a constant, so nothing is concluded from it.
    fn placeholder(&mut self, ty: &Type) -> Parts {
        ty.scalars()
            .into_iter()
            .map(|scalar| self.graph.add(NodeKind::Input(usize::MAX), scalar))
            .collect()
    }

    fn read(&mut self, id: SignalId) -> Parts {
        match &self.values[id] {
            Some(_) if self.is_before_start => self.first_value(id),
            Some(value) => value.clone(),
            None => self.placeholder(self.types.of_signal(id)),
        }
    }

    fn read_prev(&mut self, signal: SignalId) -> Parts {
        if let Some(known) = self.previous.get(&signal) {
            return known.clone();
        }
        let add_state = |(part, scalar)| {
            let read = self.graph.add(NodeKind::Prev(self.states.next_id()), scalar);
            self.states.push(State {
                signal,
                part,
                read,
                initial: read,
                next: read,
                settable: None,
            });
            read
        };
        let parts: Parts =
            self.types.of_signal(signal).scalars().into_iter().enumerate().map(add_state).collect();
        self.previous.insert(signal, parts.clone());
        parts
    }

    /// Gives each state its first and its next value, now that every signal has one.
    fn close_states(&mut self) {
        (self.is_checked, self.graph.author) = (false, None);
        let mut first = Parts::default();
        for index in self.states.ids() {
            let State { signal, part, .. } = self.states[index];
            if part == 0 {
                (self.signal, self.is_before_start) = (signal, true);
                first = self.first_value(signal);
                self.is_before_start = false;
            }
            (self.states[index].initial, self.states[index].next) =
                (first[part], self.read(signal)[part]);
        }
    }

    /// What a signal's `prev.` starts at.
    fn first_value(&mut self, id: SignalId) -> Parts {
        let (signal, ty) = (&self.design.signals[id], self.types.of_signal(id));
        let derived = match (&signal.definition, self.types.of_nodes(id)) {
            _ if signal.role == Role::Parameter => self.values[id].clone(),
            (Definition::Feed(FeedKind::From, from), Some(nodes)) if id == self.signal => {
                Some(self.defined_by(from, nodes))
            }
            _ => None,
        };
        let derived =
            derived.filter(|parts| parts.iter().all(|&part| self.graph.word(part).is_some()));
        derived.unwrap_or_else(|| self.value_or_zero(signal.decl.value.as_ref(), ty))
    }
}
