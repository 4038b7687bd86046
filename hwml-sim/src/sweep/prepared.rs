//! A test that is ready to run.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use hwml_compiler::Expose;
use hwml_compiler::design::EnumType;
use hwml_compiler::op::Scalar;
use hwml_compiler::source::Name;
use hwml_compiler::syntax::{LiteralKind, TestDecl};
use hwml_compiler::testing::Plan;
use hwml_rt::sweep::{Drawn, Draws, Spread};

use super::suite::{Refusal, Settings};
use super::variant::Variant;
use crate::interpreter::Interpreter;
use crate::notice::Notice;
use crate::ports;
use crate::project::Project;
use crate::value::{Field, Kind, Value};
use crate::word::{kind_of, value_of};

/// How many programs are kept for later runs, where each value needs its own.
const VARIANTS_KEPT: usize = 64;

/// A test that is ready to run.
pub struct Sweep {
    pub(super) project: Arc<Project>,
    pub(super) plan: Plan,
    pub(super) settings: Settings,
    count: u64,
    /// The program of the test's typical values. It says which measures there are.
    pub(super) typical: Arc<Variant>,
    fields: Vec<Field>,
    variants: Mutex<HashMap<Vec<u64>, Arc<Variant>>>,
}

impl Sweep {
    /// Compiles the test that `plan` is of, and reads its trace.
    pub fn new(project: Arc<Project>, plan: Plan, settings: Settings) -> Result<Self, Refusal> {
        let count =
            plan.draws(settings.runs_each).count().filter(|&count| count > 0).ok_or_else(|| {
                let message =
                    format!("the test `{}` cannot have that many runs", plan.decl.name.text);
                Notice::bad_input(message).help("ask for at least 1, and fewer than 2^63 in all")
            })?;
        let typical = Arc::new(Variant::new(&project, plan.compile_typical(&*project), None)?);
        let varied =
            (0..plan.variables.len()).map(|position| varied_field(&plan, &typical, position));
        let fields =
            varied.chain(typical.measures.iter().map(|column| column.field.clone())).collect();
        Ok(Self { project, plan, settings, count, typical, fields, variants: Mutex::default() })
    }

    /// What the file says of the test.
    pub fn decl(&self) -> &TestDecl {
        &self.plan.decl
    }

    /// How many runs it has.
    pub fn count(&self) -> u64 {
        self.count
    }

    /// How many ticks each run has.
    pub fn ticks(&self) -> u64 {
        self.typical.stimulus.ticks
    }

    /// The seed of its random values and its noise.
    pub fn seed(&self) -> u64 {
        self.plan.seed
    }

    /// The warnings about its trace.
    pub fn warnings(&self) -> &[Notice] {
        &self.typical.stimulus.warnings
    }

    /// The columns of its rows: what it varies, and then the scalars of its measures.
    pub fn fields(&self) -> &[Field] {
        &self.fields
    }

    /// The columns `test`, `run` and `passed`. The first is an enum whose only value is the test's name.
    pub fn own_columns(&self) -> [Field; 3] {
        let name = &self.decl().name;
        [("test", Kind::Enum), ("run", Kind::I64), ("passed", Kind::Bool)].map(|(path, kind)| {
            Field {
                path: path.to_owned(),
                kind,
                unit: None,
                choices: (kind == Kind::Enum)
                    .then(|| Arc::new(EnumType::new(name.clone(), vec![name.clone()]))),
            }
        })
    }

    /// How many of [`Sweep::fields`] are varied.
    pub fn varied_count(&self) -> usize {
        self.plan.variables.len()
    }

    /// The command that makes `run` again.
    pub fn replay_command(&self, run: u64) -> String {
        let [before, after] = self.plan.replay(self.settings.runs_each);
        format!(
            "{before}{run}{after}{}",
            if self.settings.denies_range { " --deny out-of-range" } else { "" }
        )
    }

    /// The paths that the model is compiled again for, once for each of their values.
    pub fn compiled_in(&self) -> impl Iterator<Item = &str> {
        let varied = self.fields.iter().zip(&self.plan.variations);
        varied.filter(|(_, how)| !how.is_data).map(|(field, _)| &*field.path)
    }

    /// Those paths, if the runs need hundreds of programs.
    pub fn compiled_often(&self) -> Option<impl Iterator<Item = &str>> {
        let compiled_in =
            self.plan.variables.iter().zip(&self.plan.variations).filter(|(_, how)| !how.is_data);
        let values = compiled_in.map(|(variable, _)| match variable.spread {
            Spread::Each(count) => count as u64,
            Spread::Whole(low, high) => high.abs_diff(low).saturating_add(1),
            Spread::Uniform(..) | Spread::Normal(..) => u64::MAX,
        });
        (values.fold(1, u64::saturating_mul).min(self.count) >= 200).then(|| self.compiled_in())
    }

