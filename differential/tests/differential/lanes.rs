//! Runs side by side in lanes against each run alone, on random projects.

use std::ops::{ControlFlow, Range};
use std::path::Path;
use std::sync::Arc;

use hwml_compiler::op::Scalar;
use hwml_compiler::program::Program;
use hwml_compiler::{Options, compile};
use hwml_differential::generator;
use hwml_sim::Project;
use hwml_sim::sweep::{Settings, Suite, Sweep};

use crate::samples::{profile_of, seeds};

/// One chunk of lanes, and a part of another.
const RUNS: u64 = 19;

/// A test that gives each input noise or a varied value, and measures every output.
fn test_of(program: &Program, ticks: u64) -> String {
    let (mut set, mut vary) = (Vec::new(), Vec::new());
    for (position, input) in program.inputs.iter().enumerate() {
        let signal = &program.signals[input.signal];
        let formula = match signal.ty.scalar() {
            _ if signal.ty.as_enum().is_some() => "uniform() < 0.5 ? 'park' : 'reverse'",
            Some(Scalar::Real) if position == 1 => {
                vary.push(format!(r#""{}": [-2, 6]"#, signal.path));
                continue;
            }
            Some(Scalar::Real) => "3 * noise()",
            Some(Scalar::Int) => "floor(9 * uniform()) - 3",
            Some(Scalar::Bool) => "uniform() < 0.5",
            Some(_) => "uniform() < 0.5 ? 'idle' : 'run'",
            None => {
                set.push(format!(r#""{}": {{ "taps": [3, 1, 2] }}"#, signal.path));
                continue;
            }
        };
        set.push(format!(r#""{}": "{formula}""#, signal.path));
    }
    let outputs = program.outputs.iter().map(|&id| &program.signals[id].path);
    let measures = outputs.enumerate().map(|(at, path)| format!(r#""measure{at}": "{path}""#));
    format!(
        r#"{{ "t": {{ "ticks": {ticks}, "runs": {RUNS}, "set": {{ {} }}, "vary": {{ {} }}, "measure": {{ {} }},
          "always": {{ "a": "s0 < 6" }}, "eventually": {{ "e": "s0 > 4" }}, "finally": {{ "f": "s0 > s1" }} }} }}"#,
        set.join(", "),
        vary.join(", "),
        Vec::from_iter(measures).join(", ")
    )
}

/// `None` if the profile cannot hold one of the model's constants.
fn sweep(seed: u64, folder: &Path) -> Option<Sweep> {
    generator::project(seed, folder).unwrap();
    let options = Options { profile: profile_of(seed), ..Options::default() };
    let test = test_of(&compile(folder, &options).program?, 1 + seed % 13);
    std::fs::write(folder.join("_tests.hwml.json"), test).unwrap();
    let suite = Suite::new(Arc::new(Project::open(folder, options)));
    let (plan, compilation) = suite.plan(&suite.tests[0]);
    let errors = Vec::from_iter(compilation.diagnostics.iter().map(|found| found.code.name()));
    assert!(
        plan.is_some() || errors.contains(&"unrepresentable"),
        "seed {seed}: {:#?}",
        compilation.diagnostics
    );
    let settings = Settings { denies_range: seed.is_multiple_of(9), ..Settings::default() };
    Some(Sweep::new(suite.project, plan?, settings).unwrap())
}

/// The rows as text, in which NaN equals itself and the two zeros differ.
fn rows(sweep: &Sweep, runs: Range<u64>) -> Vec<String> {
    let mut all = Vec::new();
    let made = sweep.run(runs, Some(1.try_into().unwrap()), |rows| {
        all.extend(rows.iter().flat_map(|rows| rows.iter()).map(|row| format!("{row:?}")));
        ControlFlow::Continue(())
    });
    made.map(|()| all).unwrap()
}

#[test]
fn a_run_in_a_lane_has_the_bits_of_that_run_alone() {
    let count = seeds(1).count();
    let (mut faulted, mut ended) = (0, 0);
    for seed in seeds(1) {
        let folder = tempfile::tempdir().unwrap();
        let Some(sweep) = sweep(seed, folder.path()) else { continue };
        let together = rows(&sweep, 0..RUNS);
        // The large models take too long to try every lane of.
        for run in (0..RUNS).step_by(if sweep.fields().len() > 60 { 6 } else { 1 }) {
            let row = &together[run as usize];
            assert_eq!(*row, rows(&sweep, run..run + 1)[0], "seed {seed}");
            *(if row.contains("Fault") { &mut faulted } else { &mut ended }) += 1;
        }
    }
    assert!(faulted > count && ended > 3 * count, "{faulted} runs faulted, and {ended} did not");
}
