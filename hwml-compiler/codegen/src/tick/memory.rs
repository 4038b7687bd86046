//! The fields of `Model` beside its `ModelState`. None of them is put back after a fault: phases
//! move on as the tick's number does, and a ring is written only where nothing is kept.

use hwml_model::op::Scalar;
use hwml_model::program::{Clock, NodeKind};

use super::Tick;
use crate::arrays::Source;
use crate::names::Namer;

/// The field that holds the tick's number modulo `ticks`.
pub(super) fn phase_field(ticks: u32) -> String {
    format!("phase_of_{ticks}")
}

impl Tick<'_> {
    pub(super) fn name_rings(&mut self) {
        let mut namer = Namer::new(&[]);
        let rings = self
            .program
            .states
            .entries()
            .filter(|(_, state)| state.ring.is_some() && self.live[state.read]);
        self.rings = rings.map(|(index, _)| (index, namer.name(&self.state_name(index)))).collect();
        for &id in &self.computed {
            if let NodeKind::Loop(list) = self.program.nodes[id].kind
                && let Source::Window { ring, .. } = self.recipes.of_loops[&list].source
            {
                self.windowed.insert(ring);
            }
        }
    }

    fn phases(&self) -> impl Iterator<Item = u32> {
        self.program.nodes.entries().filter_map(|(id, node)| match node.kind {
            NodeKind::Clock(Clock::Phase(ticks)) if self.live[id] => Some(ticks),
            _ => None,
        })
    }

    /// The name, the type and the first value of each ring.
    fn ring_fields(&self) -> impl Iterator<Item = [String; 3]> {
        self.rings.iter().map(|(&index, field)| {
            let state = &self.program.states[index];
            let copies = 1 + usize::from(self.windowed.contains(&index));
            let slots = copies * state.ring.unwrap_or_default();
            let ty = self.generator.scalar_type(self.program.nodes[state.read].ty);
            [
                field.clone(),
                format!("[{ty}; {slots}]"),
                format!("[{}; {slots}]", self.constant(state.initial)),
            ]
        })
    }

    /// The same for each phase.
    fn phase_fields(&self) -> impl Iterator<Item = [String; 3]> {
        self.phases().map(|ticks| {
            [phase_field(ticks), self.generator.scalar_type(Scalar::Int), (ticks - 1).to_string()]
        })
    }

    /// The name, the type and the value of each field that the parts of a large tick get in their frame.
    /// They do not get the whole model, since the optimizer must see that its two states are apart.
    pub(super) fn lent_fields(&self) -> impl Iterator<Item = [String; 3]> {
        let lent = |[name, ty, _]: [String; 3]| {
            [name.clone(), format!("&'m mut {ty}"), format!("&mut self.{name}")]
        };
        let copied = |[name, ty, _]: [String; 3]| [name.clone(), ty, format!("self.{name}")];
        let outside = ["outside", "[u8]", ""].map(str::to_owned);
        self.ring_fields().chain([outside]).map(lent).chain(self.phase_fields().map(copied))
    }

    /// The declarations of the fields, and their first values.
    pub fn timing_fields(&self) -> [String; 2] {
        let refused = self.generator.takes_pushes().then(|| {
            ["refused", "::core::option::Option<rt::Refusal>", "::core::option::Option::None"]
                .map(str::to_owned)
        });
        let fields: Vec<[String; 3]> =
            self.phase_fields().chain(self.ring_fields()).chain(refused).collect();
        [1, 2].map(|column| {
            Vec::from_iter(fields.iter().map(|field| format!("{}: {},", field[0], field[column])))
                .join("\n")
        })
    }

    /// The statements that move each phase on by one tick.
    pub fn phase_steps(&self) -> String {
        let step = |ticks: u32| {
            let field = phase_field(ticks);
            format!(
                "self.{field} = if self.{field} < {} {{ self.{field} + 1 }} else {{ 0 }};",
                ticks - 1
            )
        };
        Vec::from_iter(self.phases().map(step)).join("\n")
    }
}
