//! Turns a project's files into a [`Design`]: it makes the instances of modules, sets their
//! parameters, resolves names and connects wires.

mod blocks;
mod changes;
mod compile_time;
mod counted;
mod define;
mod delays;
mod drafts;
mod elements;
mod expand;
mod extent;
mod file_names;
mod functions;
mod given_values;
mod in_place;
mod input_parts;
mod instantiate;
mod libraries;
mod library_cache;
mod linkages;
mod loader;
mod lookup;
mod machines;
mod mentions;
mod misses;
mod oracle;
mod parameters;
mod place;
mod project;
mod questions;
mod resolve;
mod scenario;
mod schedules;
mod settings;
mod sizes;
mod spreads;
mod streams;
mod type_table;
mod wiring;

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::sync::Arc;

use hwml_model::design::{Definition, Design, Formula, Meaning, Role, ScopeId, SignalId, Type};
use hwml_model::diagnostic::{Diagnostic, Diagnostics};
use hwml_model::ids::{IdVec, id};
use hwml_model::source::{Name, SourceStr, Sources, Span};
use hwml_model::syntax::{
    Entry, ExprId, FunctionDecl, ModuleDecl, Opening, ScheduleDecl, SignalDecl, UseDecl,
};
use rustc_hash::{FxHashMap, FxHashSet};

use extent::Extents;
use lookup::Viewpoint;
use project::Project;
use questions::{Answers, Key, Question};
use type_table::TypeTable;

pub use drafts::{Probe, elaborate};
pub use questions::Finding;

struct Elaborator<'p, 'd> {
    project: &'p Project,
    sources: &'d mut Sources,
    diagnostics: &'d mut Diagnostics,
    type_table: TypeTable<'p>,
    extents: &'p Extents,
    design: Design,
    /// What each scope of the design holds.
    names: IdVec<ScopeId, Names>,
    has_all_names: bool,
    /// Each imported file's one instance, by its path.
    imports: FxHashMap<String, ScopeId>,
    modules: Vec<(ScopeId, &'p ModuleDecl)>,
    instances: Vec<(ScopeId, &'p UseDecl)>,
    /// Whether any instances come from a `count`.
    has_counts: bool,
    /// Each `count` that is a formula, until that can be resolved.
    counts: Vec<(ScopeId, SourceStr)>,
    functions: IdVec<FunctionId, OwnFunction<'p>>,
    /// The signals that hold a part of a function's argument.
    hoisted: FxHashSet<SignalId>,
    /// How many nodes all expansions have made.
    expanded: u64,
    answers: &'p Answers,
    asked: FxHashSet<Key>,
    /// Those of them that have no answer yet.
    questions: Vec<Question>,
    schedules: BTreeMap<ScopeId, ScheduleDecl>,
    streams: Vec<(ScopeId, &'p Entry)>,
    /// The enum of each machine's states, by where its name stands. Instances of a file share it.
    state_types: FxHashMap<Span, Type>,
    /// Where a test's formulas stand.
    test_scope: Option<ScopeId>,
    /// For the `NameIndex`, if one is wanted. Looking a name up changes nothing else.
    mentions: Option<RefCell<Vec<(Span, Meaning)>>>,
}

id! {
    /// A position in `Elaborator::functions`.
    struct FunctionId;
}

/// An entry of `_functions`, in one instance of its module.
#[derive(Clone, Copy)]
struct OwnFunction<'p> {
    scope: ScopeId,
    decl: &'p FunctionDecl,
    is_cyclic: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Member {
    Signal(SignalId),
    Scope(ScopeId),
}

#[derive(Default)]
struct Names {
    key: Option<Name>,
    /// Cells, parameters and child scopes; in a component, inputs and nodes.
    members: FxHashMap<Arc<str>, Member>,
    outputs: FxHashMap<Arc<str>, SignalId>,
    aliases: FxHashMap<Arc<str>, ScopeId>,
    functions: BTreeMap<Arc<str>, FunctionId>,
    /// The instances of a `count`, if the scope only stands for them.
    instances: Vec<ScopeId>,
    /// Its number among such instances.
    index: Option<usize>,
    result: Option<SignalId>,
    new_input: Option<Opening>,
    new_output: Option<Opening>,
    /// Whether a name may be missing because of a reported error.
    is_damaged: bool,
}

impl Elaborator<'_, '_> {
    fn report(&mut self, scope: ScopeId, diagnostic: Diagnostic) {
        self.diagnostics.push_in(&self.design.scopes[scope].instance, diagnostic);
    }

    /// A scope and those around it, innermost first.
    fn outward(&self, scope: ScopeId) -> impl Iterator<Item = ScopeId> + Clone {
        self.design.outward(scope)
    }

    /// Adds a signal that no path can name.
    fn add_helper(&mut self, scope: ScopeId, decl: SignalDecl, definition: Definition) -> SignalId {
        let id = self.add_signal(scope, &Arc::new(decl), Role::Helper);
        self.design.signals[id].definition = definition;
        id
    }

    /// Adds a signal that only the compiler computes.
    fn add_hidden(&mut self, scope: ScopeId, decl: SignalDecl, formula: Formula) -> SignalId {
        let id = self.add_signal(scope, &Arc::new(decl), Role::Standby);
        self.design.signals[id].definition = Definition::Formula(formula);
        id
    }

    /// Resolves `text`, and adds it to the end of `into`.
    fn append(&mut self, scope: ScopeId, text: &SourceStr, into: &mut Formula) -> ExprId {
        place::copy(&self.formula(Viewpoint::of(scope), text), into)
    }
}
