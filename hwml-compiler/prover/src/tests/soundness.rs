//! Soundness: on random models and inputs, what the analysis says is never contradicted by a run.

use std::collections::BTreeMap;

use hwml_compiler::Options;
use hwml_model::design::Role;
use hwml_model::execution::Execution;
use hwml_model::op::Scalar;
use hwml_model::profile::{IntType, Profile, RealType};
use hwml_model::program::{NodeId, NodeKind, Program};
use hwml_model::source::InMemory;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::models;
use crate::analysis::Plan;
use crate::claims::Basis;
use crate::dice::Dice;
use crate::interval::Interval;
use crate::leaves::{Trust, leaves};
use crate::numbers::Numbers;
use crate::prove::Method;
use crate::states::{self, Grain};

const RUNS: usize = 6;
const TICKS: usize = 40;
const EXTREMES: [f64; 14] = [
    0.0,
    -0.0,
    1.0,
    -1.0,
    0.1,
    2.0,
    10.0,
    5e-324,
    1e-40,
    3e38,
    f64::MAX,
    f64::MIN,
    f64::INFINITY,
    f64::NEG_INFINITY,
];

/// A word among `allowed`: often an end or an extreme.
fn input(program: &Program, ty: Scalar, allowed: Interval, dice: &mut Dice) -> u64 {
    let reals = allowed.reals();
    let wanted = match dice.below(8) {
        0 => reals.lo,
        1 => reals.hi,
        2 => dice.pick(&EXTREMES),
        3 if reals.nan && dice.below(3) == 0 => f64::NAN,
        3 | 4 => dice.below(25) as f64 - 12.0,
        _ => (dice.below(20_001) as f64 - 10_000.0) / dice.pick(&[97.0, 1000.0, 9973.0]),
    };
    match ty {
        Scalar::Real => {
            let word = program.profile.real.word(wanted.clamp(reals.lo, reals.hi));
            // Move off the numbers that `f64` can hold, where the profile has more.
            let beside = word.wrapping_add(dice.below(3) as u64).wrapping_sub(1);
            let value = program.profile.real.value(beside);
            let is_inside = reals.lo < value && value < reals.hi && dice.below(4) == 0;
            if is_inside && program.profile.real == RealType::I32F32 { beside } else { word }
        }
        Scalar::Int => allowed.ints().nearest(wanted as i64) as u64,
        _ => dice.below(2) as u64,
    }
}

/// Calls `inspect` after each tick of some runs that do what `trust` takes for granted.
fn run(program: &Program, trust: Trust, dice: &mut Dice, mut inspect: impl FnMut(&Execution)) {
    let numbers = Numbers::of(program.profile);
    let allowed = leaves(program, &numbers, trust);
    let all: Vec<NodeId> = program.nodes.ids().collect();
    for _ in 0..RUNS {
        let mut execution = Execution::new(program, all.chunks(1));
        let steadiness = 1 + dice.below(12);
        for tick in 0..TICKS {
            for (id, node) in program.nodes.entries() {
                if let NodeKind::Input(slot) = node.kind
                    && (tick == 0 || dice.below(steadiness) == 0)
                {
                    execution.set_input(slot, input(program, node.ty, allowed[id], dice));
                }
            }
            let measured = trust != Trust::RangesAndRate && dice.below(2) == 0;
            let step = measured
                .then(|| program.profile.real.word(dice.pick(&[0.0, 0.001, 0.5, 7.0, 3e38])));
            execution.tick(program.profile, step);
            inspect(&execution);
        }
    }
}

