//! Random small problems: the search must give what trying every configuration gives.

use hwml_rt::interval::Function;
use hwml_rt::linkage::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::table::Table;

const RELATIONS: [Relation; 5] =
    [Relation::Less, Relation::AtMost, Relation::Greater, Relation::AtLeast, Relation::Equal];
const INTS: [i64; 12] = [0, 1, 2, 3, -1, -4, 7, 12, 62, 1 << 53, i64::MAX, i64::MIN];
const REALS: [f64; 9] = [0.0, 0.1, 0.3, -0.5, 2.0, 2.5, 1e300, 1e-300, f64::INFINITY];
const ANY_TYPE: [Op; 14] = [
    Op::Add,
    Op::Add,
    Op::Sub,
    Op::Sub,
    Op::Mul,
    Op::Mul,
    Op::Div,
    Op::Rem,
    Op::Modulo,
    Op::Min,
    Op::Max,
    Op::Less,
    Op::Equal,
    Op::First,
];
const INT_ONLY: [Op; 6] = [Op::FloorDiv, Op::And, Op::Or, Op::Xor, Op::ShiftLeft, Op::ShiftRight];
const ROUNDINGS: [Rounding; 4] =
    [Rounding::Floor, Rounding::Ceil, Rounding::Round, Rounding::Trunc];
const FUNCTIONS: [Function; 5] =
    [Function::Sqrt, Function::Log2, Function::Exp, Function::Sin, Function::Acos];

fn pick<T: Copy>(choices: &[T], choice: usize) -> T {
    choices[choice % choices.len()]
}

/// Adds one operation on earlier nodes, which nothing requires yet.
fn grow(table: &mut Table, pool: &[u32], [kind, choice, a, b, c]: [usize; 5]) -> u32 {
    let first = table.nodes.len();
    let (a, mut b) = (pick(pool, a), pick(pool, b));
    match c % 6 {
        0 | 1 => b = table.int(pick(&INTS, c / 6)),
        2 => b = table.real(pick(&REALS, c / 6)),
        _ => {}
    }
    let ints = !table.is_real(a) && !table.is_real(b);
    let node = match kind % 16 {
        0 | 1 if ints => table.op(pick(&INT_ONLY, choice), a, b),
        2 => table.op(pick(&[Op::Neg, Op::Abs], choice), a, a),
        3 if table.is_real(a) => table.op(Op::ToInt(pick(&ROUNDINGS, choice)), a, a),
        3 => table.with_int(Op::Pow, a, choice as i64 % 4),
        4 if choice % 2 == 0 => table.push(Op::Pow, [a, b, b], true),
        4 => table.op(Op::Call(pick(&FUNCTIONS, choice / 2)), a, a),
        5 | 6 => {
            let condition = table.op(Op::Less, pick(pool, choice), b);
            let other = pick(pool, c);
            let real = table.is_real(a) || table.is_real(other);
            table.push(Op::Select, [condition, a, other], real)
        }
        7..=9 => table.op(Op::Require(pick(&RELATIONS, choice)), a, b),
        _ => table.op(pick(&ANY_TYPE, choice), a, b),
    };
    table.nodes[first..].iter_mut().for_each(|node| node.required = false);
    node
}

fn values(table: &Table, variables: &[i64]) -> Option<Vec<Option<Number>>> {
    let mut values: Vec<_> = variables.iter().map(|&value| Some(Number::Int(value))).collect();
    for node in &table.nodes[variables.len()..] {
        let value = node.apply(node.operands.map(|at| values[at as usize]));
        if node.required && value.is_none() {
            return None;
        }
        values.push(value);
    }
    Some(values)
}

/// The distance between two values, and the tolerance that goes with it.
fn gap(a: Number, b: Number) -> ((u64, f64), f64) {
    if let (Number::Int(a), Number::Int(b)) = (a, b) {
        return ((a.abs_diff(b), 0.0), 0.0);
    }
    let (a, b) = (a.to_f64(), b.to_f64());
    let size = a.abs().max(b.abs());
    let distance = if a == b { 0.0 } else { (a - b).abs() };
    ((0, distance), if size.is_finite() { size * 1e-12 } else { 0.0 })
}

