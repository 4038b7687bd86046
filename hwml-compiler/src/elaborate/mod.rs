//! Turns a project's files into a [`Design`]: it makes the instances of modules, sets their
//! parameters, resolves names and connects wires.

mod changes;
mod define;
mod delays;
mod elements;
mod extent;
mod file_names;
mod given_values;
mod instantiate;
mod libraries;
mod library_cache;
mod linkages;
mod loader;
mod lookup;
mod machines;
mod misses;
mod parameters;
mod project;
mod resolve;
mod scenario;
mod schedules;
mod settings;
mod streams;
mod type_table;
mod wiring;

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::design::{Definition, Formula, Role, Type};
use crate::design::{Design, ScopeId, SignalId};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::ids::IdVec;
use crate::options::{Options, Testing};
use crate::source::{Files, SourceStr, Sources, Span};
use crate::syntax::{Entry, ExprId, ExprKind, ScheduleDecl, SignalDecl};
use crate::syntax::{ModuleDecl, Opening, UseDecl};
use lookup::Viewpoint;
use project::Project;
use settings::Config;
use type_table::TypeTable;

/// Reads the project at `entry`. Gives no design only if that file is unreadable or a limit is
/// passed; otherwise what was reported is marked as broken in it.
pub fn elaborate(
    files: &dyn Files,
    entry: &Path,
    options: &Options,
    sources: &mut Sources,
    diagnostics: &mut Diagnostics,
) -> Option<Design> {
    let project = loader::load(files, entry, options, sources, diagnostics)?;
    let changes = changes::read(&options.set, sources, diagnostics);
    let cyclic_uses = extent::check(&project, diagnostics)?;
    let config = Config::new(&project, options, diagnostics);
    let (type_table, types) = TypeTable::new(&project, sources, diagnostics);
    let stem = project.files[project::ENTRY].name.as_str().into();
    let design = Design {
        scopes: IdVec::default(),
        signals: IdVec::default(),
        linkages: Vec::new(),
        schedules: BTreeMap::new(),
        machines: Vec::new(),
        buffers: Vec::new(),
        plain_wires: FxHashMap::default(),
        types,
        settings: config.settings.clone(),
        stem,
        tests: project.tests.clone(),
        scenario: None,
    };

    let mut elaborator = Elaborator {
        project: &project,
        diagnostics,
        type_table,
        cyclic_uses,
        design,
        names: IdVec::default(),
        imports: FxHashMap::default(),
        modules: Vec::new(),
        instances: Vec::new(),
        schedules: BTreeMap::new(),
        streams: Vec::new(),
        state_types: FxHashMap::default(),
        test_scope: None,
    };
    elaborator.instantiate(&config);
    let test = match &options.testing {
        Testing::Run(trial) => (project.tests.iter().find(|test| test.name.text == trial.name))
            .map(|test| (test, elaborator.add_measures(test), trial)),
        Testing::Off | Testing::List => None,
    };
    // Every name exists from here on, so formulas can be resolved.
    elaborator.set_parameters();
    elaborator.connect(&config);
    elaborator.define();
    elaborator.define_machines();
    elaborator.define_streams();
    let requirement = |text: &String| {
        SourceStr::verbatim(text, Span::new(sources.add("--require", text), 0..text.len()))
    };
    let requirements: Vec<SourceStr> =
        options.linkages.requirements.iter().map(requirement).collect();
    elaborator.link(&requirements);
    if let Some((test, measures, trial)) = test {
        elaborator.define_test(test, measures, trial);
    }
    elaborator.change_constants(&changes);
    elaborator.define_schedules();
    elaborator.split_delays();
    elaborator.wait_for_schedules();
    Some(elaborator.design)
}

struct Elaborator<'p, 'd> {
    project: &'p Project,
    diagnostics: &'d mut Diagnostics,
    type_table: TypeTable<'p>,
    cyclic_uses: FxHashSet<Span>,
    design: Design,
    /// What each scope of the design holds.
    names: IdVec<ScopeId, Names>,
    /// Each imported file's one instance, by its path.
    imports: FxHashMap<String, ScopeId>,
    modules: Vec<(ScopeId, &'p ModuleDecl)>,
    instances: Vec<(ScopeId, &'p UseDecl)>,
    schedules: BTreeMap<ScopeId, ScheduleDecl>,
    streams: Vec<(ScopeId, &'p Entry)>,
    /// The enum of each machine's states, by where its name stands. Instances of a file share it.
    state_types: FxHashMap<Span, Type>,
    /// Where a test's formulas stand.
    test_scope: Option<ScopeId>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Member {
    Signal(SignalId),
    Scope(ScopeId),
}

#[derive(Default)]
struct Names {
    /// Cells, parameters and child scopes; in a component, inputs and nodes.
    members: FxHashMap<Arc<str>, Member>,
    outputs: FxHashMap<Arc<str>, SignalId>,
    aliases: FxHashMap<Arc<str>, ScopeId>,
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

    /// Resolves `text`, and adds it to the end of `into`.
    fn append(&mut self, scope: ScopeId, text: &SourceStr, into: &mut Formula) -> ExprId {
        self.formula(Viewpoint::of(scope), text).copy_into(into, |&reference, span, into| {
            into.push(ExprKind::Reference(reference), span, span)
        })
    }
}
