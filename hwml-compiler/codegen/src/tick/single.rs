//! Writes a tick that is small enough for one function.

use std::collections::BTreeMap;

use hwml_model::design::EnumType;
use hwml_model::op::Scalar;
use hwml_model::program::{NodeId, NodeKind, State, StateId, WHOLE};
use rustc_hash::FxHashMap;

use super::Tick;
use super::body::Body;
use super::checks::open_if_any;
use crate::enums;
use crate::names::Namer;
use crate::ports::initializer;
use crate::writer::Writer;

/// How many extra values a tick keeps alive only to name the origin of a fault. More would not fit
/// in registers, so a tick that needs more computes them again after a fault.
const MOST_KEPT_FOR_A_FAULT: usize = 6;

const RECOMPUTING: &str = r"
    #[inline(always)]
    fn evaluate(&mut self, inputs: &Inputs, now: rt::Now<$real>) -> ::core::result::Result<Outputs, hwml::Fault> {
        self.compute::<{ rt::SAVES_FLASH }>(inputs, now)
    }

    /// Computes a tick that has faulted again, this time keeping the values that name the origin.
    #[cold]
    #[inline(never)]
    fn locate(&mut self, inputs: &Inputs, now: rt::Now<$real>) -> hwml::Fault {
        self.compute::<true>(inputs, now).err().unwrap_or(rt::Site::STEP.at(now.tick))
    }
";

/// A live state, and its field in `ModelState`.
type Field = (StateId, String);