/// No value leaves its interval, and no `bool` that is proven true is false.
fn check_findings(program: &Program, trust: Trust, dice: &mut Dice, context: &str) {
    let (numbers, plan) = (Numbers::of(program.profile), Plan::new(program, program.nodes.ids()));
    let (basis, reach) = (Basis::new(program, &plan, trust), dice.pick(&[12, 48, 1_500]));
    let (mut proven, mut proofs) = (Vec::new(), BTreeMap::new());
    for signal in program
        .signals
        .iter()
        .filter(|signal| signal.path.starts_with("claim") && signal.role == Role::Cell)
    {
        let (claim, budget) = (signal.parts[0], || 20_000);
        let induces =
            |method| basis.prover(reach, method).prove(claim, &proven, &mut budget()).is_ok();
        let searches = |grain| {
            let system = basis.extraction().system(claim, &proven, &mut budget());
            let proves = |system: &_| states::prove(system, grain, &mut budget()).is_ok();
            proves(&system)
                || system.clauses().is_some_and(|mut clauses| clauses.all(|clause| proves(&clause)))
        };
        let methods = [
            induces(Method::Intervals),
            induces(Method::Relations),
            searches(Grain::Coarse),
            searches(Grain::Fine),
        ];
        if methods.contains(&true) {
            proven.push(claim);
            proofs.insert(claim, (&signal.path, methods));
        }
    }
    run(program, trust, dice, |execution| {
        if execution.failed_check(program).is_some() {
            assert!(!basis.faultless, "a tick faulted in {context}");
            return;
        }
        for (id, node) in program.nodes.entries() {
            let Some(word) = execution.word(id) else { continue };
            let (value, derived) = (numbers.constant(node.ty, word), basis.values[id]);
            assert!(
                !derived.meet(value).is_none(),
                "{trust:?}: {id:?}, {node:?}, is {value:?}, outside {derived:?}, in {context}"
            );
            assert!(
                word != 0 || !proven.contains(&id),
                "{trust:?}: {:?} is proven, and false, in {context}",
                proofs[&id]
            );
        }
    });
}

/// With fewer checks, each tick has the same fault and the same warnings.
fn check_pruning(program: &Program, dice: &mut Dice, context: &str) {
    let ints = Numbers::of(program.profile).ints;
    let mut pruned = program.clone();
    crate::prune::prune(&mut pruned);
    run(program, Trust::Nothing, dice, |execution| {
        let is_saturated =
            |id: NodeId| [ints.lo, ints.hi].contains(&(execution.word(id).unwrap() as i64));
        let wraps =
            program.nodes.ids().any(|id| program.nodes[id] != pruned.nodes[id] && is_saturated(id));
        assert!(
            !wraps || execution.failed_check(program).is_some(),
            "a saturation is dropped in {context}"
        );
        if let Some(check) = execution.failed_check(program) {
            let is_kept = (pruned.checks.iter())
                .any(|kept| (kept.witness, kept.signal) == (check.witness, check.signal));
            assert!(is_kept, "{check:?} is the fault, and is dropped, in {context}");
            return;
        }
        for test in program.ranges.iter().filter(|test| execution.word(test.outside) != Some(0)) {
            assert!(
                pruned.ranges.iter().any(|kept| kept.signal == test.signal),
                "{test:?} fires, and is dropped, in {context}"
            );
        }
    });
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(9),
        failure_persistence: None,
        max_shrink_iters: 0,
        cases: ProptestConfig::default().cases / 2,
        ..ProptestConfig::default()
    })]

    #[test]
    fn no_run_contradicts_the_analysis(
        seed: u64,
        real in prop::sample::select(RealType::ALL),
        int in prop::sample::select(IntType::ALL),
    ) {
        let dice = &mut Dice(seed);
        let model = models::random(dice);
        let files = InMemory::from_iter([("main.hwml.json", &*model)]);
        let options = Options { profile: Profile { real, int }, ..Options::default() };
        let compiled = hwml_compiler::compile_from(&files, ".".as_ref(), &options);
        // Folding finds a few random models faulty, as when they always divide by zero.
        prop_assume!(compiled.program.is_some());
        let (program, context) = (compiled.program.unwrap(), format!("{real:?} {int:?} {model}"));
        for trust in [Trust::RangesAndRate, Trust::Ranges, Trust::Nothing] {
            check_findings(&program, trust, dice, &context);
        }
        check_pruning(&program, dice, &context);
    }
}
