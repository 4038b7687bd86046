//! Creates the signals of `_linkages`, and decides which of its strings are expressions and which
//! are text.

use hwml_model::design::{
    Definition, Formula, Linkage, Linkages, ROOT, Reference, Role, ScopeId, ScopeKind, SignalId,
};
use hwml_model::diagnostic::{Code, Diagnostic};
use hwml_model::ids::ids_in;
use hwml_model::source::{SourceStr, Span};
use hwml_model::syntax::{
    Body, ExprKind, LinkageDecl, LiteralKind, Path, Term, has_term, parse_linkage,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::lookup::Viewpoint;
use super::{Elaborator, Member};

/// A string, read as if it were an expression.
struct Candidate {
    linkage: Linkage,
    reports: Vec<Diagnostic>,
    /// Whether it has `:int` or a constraint operator.
    has_terms: bool,
}

impl Candidate {
    fn reads(&self) -> impl Iterator<Item = (SignalId, Span)> {
        self.linkage.formula.signals()
    }
}

impl Elaborator<'_, '_> {
    pub(super) fn add_linkages(&mut self, scope: ScopeId, span: Span, entries: &[LinkageDecl]) {
        let first = self.design.signals.next_id();
        self.add_linkage_entries(scope, entries);
        let signals = first..self.design.signals.next_id();
        self.design.linkages.push(Linkages { scope, span, signals, expressions: Vec::new() });
    }

    fn add_linkage_entries(&mut self, scope: ScopeId, entries: &[LinkageDecl]) {
        for entry in entries {
            match entry {
                LinkageDecl::Value(decl) => _ = self.add_member(scope, decl, Role::Linkage),
                LinkageDecl::Group(name, inner) => {
                    let group = self.add_child(scope, name, ScopeKind::Module);
                    if self.project.is_plain {
                        // Such a file knows only dotted names.
                        let path = &mut self.design.scopes[group].path;
                        *path = path.replace('/', ".").into();
                    }
                    self.add_linkage_entries(group, inner);
                }
            }
        }
    }

    /// Settles which strings are expressions, once every formula is resolved. The rest stay text.
    pub(super) fn link(&mut self, requirements: &[SourceStr]) {
        if self.design.linkages.is_empty() && requirements.is_empty() {
            return;
        }
        let mut strings: FxHashMap<SignalId, Candidate> = FxHashMap::default();
        for section in &self.design.linkages {
            for id in ids_in(section.signals.clone()) {
                let signal = &self.design.signals[id];
                if let Body::Linkage(text) = &signal.decl.body {
                    strings.insert(id, self.candidate(Some(id), signal.scope, section.scope, text));
                }
            }
        }
        let requirements: Vec<Candidate> =
            requirements.iter().map(|text| self.candidate(None, ROOT, ROOT, text)).collect();
        let needed = self.needed_strings(&strings, &requirements);
        let texts = self.mere_texts(&strings);

        for at in 0..self.design.linkages.len() {
            for id in ids_in(self.design.linkages[at].signals.clone()) {
                let reader = needed.get(&id);
                let Some(candidate) =
                    strings.remove(&id).filter(|_| reader.is_some() || !texts.contains(&id))
                else {
                    continue;
                };
                for mut report in candidate.reports {
                    if let Some(&Some(reader)) = reader.filter(|_| !candidate.has_terms) {
                        report = report.also(reader, "this reads it, so it must be an expression");
                    }
                    self.report(self.design.signals[id].scope, report);
                }
                self.design.signals[id].definition = Definition::Broken;
                self.design.linkages[at].expressions.push(candidate.linkage);
            }
        }
        requirements.into_iter().for_each(|requirement| self.require(requirement));
    }

    /// The strings that must be expressions, each with a place that reads it, if that is why.
    fn needed_strings(
        &self,
        strings: &FxHashMap<SignalId, Candidate>,
        requirements: &[Candidate],
    ) -> FxHashMap<SignalId, Option<Span>> {
        let by_formulas = self.design.signals.iter().flat_map(|signal| signal.references());
        let by_formulas =
            by_formulas.filter_map(|(reference, span)| Some((reference.signal()?, span)));
        let read = by_formulas.chain(requirements.iter().flat_map(Candidate::reads));
        let mut pending: Vec<(SignalId, Option<Span>)> =
            read.map(|(id, span)| (id, Some(span))).collect();
        let with_terms = self
            .design
            .signals
            .ids()
            .filter(|id| strings.get(id).is_some_and(|string| string.has_terms));
        pending.extend(with_terms.map(|id| (id, None)));

        let mut needed = FxHashMap::default();
        while let Some((id, reader)) = pending.pop() {
            if let Some(string) = strings.get(&id).filter(|_| !needed.contains_key(&id)) {
                needed.insert(id, reader);
                pending.extend(string.reads().map(|(id, span)| (id, Some(span))));
            }
        }
        needed
    }

    /// The strings that do not parse, do not resolve, or read a text.
    fn mere_texts(&self, strings: &FxHashMap<SignalId, Candidate>) -> FxHashSet<SignalId> {
        let is_text_constant = |id: SignalId| match &self.design.signals[id].definition {
            Definition::Literal(literal) => {
                matches!(literal.kind, LiteralKind::Text(_)) && !strings.contains_key(&id)
            }
            _ => false,
        };
        let (mut readers, mut pending): (FxHashMap<SignalId, Vec<SignalId>>, Vec<SignalId>) =
            Default::default();
        for (&id, string) in strings {
            let formula = &string.linkage.formula;
            let has_text = formula.nodes.iter().any(|node| matches!(node.kind, ExprKind::Text(_)));
            if formula.is_broken()
                || has_text
                || string.reads().any(|(read, _)| is_text_constant(read))
            {
                pending.push(id);
            }
            string.reads().for_each(|(read, _)| readers.entry(read).or_default().push(id));
        }
        let mut texts = FxHashSet::default();
        while let Some(id) = pending.pop() {
            texts.insert(id);
            pending.extend(readers.remove(&id).unwrap_or_default());
        }
        texts
    }

    /// Reads `text`, which stands in `scope`, in the section of `module`.
    fn candidate(
        &self,
        signal: Option<SignalId>,
        scope: ScopeId,
        module: ScopeId,
        text: &SourceStr,
    ) -> Candidate {
        let (mut formula, mut reports) = (Formula::default(), Vec::new());
        let (parsed, terms) = parse_linkage(text, &self.oracle(scope), &mut reports);
        let does_not_parse =
            matches!(*parsed.nodes, [ref only] if matches!(only.kind, ExprKind::Broken));
        let has_terms = !terms.is_empty() || (does_not_parse && has_term(&text.text));
        parsed.copy_into(&mut formula, |path, span, into| {
            let kind = match self.linkage_reference(scope, module, path, span) {
                Ok(reference) => ExprKind::Reference(reference),
                Err(report) => {
                    reports.extend(report.map(|report| *report));
                    ExprKind::Broken
                }
            };
            into.push(kind, span, span)
        });
        Candidate { linkage: Linkage { signal, formula, terms }, reports, has_terms }
    }

    /// Looks for the whole path in each group outward, and then as a formula of the module would.
    fn linkage_reference(
        &self,
        scope: ScopeId,
        module: ScopeId,
        path: &Path<'_>,
        span: Span,
    ) -> Result<Reference, Option<Box<Diagnostic>>> {
        let step = |member: Member, name: &str| match member {
            Member::Scope(scope) => self.names[scope].members.get(name).copied(),
            Member::Signal(_) => None,
        };
        let mut groups = self.outward(scope).take_while(|&group| group >= module && path.ups == 0);
        let own = groups.find_map(|group| {
            match (path.segments.iter())
                .try_fold(Member::Scope(group), |member, segment| step(member, segment.name))?
            {
                Member::Signal(id) if self.design.signals[id].role == Role::Linkage => {
                    Some((Reference::Signal(id), path.segments.len()))
                }
                _ => None,
            }
        });
        let found = own.map_or_else(|| self.lookup(Viewpoint::of(scope), path), Ok);
        let (reference, used) =
            found.map_err(|miss| self.explain(miss, scope, path, span).map(Box::new))?;
        let (message, help) = match reference {
            _ if used < path.segments.len() => (
                format!("`{path}` is not a number that a linkage can read"),
                "a linkage reads numbers and lists of numbers, not fields",
            ),
            Reference::Signal(_) | Reference::Constant(_) if !path.is_prev => return Ok(reference),
            _ => (
                "a linkage cannot read the clock or `prev.`".to_owned(),
                "linkages are solved before the first tick, from parameters and constants",
            ),
        };
        Err(Some(Diagnostic::new(Code::UnknownReference, span, message).help(help).into()))
    }

    /// Adds a requirement of the caller to the section of the first linkage that it names.
    fn require(&mut self, requirement: Candidate) {
        let span = requirement.linkage.formula.span();
        let sections = &self.design.linkages;
        let section_of =
            |id: SignalId| sections.iter().position(|section| section.signals.contains(&id));
        let section = requirement
            .reads()
            .find_map(|(id, _)| section_of(id))
            .or((sections.len() == 1).then_some(0));
        let Candidate { linkage, reports, .. } = requirement;
        reports.into_iter().for_each(|report| self.report(ROOT, report));
        let (message, help) = match section {
            _ if linkage.formula.is_broken() => return,
            _ if linkage.terms.iter().all(|&(_, term)| term == Term::Variable) => (
                "this requirement has no constraint",
                "write `a := b` for an exact value, or `a :~ b` for the nearest",
            ),
            Some(section) => return self.design.linkages[section].expressions.push(linkage),
            None => {
                ("this requirement names no linkage", "`hwml solve` without `--require` lists them")
            }
        };
        self.report(ROOT, Diagnostic::new(Code::Schema, span, message).help(help));
    }
}
