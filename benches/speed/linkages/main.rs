//! Four real linkage problems, from the file to the answer: with a target that can be met, with one
//! that cannot, and with that one as a strong constraint, which ends in a smallest conflict.
//!
//! `cargo bench --bench linkages`. With `--profile dev` it shows the macro's time in a debug build.

use std::path::Path;

use hwml_compiler::Options;
use hwml_compiler::diagnostic::Code;

const CASES: [&str; 3] = ["exact", "nearest", "refused"];

fn solve(file: &str, case: &str, [reachable, unreachable]: [&str; 2]) {
    let mut options = Options::default();
    options.linkages.plain_file = true;
    options.linkages.requirements = vec![match case {
        "exact" => format!("rate := {reachable}"),
        "nearest" => format!("rate :~ {unreachable}"),
        _ => format!("rate := {unreachable}"),
    }];
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("linkages").join(file);
    let compilation = hwml_compiler::compile(&path, &options);
    let codes: Vec<Code> = compilation.diagnostics.iter().map(|error| error.code).collect();
    assert_eq!(codes, if case == "refused" { &[Code::Unsatisfiable][..] } else { &[] });
}

#[divan::bench(args = CASES)]
fn stm32(case: &str) {
    solve("stm32.yaml", case, ["168e6", "100e6"]);
}

#[divan::bench(args = CASES)]
fn rp2040(case: &str) {
    solve("rp2040.yaml", case, ["125e6", "122.88e6"]);
}

#[divan::bench(args = CASES)]
fn can(case: &str) {
    solve("can.yaml", case, ["500e3", "800e3"]);
}

/// The second target needs a period near 2^30, where the most pairs of divisors come close.
#[divan::bench(args = CASES, max_time = 2)]
fn timer(case: &str) {
    solve("timer.yaml", case, ["50", "0.0671"]);
}

fn main() {
    divan::main();
}
