//! Turns a checked design into a [`Program`] of scalar operations.
//!
//! This also runs on a design with errors, because some errors show only when constants are folded.
//! A signal with an error then gets a placeholder value, and the program is dropped.

mod arguments;
mod arrays;
mod assemble;
mod branches;
mod buffers;
mod calculator;
mod clocks;
mod conversions;
mod faults;
mod fixed_point;
mod formula;
mod frames;
mod functions;
mod graph;
mod history;
mod limits;
mod memory;
mod noise;
mod parts;
mod per_run;
mod precision;
mod premises;
mod rings;
mod states;
mod tables;
mod timers;
mod values;

use std::collections::BTreeMap;

use hwml_model::design::{Definition, Design, Formula, Reference, ScopeId, SignalId, Type};
use hwml_model::diagnostic::{Diagnostic, Diagnostics};
use hwml_model::ids::IdVec;
use hwml_model::profile::Profile;
use hwml_model::program::{Check, NodeId, NodeKind, Premise, Program, RangeTest, State, StateId};
use hwml_model::syntax::Target;
use rustc_hash::{FxHashMap, FxHashSet};

use self::branches::Branches;
use self::buffers::Queue;
use self::frames::{Frame, FrameId};
use self::history::LateStore;
use self::states::Cell;
use self::timers::Age;
use crate::constants::Constants;
use crate::schedule::{Reach, Schedule};
use crate::timing::Timing;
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
    /// Its rates and lengths.
    pub timing: &'a Timing,
}

/// Lowers every signal. Gives a program unless an error has been reported that nothing can allow.
pub fn lower(
    checked: Checked<'_>,
    profile: Profile,
    diagnostics: &mut Diagnostics,
) -> Option<Program> {
    let Checked { design, schedule, reach, constants, types, units, timing } = checked;
    let mut graph = Graph::new(profile, &design.settings);
    let frames = vec![Frame::root(&mut graph, design.settings.tick_rate)].into();

    let mut lowering = Lowering {
        design,
        reach,
        constants,
        types,
        units,
        diagnostics,
        timing,
        graph,
        frames,
        frame: FrameId::default(),
        scope_frames: FxHashMap::default(),
        anchors: design
            .schedules
            .iter()
            .map(|(&scope, schedule)| (schedule.anchor, scope))
            .collect(),
        open_states: Vec::new(),
        late_stores: Vec::new(),
        queues: BTreeMap::new(),
        age: None,
        noise_counts: FxHashMap::default(),
        ring_slots: 0,
        outer_guard: None,
        values: design.signals.parallel(None),
        previous: FxHashMap::default(),
        first_slots: input_slots(design, types),
        states: IdVec::default(),
        checks: Vec::new(),
        witnesses: FxHashSet::default(),
        asserted: premises::asserted(design, reach),
        premises: Vec::new(),
        ranges: design.signals.parallel(None),
        range_tests: Vec::new(),
        must_be_finite: must_be_finite(design, reach),
        signal: SignalId::default(),
        is_checked: false,
        is_before_start: false,
        branches: Branches::default(),
    };
    for &id in &schedule.order {
        lowering.lower_signal(id);
    }
    (lowering.is_checked, lowering.graph.author) = (false, None);
    lowering.asserted.clear();
    lowering.close_buffers();
    lowering.close_late_stores();
    lowering.enter(FrameId::default());
    // Reading a signal that holds its value between runs may add a state.
    let values: Vec<Parts> = design.signals.ids().map(|id| lowering.read(id)).collect();
    lowering.close_states();
    lowering.close_frames();
    lowering.assemble(&values)
}

struct Lowering<'a> {
    design: &'a Design,
    reach: &'a Reach,
    constants: &'a Constants,
    types: &'a Types,
    units: &'a Units,
    diagnostics: &'a mut Diagnostics,
    timing: &'a Timing,
    graph: Graph,
    frames: IdVec<FrameId, Frame>,
    /// The frame that new nodes and states go into.
    frame: FrameId,
    /// The innermost frame of each scope that has a `_schedule`.
    scope_frames: FxHashMap<ScopeId, FrameId>,
    /// The scope of each schedule's anchor.
    anchors: FxHashMap<SignalId, ScopeId>,
    /// The `prev.` states that have no next value yet, each with its signal and the frame that keeps it.
    open_states: Vec<(SignalId, FrameId)>,
    late_stores: Vec<LateStore>,
    /// Each buffer that has been read, by its scope.
    queues: BTreeMap<ScopeId, Queue>,
    /// How long the machine or the pattern being lowered has been where it is.
    age: Option<Age>,
    /// How many random generators each path has.
    noise_counts: FxHashMap<String, u64>,
    /// The slots of all rings so far.
    ring_slots: usize,
    /// Each signal's value in its own frame.
    values: IdVec<SignalId, Option<Parts>>,
    /// The states behind each `prev.`, by its signal and the frame that keeps it.
    previous: FxHashMap<(SignalId, FrameId), Vec<Cell>>,
    /// Where each external input's slots start.
    first_slots: FxHashMap<SignalId, usize>,
    states: IdVec<StateId, State>,
    checks: Vec<Check>,
    /// What each frame checks already.
    witnesses: FxHashSet<(NodeId, FrameId)>,
    /// The signals that only assertions read, each with one of those.
    asserted: FxHashMap<SignalId, SignalId>,
    premises: Vec<Premise>,
    ranges: IdVec<SignalId, Option<Ends>>,
    range_tests: Vec<RangeTest>,
    must_be_finite: IdVec<SignalId, bool>,
    /// The signal being lowered, and whether ticks evaluate it. Only then can it cause a fault.
    signal: SignalId,
    is_checked: bool,
    /// Whether signals read as the values that their `prev.` starts at.
    is_before_start: bool,
    branches: Branches,
    /// What must be true for the formula to be computed at all, as a buffer's `when` for its `put`.
    outer_guard: Option<NodeId>,
}

/// The low and the high end of a `range` or a `clamp`, as constant nodes. `None` is open.
type Ends = [Option<NodeId>; 2];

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
        self.enter(self.frame_of(id));
        self.outer_guard = self.put_guard(id);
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
        let value = self.with_varied_parts(id, value);
        let value = self.checked(&value);
        self.restart_age(&value);
        // An input is tested as it arrives, since a `clamp` would hide a broken sensor.
        if self.design.signals[id].is_external && !self.design.settings.allow_infinity {
            self.refuse_infinity(&value);
        }
        let value = self.limited(value);
        if self.must_be_finite[id] {
            self.refuse_infinity(&value);
        }
        self.refuse_too_wide(&value);
        self.values[id] = Some(value);
        self.outer_guard = None;
        if let Some(&scope) = self.anchors.get(&id) {
            self.open_frames(scope);
        }
    }

    /// The value of the current signal's formula, in the signal's own type.
    fn defined_by(&mut self, formula: &Formula, nodes: &NodeTypes) -> Parts {
        let value = self.formula(formula, nodes);
        match self.units.feed(self.signal) {
            Some(conversion) => self.fed_in_own_unit(&value, conversion, formula.span()),
            None => self.convert_all(&value, self.types.of_signal(self.signal), formula.span()),
        }
    }

    /// Stands for a value that has an error.
    fn placeholder(&mut self, ty: &Type) -> Parts {
        ty.scalars()
            .into_iter()
            .map(|scalar| self.graph.add(NodeKind::PLACEHOLDER, scalar))
            .collect()
    }
}
