//! Turns a project's files into a [`Design`]: it makes the instances of modules, sets their
//! parameters, resolves names and connects wires.

mod blocks;
mod changes;
mod compile_time;
mod counted;
mod define;
mod delays;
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
mod parameters;
mod place;
mod project;
mod questions;
mod resolve;
mod scenario;
mod schedules;
mod settings;
mod sizes;
mod streams;
mod type_table;
mod wiring;

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use hwml_model::design::{Definition, Formula, NamedType, Role, Type};
use hwml_model::design::{Design, Meaning, NameIndex, ScopeId, SignalId};
use hwml_model::diagnostic::{Diagnostic, Diagnostics, too_many_signals};
use hwml_model::ids::{IdVec, id};
use hwml_model::options::{Options, Testing};
use hwml_model::source::{Files, MAX_DEPTH, MAX_SIGNALS, Name, SourceStr, Sources, Span};
use hwml_model::syntax::{Entry, ExprId, FunctionDecl, Operand, ScheduleDecl, SignalDecl};
use hwml_model::syntax::{ModuleDecl, Opening, UseDecl};
use rustc_hash::{FxHashMap, FxHashSet};

use extent::Extents;
use lookup::Viewpoint;
use project::Project;
use questions::{Answers, Asked, Key, Question};
use settings::Config;
use type_table::TypeTable;

pub use questions::Finding;

/// Runs the later stages on a draft, up to the types, and tells what they know of some signals.
pub type Probe<'a> = &'a dyn Fn(Design, &[SignalId], &Sources, &mut Diagnostics) -> Vec<Finding>;

/// Reads the project at `entry`. Gives no design only if that file is unreadable or a limit is
/// passed; otherwise what was reported is marked as broken in it.
pub fn elaborate(
    files: &dyn Files,
    entry: &Path,
    options: &Options,
    probe: Probe<'_>,
    sources: &mut Sources,
    diagnostics: &mut Diagnostics,
) -> Option<Design> {
    let project = &loader::load(files, entry, options, sources, diagnostics)?;
    let requirement = |text: &String| {
        SourceStr::verbatim(text, Span::new(sources.add("--require", text), 0..text.len()))
    };
    let requirements = options.linkages.requirements.iter().map(requirement).collect();
    let changes = changes::read(&options.set, sources, diagnostics);
    let extents = extent::check(project, diagnostics)?;
    let config = Config::new(project, options, diagnostics);
    let (type_table, types) = TypeTable::new(project, sources, diagnostics);
    let job = Job { project, options, requirements, changes, extents, config, type_table, types };
    job.with_all_answers(probe, sources, diagnostics)
}

/// What each draft of a design starts from.
struct Job<'p> {
    project: &'p Project,
    options: &'p Options,
    requirements: Vec<SourceStr>,
    changes: Vec<(SourceStr, Operand)>,
    extents: Extents,
    config: Config<'p>,
    type_table: TypeTable<'p>,
    types: Vec<NamedType>,
}

impl Job<'_> {
    /// Makes drafts until one has no `questions` left. Only that one's diagnostics count.
    fn with_all_answers(
        &self,
        probe: Probe<'_>,
        sources: &mut Sources,
        diagnostics: &mut Diagnostics,
    ) -> Option<Design> {
        let (mut answers, mut signals) = (Answers::default(), self.extents.signals);
        for round in 1.. {
            let mut own = diagnostics.clone();
            let (design, questions) = self.draft(&answers, sources, &mut own);
            let Some(first) = questions.first().map(|question| question.span) else {
                *diagnostics = own;
                return Some(design);
            };
            let asked = Vec::from_iter(questions.iter().map(|question| question.signal));
            let (findings, before) = (probe(design, &asked, sources, &mut own), answers.len());
            for (question, finding) in questions.into_iter().zip(findings) {
                if let (Asked::Count, Ok(Some(count))) = (question.asked, finding.0.count("", 1)) {
                    let each = self.extents.each_instance.get(&question.span).copied().unwrap_or(1);
                    signals = signals.saturating_add(each.saturating_mul(count as u64));
                    if signals > MAX_SIGNALS {
                        diagnostics.push(too_many_signals(question.span));
                        return None;
                    }
                }
                if question.is_answered_by(&finding) {
                    answers.insert(question.key, finding);
                }
            }
            if answers.len() == before || round == MAX_DEPTH {
                // An error elsewhere explains why there is no answer, and will be found again.
                if answers.len() > before || !own.has_hard_errors() {
                    diagnostics.push(questions::unanswerable(first, answers.len() > before));
                }
                break;
            }
        }
        Some(self.draft(&answers, sources, diagnostics).0)
    }

    fn draft(
        &self,
        answers: &Answers,
        sources: &mut Sources,
        diagnostics: &mut Diagnostics,
    ) -> (Design, Vec<Question>) {
        let (project, config) = (self.project, &self.config);
        let design = Design {
            scopes: IdVec::default(),
            signals: IdVec::default(),
            linkages: Vec::new(),
            schedules: BTreeMap::new(),
            machines: Vec::new(),
            value_formulas: Vec::new(),
            requirements: Vec::new(),
            buffers: Vec::new(),
            plain_wires: FxHashMap::default(),
            types: self.types.clone(),
            settings: config.settings.clone(),
            stem: project.files[project::ENTRY].name.as_str().into(),
            tests: project.tests.clone(),
            scenario: None,
            name_index: NameIndex::default(),
        };
        let mut elaborator = Elaborator {
            project,
            sources,
            diagnostics,
            type_table: self.type_table.clone(),
            extents: &self.extents,
            design,
            names: IdVec::default(),
            has_all_names: false,
            imports: FxHashMap::default(),
            modules: Vec::new(),
            instances: Vec::new(),
            has_counts: false,
            counts: Vec::new(),
            functions: IdVec::default(),
            hoisted: FxHashSet::default(),
            expanded: 0,
            answers,
            asked: FxHashSet::default(),
            questions: Vec::new(),
            schedules: BTreeMap::new(),
            streams: Vec::new(),
            state_types: FxHashMap::default(),
            test_scope: None,
            mentions: self.options.indexes_names.then(RefCell::default),
        };
        elaborator.instantiate(config);
        let test = match &self.options.testing {
            Testing::Run(trial) => (project.tests.iter().find(|test| test.name.text == trial.name))
                .map(|test| (test, elaborator.add_measures(test), trial)),
            Testing::Off | Testing::List => None,
        };
        // Every name exists from here on, so formulas can be resolved.
        elaborator.has_all_names = true;
        elaborator.check_functions();
        elaborator.resolve_sizes();
        elaborator.set_parameters();
        elaborator.connect(config);
        elaborator.define();
        elaborator.define_machines();
        elaborator.define_streams();
        elaborator.link(&self.requirements);
        if let Some((test, measures, trial)) = test {
            elaborator.define_test(test, measures, trial);
        }
        elaborator.change_constants(&self.changes);
        elaborator.define_schedules();
        elaborator.define_compile_time_formulas();
        elaborator.adopt_arguments();
        elaborator.split_delays();
        elaborator.wait_for_schedules();
        elaborator.design.name_index = elaborator.name_index();
        (elaborator.design, elaborator.questions)
    }
}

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

    /// Resolves `text`, and adds it to the end of `into`.
    fn append(&mut self, scope: ScopeId, text: &SourceStr, into: &mut Formula) -> ExprId {
        place::copy(&self.formula(Viewpoint::of(scope), text), into)
    }
}
