//! `hwml_test!` against `hwml test`: generated code must fail in the same runs, with the same numbers.
//!
//! The tests are meant to fail, so each macro stands inside a function, where cargo does not run them.
#![allow(unnameable_test_items)]

use std::ops::ControlFlow;
use std::sync::Arc;

use hwml_compiler::Options;
use hwml_compiler::profile::Profile;
use hwml_sim::Project;
use hwml_sim::sweep::{Settings, Suite, Summary, Sweep};

fn assert_agree(generated: [fn(); 4], options: Options, runs_each: Option<u64>) {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/differential/dosing");
    let suite = Suite::new(Arc::new(Project::open(folder.as_ref(), options)));
    for (test, generated) in suite.tests.iter().zip(generated) {
        let panic = std::panic::catch_unwind(generated).unwrap_err();
        let message = panic.downcast_ref::<String>().unwrap();
        let settings = Settings { runs_each, ..Settings::default() };
        let sweep =
            Sweep::new(Arc::clone(&suite.project), suite.plan(test).0.unwrap(), settings).unwrap();
        let mut summary = Summary::new(&sweep);
        let add = |rows: Option<&_>| {
            rows.into_iter().for_each(|rows| summary.add(rows));
            ControlFlow::Continue(())
        };
        sweep.run(0..sweep.count(), None, add).unwrap();

        for spread in summary.spreads.iter().filter(|spread| spread.numbers.count > 0) {
            let (name, of) = (&spread.field.path, spread.numbers);
            let line = format!("{name}: {:?} to {:?}, mean {:?}\n", of.least, of.greatest, of.mean);
            assert!(message.contains(&line), "{line}is not in\n{message}");
        }
        assert_eq!(
            message.matches("error[test-failed]").count(),
            summary.causes.len(),
            "{message}"
        );
        for (&cause, &(run, count)) in &summary.causes {
            // A narrow profile shows a varied value as it was rounded in one, and as it was drawn in the other.
            let explained = sweep.explain(cause, run, count, || false).message;
            let (start, rest) =
                (explained.split_once('(').unwrap().0, explained.split_once("): ").unwrap().1);
            assert!(
                message.lines().any(|line| line.contains(start) && line.ends_with(rest)),
                "{explained}\n{message}"
            );
        }
    }
}

#[test]
fn generated_tests_get_the_numbers_of_the_command() {
    hwml::hwml_test!("dosing");
    assert_agree([noisy, it_s_odd, geared, recorded], Options::default(), None);
}

#[test]
fn they_do_so_in_fixed_point_and_with_other_runs() {
    hwml::hwml_test!("dosing", real = "I16F16", int = "i32", seed = 5, runs = 9);
    let profile = Profile { real: "I16F16".parse().unwrap(), int: "i32".parse().unwrap() };
    assert_agree(
        [noisy, it_s_odd, geared, recorded],
        Options { profile, seed: Some(5), ..Options::default() },
        Some(9),
    );
}
