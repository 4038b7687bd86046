//! What `hwml run` runs: the model with the constants of `--set`, or one run of a test.

use std::sync::Arc;

use hwml_compiler::Expose;
use hwml_sim::ports::{self, Column};
use hwml_sim::sweep::Suite;
use hwml_sim::trace::counterexample;
use hwml_sim::{Interpreter, Project};

use super::args::RunArgs;
use crate::console::{Console, Status};
use crate::model::{Model, ModelArgs};
use crate::suite;

pub struct Subject {
    pub model: Model,
    /// Before its first tick.
    pub interpreter: Interpreter,
    /// The caller's flags without the constants of `--set`, and with a test's length and trace.
    pub args: RunArgs,
}

impl Subject {
    pub fn load(args: &RunArgs, console: &Console) -> Result<Self, Status> {
        let mut options = args.model.options(Expose::default());
        // Nothing is driven by a replay, so it may show how an assertion is broken.
        options.lints.keeps_unproven =
            !args.is_live() && args.input.as_deref().is_some_and(counterexample::is_at);
        let project = Project::open(&args.model.path, options);
        match &args.test {
            Some(name) => Self::of_test(project, name, args, console),
            None => Self::of_model(&project, args, console),
        }
    }

    fn of_model(project: &Project, args: &RunArgs, console: &Console) -> Result<Self, Status> {
        let compiled = project.compile(&args.set, args.expose());
        let (mut compilation, for_inputs) =
            compiled.map_err(|notice| console.fail(&notice.about("--set")))?;
        if args.is_for_pictures && compilation.program.is_some() {
            compilation.diagnostics.clear();
        }
        let model = ModelArgs::accept(compilation, console)?;
        let mut args = args.clone();
        args.set = for_inputs.into_iter().map(str::to_owned).collect();
        let program = &model.program;
        for name in args.set.iter().filter_map(|text| Some(text.split_once('=')?.0.trim())) {
            let mut named = program.signals.iter().filter(|signal| signal.path == name).peekable();
            if named.peek().is_some()
                && named.all(|signal| signal.decl.source.is_none() && signal.reads.is_empty())
            {
                let stem = &program.stem;
                console.note(&format!(
                    "`--set {name}=…` goes to an input; the constant is `{stem}.{name}`"
                ));
            }
        }
        Ok(Self { interpreter: Interpreter::new(Arc::clone(program)), model, args })
    }

    fn of_test(
        project: Project,
        name: &String,
        args: &RunArgs,
        console: &Console,
    ) -> Result<Self, Status> {
        let suite = Suite::new(Arc::new(project));
        let sweeps =
            suite::prepare(&args.model, &suite, std::slice::from_ref(name), args.runs, console)?;
        let replayed = sweeps[0].replay(args.run.unwrap_or(0), args.expose());
        let (variant, interpreter) =
            replayed.map_err(|refusal| console.refuse(refusal, &suite.compilation.sources))?;
        let mut args = args.clone();
        args.input =
            sweeps[0].decl().input.as_ref().map(|trace| variant.sources.root.join(&*trace.text));
        if !args.has_length() {
            args.ticks = Some(variant.stimulus.ticks);
        }
        let model = Model { program: variant.program, sources: variant.sources };
        model.require_known_paths(console)?;
        Ok(Self { model, interpreter, args })
    }

    /// The signals to show.
    pub fn columns(&self) -> Vec<Column> {
        let program = &self.model.program;
        if self.args.has_signals() { ports::exposed(program) } else { ports::of_replay(program) }
    }
}
