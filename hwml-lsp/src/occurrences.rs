//! Every place where a name is written, with the declaration that it stands for.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::sync::Arc;

use hwml_compiler::Compilation;
use hwml_compiler::design::{Design, EnumType, Formula, Meaning, Role, ScopeId, SignalId, Type};
use hwml_compiler::source::{Name, Sources, Span};
use hwml_compiler::syntax::{ExprId, ExprKind, Label};
use ls_types::SymbolKind;

use crate::positions::Spot;

pub struct Occurrence {
    /// The name as it is written here.
    pub text: Arc<str>,
    pub kind: SymbolKind,
    /// The signal that it is, in the first instance of its file.
    pub signal: Option<SignalId>,
}

/// By where each is written, and where it is declared. A declaration is an occurrence of itself.
#[derive(Default)]
pub struct Occurrences(pub BTreeMap<(Spot, Spot), Occurrence>);

impl Occurrences {
    pub fn new<'c>(compilations: impl Iterator<Item = &'c Compilation>) -> Self {
        let mut all = Self::default();
        for Compilation { design, sources, .. } in compilations {
            let Some(design) = design else { continue };
            let mut collector = Collector { design, sources, all: &mut all };
            collector.declarations();
            collector.mentions();
            collector.types_and_states();
        }
        all
    }

    /// The name under the cursor. Where a declaration also names something, as an output may, it is that use.
    pub fn at(&self, path: &Path, offset: usize) -> Option<(&(Spot, Spot), &Occurrence)> {
        let touched = self.0.iter().filter(|((spot, _), _)| spot.touches(path, offset));
        touched.min_by_key(|((spot, declared), _)| (spot.end == offset, spot == declared))
    }

    /// All places that must have one name with `start`: its declaration and that one's uses. A name in a
    /// file with several instances may stand for several declarations, and then they all belong.
    pub fn linked(&self, start: &Spot, text: &str) -> BTreeSet<Spot> {
        let edges = Vec::from_iter(self.0.iter().filter(|(_, found)| *found.text == *text));
        let mut linked = BTreeSet::from([start.clone()]);
        loop {
            let before = linked.len();
            for ((spot, declared), _) in &edges {
                if linked.contains(spot) || linked.contains(declared) {
                    linked.extend([spot.clone(), declared.clone()]);
                }
            }
            if linked.len() == before {
                return linked;
            }
        }
    }
}

struct Collector<'a> {
    design: &'a Design,
    sources: &'a Sources,
    all: &'a mut Occurrences,
}

