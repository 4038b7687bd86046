//! Makes a test's plan, by compiling the model with a few of the test's values.
//!
//! No stage has to say what it needs the value of a constant for. One that needs it fails without
//! it, and the test then compiles that value in.

use std::path::Path;
use std::sync::Arc;

use hwml_rt::sweep::{Drawn, Spread, Variable};

use super::{Plan, Variation};
use crate::compile::Compilation;
use crate::design::{Definition, Design, FeedKind, Varied};
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::program::{NodeKind, Program};
use crate::source::{Files, Span};
use crate::syntax::TestDecl;
use crate::{Expose, Given, Options};

/// A longer `each` is checked at this many of its values, and at its least and its greatest.
const CHOICES_CHECKED: usize = 8;

fn has_sim_bindings(design: &Design) -> bool {
    design
        .signals
        .iter()
        .any(|signal| matches!(signal.definition, Definition::Feed(FeedKind::Simulated, _)))
}

fn is_inside(span: Span, outer: Span) -> bool {
    span.file == outer.file && (outer.start..=outer.end).contains(&span.start)
}

/// Whether the program with data is the one with `constants`, apart from where its values come from.
fn is_faithful(data: &Program, constants: &Program) -> bool {
    // The hidden inputs differ, and stand between the other signals of the test.
    let types = |program: &Program| {
        let is_hidden = |id| program.scenario.as_ref().is_some_and(|test| test.owns_input(id));
        let shown = program.signals.entries().filter(|&(id, _)| !is_hidden(id));
        Vec::from_iter(shown.map(|(_, signal)| signal.ty.clone()))
    };
    types(data) == types(constants)
        && data.nodes.iter().all(|node| node.kind != NodeKind::PLACEHOLDER)
        && data.states.iter().all(|state| data.nodes[state.initial].constant().is_some())
}

/// The values most likely to be refused.
fn extremes(variable: &Variable, how: &Variation) -> Vec<Drawn> {
    match variable.spread {
        Spread::Uniform(low, high) => vec![Drawn::Real(low), Drawn::Real(high)],
        Spread::Whole(_, high) => vec![Drawn::Whole(high)],
        Spread::Normal(..) => Vec::new(),
        Spread::Each(count) => {
            let number = |position: usize| how.choices[position].number().unwrap_or(0.0);
            let by_size = |a: &usize, b: &usize| number(*a).total_cmp(&number(*b));
            let ends = [(0..count).min_by(by_size), (0..count).max_by(by_size)];
            let later = ends.into_iter().flatten().filter(|&position| position >= CHOICES_CHECKED);
            (1..count.min(CHOICES_CHECKED)).chain(later).map(Drawn::Choice).collect()
        }
    }
}

impl Plan {
    /// Checks the test `decl` of the model that `design` is, and plans it unless it has errors.
    ///
    /// The compilation is one of the test. It has the errors, and the warnings about the test's own text.
    pub fn new(
        files: &dyn Files,
        entry: &Path,
        options: &Options,
        design: &Design,
        decl: &Arc<TestDecl>,
    ) -> (Option<Self>, Compilation) {
        let sim = options.sim.or(decl.sim).or(has_sim_bindings(design).then_some(true));
        let mut plan = Self {
            decl: decl.clone(),
            variables: Vec::new(),
            variations: Vec::new(),
            seed: design.settings.seed.unwrap_or_default(),
            entry: entry.to_owned(),
            // Assertions are about the model as it is written, and a test changes it.
            options: Options { sim, skips_bounds: true, ..options.clone() },
            callers_sim: options.sim,
        };
        let mut compilation = plan.check(files);
        compilation.diagnostics.retain(|diagnostic| {
            diagnostic.severity == Severity::Error || is_inside(diagnostic.span, decl.span)
        });
        let Some(program) = &compilation.program else { return (None, compilation) };
        // The warnings have been judged, and a run's own values must not turn one into an error.
        (plan.options.lints.strict, plan.options.lints.deny) = (false, Vec::new());
        plan.choose_data(files, program);
        (Some(plan), compilation)
    }

