//! Builds problems, and solves them in memory from the heap.

use hwml_rt::interval::Ints;
use hwml_rt::linkage::*;

#[derive(Debug)]
pub struct Table {
    pub nodes: Vec<Node>,
    pub goals: Vec<Goal>,
}

impl Table {
    /// Nodes `0..variables` are the variables.
    pub fn new(variables: u32) -> Self {
        let mut table = Self { nodes: Vec::new(), goals: Vec::new() };
        for _ in 0..variables {
            table.push(Op::Variable, [0; 3], false);
        }
        table
    }

    pub fn is_real(&self, node: u32) -> bool {
        self.nodes[node as usize].real
    }

    pub fn push(&mut self, op: Op, operands: [u32; 3], real: bool) -> u32 {
        self.nodes.push(Node { op, operands, real, required: true });
        self.nodes.len() as u32 - 1
    }

    pub fn int(&mut self, value: i64) -> u32 {
        self.push(Op::Constant(Number::Int(value)), [0; 3], false)
    }

    pub fn real(&mut self, value: f64) -> u32 {
        self.push(Op::Constant(Number::Real(value)), [0; 3], true)
    }

    pub fn op(&mut self, op: Op, a: u32, b: u32) -> u32 {
        let real = match op {
            Op::Require(_) | Op::First => self.is_real(a),
            Op::Less | Op::Equal | Op::ToInt(_) => false,
            Op::Div | Op::Call(_) | Op::Hypot | Op::Atan2 => true,
            _ => self.is_real(a) || self.is_real(b),
        };
        self.push(op, [a, b, b], real)
    }

    pub fn with_int(&mut self, op: Op, a: u32, b: i64) -> u32 {
        let b = self.int(b);
        self.op(op, a, b)
    }

    pub fn between(&mut self, node: u32, lo: i64, hi: i64) -> u32 {
        let node = self.with_int(Op::Require(Relation::AtLeast), node, lo);
        self.with_int(Op::Require(Relation::AtMost), node, hi)
    }

    pub fn near(&mut self, value: u32, target: f64) {
        let target = self.real(target);
        self.goals.push(Goal { value, target });
    }

    pub fn with_solver<T>(&self, budget: u64, work: impl FnOnce(&mut Solver<'_>) -> T) -> T {
        let problem = Problem { nodes: &self.nodes, goals: &self.goals };
        let count = problem.variables();
        let run = |stack: usize, work: Box<dyn FnOnce(&mut Solver<'_>) + '_>| {
            let workspace = Workspace {
                slots: &mut vec![Slot::NEW; self.nodes.len()],
                variables: &mut vec![Variable::NEW; count],
                bands: &mut vec![Band::NEW; self.goals.len() + 4],
                stack: &mut vec![Ints::EMPTY; stack],
            };
            work(&mut Solver::new(problem, workspace, budget).unwrap());
        };
        let (mut stack, mut result) = (0, None);
        run(0, Box::new(|solver| stack = solver.stack_needed().unwrap()));
        run(stack, Box::new(|solver| result = Some(work(solver))));
        result.unwrap()
    }

    pub fn variables(&self, solver: &Solver<'_>) -> Vec<i64> {
        let count = self.nodes.iter().filter(|node| node.op == Op::Variable).count() as u32;
        let value = |at| match solver.value(at) {
            Some(Number::Int(value)) => value,
            other => panic!("a variable is {other:?}"),
        };
        (0..count).map(value).collect()
    }

    pub fn solve(&self, requests: &[Request], budget: u64) -> Result<Vec<i64>, Failure> {
        self.with_solver(budget, |solver| solver.solve(requests).map(|()| self.variables(solver)))
    }
}
