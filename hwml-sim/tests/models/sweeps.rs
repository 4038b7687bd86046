//! A model's tests, run as sweeps.

use std::ops::{ControlFlow, Range};
use std::sync::Arc;

use hwml_compiler::{Expose, Options};
use hwml_sim::sweep::{Cause, Refusal, Settings, Suite, Summary, Sweep};
use hwml_sim::{Gauges, Interpreter, Project, Value, ports};

/// Its constants stand in a clamp, a parameter, a scope that seldom runs, a binding and a timer.
const WINCH: &str = "
_config: { simBindings: { load: sim_rope.load, ambient: sim_rope.ambient } }
_modules: { brake: { use: brake, config: { strength: 2 * gain }, bind: { slip: load } } }
load: { input: hardware }
ambient: { input: hardware }
lift: { input: user, value: 3 }
gain: 2
limit: 9.0
patience: { value: 0.05, units: s }
taps: 2
supervisor:
  _schedule: { when: tick > 4 }
  margin: 0.5
  ceiling: { formula: limit * margin }
pull: { formula: 'gain * (lift - delay(load, taps)) + ambient', clamp: [-limit, limit], output: hardware }
alarm: { formula: 'held(pull > supervisor.ceiling, patience)', output: indicator }
ceiling: { formula: supervisor.ceiling * 1, output: log }
sim_rope:
  ambient: 0.25
  load: { formula: prev.load + (pull - brake.drag) * dt, state: true }
";
const BRAKE: &str = "
_params: { strength: { default: 1 } }
slip: { input: parent }
drag: { formula: strength * slip / 10 + prev.strength / 100, state: true }
";

fn project(files: &[(&str, &str)]) -> Arc<Project> {
    let files = files.iter().map(|&(name, text)| (name.to_owned(), text.into()));
    Arc::new(Project::unpack(files.collect(), Options::default()))
}

fn prepared(files: &[(&str, &str)]) -> Result<Sweep, Refusal> {
    let suite = Suite::new(project(files));
    let (plan, compilation) = suite.plan(&suite.tests[0]);
    let plan = plan.unwrap_or_else(|| panic!("{:#?}", compilation.diagnostics));
    Sweep::new(suite.project, plan, Settings::default())
}

fn sweep(model: &str, test: &str) -> Sweep {
    let tests = format!("t: {{ {test} }}");
    prepared(&[("main.hwml.yaml", model), ("brake.hwml.yaml", BRAKE), ("_tests.hwml.yaml", &tests)])
        .unwrap()
}

type Row = (Vec<Option<Value>>, Vec<Cause>);

fn rows_of(sweep: &Sweep, runs: Range<u64>, jobs: usize) -> Vec<Row> {
    let mut all = Vec::new();
    let made = sweep.run(runs, jobs.try_into().ok(), |rows| {
        all.extend(
            rows.iter()
                .flat_map(|rows| rows.iter())
                .map(|row| (row.cells.to_vec(), row.causes.to_vec())),
        );
        ControlFlow::Continue(())
    });
    made.map(|()| all).unwrap()
}

fn rows(sweep: &Sweep) -> Vec<Row> {
    rows_of(sweep, 0..sweep.count(), 1)
}

/// The last values of `signals` in the model itself, with the varied values among `cells` as its constants.
fn written_in(
    project: &Project,
    sweep: &Sweep,
    cells: &[Option<Value>],
    signals: &[&str],
) -> Vec<Option<Value>> {
    let varied = sweep.fields().iter().zip(&cells[..sweep.varied_count()]);
    let set =
        Vec::from_iter(varied.map(|(field, value)| format!("{}={}", field.path, value.unwrap())));
    let expose = Expose::Paths(signals.iter().map(|&path| path.to_owned()).collect());
    let mut interpreter =
        Interpreter::new(project.compile(&set, expose).unwrap().0.program.unwrap().into());
    (0..sweep.ticks()).for_each(|_| interpreter.tick(None).unwrap());
    let mut gauges = Gauges::new(ports::exposed(interpreter.program()), &interpreter);
    gauges.read(&interpreter).iter().copied().map(Some).collect()
}