    fn with_constants(&self, files: &dyn Files, values: &[Drawn]) -> Compilation {
        let given = values.iter().map(|&value| Given { value, is_data: false });
        self.compile_given(files, given.collect(), Expose::default())
    }

    /// Finds the variables, and compiles with their typical values. Returns that compilation, or
    /// the first with an error.
    fn check(&mut self, files: &dyn Files) -> Compilation {
        let unvaried = self.with_constants(files, &[]);
        let scenario = unvaried.design.as_ref().and_then(|design| design.scenario.clone());
        let is_read =
            |varied: &Vec<Varied>| !varied.is_empty() && varied.len() == self.decl.vary.len();
        let Some(varied) =
            scenario.as_ref().map(|test| &test.varied).filter(|varied| is_read(varied))
        else {
            return unvaried;
        };
        for ((path, _), varied) in self.decl.vary.iter().zip(varied) {
            self.variables.push(Variable::new(&path.text, varied.spread));
            self.variations.push(Variation { choices: varied.choices.clone(), is_data: false });
        }
        let mut typical = self.with_constants(files, &self.typical_values());
        if typical.program.is_none() {
            self.make_whole_where_needed(files, varied);
            typical = self.with_constants(files, &self.typical_values());
        }
        if self.draws(None).count().is_none() {
            let error = Diagnostic::new(
                Code::Limit,
                self.decl.name.span,
                "this test has too many runs to number",
            );
            typical
                .diagnostics
                .push(error.help("give it fewer `runs`, or shorter lists in `each`"));
            typical.program = None;
        }
        if typical.program.is_none() {
            return typical;
        }
        let mut cases = (0..varied.len()).flat_map(|position| {
            let values = extremes(&self.variables[position], &self.variations[position]);
            values.into_iter().map(move |value| (position, value))
        });
        let refused = cases.find_map(|(position, value)| {
            let mut values = self.typical_values();
            values[position] = value;
            Some(self.with_constants(files, &values)).filter(|made| made.program.is_none())
        });
        refused.unwrap_or(typical)
    }

    /// `mass: 12` may be varied by fractions, and `taps: 4` may not. Only their use tells which is which.
    fn make_whole_where_needed(&mut self, files: &dyn Files, varied: &[Varied]) {
        let doubtful =
            varied.iter().enumerate().filter_map(|(at, varied)| Some((at, varied.if_whole?)));
        for (position, whole) in doubtful.clone() {
            self.variables[position].spread = whole;
        }
        for (position, whole) in doubtful {
            self.variables[position].spread = varied[position].spread;
            if self.with_constants(files, &self.typical_values()).program.is_none() {
                self.variables[position].spread = whole;
            }
        }
    }

    /// Makes as many values data as can be. `constants` has them all compiled in.
    fn choose_data(&mut self, files: &dyn Files, constants: &Program) {
        let typical = self.typical_values();
        let works = |are_data: &[bool]| {
            let given =
                typical.iter().zip(are_data).map(|(&value, &is_data)| Given { value, is_data });
            let program = self.compile_given(files, given.collect(), Expose::default()).program;
            program.is_some_and(|program| {
                let mut varied =
                    program.scenario.iter().flat_map(|test| &test.varied).zip(are_data);
                varied.all(|(varied, &is_data)| varied.carrier.is_some() == is_data)
                    && is_faithful(&program, constants)
            })
        };
        let mut are_data = vec![true; typical.len()];
        if !typical.is_empty() && !works(&are_data) {
            are_data.fill(false);
            for position in 0..typical.len() {
                are_data[position] = true;
                are_data[position] = works(&are_data);
            }
        }
        self.variations.iter_mut().zip(are_data).for_each(|(how, is_data)| how.is_data = is_data);
    }
}
