//! Writes a tick that is small enough for one function.

use rustc_hash::FxHashMap;

use super::Tick;
use super::body::{Body, open_if_any};
use crate::codegen::enums;
use crate::codegen::names::Namer;
use crate::codegen::ports::initializer;
use crate::codegen::writer::Writer;
use crate::design::EnumType;
use crate::op::Scalar;
use crate::program::StateId;
use crate::program::{NodeId, NodeKind};
use crate::program::{State, WHOLE};
use std::collections::BTreeMap;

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

impl Tick<'_> {
    pub(super) fn write_single(
        &self,
        code: &mut Writer,
        computed: &[NodeId],
    ) -> BTreeMap<StateId, String> {
        let (generator, program) = (self.generator, self.program);
        let mut namer = Namer::new(&[]);
        let field = |index: StateId| (index, namer.name(&self.state_name(index)));
        let fields: Vec<(StateId, String)> = self.live_states().map(field).collect();
        let by_state: FxHashMap<StateId, &str> =
            fields.iter().map(|(index, name)| (*index, name.as_str())).collect();
        let is_repeated = |state: StateId| program.states[state].home != WHOLE;
        let elsewhere = |id: NodeId| match program.nodes[id].kind {
            NodeKind::Input(slot) => self.slots[slot].clone(),
            // A loop changes its states in a copy, which a fault discards.
            NodeKind::Prev(state) if is_repeated(state) => format!("prev.{}", by_state[&state]),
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
        let stored = |index: StateId| {
            if is_repeated(index) { program.states[index].read } else { program.states[index].next }
        };
        kept.extend(fields.iter().map(|&(index, _)| stored(index)));
        kept.extend(self.outputs().flat_map(|(_, parts)| parts));

        let decisive = program.decisive_witnesses(&program.checks).len();
        let recomputes = witnesses.len() - decisive > MOST_KEPT_FOR_A_FAULT;
        if recomputes {
            code.template(RECOMPUTING, &[("real", &generator.scalar_type(Scalar::Real))]);
            code.line("");
        }
        code.line("#[inline(always)]");
        code.line(self.signature(if recomputes {
            "compute<const LOCATES: bool>"
        } else {
            "evaluate"
        }));
        if fields.iter().any(|&(index, _)| is_repeated(index)) {
            code.line("let mut prev = self.prev;");
        }
        let mut body = Body::new(self, &program.nodes, "self", &elsewhere);
        body.enums = self.enums.clone();
        body.compute_regions(code, computed, &kept, &by_state);
        code.line("");
        if !witnesses.is_empty() {
            open_if_any(code, &body.failure_tests(&witnesses, &[]));
            if recomputes {
                code.template("if !LOCATES {\nreturn ::core::result::Result::Err(self.locate(inputs, now));\n}", &[]);
            }
            let kind = body.witness_array(code, &witnesses);
            code.line(format!("return self.fail(rt::first_{kind}(&witnesses, &SITES, now.tick));"));
            code.line("}");
        }
        if !program.ranges.is_empty() {
            let byte = |ranges: &[crate::program::RangeTest]| {
                let bits = ranges.iter().enumerate().map(|(bit, range)| match bit {
                    0 => format!("{} as u8", body.value(range.outside)),
                    _ => format!("({} as u8) << {bit}", body.value(range.outside)),
                });
                bits.collect::<Vec<_>>().join("\n| ")
            };
            code.line("self.outside = [");
            program
                .ranges
                .chunks(8)
                .for_each(|ranges| code.template("$byte,", &[("byte", &byte(ranges))]));
            code.line("];");
        }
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
        if !fields.is_empty() {
            let next = |(index, name): &(StateId, String)| {
                initializer(
                    name,
                    &body.value_like(stored(*index), program.states[*index].read, true).text,
                )
            };
            let now = fields.iter().filter(|(_, name)| !body.is_stored_later(name));
            let keeps_some = now.clone().count() < fields.len();
            code.line("self.prev = ModelState {");
            now.for_each(|field| code.template("$field,", &[("field", &next(field))]));
            code.template(if keeps_some { "..self.prev\n};" } else { "};" }, &[]);
            body.store_deferred(code);
        }
        code.template("::core::result::Result::Ok(outputs)\n}\n}", &[]);
        code.line("");

        let of = |index: StateId| program.states[index];
        let typed = fields.iter().map(|(index, name)| {
            let State { read, initial, .. } = of(*index);
            let ty = body.enums.get(&read).map_or(self.rust_type(read), |of| enums::type_name(of));
            let first = match self.recipes.first_values.get(index) {
                Some(&list) => self.constants(&program.lists[list]),
                None => body.value_like(initial, read, true).text,
            };
            (name.clone(), ty, first)
        });
        write_state(code, &typed.collect::<Vec<_>>());
        self.settable(|state| by_state[&state].to_owned())
    }

    pub(super) fn signature(&self, name: &str) -> String {
        let real = self.generator.scalar_type(Scalar::Real);
        format!(
            "fn {name}(&mut self, inputs: &Inputs, now: rt::Now<{real}>) -> ::core::result::Result<Outputs, hwml::Fault> {{"
        )
    }
}

/// `ModelState`, given each field's name, type and first value.
pub(super) fn write_state(code: &mut Writer, fields: &[(String, String, String)]) {
    code.doc("The values that `prev.` reads.");
    code.line("#[derive(Clone, Copy, Debug)]");
    code.block(
        "struct ModelState {",
        fields.iter().map(|(name, ty, _)| format!("{name}: {ty}")),
        "}",
    );
    code.line("");
    code.line("impl ModelState {");
    code.line("const START: Self = Self {");
    for (name, _, first) in fields {
        format!("{name}: {first},").lines().for_each(|line| code.line(line));
    }
    code.line("};");
    code.line("}");
    code.line("");
}