impl Tick<'_> {
    pub(super) fn write_single(&self, code: &mut Writer) -> BTreeMap<StateId, String> {
        let (program, takes_turns) = (self.program, self.takes_turns());
        let mut namer = Namer::new(&[]);
        let field = |index: StateId| (index, namer.name(&self.state_name(index)));
        let fields: Vec<Field> = self.live_states().map(field).collect();
        let by_state: FxHashMap<StateId, &str> =
            fields.iter().map(|(index, name)| (*index, name.as_str())).collect();
        let elsewhere = |id: NodeId| match program.nodes[id].kind {
            NodeKind::Input(slot) => self.slots[slot].clone(),
            NodeKind::Prev(state) if takes_turns || self.is_repeated(state) => {
                format!("prev.{}", by_state[&state])
            }
            NodeKind::Prev(state) => format!("self.prev.{}", by_state[&state]),
            NodeKind::Constant(_)
            | NodeKind::Clock(_)
            | NodeKind::Unary(..)
            | NodeKind::Binary(..)
            | NodeKind::Select(..)
            | NodeKind::Pick(..)
            | NodeKind::Interp(..)
            | NodeKind::Load(..)
            | NodeKind::Store(..)
            | NodeKind::Reduce(..)
            | NodeKind::Loop(_) => unreachable!("one function computes every other node"),
        };

        let witnesses: Vec<NodeId> = program.checks.iter().map(|check| check.witness).collect();
        let mut kept = witnesses.clone();
        kept.extend(program.ranges.iter().map(|range| range.outside));
        kept.extend(fields.iter().map(|&(index, _)| self.to_store(index)));
        kept.extend(self.outputs().flat_map(|(_, parts)| parts));

        let tested =
            Vec::from_iter((program.checks.iter().enumerate()).filter_map(|(at, &check)| {
                (!self.recipes.implied_checks.contains(&at)).then_some(check)
            }));
        let only_for_a_fault = witnesses.len() - program.decisive_witnesses(&tested).len();
        let is_loop = |&at: &usize| matches!(program.nodes[witnesses[at]].kind, NodeKind::Loop(_));
        let recomputes = only_for_a_fault > MOST_KEPT_FOR_A_FAULT
            || self.recipes.implied_checks.iter().any(is_loop);
        self.open_single(code, recomputes);
        let mut body = Body::new(self, &program.nodes, "self", &elsewhere);
        body.enums = self.enums.clone();
        if takes_turns {
            code.line("let (prev, next) = rt::take_turns(&mut self.prev, self.turn);");
            for (index, name) in &fields {
                let State { read, next, .. } = program.states[*index];
                body.stores.entry(next).or_default().push((format!("next.{name}"), read));
            }
        } else if fields.iter().any(|&(index, _)| self.is_repeated(index)) {
            // A loop changes its states in a copy, which a fault discards.
            code.line("let mut prev = self.prev;");
        }
        let (early, late) = self.around_the_checks(&witnesses);
        body.compute_regions(code, &early, &kept, &by_state);
        code.line("");

        if !witnesses.is_empty() {
            let tested = Vec::from_iter(tested.iter().map(|check| check.witness));
            open_if_any(code, &body.failure_tests(&tested, &[]));
            if recomputes {
                code.lines("if !LOCATES {\nreturn ::core::result::Result::Err(self.locate(inputs, now));\n}");
            }
            let kind = body.witness_array(code, &witnesses);
            code.line(format!("return self.fail(rt::first_{kind}(&witnesses, &SITES, now.tick));"));
            code.line("}");
        }
        body.statements(code, &late);
        body.store_the_rest(code);
        self.write_ranges(code, &body);
        self.write_outputs(code, &body);
        if takes_turns {
            code.line("self.turn = !self.turn;");
        } else if !fields.is_empty() {
            self.store_in_place(code, &body, &fields);
        }
        code.lines("::core::result::Result::Ok(outputs)\n}\n}");
        code.line("");

        self.write_state(
            code,
            &Vec::from_iter(fields.iter().map(|field| self.typed(field, &body))),
        );
        self.settable(|state| by_state[&state].to_owned())
    }

    /// The nodes to compute before the checks, and those that can wait until the tick has passed them.
    fn around_the_checks(&self, witnesses: &[NodeId]) -> (Vec<NodeId>, Vec<NodeId>) {
        let program = self.program;
        let mut is_early = program.nodes.parallel(false);
        let repeated = program.states.iter().filter(|state| state.home != WHOLE);
        witnesses
            .iter()
            .copied()
            .chain(repeated.map(|state| state.next))
            .for_each(|id| is_early[id] = true);
        // Scopes with a schedule keep their place, and so does whatever takes a value out of one.
        let is_scheduled = |id: NodeId| match program.nodes[id].kind {
            NodeKind::Prev(state) => self.is_repeated(state),
            _ => program.node_regions[id] != WHOLE,
        };
        for &id in self.computed.iter().rev() {
            let operands = program.nodes[id].operands(&program.lists).chain(program.controls(id));
            if is_early[id] || operands.clone().chain([id]).any(is_scheduled) {
                operands.chain([id]).for_each(|id| is_early[id] = true);
            }
        }
        self.computed.iter().partition(|&&id| is_early[id])
    }

    /// The node that has the value of `state` at the end of the tick.
    fn to_store(&self, state: StateId) -> NodeId {
        let State { read, next, .. } = self.program.states[state];
        if self.is_repeated(state) { read } else { next }
    }

    fn open_single(&self, code: &mut Writer, recomputes: bool) {
        if recomputes {
            code.template(RECOMPUTING, &[("real", &self.generator.scalar_type(Scalar::Real))]);
            code.line("");
        }
        code.line("#[inline(always)]");
        code.line(self.signature(if recomputes {
            "compute<const LOCATES: bool>"
        } else {
            "evaluate"
        }));
    }

    fn write_ranges(&self, code: &mut Writer, body: &Body<'_>) {
        if self.program.ranges.is_empty() {
            return;
        }
        code.line("self.outside = [");
        for ranges in self.program.ranges.chunks(8) {
            let bits = ranges.iter().enumerate().map(|(bit, range)| match bit {
                0 => format!("{} as u8", body.value(range.outside)),
                _ => format!("({} as u8) << {bit}", body.value(range.outside)),
            });
            code.lines(&(Vec::from_iter(bits).join("\n| ") + ","));
        }
        code.line("];");
    }

    fn write_outputs(&self, code: &mut Writer, body: &Body<'_>) {
        let generator = self.generator;
        let outputs = self.outputs().map(|(port, parts)| {
            if self.whole_output(port).is_some() {
                return initializer(&port.field, &self.blank_output(port));
            }
            let mut parts = parts.iter();
            let mut next = |_: Scalar, of: Option<&EnumType>| {
                parts.next().map(|&part| body.value_as(part, of, true).text).unwrap_or_default()
            };
            initializer(&port.field, &generator.port_value(&port.signal.ty, port.unit(), &mut next))
        });
        let arrays = Vec::from_iter(
            generator.outputs.iter().filter_map(|port| Some((port, self.whole_output(port)?))),
        );
        code.block(
            if arrays.is_empty() {
                "let outputs = Outputs {"
            } else {
                "let mut outputs = Outputs {"
            },
            outputs,
            "};",
        );
        for (port, array) in arrays {
            self.fill_output(code, port, &body.value(array));
        }
    }

    fn store_in_place(&self, code: &mut Writer, body: &Body<'_>, fields: &[Field]) {
        let now = fields
            .iter()
            .filter(|(_, name)| !body.deferred.iter().any(|deferred| deferred.stores(name)));
        let keeps_some = now.clone().count() < fields.len();
        code.line("self.prev = ModelState {");
        for (index, name) in now {
            let value =
                body.value_like(self.to_store(*index), self.program.states[*index].read, true);
            code.lines(&(initializer(name, &value.text) + ","));
        }
        code.lines(if keeps_some { "..self.prev\n};" } else { "};" });
        body.deferred.iter().for_each(|deferred| deferred.store(code));
    }

    /// A field's name, type and first value.
    fn typed(&self, (index, name): &Field, body: &Body<'_>) -> (String, String, String) {
        let State { read, initial, .. } = self.program.states[*index];
        let ty = body.enums.get(&read).map_or(self.rust_type(read), |of| enums::type_name(of));
        let first = match self.recipes.first_values.get(index) {
            Some(&list) => self.constants(&self.program.lists[list]),
            None => body.value_like(initial, read, true).text,
        };
        (name.clone(), ty, first)
    }
}