#[test]
fn a_varied_value_gives_what_the_model_gives_with_that_value_written_in() {
    let signals = ["pull", "alarm", "ceiling", "load"];
    for (vary, compiled_in) in [
        (
            "limit: [1, 6], patience: [0, 0.04], supervisor.margin: [0.1, 0.9], sim_rope.ambient: [0, 1]",
            &[][..],
        ),
        ("brake.strength: [1, 9], taps: [0, 3], limit: { each: [2, 4.5] }", &["taps"]),
        ("gain: [0.5, 4]", &["gain"]),
    ] {
        for ticks in [3, 30] {
            let measures = signals.map(|signal| format!("{signal}: {signal}")).join(", ");
            let sweep = sweep(
                WINCH,
                &format!("ticks: {ticks}, runs: 20, vary: {{ {vary} }}, measure: {{ {measures} }}"),
            );
            assert_eq!(Vec::from_iter(sweep.compiled_in()), compiled_in);
            let mut project =
                Arc::into_inner(project(&[("main.hwml.yaml", WINCH), ("brake.hwml.yaml", BRAKE)]))
                    .unwrap();
            project.options.sim = Some(true);
            for (cells, _) in rows(&sweep).into_iter().step_by(3) {
                assert_eq!(
                    cells[sweep.varied_count()..],
                    written_in(&project, &sweep, &cells, &signals),
                    "{cells:?}"
                );
            }
        }
    }
}

#[test]
fn an_input_with_a_value_is_still_no_constant() {
    // A constant could be read before its scope has run, and would be a count as an exponent.
    let model = "
x: { input: user, value: 1 }
n: { input: user, type: int }
idle: { _schedule: { when: tick > 9 }, twice: { formula: 2 * x }, own: { input: user, value: 0 } }
y: { formula: idle.twice + idle.own + 2 ** n, output: log }";
    for values in [
        "set: { x: 5, n: 3, idle.own: 7 }",
        "set: { x: 2 + 3, n: 1 + 2 }",
        "vary: { x: [4, 6], idle.own: [1, 2], n: { each: [3] } }",
    ] {
        let sweep =
            sweep(model, &format!("ticks: 2, runs: 8, {values}, measure: {{ m: y, p: 2 ** n }}"));
        assert_eq!(sweep.compiled_in().count(), 0);
        assert_eq!(rows(&sweep)[7].0[sweep.varied_count()..], [Some(Value::Double(8.0)); 2]);
    }
}

#[test]
fn one_scalar_of_an_input_can_be_set_or_varied_while_the_others_go_on() {
    let model = "
_config: { simBindings: { gauges: sim_frame.strain } }
gauges: { input: hardware, type: 'float[3]', units: mm }
pair: { input: user, type: 'int[2]' }
sim_frame: { strain: { formula: '[1.0, 2.0, 3.0] * tick' } }";
    let sweep = sweep(
        model,
        "ticks: 3, runs: 9, set: { 'gauges[0]': 'tick > 1 ? 1 cm : 0 cm', 'pair[0]': 4, 'pair[1]': tick },
         vary: { 'gauges[2]': [1 m, 2 m] }, measure: { seen: gauges, both: pair }",
    );
    assert_eq!(sweep.compiled_in().count(), 0);
    for (cells, _) in rows(&sweep) {
        let numbers = Vec::from_iter(cells.iter().map(|cell| cell.unwrap().to_f64()));
        assert!((1000.0..2000.0).contains(&numbers[0]));
        assert_eq!(numbers[1..], [10.0, 2.0, numbers[0], 4.0, 2.0]);
    }
}

#[test]
fn rows_depend_on_neither_the_threads_nor_the_runs_around_them() {
    let sweep = sweep(
        WINCH,
        "ticks: 6, runs: 350, set: { lift: 3 + noise() }, vary: { taps: { each: [1, 6] }, limit: [1, 6] },
         measure: { sum: prev.sum + pull, last: lift }, finally: { low: pull < 4 }",
    );
    let all = rows(&sweep);
    assert_eq!(all, rows_of(&sweep, 0..700, 3));
    assert_eq!(all[340..371], rows_of(&sweep, 340..371, 2));
    assert_eq!(all[699..], rows_of(&sweep, 699..700, 1));
    let noise = std::collections::HashSet::<_>::from_iter(
        all.iter().map(|row| row.0[3].unwrap().to_string()),
    );
    assert_eq!(noise.len(), 700);
    assert!(all.iter().any(|row| row.1.is_empty()) && all.iter().any(|row| !row.1.is_empty()));
}

