//! Writes a large tick as several functions, because rustc is slow on a long one.
//!
//! The functions read one copy of the state and write the other. All of them run, and
//! `frame.fault` ends up as the number of the earliest check that failed. Only if there is none do
//! the copies change places.

use std::collections::BTreeMap;

use hwml_model::ids::Id;
use hwml_model::op::Scalar;
use hwml_model::program::StateId;
use hwml_model::program::{NodeId, NodeKind};
use hwml_model::program::{RegionId, RegionKind, WHOLE};

use super::Tick;
use super::body::Body;
use super::checks::open_if_any;
use super::rolling::Duty;
use super::steps::{Counts, Part, Plan};
use crate::enums;
use crate::ports::Port;
use crate::ports::{Leaf, initializer};
use crate::writer::Writer;

const SCALARS: [Scalar; 5] = [Scalar::Bool, Scalar::Int, Scalar::Real, Scalar::Text, Scalar::Wide];

/// The array of the state and of the frame that holds a type's scalars.
pub(super) fn array_of(ty: Scalar) -> &'static str {
    ["bools", "ints", "floats", "texts", "timers"][ty as usize]
}

fn arrays(counts: Counts) -> impl Iterator<Item = (Scalar, usize)> {
    SCALARS.into_iter().zip(counts).filter(|&(_, count)| count > 0)
}

/// The field of the state or of the frame that holds the array `id`.
fn field_of(id: NodeId) -> String {
    format!("array_{}", id.index())
}

fn saved_arrays(plan: &Plan) -> impl Iterator<Item = NodeId> {
    plan.before.iter().chain(&plan.after).flat_map(|part| part.arrays.iter().copied())
}

