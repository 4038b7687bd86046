//! Finds a smallest set of constraints that no configuration meets, and puts it into words.

use hwml_model::design::{Design, Linkages};
use hwml_model::diagnostic::{Code, Diagnostic, listed};
use hwml_model::sorting::Sorting;
use hwml_model::source::{Sources, Span};
use hwml_rt::linkage::{BUDGET, Failure, Node, Number, Op, Relation};

use super::search::{values, with_solver};
use super::table::Table;

/// The steps that one try may take. Without their limits, variables can make a search endless.
const TRY_BUDGET: u64 = BUDGET / 100;
/// The steps for all tries.
const TOTAL_BUDGET: u64 = BUDGET / 4;
/// The most constraints that are underlined.
const MOST_SHOWN: usize = 24;

/// Something that a solution must meet.
#[derive(Clone, Copy)]
enum Demand {
    /// The strong constraint at this position of the table.
    Constraint(usize),
    /// That the expression at this position has a value: no division by zero, say.
    Value(usize),
}

struct Search<'a> {
    table: &'a Table,
    demands: Vec<Demand>,
    budget: u64,
    /// For each configuration found, the demands that it breaks. A conflict has one of each.
    broken: Vec<Vec<usize>>,
}

impl Search<'_> {
    /// The table with only the demands at these positions.
    fn relaxed(&self, chosen: &[usize]) -> Vec<Node> {
        let mut nodes = self.table.nodes.clone();
        nodes.iter_mut().for_each(|node| node.required = false);
        for constraint in &self.table.strong {
            nodes[constraint.node as usize].op = Op::First;
        }
        for &at in chosen {
            let expression = match self.demands[at] {
                Demand::Value(expression) => expression,
                Demand::Constraint(at) => {
                    let constraint = &self.table.strong[at];
                    nodes[constraint.node as usize].op =
                        self.table.nodes[constraint.node as usize].op;
                    constraint.expression
                }
            };
            nodes[self.table.roots[expression] as usize].required = true;
        }
        nodes
    }

    /// Whether these demands are proven to conflict.
    fn conflicts(&mut self, chosen: &[usize]) -> bool {
        let Some(budget) = self.budget.checked_sub(self.table.nodes.len() as u64) else {
            self.budget = 0;
            return false;
        };
        let (nodes, allowed) = (self.relaxed(chosen), TRY_BUDGET.min(budget));
        let mut left = allowed;
        let found = with_solver(&nodes, &[], allowed, |solver| {
            let found = solver.satisfy(&[]);
            left = solver.budget();
            found.map(|()| values(solver, &nodes))
        });
        self.budget = budget - (allowed - left);
        if let Ok(values) = &found {
            let is_broken =
                |&at: &usize| !chosen.contains(&at) && self.may_break(self.demands[at], values);
            self.broken.push((0..self.demands.len()).filter(is_broken).collect());
        }
        found == Err(Failure::Unsatisfiable)
    }

    fn may_break(&self, demand: Demand, values: &[Option<Number>]) -> bool {
        let (expression, holds) = match demand {
            Demand::Value(expression) => (expression, true),
            Demand::Constraint(at) => {
                let constraint = &self.table.strong[at];
                let node = self.table.nodes[constraint.node as usize];
                (
                    constraint.expression,
                    node.apply(node.operands.map(|at| values[at as usize])).is_some(),
                )
            }
        };
        !holds || values[self.table.roots[expression] as usize].is_none()
    }

    /// A conflict from which no demand can be dropped, as far as the budget shows.
    fn irreducible(&mut self) -> Vec<usize> {
        let mut conflict: Vec<usize> = (0..self.demands.len()).collect();
        // Large runs go first, so that a small conflict among many demands takes few tries.
        let mut run = conflict.len().div_ceil(2).max(1);
        loop {
            let mut end = conflict.len();
            while end > 0 && self.budget > 0 {
                let start = end.saturating_sub(run);
                let rest = [&conflict[..start], &conflict[end..]].concat();
                if self.conflicts(&rest) {
                    conflict = rest;
                }
                end = start;
            }
            if run == 1 {
                return conflict;
            }
            run = run.div_ceil(2);
        }
    }

    /// Completes `chosen` to a conflict with at most `room` more demands.
    fn complete(&mut self, chosen: &mut Vec<usize>, room: usize) -> bool {
        self.budget = self.budget.saturating_sub(self.broken.len() as u64 + 1);
        let missed = |search: &Self| {
            let unhit =
                search.broken.iter().filter(|broken| !broken.iter().any(|at| chosen.contains(at)));
            unhit.min_by_key(|broken| broken.len()).cloned()
        };
        let choices = match missed(self) {
            None if self.conflicts(chosen) => return true,
            None => missed(self),
            choices => choices,
        };
        for at in choices.into_iter().flatten().filter(|_| room > 0) {
            chosen.push(at);
            if self.budget > 0 && self.complete(chosen, room - 1) {
                return true;
            }
            chosen.pop();
        }
        false
    }

    fn smallest(&mut self) -> Vec<usize> {
        let mut conflict = self.irreducible();
        let mut smaller = Vec::new();
        if (1..conflict.len().min(MOST_SHOWN)).any(|size| self.complete(&mut smaller, size)) {
            conflict = smaller;
        }
        conflict.order();
        conflict
    }
}