/// The best configurations, the winner first.
fn best(table: &Table, domains: &[(i64, i64)], requests: &[Request]) -> Vec<Vec<i64>> {
    let mut all = vec![Vec::new()];
    for &(lo, hi) in domains {
        let longer = |start: Vec<i64>| (lo..=hi).map(move |value| [&start[..], &[value]].concat());
        all = all.into_iter().flat_map(longer).collect();
    }
    let mut left: Vec<_> = (all.into_iter())
        .filter_map(|variables| Some((values(table, &variables)?, variables)))
        .collect();
    let mut goals = Vec::new();
    for request in requests.iter().rev() {
        let Some(relation) = request.relation else {
            goals.push((request.node, Err(request.target)));
            continue;
        };
        let test =
            Node { op: Op::Require(relation), operands: [0; 3], real: false, required: true };
        left.retain(|(values, _)| {
            test.apply([values[request.node as usize], Some(request.target), None]).is_some()
        });
    }
    goals.extend(table.goals.iter().map(|goal| (goal.value, Ok(goal.target))));
    for (node, target) in goals {
        let miss = |values: &[Option<Number>]| {
            let target = target.map_or_else(|number| number, |at| values[at as usize].unwrap());
            gap(values[node as usize].unwrap(), target)
        };
        let misses = left.iter().map(|(values, _)| miss(values));
        let met =
            |((int, real), slack)| (int, if real <= slack { 0.0 } else { real + slack / 1000.0 });
        let least = misses.map(met).min_by(|a, b| a.partial_cmp(b).unwrap()).unwrap_or_default();
        left.retain(|(values, _)| {
            let ((int, real), slack) = miss(values);
            int <= least.0 && real <= least.1 + slack
        });
    }
    let mut left: Vec<_> = left.into_iter().map(|(_, variables)| variables).collect();
    sort(&mut left);
    left
}

fn sort(configurations: &mut [Vec<i64>]) {
    let key = |&value: &i64| (value.unsigned_abs(), value < 0);
    configurations.sort_by_key(|variables| variables.iter().map(key).collect::<Vec<_>>());
}

fn domain() -> impl Strategy<Value = (i64, i64)> {
    let start = prop_oneof![12 => -6i64..4, 1 => Just(i64::MAX - 8), 1 => Just(i64::MIN), 1 => Just((1 << 53) - 3)];
    (start, 0i64..9).prop_map(|(lo, width)| (lo, lo + width))
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(8), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn the_search_agrees_with_brute_force(
        domains in prop::collection::vec(domain(), 1..5),
        steps in prop::collection::vec(prop::array::uniform5(0..10_000usize), 1..9),
        wishes in prop::collection::vec((0..4usize, 0..10_000usize, 0..10_000usize), 0..4),
    ) {
        let mut table = Table::new(domains.len() as u32);
        let mut pool: Vec<u32> = (domains.iter().zip(0..))
            .map(|(&(lo, hi), at)| table.between(at, lo, hi))
            .collect();
        for (step, at) in steps.iter().zip(1..) {
            let node = grow(&mut table, &pool, *step);
            table.nodes[node as usize].required = at == steps.len() || step[0] / 16 % 2 == 0;
            pool.push(node);
        }
        pool.retain(|&node| table.nodes[node as usize].required);
        let mut requests = Vec::new();
        for (kind, a, b) in wishes {
            let node = pick(&pool, a);
            let target = if b % 2 == 0 { Number::Int(pick(&INTS[..9], b / 2)) } else { Number::Real(pick(&REALS, b / 2)) };
            match kind {
                0 => requests.push(Request { node, relation: Some(pick(&RELATIONS, b)), target }),
                1 => requests.push(Request { node, relation: None, target }),
                _ => table.goals.push(Goal { value: node, target: pick(&pool, b) }),
            }
        }

        let expected = best(&table, &domains, &requests);
        let winner = expected.first().cloned().ok_or(Failure::Unsatisfiable);
        prop_assert_eq!(table.solve(&requests, BUDGET), winner, "{:?} {:?}", table, requests);
        let count = table.with_solver(BUDGET, |solver| solver.count(&requests));
        prop_assert_eq!(count.unwrap_or(0), expected.len() as u128);
        let mut listed = Vec::new();
        let ended = table.with_solver(BUDGET, |solver| {
            solver.list(&requests, &mut |solver| listed.push(table.variables(solver)))
        });
        sort(&mut listed);
        prop_assert_eq!(ended.is_ok(), !expected.is_empty());
        prop_assert_eq!(listed, expected);
    }
}
