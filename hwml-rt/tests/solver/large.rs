//! Problems too large to enumerate. Each must be solved within a small part of the budget.

use hwml_rt::linkage::*;

use crate::table::Table;

const EQUAL: Op = Op::Require(Relation::Equal);

/// `clock / ((prescaler + 1) * (reload + 1))`, of two 16-bit variables.
fn timer(table: &mut Table, clock: u32, prescaler: u32) -> u32 {
    let [prescaler, reload] = [prescaler, prescaler + 1].map(|variable| {
        let register = table.between(variable, 0, 0xFFFF);
        table.with_int(Op::Add, register, 1)
    });
    let period = table.op(Op::Mul, prescaler, reload);
    table.op(Op::Div, clock, period)
}

#[test]
fn a_timer_comes_as_near_as_it_can() {
    for target in [50.3, 0.0671, 0.067_055_225, 0.2, 0.017, 0.001, 1e9, 7.0] {
        let mut table = Table::new(2);
        let clock = table.int(72_000_000);
        let frequency = timer(&mut table, clock, 0);
        table.near(frequency, target);

        let miss =
            |&(prescaler, reload): &(i64, i64)| (72e6 / (prescaler * reload) as f64 - target).abs();
        let nearest = (1..=0x10000).flat_map(|prescaler| {
            let reload = (72e6 / target / prescaler as f64) as i64;
            [reload, reload + 1].map(|reload| (prescaler, reload.clamp(1, 0x10000)))
        });
        let (prescaler, reload) = nearest.min_by(|a, b| miss(a).total_cmp(&miss(b))).unwrap();
        assert_eq!(table.solve(&[], 4_000_000), Ok(vec![prescaler - 1, reload - 1]), "{target}");
    }
}

#[test]
fn peripherals_on_one_clock_add_their_costs() {
    let mut table = Table::new(12);
    let (m, n) = (table.between(0, 4, 8), table.between(1, 50, 432));
    let crystal = table.with_int(Op::Mul, n, 8_000_000);
    let vco = table.op(Op::Div, crystal, m);
    let vco = table.between(vco, 100_000_000, 432_000_000);
    let p = table.between(2, 2, 8);
    let clock = table.op(Op::Div, vco, p);
    for variable in 3..10 {
        let divisor = table.between(variable, 16, 0xFFFF);
        let baud = table.op(Op::Div, clock, divisor);
        table.near(baud, f64::from(variable) * 9600.0 + 1.0);
    }
    let frequency = timer(&mut table, clock, 10);
    table.near(frequency, 50.3);
    let found = table.solve(&[], BUDGET / 5).unwrap();

    let first_miss = |clock: f64| (clock / (clock / 28_801.0).round() - 28_801.0).abs();
    let vcos = (4..=8).flat_map(|m| (50..=432).map(move |n| 8e6 * f64::from(n) / f64::from(m)));
    let clocks = vcos
        .filter(|vco| (100e6..=432e6).contains(vco))
        .flat_map(|vco| (2..=8).map(move |p| vco / f64::from(p)));
    let least = clocks.map(first_miss).min_by(f64::total_cmp).unwrap();
    let clock = 8e6 * found[1] as f64 / found[0] as f64 / found[2] as f64;
    assert!((first_miss(clock) - least).abs() < 1e-8);
    assert_eq!(found[9], (clock / 86_401.0).round() as i64);
}

#[test]
fn variables_need_no_limits() {
    let budget = 100_000;
    let mut linear = Table::new(2);
    let (a, b) = (linear.with_int(Op::Mul, 0, 3), linear.with_int(Op::Mul, 1, 5));
    let sum = linear.op(Op::Add, a, b);
    linear.with_int(EQUAL, sum, 1);
    assert_eq!(linear.solve(&[], budget), Ok(vec![2, -1]));

    let mut product = Table::new(2);
    let both = product.op(Op::Mul, 0, 1);
    product.with_int(EQUAL, both, -91);
    product.with_int(Op::Require(Relation::Greater), 0, 1);
    assert_eq!(product.solve(&[], budget), Ok(vec![7, -13]));

    let mut far = Table::new(1);
    let scaled = far.with_int(Op::Mul, 0, 7);
    far.near(scaled, -1e11);
    assert_eq!(far.solve(&[], budget), Ok(vec![-14_285_714_286]));

    let mut square = Table::new(1);
    let area = square.op(Op::Mul, 0, 0);
    square.with_int(EQUAL, area, 1_000_000_007);
    assert_eq!(square.solve(&[], budget), Err(Failure::Unsatisfiable));

    let mut residue = Table::new(1);
    let rest = residue.with_int(Op::Rem, 0, 1_000_000_007);
    residue.with_int(EQUAL, rest, 5);
    residue.with_int(Op::Require(Relation::Greater), 0, 5);
    assert_eq!(residue.solve(&[], budget), Ok(vec![1_000_000_012]));
}

#[test]
fn free_variables_are_counted_without_a_visit() {
    let mut table = Table::new(2);
    table.between(0, 1, 1 << 40);
    assert_eq!(table.with_solver(1000, |solver| solver.count(&[])), Ok(1 << 104));
}

#[test]
fn a_search_without_end_spends_its_budget() {
    let mut table = Table::new(2);
    table.op(Op::Require(Relation::Less), 0, 1);
    table.op(Op::Require(Relation::Less), 1, 0);
    assert_eq!(table.solve(&[], 100_000), Err(Failure::Limit));
}

#[test]
fn a_table_that_points_outside_itself_has_no_solution() {
    let mut table = Table::new(1);
    table.push(Op::Add, [0, 99, 99], false);
    assert_eq!(table.solve(&[], 1000), Err(Failure::Unsatisfiable));
}

#[test]
fn a_fraction_does_not_creep_toward_its_target() {
    // While the whole part is too small, each larger `c` brings `(c - 1) / c` a little nearer.
    let mut table = Table::new(3);
    let whole = table.between(0, 0, 9);
    let (c, b) = (table.between(1, 1, 100_000), table.between(2, 0, 100_000));
    let b = table.op(Op::Require(Relation::Less), b, c);
    let fraction = table.op(Op::Div, b, c);
    let sum = table.op(Op::Add, whole, fraction);
    table.near(sum, 5.318_309_886);
    // The nearest fraction, by continued fractions.
    assert_eq!(table.solve(&[], BUDGET / 10), Ok(vec![5, 99_733, 31_746]));
}