/// The error for a section that has no solution.
pub(super) fn explain(
    design: &Design,
    section: &Linkages,
    table: &Table,
    sources: &Sources,
) -> Diagnostic {
    let mut is_written = vec![false; table.nodes.len()];
    table.strong.iter().for_each(|constraint| is_written[constraint.node as usize] = true);
    let may_fail = |at: usize| match table.nodes[at] {
        Node { op: Op::Require(_), .. } => !is_written[at],
        Node { op: Op::FloorDiv | Op::Rem | Op::Modulo, .. } => true,
        Node { op: Op::Constant(_) | Op::First | Op::Select, .. } => false,
        node => node.real,
    };
    let fallible = (0..table.roots.len()).filter(|&at| table.extents[at].clone().any(may_fail));
    let demands = (0..table.strong.len())
        .map(Demand::Constraint)
        .chain(fallible.map(Demand::Value))
        .collect();
    let mut search = Search { table, demands, budget: TOTAL_BUDGET, broken: Vec::new() };
    let conflict: Vec<Demand> =
        search.smallest().into_iter().map(|at| search.demands[at]).collect();

    let (mut places, mut names): (Vec<(Span, String)>, Vec<String>) = Default::default();
    let (mut is_exact, mut may_lack_value) = (false, false);
    for &demand in conflict.iter().take(MOST_SHOWN) {
        let (at, place) = match demand {
            Demand::Value(at) => {
                (at, (section.expressions[at].formula.span(), "must have a value".to_owned()))
            }
            Demand::Constraint(at) => {
                let constraint = &table.strong[at];
                let op = table.nodes[constraint.node as usize].op;
                is_exact |= op == Op::Require(Relation::Equal);
                (
                    constraint.expression,
                    (constraint.span, label(op, table.nodes[constraint.right as usize].op)),
                )
            }
        };
        may_lack_value |= table.extents[at].clone().any(may_fail);
        let linkage = &section.expressions[at];
        let name = linkage
            .signal
            .map_or_else(|| sources.text(linkage.formula.span()).to_owned(), |id| design.path(id));
        if !names.contains(&name) {
            names.push(name);
        }
        places.push(place);
    }
    let together = if names.len() > 1 { " together" } else { "" };
    let message = format!("no configuration meets the constraints of {}{together}", listed(&names));
    let mut help = String::from(if places.len() > 1 { "loosen one of these" } else { "loosen it" });
    if is_exact {
        help += ", or ask for the nearest value with `:~` in place of `:=`";
    }
    // In a larger conflict this is seldom the cause, and only distracts.
    if may_lack_value
        && (conflict.len() <= 2 || conflict.iter().any(|demand| matches!(demand, Demand::Value(_))))
    {
        help += "; a division by zero, a NaN or an index outside its list is no solution either";
    }
    let (span, label) = places.pop().unwrap_or((section.span, String::new()));
    let error = Diagnostic::new(Code::Unsatisfiable, span, message).label(label).help(help);
    places.into_iter().fold(error, |error, (span, label)| error.also(span, label))
}

fn label(constraint: Op, right: Op) -> String {
    let relation = match constraint {
        Op::Require(Relation::Less) => "below",
        Op::Require(Relation::AtMost) => "at most",
        Op::Require(Relation::Greater) => "above",
        Op::Require(Relation::AtLeast) => "at least",
        _ => "exactly",
    };
    match right {
        Op::Constant(value) => format!("{relation} {value}"),
        _ => format!("{relation} this"),
    }
}