#[test]
fn long_sums_and_medians_are_the_same_in_lanes() {
    let sweep = sweep(
        "x: { formula: noise(), output: log }",
        "ticks: 45, runs: 18, measure: { past: 'window(x, 37)', total: 'sum(past)', power: 'dot(past, past)',
           middle: 'median(past)', top: 'max(past)', above: 'sum(past > 0)' }",
    );
    for (run, row) in (0..).zip(rows(&sweep)) {
        assert_eq!([row], rows_of(&sweep, run..run + 1, 1)[..]);
    }
}

#[test]
fn values_that_decide_a_shape_a_start_or_a_filter_are_compiled_in() {
    let model = "
_modules:
  brakes: { use: brake, count: wheels, config: { strength: index + 1 }, bind: { slip: x } }
  smooth: { use: blocks.LowPass, config: { cutoff: corner }, bind: { x: x } }
_functions: { 'scaled(v)': gain * v }
wheels: 2
taps: 2
start: 0.0
corner: { value: 5, units: Hz }
gain: 1.0
mix: [[1.0, 0.0], [0.0, 1.0]]
x: { formula: prev.x + 1, type: float, state: true, value: start }
y: { formula: 'sum(brakes.drag) + sum([x * k for k in 0..taps]) + scaled(smooth.y) + (mix @ [x, 2 * x])[0]', output: log }";
    let vary = "wheels: [1, 4], taps: { each: [1, 3] }, start: [0, 9], corner: [1, 9], gain: [1, 2], 'mix[0][1]': [1, 2]";
    let sweep =
        sweep(model, &format!("ticks: 3, runs: 3, vary: {{ {vary} }}, measure: {{ m: y }}"));
    assert_eq!(Vec::from_iter(sweep.compiled_in()), ["wheels", "taps", "start", "corner"]);
    let project = project(&[("main.hwml.yaml", model), ("brake.hwml.yaml", BRAKE)]);
    for (cells, _) in rows(&sweep) {
        assert_eq!(cells[6..], written_in(&project, &sweep, &cells, &["y"]));
    }
}

#[test]
fn each_demand_is_judged_on_its_own_ticks_and_a_fault_stops_only_its_run() {
    let sweep = sweep(
        "start: 0\nlevel: { formula: start + tick, output: log }\nroot: { formula: sqrt(8 - level), output: log }",
        "ticks: 4, vary: { start: { each: [0, 1, 2, 3, 4, 5, 6, 7] } }, measure: { last: level },
         always: { skips: level != 1 }, eventually: { meets: level == 4 }, finally: { small: level < 8 }",
    );
    let causes = Vec::from_iter(rows(&sweep).into_iter().map(|row| row.1));
    let [skips, meets, small] = [0, 1, 2].map(Cause::Check);
    let fault = &[Cause::Fault][..];
    assert_eq!(
        causes,
        [&[skips, meets][..], &[skips], &[], &[], &[], &[meets, small], fault, fault]
    );
    assert_eq!(rows(&sweep)[6].0, [Some(Value::Int(6)), None]);

    let message = |cause, run| sweep.explain(cause, run, 1, || false).message;
    assert_eq!(
        message(skips, 0),
        "the test `t` fails in run 0 (start = 0): `skips` is false on tick 1, where level = 1"
    );
    assert!(
        message(meets, 5)
            .ends_with("`meets` is never true up to the last tick, 3, where level = 8")
    );
    assert!(message(Cause::Fault, 7).ends_with("tick 2 faults with not a number (NaN) in `root`"));
}

