//! Writes the regions of a tick that is one function: an `if` around a scope that does not always
//! run, and a `for` around one that runs several times.

use hwml_model::op::{Op, Scalar};
use hwml_model::program::{NodeId, NodeKind, RegionId, RegionKind, State, StateId, WHOLE, outward};
use rustc_hash::FxHashMap;

use super::body::Body;
use super::deferred::{Deferred, Use};
use super::expression::{Expression, tuple};
use crate::enums;
use crate::writer::Writer;

/// Where the nodes of a function are read.
pub(super) struct Layout<'a> {
    /// The last node that reads each node. The end of the function counts as a node after all others.
    last_readers: FxHashMap<NodeId, NodeId>,
    /// The field of `ModelState` for each state.
    fields: &'a FxHashMap<StateId, &'a str>,
    /// The nodes that only one check or one store reads.
    sole_uses: FxHashMap<NodeId, Use>,
}

impl Layout<'_> {
    fn is_read_after(&self, id: NodeId, end: NodeId) -> bool {
        self.last_readers.get(&id).is_some_and(|&reader| reader > end)
    }
}

impl Body<'_> {
    /// Plans all of the tick, and writes the nodes `early`. Those in `kept` are read afterwards.
    pub fn compute_regions(
        &mut self,
        code: &mut Writer,
        early: &[NodeId],
        kept: &[NodeId],
        fields: &FxHashMap<StateId, &str>,
    ) {
        let (program, computed) = (self.tick.program, &self.tick.computed);
        let (mut named, mut last_readers) = (kept.to_vec(), FxHashMap::default());
        // An expression stays in the run of nodes that computes it.
        for run in computed
            .chunk_by(|&a, &b| program.node_regions[a] == program.node_regions[b])
            .filter(|_| program.has_regions())
        {
            for &id in run {
                let reads = program.nodes[id].operands(&program.lists);
                named.extend(
                    reads.clone().filter(|&read| read < run[0]).chain(program.controls(id)),
                );
                let conditions = program.controls(id).filter(|&control| control < id);
                last_readers.extend(reads.chain(conditions).map(|read| (read, id)));
            }
        }
        named.extend(
            fields
                .keys()
                .map(|&state| &program.states[state])
                .filter(|state| state.home != WHOLE)
                .map(|state| state.next),
        );
        let sole_uses = self.sole_uses(kept, fields, |id| last_readers.contains_key(&id));
        last_readers.extend(kept.iter().map(|&id| (id, program.nodes.next_id())));
        let tick = self.tick;
        self.plan(computed, &named, |id| tick.naming(id));
        for (&head, chain) in &self.matches {
            last_readers.entry(chain.subject).and_modify(|last| *last = head.max(*last));
        }
        self.region(code, early, WHOLE, &Layout { last_readers, fields, sole_uses });
    }

    /// The witnesses and the held states among `kept` that nothing else reads.
    fn sole_uses(
        &self,
        kept: &[NodeId],
        fields: &FxHashMap<StateId, &str>,
        is_read: impl Fn(NodeId) -> bool,
    ) -> FxHashMap<NodeId, Use> {
        let program = self.tick.program;
        let mut counts: FxHashMap<NodeId, usize> = FxHashMap::default();
        kept.iter().for_each(|&id| *counts.entry(id).or_default() += 1);
        let stores = fields.iter().filter_map(|(&state, &field)| {
            let State { read, next, .. } = program.states[state];
            matches!(program.nodes[next].kind, NodeKind::Select(_, _, held) if held == read)
                .then(|| (next, Use::Store(field.to_owned())))
        });
        let tests = program.checks.iter().map(|check| (check.witness, Use::Test));
        let is_sole = |id: NodeId| {
            counts.get(&id) == Some(&1) && !is_read(id) && program.node_regions[id] == WHOLE
        };
        tests
            .chain(stores)
            .filter(|&(id, _)| is_sole(id) && !self.enums.contains_key(&id))
            .collect()
    }

    /// Writes `nodes`, which are all inside `region`.
    fn region(
        &mut self,
        code: &mut Writer,
        mut nodes: &[NodeId],
        region: RegionId,
        layout: &Layout<'_>,
    ) {
        let program = self.tick.program;
        let child_of = |id: NodeId| {
            outward(&program.regions, program.node_regions[id])
                .take_while(|&inner| inner != region)
                .last()
        };
        while let Some(&first) = nodes.first() {
            let Some(child) = child_of(first) else {
                self.statement(code, first);
                nodes = &nodes[1..];
                continue;
            };
            let (inside, rest) =
                nodes.split_at(nodes.iter().take_while(|&&id| child_of(id) == Some(child)).count());
            nodes = rest;
            match program.regions[child].kind {
                RegionKind::When(runs) => {
                    let is_exit = |&&id: &&NodeId| {
                        child_of(id).is_none()
                            && !self.absorbed.contains(&id)
                            && self.exit(id, runs, inside, first).is_some()
                    };
                    let exits;
                    (exits, nodes) = rest.split_at(rest.iter().take_while(is_exit).count());
                    self.conditional(code, inside, exits, (child, runs), layout);
                }
                RegionKind::Repeat { count, stop } => {
                    self.repeated(code, inside, (child, count, stop), layout)
                }
                RegionKind::Whole => {}
            }
        }
    }

    /// If the node `id` takes a value out of the block `inside`: that value, and the one to use when
    /// the block does not run, unless that is `false`. The block starts at the node `first`.
    fn exit(
        &self,
        id: NodeId,
        runs: NodeId,
        inside: &[NodeId],
        first: NodeId,
    ) -> Option<(NodeId, Option<NodeId>)> {
        let is_known_before =
            |read: NodeId| read < first || !super::is_computed(self.tick.program, read);
        let (condition, value, otherwise) = match self.nodes[id].kind {
            NodeKind::Select(condition, value, held) => (condition, value, Some(held)),
            NodeKind::Binary(Op::And, condition, value) => (condition, value, None),
            _ => return None,
        };
        let is_available = is_known_before(value) || inside.binary_search(&value).is_ok();
        (condition == runs
            && is_available
            && otherwise.is_none_or(is_known_before)
            && !self.matches.contains_key(&id))
        .then_some((value, otherwise))
    }

    fn conditional(
        &mut self,
        code: &mut Writer,
        inside: &[NodeId],
        exits: &[NodeId],
        (region, runs): (RegionId, NodeId),
        layout: &Layout<'_>,
    ) {
        let end = *exits.last().unwrap_or(&inside[inside.len() - 1]);
        // A later piece of the region may read what this one computes.
        let handed_on: Vec<NodeId> =
            inside.iter().copied().filter(|&id| layout.is_read_after(id, end)).collect();
        let deferred = self.defer(exits, region, layout);
        let at_once =
            Vec::from_iter(exits.iter().copied().filter(|id| !layout.sole_uses.contains_key(id)));
        let names: Vec<String> =
            at_once.iter().chain(&handed_on).map(|&id| self.new_name(id)).collect();
        let bound =
            Vec::from_iter(names.iter().chain(deferred.iter().map(|own| &own.name)).cloned());
        if bound.is_empty() {
            code.line(format!("if {} {{", self.value(runs)));
            self.region(code, inside, region, layout);
            return code.line("}");
        }
        code.line(format!("let {} = if {} {{", tuple(bound), self.value(runs)));
        self.region(code, inside, region, layout);

        let choice = |id: NodeId| {
            let (value, held) = self.exit(id, runs, inside, inside[0])?;
            let held = held.map_or("false".to_owned(), |held| self.value_like(held, id, true).text);
            Some((self.value_like(value, id, false).text, held))
        };
        let optional = |own: &Deferred| {
            let values = own.values.iter().filter_map(|&(id, _)| Some(choice(id)?.0));
            let some = format!("::core::option::Option::Some({})", tuple(values));
            (some, "::core::option::Option::None".to_owned())
        };
        let (ran, rested): (Vec<_>, Vec<_>) = (at_once.iter().filter_map(|&id| choice(id)))
            .chain(handed_on.iter().map(|&id| (self.held(id, false).text, self.blank(id))))
            .chain(deferred.iter().map(optional))
            .unzip();
        code.line(tuple(ran));
        code.line("} else {");
        code.line(tuple(rested));
        code.line("};");

        let later =
            deferred.iter().flat_map(|own| own.values.iter().map(move |&(id, _)| (own, id)));
        let later = Vec::from_iter(
            later.filter_map(|(own, id)| Some((id, own.value(id, &choice(id)?.1)?))),
        );
        self.values.extend(later);
        self.values.extend(
            at_once.into_iter().chain(handed_on).zip(names.into_iter().map(Expression::atom)),
        );
        self.deferred.extend(deferred);
    }

    /// The variables for those of `exits` that only the end of the tick reads.
    fn defer(&mut self, exits: &[NodeId], region: RegionId, layout: &Layout<'_>) -> Vec<Deferred> {
        let program = self.tick.program;
        let uses = exits.iter().filter_map(|id| Some((*id, layout.sole_uses.get(id)?.clone())));
        let (tested, stored): (Vec<_>, Vec<_>) = uses.partition(|(_, used)| *used == Use::Test);
        let scope = &program.scopes[program.regions[region].scope].path;
        let groups = [("witnesses", tested), ("next", stored)].into_iter();
        let named =
            |(word, values)| Deferred { name: self.namer.name(&format!("{scope}_{word}")), values };
        groups.filter(|(_, values)| !values.is_empty()).map(named).collect()
    }

    fn repeated(
        &mut self,
        code: &mut Writer,
        inside: &[NodeId],
        (region, count, stop): (RegionId, u32, NodeId),
        layout: &Layout<'_>,
    ) {
        let program = self.tick.program;
        let results =
            inside.iter().filter(|&&id| layout.is_read_after(id, inside[inside.len() - 1]));
        let results: Vec<(NodeId, String)> = results.map(|&id| (id, self.outer_name(id))).collect();
        results
            .iter()
            .for_each(|(id, name)| code.line(format!("let mut {name} = {};", self.blank(*id))));
        code.line(format!("for _ in 0..{count} {{"));
        self.region(code, inside, region, layout);
        results
            .iter()
            .for_each(|(id, name)| code.line(format!("{name} = {};", self.held(*id, true).text)));
        for (index, state) in program.states.entries().filter(|(_, state)| state.home == region) {
            if let Some(field) = layout.fields.get(&index) {
                code.line(format!(
                    "prev.{field} = {};",
                    self.value_like(state.next, state.read, true).text
                ));
            }
        }
        if self.nodes[stop].constant().is_none() {
            code.template("if $stop {\nbreak;\n}", &[("stop", &self.value(stop))]);
        }
        code.line("}");
        self.values.extend(results.into_iter().map(|(id, name)| (id, Expression::atom(name))));
    }

    /// The name that a loop's value has after it. A mere copy then needs none inside.
    fn outer_name(&mut self, id: NodeId) -> String {
        let program = self.tick.program;
        let is_copy = matches!(self.nodes[id].kind, NodeKind::Select(_, a, b) if a == b);
        if !is_copy {
            let name = self.names.get(&id).map_or("value", String::as_str);
            return self.namer.name(&format!("last_{name}"));
        }
        let name = self.new_name(id);
        if program.states.iter().all(|state| state.next != id || state.home == WHOLE) {
            self.names.remove(&id);
        }
        name
    }

    /// A value of the node's type, for where the node is not computed.
    fn blank(&self, id: NodeId) -> String {
        match (self.enums.get(&id), self.nodes[id].ty) {
            (Some(of), _) => enums::at_position(of, "0"),
            (None, Scalar::Text) => self.tick.repeated(id, self.tick.generator.zero(Scalar::Text)),
            (None, ty) => self.tick.repeated(id, self.tick.generator.literal(ty, 0, false)),
        }
    }
}
