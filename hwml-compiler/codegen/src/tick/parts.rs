//! Writes a large tick as several functions, because rustc is slow on a long one.
//!
//! The functions read one copy of the state and write the other. All of them run, and
//! `frame.fault` ends up as the number of the earliest check that failed. Only if there is none do
//! the copies change places.

use std::collections::BTreeMap;

use hwml_model::op::Scalar;
use hwml_model::program::{NodeId, NodeKind, RegionId, RegionKind, StateId, WHOLE};

use super::Tick;
use super::body::Body;
use super::frame::{array_of, field_of};
use super::rolling::Duty;
use super::steps::{Part, Plan};
use crate::enums;
use crate::ports::{Leaf, Port, initializer};
use crate::writer::Writer;

impl Tick<'_> {
    pub(super) fn write_parts(&self, code: &mut Writer) -> BTreeMap<StateId, String> {
        let (generator, plan) = (self.generator, self.plan());
        let part_name = |index: usize| format!("part_{index}");
        let (early, late) = (plan.before.len(), plan.after.len());
        let before = Vec::from_iter((0..early).map(part_name));
        let loops = Vec::from_iter((0..plan.loops.len()).map(|index| format!("loop_{index}")));
        let after = Vec::from_iter((early..early + late).map(part_name));

        code.line(self.signature("evaluate"));
        let blank =
            generator.outputs.iter().map(|port| initializer(&port.field, &self.blank_output(port)));
        code.block("let mut outputs = Outputs {", blank, "};");
        code.line("self.outside.fill(0);");
        self.write_empty_frame(code, &plan);
        code.line("let (prev, next) = rt::take_turns(&mut self.prev, self.turn);");
        if self.live_states().any(|state| self.is_repeated(state)) {
            code.line("*next = *prev;");
        }
        let regions = plan
            .before
            .iter()
            .map(|part| part.region)
            .chain(plan.loops.iter().map(|_| WHOLE))
            .chain(plan.after.iter().map(|part| part.region));
        let mut open = Vec::new();
        for (name, region) in before.iter().chain(&loops).chain(&after).zip(regions) {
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
        for (part, name) in plan.before.iter().zip(&before) {
            self.write_part(code, name, part, &plan, &leaves);
        }
        for (lanes, name) in plan.loops.iter().zip(&loops) {
            self.write_loop(code, name, lanes, &plan);
        }
        for (part, name) in plan.after.iter().zip(&after) {
            self.write_part(code, name, part, &plan, &leaves);
        }
        code.line("");
        self.write_storage(code, &plan);
        self.settable(|state| self.state_place(state, &plan))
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
        body.note_fault(code, &witnesses, ranks);
        code.lines("}\n}");
    }
}
