//! Where the functions of a large tick find their values: in `ModelState`, which then has an array
//! for each type, and in the frame.

use hwml_model::ids::Id;
use hwml_model::op::Scalar;
use hwml_model::program::{NodeId, NodeKind, StateId};

use super::Tick;
use super::steps::{Counts, Plan};
use crate::alike::are_all_same;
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
pub(super) fn field_of(id: NodeId) -> String {
    format!("array_{}", id.index())
}

fn saved_arrays(plan: &Plan) -> impl Iterator<Item = NodeId> {
    plan.before.iter().chain(&plan.after).flat_map(|part| part.arrays.iter().copied())
}

impl Tick<'_> {
    /// Where `ModelState` holds `state`.
    pub(super) fn state_place(&self, state: StateId, plan: &Plan) -> String {
        let read = self.program.states[state].read;
        match plan.state_slots.get(&state) {
            Some(slot) => format!("{}[{slot}]", array_of(self.program.nodes[read].ty)),
            None => field_of(read),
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
                let copy = if self.is_repeated(state) { "next" } else { "prev" };
                format!("{copy}.{}", self.state_place(state, plan))
            }
            _ if self.recipes.lengths.contains_key(&id) => format!("frame.{}", field_of(id)),
            _ => format!("frame.{}[{}]", array_of(node.ty), plan.slots[&id]),
        }
    }

    /// Writes the statement with which `evaluate` makes the frame.
    pub(super) fn write_empty_frame(&self, code: &mut Writer, plan: &Plan) {
        let zero = |ty: Scalar| self.generator.zero(ty);
        let values = arrays(plan.frame)
            .map(|(ty, count)| format!("{}: [{}; {count}]", array_of(ty), zero(ty)));
        let saved = saved_arrays(plan).map(|id| {
            format!("{}: {}", field_of(id), self.repeated(id, zero(self.program.nodes[id].ty)))
        });
        let lent = self.lent_fields().map(|[name, _, value]| format!("{name}: {value}"));
        let own = ["now", "fault: u32::MAX"].map(str::to_owned);
        code.block(
            "let mut frame = ModelFrame {",
            values.chain(saved).chain(lent).chain(own),
            "};",
        );
    }

    /// Writes `ModelState` and `ModelFrame`.
    pub(super) fn write_storage(&self, code: &mut Writer, plan: &Plan) {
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
            match are_all_same(values) {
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
