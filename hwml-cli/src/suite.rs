//! Compiles a model's tests and shows their diagnostics, for `hwml check`, `hwml test` and
//! `hwml run --test`.

use std::num::NonZero;
use std::sync::Arc;

use hwml_compiler::syntax::TestDecl;
use hwml_compiler::testing::Plan;
use hwml_compiler::{Compilation, Expose, Options};
use hwml_sim::Project;
use hwml_sim::sweep::{Settings, Suite, Sweep};

use crate::console::{Console, Status};
use crate::model::ModelArgs;

/// Shows the diagnostics of the tests of a model that has no errors, and runs none.
pub fn check(model: &ModelArgs, console: &Console) -> Result<(), Status> {
    let options = Options { skips_bounds: true, ..model.options(Expose::default()) };
    let suite = Suite::new(Arc::new(Project::open(&model.path, options)));
    let Compilation { design, sources, .. } = &suite.compilation;
    let own = design.iter().flat_map(|design| design.own_tests(sources));
    plan(&suite, &Vec::from_iter(own.cloned()), console).map(drop)
}

/// Shows the diagnostics of the model and of the tests with these `names`, or of all tests if there
/// are no names. Gives those tests, ready to run, if there are no errors.
pub fn prepare(
    model: &ModelArgs,
    suite: &Suite,
    names: &[String],
    runs: Option<NonZero<u64>>,
    console: &Console,
) -> Result<Vec<Sweep>, Status> {
    let Compilation { sources, diagnostics, program, .. } = &suite.compilation;
    console.diagnostics(diagnostics, sources);
    program.as_ref().ok_or(Status::BadModel)?;
    let denies_range = model.lints.levels().denies_range();
    let settings = Settings { runs_each: runs.map(NonZero::get), denies_range };
    let tests = suite.select(names).map_err(|notice| console.fail(&notice))?;
    try_all(plan(suite, &tests, console)?, |plan| {
        let sweep = Sweep::new(Arc::clone(&suite.project), plan, settings);
        sweep.map_err(|refusal| console.refuse(refusal, sources))
    })
}

fn plan(suite: &Suite, tests: &[Arc<TestDecl>], console: &Console) -> Result<Vec<Plan>, Status> {
    try_all(tests, |test| {
        let (plan, compilation) = suite.plan(test);
        console.diagnostics(&compilation.diagnostics, &compilation.sources);
        plan.ok_or(Status::BadModel)
    })
}

/// Does `work` on every item, even after one has failed, so that each shows its errors.
fn try_all<T, U>(
    items: impl IntoIterator<Item = T>,
    work: impl FnMut(T) -> Result<U, Status>,
) -> Result<Vec<U>, Status> {
    Vec::from_iter(items.into_iter().map(work)).into_iter().collect()
}
