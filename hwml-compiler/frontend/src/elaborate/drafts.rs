//! Runs the steps of elaboration in order, and again until every size is known.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::Path;

use hwml_model::design::{Design, NameIndex, NamedType, SignalId};
use hwml_model::diagnostic::{Diagnostics, too_many_signals};
use hwml_model::ids::IdVec;
use hwml_model::options::{Options, Testing};
use hwml_model::source::{Files, MAX_DEPTH, MAX_SIGNALS, SourceStr, Sources, Span};
use hwml_model::syntax::Operand;
use rustc_hash::{FxHashMap, FxHashSet};

use super::extent::Extents;
use super::project::Project;
use super::questions::{self, Answers, Asked, Finding, Question};
use super::settings::Config;
use super::type_table::TypeTable;
use super::{Elaborator, changes, extent, loader, project};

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
