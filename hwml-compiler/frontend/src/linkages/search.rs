//! Gives the runtime's solver its memory. On a board that memory is static; here it is allocated.

use hwml_rt::interval::Ints;
use hwml_rt::linkage::{
    Band, Failure, Goal, Node, Number, Problem, Slot, Solver, Variable, Workspace, stack_size,
};

/// Gives `work` a solver for `nodes` and `goals`.
pub(super) fn with_solver<T>(
    nodes: &[Node],
    goals: &[Goal],
    budget: u64,
    work: impl FnOnce(&mut Solver<'_>) -> Result<T, Failure>,
) -> Result<T, Failure> {
    let problem = Problem { nodes, goals };
    let count = problem.variables();
    let workspace = Workspace {
        slots: &mut vec![Slot::NEW; nodes.len()],
        variables: &mut vec![Variable::NEW; count],
        bands: &mut vec![Band::NEW; goals.len() + 1],
        stack: &mut vec![Ints::EMPTY; stack_size(count, 64 * count)],
    };
    work(&mut Solver::new(problem, workspace, budget)?)
}

/// Each node's value in the configuration last found.
pub(super) fn values(solver: &Solver<'_>, nodes: &[Node]) -> Vec<Option<Number>> {
    (0..nodes.len() as u32).map(|node| solver.value(node)).collect()
}
