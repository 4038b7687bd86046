//! Collects the lowered signals into a program.

use hwml_model::design::{Definition, Reference, Role, SignalId, Type};
use hwml_model::program::{Exposed, Input, NodeId, Program, Signal};
use hwml_model::sorting::Sorting;
use rustc_hash::FxHashMap;

use super::{Lowering, Parts};
use crate::schedule::Request;

impl Lowering<'_> {
    /// `values` are those of the signals, as the whole tick sees them.
    pub(super) fn assemble(mut self, values: &[Parts]) -> Option<Program> {
        let design = self.design;
        let external = design.signals.ids().filter(|&id| design.signals[id].is_external);
        let inputs = external.map(|id| self.input(id)).collect();
        let type_defaults =
            design.types.iter().map(|named| self.type_defaults(&named.ty)).collect();
        if self.diagnostics.has_hard_errors() {
            return None;
        }
        let (exposed, unknown_paths) = self.requests();
        let signals = design
            .signals
            .ids()
            .zip(values)
            .map(|(id, value)| self.program_signal(id, value))
            .collect();
        let buffers = self.shared_buffers();
        self.range_tests.order_by_key(|test| test.signal);

        let (profile, period) = (self.graph.profile, 1.0 / design.settings.tick_rate);
        let mut program = Program {
            profile,
            settings: design.settings.clone(),
            period: profile.real.word(period),
            first_period: profile.real.word(design.settings.first_dt.unwrap_or(period)),
            nodes: self.graph.nodes,
            lists: self.graph.lists,
            arrays: self.graph.arrays,
            authors: self.graph.authors,
            shared_nodes: self.graph.shared,
            texts: self.graph.texts,
            checks: self.checks,
            ranges: self.range_tests,
            states: self.states,
            inputs,
            outputs: self.reach.outputs.clone(),
            exposed,
            unknown_paths,
            signals,
            linkages: Vec::new(),
            output_bounds: FxHashMap::default(),
            fixed_rate_assertions: Vec::new(),
            premises: self.premises,
            counterexamples: Vec::new(),
            scopes: design.scopes.clone(),
            types: design.types.clone(),
            type_defaults,
            stem: design.stem.clone(),
            scenario: design.scenario.clone(),
            regions: self.graph.regions,
            node_regions: self.graph.node_regions,
            buffers,
            machines: design.machines.clone(),
            rates: self.timing.rates.iter().map(|rate| rate.hertz).collect(),
        };
        program.arrange();
        Some(program)
    }

    fn input(&mut self, id: SignalId) -> Input {
        self.signal = id;
        let (signal, ty) = (&self.design.signals[id], self.types.of_signal(id));
        let mut defaults = Vec::new();
        self.given_parts(signal.decl.value.as_ref(), ty, &mut defaults);
        // Nothing reads the slot of a scalar that a test gives, so it needs no value.
        for (part, _) in self.stood_in_for(id) {
            let zero = self.graph.zero(ty.scalars()[part]);
            defaults[part].get_or_insert(zero);
        }
        let is_off = self.design.scopes[signal.scope].is_sim
            && !self.design.settings.sim
            && !self.reach.is_evaluated[id];
        let is_needed = matches!(signal.definition, Definition::External) && !is_off;
        let first = self.first_slots[&id];
        Input { signal: id, slots: first..first + ty.size(), defaults, is_needed }
    }

    fn type_defaults(&mut self, ty: &Type) -> Vec<Option<NodeId>> {
        // A default that does not fit the profile is reported where a signal takes it.
        let diagnostics = std::mem::take(self.diagnostics);
        let mut defaults = Vec::new();
        self.given_parts(None, ty, &mut defaults);
        *self.diagnostics = diagnostics;
        defaults
    }

    /// The signals that the formula of `id` names, each with whether it is read a tick late. A
    /// helper stands for what it reads.
    fn reads(&self, id: SignalId) -> Vec<(SignalId, bool)> {
        let (mut reads, mut pending, mut seen) = (Vec::new(), vec![(id, false)], Vec::new());
        while let Some((id, is_late)) = pending.pop() {
            for (&reference, _) in self.design.signals[id]
                .formula()
                .into_iter()
                .flat_map(|formula| formula.references())
            {
                let Some(read) = reference.signal() else { continue };
                let found = (read, is_late || matches!(reference, Reference::Prev(_)));
                if self.design.signals[read].role != Role::Helper {
                    reads.push(found);
                } else if !seen.contains(&read) {
                    seen.push(read);
                    pending.push(found);
                }
            }
        }
        reads.order();
        reads.dedup();
        reads
    }

    fn program_signal(&self, id: SignalId, value: &Parts) -> Signal {
        let signal = &self.design.signals[id];
        Signal {
            path: self.design.path(id),
            scope: signal.scope,
            role: signal.role,
            decl: signal.decl.clone(),
            ty: self.types.of_signal(id).clone(),
            parts: value.shared(),
            computed: self.values[id].as_ref().unwrap_or(value).shared(),
            range: self.ranges[id],
            is_evaluated: self.reach.is_evaluated[id],
            is_interval: self.units.is_interval(id),
            inferred_unit: self.units.inferred(id),
            reads: self.reads(id),
        }
    }

    fn requests(&self) -> (Vec<Exposed>, Vec<(String, Option<String>)>) {
        let (mut exposed, mut unknown) = (Vec::new(), Vec::new());
        // A note too long for a `string` is no value that a tick could show.
        let can_show = |id: SignalId| match &self.design.signals[id].definition {
            Definition::Literal(literal) => {
                literal.long_text().is_none() && self.types.of_nodes(id).is_some()
            }
            Definition::External
            | Definition::Formula(_)
            | Definition::Feed(..)
            | Definition::Broken => true,
        };
        for request in &self.reach.requests {
            match request {
                &Request::Any(signal) if can_show(signal) => {
                    exposed.push(Exposed { signal, parts: 0..self.types.of_signal(signal).size() });
                }
                Request::Any(_) => {}
                &Request::Named(signal, ref path, part) => {
                    match self.types.of_signal(signal).locate(&path[part..]) {
                        Some((parts, _)) if can_show(signal) => {
                            exposed.push(Exposed { signal, parts })
                        }
                        _ => unknown.push((
                            path.clone(),
                            can_show(signal).then(|| self.design.path(signal)),
                        )),
                    }
                }
                Request::Unknown(path, near) => unknown.push((path.clone(), near.clone())),
            }
        }
        (exposed, unknown)
    }
}