#[test]
fn a_run_whose_values_do_not_compile_fails_alone() {
    let model = "_linkages: { clock: 12, n: ':int :>= 1 :<= 9', out: 'clock / n := 2' }\ny: { formula: n, output: log }";
    let sweep = sweep(model, "ticks: 1, runs: 30, vary: { clock: [4, 8] }, measure: { y: y }");
    for (cells, causes) in rows(&sweep) {
        let clock = cells[0].unwrap().to_f64();
        let wanted = if clock % 2.0 == 0.0 {
            (Some(clock / 2.0), vec![])
        } else {
            (None, vec![Cause::Refused])
        };
        assert_eq!((cells[1].map(|y| y.to_f64()), causes), wanted);
    }
}

#[test]
fn a_trace_gives_the_inputs_the_steps_and_the_length() {
    let model = "x: { input: user }\nword: { input: user, value: a }\nk: 1.0\narea: { formula: prev.area + k * x * dt, state: true }";
    let test = |keys: &str, trace: &str| {
        let test = format!(
            "t: {{ {keys} input: in.csv, runs: 8, vary: {{ k: {{ each: [2] }} }}, measure: {{ m: area }} }}"
        );
        prepared(&[("main.hwml.yaml", model), ("_tests.hwml.yaml", &test), ("in.csv", trace)])
    };
    let steps = "dt,x\n0.5,1\n0.25,4\n";
    for (keys, trace, ticks, area) in [
        ("", steps, 2, 3.0),
        ("ticks: 4,", steps, 4, 7.0),
        ("duration: 1 s,", steps, 4, 7.0),
        ("ticks: 1,", steps, 1, 1.0),
        ("", "time,x\n0,100\n0.02,200\n", 3, 8.0),
        ("duration: 50 ms,", "x,word\n100,b\n", 5, 10.0),
    ] {
        let sweep = test(keys, trace).unwrap();
        assert_eq!(
            (sweep.ticks(), rows(&sweep)[7].0[1]),
            (ticks, Some(Value::Double(area))),
            "{keys} {trace}"
        );
    }
    for (keys, trace, words) in [
        ("", "x\n", "no rows"),
        ("", "word\nb\n", "gives `x` no value"),
        ("", "x\n1\nfast\n", "`fast`"),
        ("duration: 1 s,", "dt,x\n0,1\n", "never reaches"),
    ] {
        let Err(Refusal::Input(notice)) = test(keys, trace) else { panic!("{trace}") };
        assert!(notice.message.contains(words), "{notice}");
    }
    let overridden = test("set: { x: 3 },", steps).unwrap();
    assert!(overridden.warnings()[0].message.contains("that column is ignored"));
    assert_eq!(rows(&overridden)[0].0[1], Some(Value::Double(4.5)));
}

#[test]
fn a_summary_has_each_spread_and_the_first_run_of_each_failure() {
    let sweep = sweep(
        "k: 0.0\ny: { formula: k, output: log }",
        "ticks: 1, vary: { k: { each: [2, 4, 4, 4, 5, 5, 7, 9] } }, measure: { m: y, big: y > 4 }, always: { low: y < 5 }",
    );
    let mut summary = Summary::new(&sweep);
    let add = |rows: Option<&_>| {
        rows.into_iter().for_each(|rows| summary.add(rows));
        ControlFlow::Continue(())
    };
    sweep.run(0..8, None, add).unwrap();
    let [number, flag] = &summary.spreads[..] else { panic!("there are two measures") };
    let number = number.numbers;
    assert_eq!([number.least, number.mean, number.greatest], [2.0, 5.0, 9.0]);
    assert!((number.deviation() - (32.0_f64 / 7.0).sqrt()).abs() < 1e-12);
    assert_eq!(
        (flag.words["true"], summary.failed, summary.causes[&Cause::Check(0)]),
        (4, 4, (4, 4))
    );
}

#[test]
fn stopping_keeps_the_finished_rows_in_order() {
    let sweep = sweep(WINCH, "ticks: 5, runs: 1e15, vary: { limit: [1, 6] }, measure: { m: pull }");
    let mut runs = Vec::new();
    let made = sweep.run(0..sweep.count(), 2.try_into().ok(), |rows| {
        runs.extend(rows.iter().flat_map(|rows| rows.iter()).map(|row| row.run));
        if runs.is_empty() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    assert!(made.is_ok() && runs[0] == 0 && runs.is_sorted_by(|a, b| a < b));
}