    pub(super) fn draws(&self) -> Draws<'_> {
        self.plan.draws(self.settings.runs_each)
    }

    /// The varied values of `run`, as the model gets them.
    pub fn varied(&self, run: u64) -> impl Iterator<Item = Value> {
        let varied = self.fields.iter().zip(&self.plan.variations).enumerate();
        varied.map(move |(position, (field, how))| match self.draws().value(run, position) {
            Drawn::Choice(choice) if field.kind == Kind::Enum => Value::Int(choice as i64),
            drawn => value_of(how.word(drawn, self.plan.profile()), field.kind, &[]),
        })
    }

    /// The program that serves `run`.
    pub(super) fn variant(&self, run: u64) -> Result<Arc<Variant>, Refusal> {
        let key = self.plan.variant(self.draws(), run);
        let variants = || self.variants.lock().unwrap_or_else(PoisonError::into_inner);
        if key.is_empty() {
            return Ok(Arc::clone(&self.typical));
        } else if let Some(known) = variants().get(&key) {
            return Ok(Arc::clone(known));
        }
        let variant = Arc::new(self.compile(run, Expose::default())?);
        let mut variants = variants();
        if variants.len() >= VARIANTS_KEPT {
            variants.clear();
        }
        Ok(Arc::clone(variants.entry(key).or_insert(variant)))
    }

    fn compile(&self, run: u64, expose: Expose) -> Result<Variant, Refusal> {
        let compilation = self.plan.compile(&*self.project, self.draws(), run, expose);
        let variant = Variant::new(&self.project, compilation, Some(&self.typical))?;
        let paths = |variant: &Variant| {
            Vec::from_iter(variant.measures.iter().map(|it| it.field.path.clone()))
        };
        if paths(&variant) != paths(&self.typical) {
            let notice = Notice::bad_input("a measure has another shape than in the other runs");
            return Err(notice
                .help("measure one number of it, such as its sum or its largest")
                .into());
        }
        Ok(variant)
    }

    /// The program of `run` with more signals to show, and an interpreter before its first tick.
    pub fn replay(&self, run: u64, expose: Expose) -> Result<(Variant, Interpreter), Refusal> {
        // A test without `each` can replay a run of any number, whatever `--runs` was.
        if run >= self.count && self.plan.has_choices() {
            let message =
                format!("the runs of `{}` are 0 to {}", self.decl().name.text, self.count - 1);
            return Err(Notice::bad_input(message)
                .help("give the `--runs` that the test had")
                .into());
        }
        let variant = self.compile(run, expose)?;
        let interpreter = variant.interpreter(&self.plan, self.draws(), run);
        Ok((variant, interpreter))
    }
}

fn varied_field(plan: &Plan, typical: &Variant, position: usize) -> Field {
    let (path, choices) = (&plan.decl.vary[position].0, &plan.variations[position].choices);
    let all = |wanted: fn(&LiteralKind) -> bool| choices.iter().all(|choice| wanted(&choice.kind));
    let scalar = match plan.variables[position].spread {
        Spread::Uniform(..) | Spread::Normal(..) => Some(Scalar::Real),
        Spread::Whole(..) => Some(Scalar::Int),
        Spread::Each(_) if all(|kind| matches!(kind, LiteralKind::Float(_))) => Some(Scalar::Real),
        Spread::Each(_) if all(|kind| matches!(kind, LiteralKind::Int(_))) => Some(Scalar::Int),
        Spread::Each(_) => all(|kind| matches!(kind, LiteralKind::Bool(_))).then_some(Scalar::Bool),
    };
    let name = |text: &str| Name { text: text.into(), span: path.span };
    let names = (0..choices.len())
        .map(|choice| name(&plan.variations[position].spelt(choice, &typical.sources)));
    let varied = &typical.scenario.varied[position];
    let mut parts = ports::of_signal(&typical.program, varied.signal).map(|column| column.field);
    Field {
        path: path.text.to_string(),
        kind: scalar.map_or(Kind::Enum, |scalar| kind_of(scalar, plan.profile())),
        unit: parts.find(|field| field.path.ends_with(&varied.part)).and_then(|field| field.unit),
        choices: scalar
            .is_none()
            .then(|| Arc::new(EnumType::new(name(&path.text), names.collect()))),
    }
}