impl Collector<'_> {
    fn add(&mut self, span: Span, declared: Span, kind: SymbolKind, signal: Option<SignalId>) {
        let key = (Spot::new(span, self.sources), Spot::new(declared, self.sources));
        let text = self.sources.text(span).into();
        self.all.0.entry(key).or_insert(Occurrence { text, kind, signal });
    }

    /// False for a name that the compiler made up, whose span holds some other text.
    fn is_written(&self, name: &Name) -> bool {
        self.sources.text(name.span) == &*name.text
    }

    fn add_meaning(&mut self, span: Span, meaning: Meaning) {
        match meaning {
            Meaning::Signal(id) => {
                let signal = &self.design.signals[id];
                self.add(span, signal.span(), kind_of(signal.role), Some(id));
            }
            Meaning::Scope(id) => {
                if let Some(declared) = self.start_of(id) {
                    self.add(span, declared, SymbolKind::MODULE, None);
                }
            }
            Meaning::Function(declared) => self.add(span, declared, SymbolKind::FUNCTION, None),
        }
    }

    /// A scope's key, or else the start of the file that it is.
    fn start_of(&self, scope: ScopeId) -> Option<Span> {
        let key = self.design.name_index.scopes[scope].key.as_ref().map(|key| key.span);
        key.or_else(|| {
            let first = self.design.signals.iter().find(|signal| signal.scope == scope)?;
            Some(Span::new(first.span().file, 0..0))
        })
    }

    fn declarations(&mut self) {
        let design = self.design;
        for (id, signal) in design.signals.entries() {
            if !matches!(signal.role, Role::Helper | Role::Standby)
                && self.is_written(&signal.decl.name)
            {
                self.add_meaning(signal.span(), Meaning::Signal(id));
            }
        }
        for (id, names) in design.name_index.scopes.entries() {
            names.key.iter().for_each(|key| self.add_meaning(key.span, Meaning::Scope(id)));
            for (name, _) in &names.functions {
                self.add_meaning(name.span, Meaning::Function(name.span));
            }
        }
    }

    fn mentions(&mut self) {
        for &(span, meaning) in &self.design.name_index.mentions {
            self.add_meaning(span, meaning);
        }
    }

    fn types_and_states(&mut self) {
        let design = self.design;
        let mut type_names =
            Vec::from_iter(design.signals.iter().map(|signal| &signal.decl.type_name));
        for named in design.types.iter() {
            if self.is_written(&named.name) {
                self.add(named.name.span, named.name.span, SymbolKind::STRUCT, None);
            }
            match &named.ty {
                Type::Enum(of) => {
                    of.values.iter().for_each(|value| self.state(value.span, of, &value.text))
                }
                Type::Struct(of) => {
                    type_names.extend(of.fields.iter().map(|field| &field.decl.type_name))
                }
                _ => {}
            }
        }
        for written in type_names.into_iter().flatten() {
            let element = written.text.split('[').next().unwrap_or_default();
            if let Some(named) = design.types.iter().find(|named| &*named.name.text == element) {
                let span = Span { end: written.span.start + element.len() as u32, ..written.span };
                self.add(span, named.name.span, SymbolKind::STRUCT, None);
            }
        }
        for machine in &design.machines {
            let Some(of) = enum_of(design, machine.signal) else { continue };
            let of_states = machine.decl.states.iter().flat_map(|(_, transitions)| transitions);
            for transition in machine.decl.any.iter().chain(of_states) {
                self.state(transition.to.span, of, &transition.to.text);
            }
        }
        design
            .signals
            .iter()
            .filter_map(|signal| signal.formula())
            .for_each(|formula| self.states_in(formula));
    }

    /// Finds `mode.running`, `mode == 'running'` and the labels of a `match`.
    fn states_in(&mut self, formula: &Formula) {
        let design = self.design;
        let enum_at = |id: ExprId| match formula.nodes[id].kind {
            ExprKind::Reference(reference) => enum_of(design, reference.signal()?),
            _ => None,
        };
        for node in &formula.nodes {
            let Some(of) = node.kind.operands().find_map(enum_at) else { continue };
            match &node.kind {
                ExprKind::Field(_, name) => self.state(node.mark, of, name),
                ExprKind::Case(_, arms, _) => {
                    for (label, span) in arms.iter().flatten() {
                        if let Label::Name(name) = label {
                            self.state(*span, of, name);
                        }
                    }
                }
                ExprKind::Binary(op, a, b) if op.is_comparison() => {
                    for side in [&formula.nodes[*a], &formula.nodes[*b]] {
                        if let ExprKind::Text(name) = &side.kind {
                            self.state(side.mark, of, name);
                        }
                    }
                }
                _ => {}
            }
        }
    }

    /// Notes the value `name` of an enum, which stands in `span`, perhaps with quotes.
    fn state(&mut self, span: Span, of: &EnumType, name: &str) {
        if let (Some(at), Some(position)) = (self.sources.text(span).find(name), of.position(name))
        {
            let start = span.start + at as u32;
            let span = Span { start, end: start + name.len() as u32, ..span };
            self.add(span, of.values[position].span, SymbolKind::ENUM_MEMBER, None);
        }
    }
}

pub fn enum_of(design: &Design, signal: SignalId) -> Option<&EnumType> {
    design.signals[signal].declared_type.as_ref()?.as_enum().map(|of| &**of)
}

fn kind_of(role: Role) -> SymbolKind {
    match role {
        Role::Parameter | Role::Setting | Role::Linkage => SymbolKind::CONSTANT,
        Role::Assertion => SymbolKind::BOOLEAN,
        _ => SymbolKind::VARIABLE,
    }
}
