//! Every operation on intervals holds the results of the plain operation on their members.

use hwml_rt::interval::{Accuracy, Function, Ints, Reals};
use hwml_rt::{Int, Real};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const FUNCTIONS: [Function; 14] = {
    use Function::*;
    [Sqrt, Exp, Log, Log2, Log10, Sin, Cos, Tan, Asin, Acos, Atan, Sinh, Cosh, Tanh]
};

/// An interval, and a member of it.
fn ints() -> impl Strategy<Value = (Ints, i64)> {
    let one = prop_oneof![4 => -9i64..70, 1 => any::<i64>(), 1 => i64::MIN..i64::MIN + 2, 1 => i64::MAX - 1..=i64::MAX];
    (prop::array::uniform3(one), 0..3usize, 0..4).prop_map(|(mut three, member, point)| {
        three.sort_unstable();
        let value = three[member];
        (if point == 0 { Ints::point(value) } else { Ints::new(three[0], three[2]) }, value)
    })
}

fn reals() -> impl Strategy<Value = (Reals, f64)> {
    let edges = [
        0.0,
        -0.0,
        1.0,
        -1.0,
        f64::MAX,
        f64::MIN,
        f64::INFINITY,
        f64::NEG_INFINITY,
        5e-324,
        core::f64::consts::FRAC_PI_2,
    ];
    let one = prop_oneof![
        -7.0..7.0,
        (-4..5).prop_map(f64::from),
        prop::num::f64::NORMAL | prop::num::f64::NEGATIVE | prop::num::f64::POSITIVE,
        prop::sample::select(edges.to_vec())
    ];
    (prop::array::uniform3(one), 0..3usize, 0..12).prop_map(|(mut three, member, shape)| {
        three.sort_by(f64::total_cmp);
        let (all, value) = (Reals::new(three[0], three[2]), three[member]);
        match shape {
            0 => (all.or_nan(true), f64::NAN),
            1..4 => (Reals::point(value), if value == 0.0 { -value } else { value }),
            _ => (all, value),
        }
    })
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(9), failure_persistence: None, cases: ProptestConfig::default().cases * 40, ..ProptestConfig::default() })]

    #[test]
    fn ints_hold_their_results((a, x) in ints(), (b, y) in ints()) {
        let mut results = vec![
            ("+", a.add(b), x.add(y)),
            ("-", a.sub(b), x.sub(y)),
            ("*", a.mul(b), x.mul(y)),
            ("neg", a.neg(), x.neg()),
            ("abs", a.abs(), Int::abs(x)),
            ("sign", a.sign(), x.sign()),
            ("min", a.min(b), x.min(y)),
            ("max", a.max(b), x.max(y)),
            ("**", a.pow(y.max(0)), Int::pow(x, y.max(0))),
            ("~", a.complement(), !x),
            ("&", a.and(b), x & y),
            ("|", a.or(b), x | y),
            ("^", a.xor(b), x ^ y),
            ("<<", a.shift_left(b), x.shl(y)),
            (">>", a.shift_right(b), x.shr(y)),
            ("<", a.less(b), (x < y).into()),
            ("<=", a.at_most(b), (x <= y).into()),
            ("==", a.equal(b), (x == y).into()),
        ];
        if y != 0 {
            results.push(("//", a.floor_div(b), x.floor_div(y)));
            results.push(("%", a.rem(b), x.rem(y)));
            results.push(("%%", a.modulo(b), x.modulo(y)));
        }
        for (holds, (left, right)) in [(x < y, a.ordered(b, true)), (x <= y, a.ordered(b, false)), (x != y, a.distinct(b))] {
            prop_assert!(!holds || (left.contains(x) && right.contains(y)));
        }
        for (name, interval, value) in results {
            prop_assert!(interval.contains(value), "{name}: {interval:?} lacks {value}");
        }
    }

    #[test]
    fn reals_hold_their_results((a, x) in reals(), (b, y) in reals()) {
        let results = [
            ("+", a.add(b), x + y),
            ("-", a.sub(b), x - y),
            ("*", a.mul(b), x * y),
            ("/", a.div(b), x / y),
            ("%", a.rem(b), Real::rem(x, y)),
            ("%%", a.modulo(b), x.modulo(y)),
            ("abs", a.abs(), x.abs()),
            ("sign", a.sign(), x.sign()),
            ("min", a.min(b), Real::min(x, y)),
            ("max", a.max(b), Real::max(x, y)),
            ("**", a.pow(b, Accuracy::F64), Real::pow(x, y)),
            ("hypot", a.hypot(b, Accuracy::F64), Real::hypot(x, y)),
            ("atan2", a.atan2(b, Accuracy::F64), Real::atan2(x, y)),
        ];
        let holds = |interval: Reals, value: f64| interval.contains(value) || (value.is_nan() && interval.nan);
        for (name, interval, value) in results {
            prop_assert!(holds(interval, value), "{name}: {interval:?} lacks {value}");
        }
        for function in FUNCTIONS {
            prop_assert!(holds(function.over(a, Accuracy::F64), function.at(x)), "{function:?}");
        }
        for (interval, value) in [(a.less(b), x < y), (a.at_most(b), x <= y), (a.equal(b), x == y)] {
            prop_assert!(interval.contains(value.into()));
        }
        for (taken, (left, right)) in [(x < y, a.ordered(b, true)), (x <= y, a.ordered(b, false)), (x != y, a.distinct(b))] {
            prop_assert!(!taken || (holds(left, x) && holds(right, y)));
        }
        prop_assert!(a.to_ints(Real::round).contains(Real::round(x)));
    }
}

#[test]
fn basic_operations_reach_their_ends() {
    assert_eq!(Reals::new(0.0, 0.1).mul(Reals::point(3.0)), Reals::new(0.0, 0.1 * 3.0));
    assert_eq!(Ints::new(-3, 2).mul(Ints::new(-5, 4)), Ints::new(-12, 15));
    assert_eq!(Ints::ALL.and(Ints::point(0xFF)), Ints::new(0, 0xFF));
    assert_eq!(Function::Sin.over(Reals::new(0.0, 7.0), Accuracy::F64), Reals::new(-1.0, 1.0));
}