impl Tick<'_> {
    pub(super) fn write_parts(&self, code: &mut Writer) -> BTreeMap<StateId, String> {
        let (generator, plan) = (self.generator, self.plan());
        let names = (0..plan.before.len()).map(|index| format!("part_{index}"));
        let names = names.chain((0..plan.loops.len()).map(|index| format!("loop_{index}")));
        let names: Vec<String> = names
            .chain(
                (plan.before.len()..).take(plan.after.len()).map(|index| format!("part_{index}")),
            )
            .collect();

        code.line(self.signature("evaluate"));
        let blank =
            generator.outputs.iter().map(|port| initializer(&port.field, &self.blank_output(port)));
        code.block("let mut outputs = Outputs {", blank, "};");
        let empty = arrays(plan.frame)
            .map(|(ty, count)| format!("{}: [{}; {count}]", array_of(ty), generator.zero(ty)));
        code.line("self.outside.fill(0);");
        code.block(
            "let mut frame = ModelFrame {",
            empty
                .chain(saved_arrays(&plan).map(|id| {
                    format!(
                        "{}: {}",
                        field_of(id),
                        self.repeated(id, generator.zero(self.program.nodes[id].ty))
                    )
                }))
                .chain(self.lent_fields().map(|[name, _, value]| format!("{name}: {value}")))
                .chain(["now".to_owned(), "fault: u32::MAX".to_owned()]),
            "};",
        );
        code.line("let (prev, next) = rt::take_turns(&mut self.prev, self.turn);");
        if self.live_states().any(|state| self.program.states[state].home != WHOLE) {
            code.line("*next = *prev;");
        }
        let regions = plan
            .before
            .iter()
            .map(|part| part.region)
            .chain(plan.loops.iter().map(|_| WHOLE))
            .chain(plan.after.iter().map(|part| part.region));
        let mut open = Vec::new();
        for (name, region) in names.iter().zip(regions) {
            self.move_to(code, region, &mut open, &plan);
            code.line(format!("{name}::run(inputs, prev, next, &mut frame, &mut outputs);"));
        }
        self.move_to(code, WHOLE, &mut open, &plan);
        code.template(
            r"
            if let ::core::option::Option::Some(site) = SITES.get(frame.fault as usize) {
                return self.fail(site.at(now.tick));
            }
            self.turn = !self.turn;
            ::core::result::Result::Ok(outputs)
            }
            }",
            &[],
        );

        let leaves = self.outputs().flat_map(|(port, parts)| {
            port.leaves().into_iter().take(parts.len()).map(move |leaf| (port, leaf))
        });
        let leaves = Vec::from_iter(leaves);
        let (before, rest) = names.split_at(plan.before.len());
        let (loops, after) = rest.split_at(plan.loops.len());
        plan.before
            .iter()
            .zip(before)
            .for_each(|(part, name)| self.write_part(code, name, part, &plan, &leaves));
        plan.loops
            .iter()
            .zip(loops)
            .for_each(|(lanes, name)| self.write_loop(code, name, lanes, &plan));
        plan.after
            .iter()
            .zip(after)
            .for_each(|(part, name)| self.write_part(code, name, part, &plan, &leaves));
        code.line("");
        self.write_storage(code, &plan);
        self.settable(|state| self.state_place(state, &plan))
    }

    /// Where `ModelState` holds `state`.
    fn state_place(&self, state: StateId, plan: &Plan) -> String {
        let read = self.program.states[state].read;
        match plan.state_slots.get(&state) {
            Some(slot) => format!("{}[{slot}]", array_of(self.program.nodes[read].ty)),
            None => field_of(read),
        }
    }

    /// Closes the `open` regions that do not hold `region`, and opens those that do.
    fn move_to(&self, code: &mut Writer, region: RegionId, open: &mut Vec<RegionId>, plan: &Plan) {
        let (program, path) = (self.program, self.program.regions_to(region));
        let stored = |id: NodeId| self.stored(id, plan);
        let shared = open.iter().zip(&path).take_while(|(open, wanted)| open == wanted).count();
        for region in open.split_off(shared).into_iter().rev() {
            for state in self
                .live_states()
                .map(|index| &program.states[index])
                .filter(|state| state.home == region)
            {
                code.line(format!("{} = {};", stored(state.read), stored(state.next)));
            }
            if let RegionKind::Repeat { stop, .. } = program.regions[region].kind
                && program.nodes[stop].constant().is_none()
            {
                code.template("if $stop {\nbreak;\n}", &[("stop", &stored(stop))]);
            }
            code.line("}");
        }
        for &region in &path[shared..] {
            open.push(region);
            match program.regions[region].kind {
                RegionKind::When(runs) => code.line(format!("if {} {{", stored(runs))),
                RegionKind::Repeat { count, .. } => code.line(format!("for _ in 0..{count} {{")),
                RegionKind::Whole => {}
            }
        }
    }

    /// Opens one of the functions that `evaluate` calls. rustc optimizes modules side by side, so
    /// each has its own.
    pub(super) fn open_part(code: &mut Writer, name: &str) {
        code.template(
            r"
            mod $name {
                use super::*;

                #[inline(never)]
                pub(super) fn run(inputs: &Inputs, prev: &ModelState, next: &mut ModelState, frame: &mut ModelFrame<'_>, outputs: &mut Outputs) {
                    let now = frame.now;",
            &[("name", name)],
        );
    }

    /// Where a node is found that the current function does not compute.
    pub(super) fn stored(&self, id: NodeId, plan: &Plan) -> String {
        let node = self.program.nodes[id];
        match node.kind {
            // Each run of a repeated region reads what the run before it has written.
            NodeKind::Prev(state) => {
                let copy = if self.program.states[state].home == WHOLE { "prev" } else { "next" };
                format!("{copy}.{}", self.state_place(state, plan))
            }
            _ if self.recipes.lengths.contains_key(&id) => format!("frame.{}", field_of(id)),
            _ => format!("frame.{}[{}]", array_of(node.ty), plan.slots[&id]),
        }
    }

    fn write_part(
        &self,
        code: &mut Writer,
        name: &str,
        part: &Part,
        plan: &Plan,
        outputs: &[(&Port<'_>, Leaf<'_>)],
    ) {
        let nodes = &self.program.nodes;
        let elsewhere = |id: NodeId| match nodes[id].kind {
            NodeKind::Input(slot) if part.computed.binary_search(&id).is_ok() => {
                match self.enum_slots.contains(&slot) {
                    true => format!(
                        "({} as {})",
                        self.slots[slot],
                        self.generator.scalar_type(Scalar::Int)
                    ),
                    false => self.slots[slot].clone(),
                }
            }
            _ => self.stored(id, plan),
        };
        let kept: Vec<NodeId> = part
            .duties
            .iter()
            .map(|&(_, node)| node)
            .chain(part.saved.iter().map(|&(node, _)| node))
            .chain(part.arrays.iter().copied())
            .collect();
        code.line("");
        Self::open_part(code, name);
        let mut body = Body::new(self, nodes, "frame", &elsewhere);
        body.plan(&part.computed, &kept, |id| self.naming(id));
        body.statements(code, &part.computed);

        let (mut witnesses, mut ranks) = (Vec::new(), Vec::new());
        for &(duty, node) in &part.duties {
            let (ty, value) = (nodes[node].ty, body.value(node));
            match duty {
                Duty::Check(rank) => {
                    witnesses.push(node);
                    ranks.push(rank.to_string());
                }
                Duty::Range(index) => {
                    code.line(format!("rt::note_outside(frame.outside, {index}, {value});"))
                }
                Duty::Store(state) => {
                    code.line(format!("next.{} = {value};", self.state_place(state, plan)))
                }
                Duty::Output(index) if self.recipes.lengths.contains_key(&node) => {
                    self.fill_output(code, outputs[index].0, &value)
                }
                Duty::Output(index) => {
                    let Leaf { access, unit, choices, .. } = &outputs[index].1;
                    let value = match choices {
                        Some(of) => enums::at_position(of, &value),
                        None => self.generator.outward(ty, *unit, value),
                    };
                    code.line(format!("outputs.{access} = {value};"));
                }
            }
        }
        for &(node, slot) in &part.saved {
            code.line(format!(
                "frame.{}[{slot}] = {};",
                array_of(nodes[node].ty),
                body.value(node)
            ));
        }
        for &array in &part.arrays {
            code.line(format!("frame.{} = {};", field_of(array), body.value(array)));
        }
        if !witnesses.is_empty() {
            open_if_any(code, &body.failure_tests(&witnesses, &[]));
            let kind = body.witness_array(code, &witnesses);
            code.list(
                &format!("frame.fault = rt::rank_of_{kind}(&witnesses, &["),
                ranks,
                "], frame.fault);",
            );
            code.line("}");
        }
        code.template("}\n}", &[]);
    }

    fn write_storage(&self, code: &mut Writer, plan: &Plan) {
        let (generator, program) = (self.generator, self.program);
        let array_type =
            |ty: Scalar, count: usize| format!("[{}; {count}]", generator.scalar_type(ty));
        let mut first_values: [Vec<NodeId>; 5] =
            plan.state.map(|count| vec![NodeId::default(); count]);
        for (&state, &slot) in &plan.state_slots {
            let initial = program.states[state].initial;
            first_values[program.nodes[initial].ty as usize][slot] = initial;
        }
        let mut fields = Vec::new();
        for (ty, count) in arrays(plan.state) {
            let (values, name) =
                (&first_values[ty as usize], format!("FIRST_{}", array_of(ty).to_uppercase()));
            let open = format!("const {name}: {} = [", array_type(ty, count));
            match values.iter().all(|&value| value == values[0]) {
                true => code.line(format!("{open}{}; {count}];", self.constant(values[0]))),
                false => code.list(&open, values.iter().map(|&value| self.constant(value)), "];"),
            }
            fields.push((array_of(ty).to_owned(), array_type(ty, count), name));
        }
        for state in self.live_states().filter(|state| !plan.state_slots.contains_key(state)) {
            let (read, first) = (program.states[state].read, self.recipes.first_values[&state]);
            fields.push((
                field_of(read),
                self.rust_type(read),
                self.constants(&program.lists[first]),
            ));
        }
        code.line("");
        self.write_state(code, &fields);

        code.doc(
            "What the parts of a tick hand on to each other, and what they need of the model.",
        );
        let values = arrays(plan.frame)
            .map(|(ty, count)| format!("{}: {}", array_of(ty), array_type(ty, count)));
        let now = format!("now: rt::Now<{}>", generator.scalar_type(Scalar::Real));
        code.block(
            "struct ModelFrame<'m> {",
            values
                .chain(
                    saved_arrays(plan)
                        .map(|id| format!("{}: {}", field_of(id), self.rust_type(id))),
                )
                .chain(self.lent_fields().map(|[name, ty, _]| format!("{name}: {ty}")))
                .chain([now, "fault: u32".to_owned()]),
            "}",
        );
        code.line("");
    }
}
