//! Runs the search on one section, and gathers what the caller asked for.

use hwml_model::design::{Definition, Design, Linkages};
use hwml_model::diagnostic::{Code, Diagnostic, Diagnostics};
use hwml_model::ids::ids_in;
use hwml_model::options::Ties;
use hwml_model::program::{Live, Miss, Solved, SolvedValue};
use hwml_model::sorting::Sorting;
use hwml_model::source::{Sources, Span};
use hwml_model::syntax::{Literal, LiteralKind};
use hwml_rt::linkage::{BUDGET, Failure, Node, Number, Op, Problem, Solver};
use rustc_hash::FxHashMap;

use super::search::{values, with_solver};
use super::table::Table;
use super::{conflict, dependencies};
use crate::constants::Constants;

/// The most configurations that are listed.
const MOST_LISTED: u128 = 100_000;

type Outcome = Result<Vec<Option<Number>>, Diagnostic>;

/// The solving of a model's sections.
pub(super) struct Solving<'a> {
    ties: Ties,
    sources: &'a Sources,
    /// By the section's place and its constants: instances that are alike are solved once.
    outcomes: FxHashMap<(Span, Vec<(bool, u64)>), Outcome>,
    /// The places of the sections that failed. Further instances need not cost another search.
    failed: FxHashMap<Span, usize>,
}

impl<'a> Solving<'a> {
    /// How many different instances of one section may fail before the rest are skipped.
    const MOST_FAILURES: usize = 2;

    pub fn new(ties: Ties, sources: &'a Sources) -> Self {
        Self { ties, sources, outcomes: FxHashMap::default(), failed: FxHashMap::default() }
    }

    /// Solves a section, or reports why not.
    pub fn section(
        &mut self,
        design: &Design,
        section: &Linkages,
        constants: &Constants,
        is_live: bool,
        diagnostics: &mut Diagnostics,
    ) -> Option<Solved> {
        let table = dependencies::order(design, section)
            .and_then(|order| Table::new(design, section, constants, &order));
        let solved = table.and_then(|table| {
            let values = self.best(design, section, &table)?;
            let mut solved = self.gather(design, section, &table, &values);
            let more = self
                .add_ties(&table, &mut solved)
                .and_then(|()| is_live.then(|| live(&table)).transpose());
            solved.live = more.map_err(|_| vec![too_many(section.span)])?;
            Ok(solved)
        });
        let instance = &design.scopes[section.scope].instance;
        solved
            .map_err(|errors| {
                errors.into_iter().for_each(|error| diagnostics.push_in(instance, error))
            })
            .ok()
    }

    fn best(
        &mut self,
        design: &Design,
        section: &Linkages,
        table: &Table,
    ) -> Result<Vec<Option<Number>>, Vec<Diagnostic>> {
        let constant = |node: &Node| match node.op {
            Op::Constant(Number::Int(value)) => Some((false, value as u64)),
            Op::Constant(Number::Real(value)) => Some((true, value.to_bits())),
            _ => None,
        };
        // A requirement makes an instance unlike the others.
        let last = section.expressions.last().filter(|last| last.signal.is_none());
        let place = last.map_or(section.span, |requirement| requirement.formula.span());
        let sizes = table.extents.iter().map(|extent| (false, extent.len() as u64));
        let key = (place, table.nodes.iter().filter_map(constant).chain(sizes).collect());
        if let Some(known) = self.outcomes.get(&key) {
            return known.clone().map_err(|error| vec![error]);
        }
        let failures = self.failed.entry(place).or_default();
        if *failures >= Self::MOST_FAILURES {
            return Err(Vec::new());
        }
        let found = with_solver(&table.nodes, &table.goals(), BUDGET, |solver| {
            solver.solve(&[]).map(|()| values(solver, &table.nodes))
        });
        let outcome = found.map_err(|failure| match failure {
            Failure::Unsatisfiable => conflict::explain(design, section, table, self.sources),
            Failure::Limit => out_of_budget(section.span),
            Failure::Unconfirmed => {
                let message = "the search found a configuration that plain evaluation rejects";
                Diagnostic::new(Code::Limit, section.span, message)
                    .help("this is a fault in hwml; please report it with these linkages")
            }
        });
        *failures += usize::from(outcome.is_err());
        self.outcomes.insert(key, outcome.clone());
        outcome.map_err(|error| vec![error])
    }

    fn gather(
        &self,
        design: &Design,
        section: &Linkages,
        table: &Table,
        values: &[Option<Number>],
    ) -> Solved {
        let named = ids_in(section.signals.clone()).filter_map(|signal| {
            let (value, node) = match (section.position(signal), &design.signals[signal].definition)
            {
                (Some(at), _) => (
                    values[table.roots[at] as usize]?,
                    table.distances[at].map(|_| table.roots[at]),
                ),
                (None, &Definition::Literal(Literal { kind: LiteralKind::Int(value), .. })) => {
                    (Number::Int(value), None)
                }
                (None, &Definition::Literal(Literal { kind: LiteralKind::Float(value), .. })) => {
                    (Number::Real(value), None)
                }
                _ => return None,
            };
            Some(SolvedValue { signal, value, node, holder: None })
        });
        let misses = table.weak.iter().filter_map(|weak| {
            let (value, target) = (values[weak.node as usize]?, values[weak.right as usize]?);
            let linkage = &section.expressions[weak.expression];
            let text = self.sources.text(linkage.formula.span()).to_owned();
            (!value.meets(target)).then_some(Miss { signal: linkage.signal, text, value, target })
        });
        Solved {
            values: named.collect(),
            misses: misses.collect(),
            solutions: None,
            configurations: Vec::new(),
            live: None,
        }
    }

    fn add_ties(&self, table: &Table, solved: &mut Solved) -> Result<(), Failure> {
        let goals = table.goals();
        if self.ties >= Ties::Count {
            solved.solutions =
                Some(with_solver(&table.nodes, &goals, BUDGET, |solver| solver.count(&[]))?);
        }
        if self.ties < Ties::List {
            return Ok(());
        } else if solved.solutions > Some(MOST_LISTED) {
            return Err(Failure::Limit);
        }
        let variables = Problem { nodes: &table.nodes, goals: &goals }.variables() as u32;
        let mut rows: Vec<(Vec<_>, Vec<Number>)> = Vec::new();
        let mut keep = |solver: &Solver<'_>| {
            let rank = |node: u32| {
                solver
                    .value(node)
                    .map(Number::to_i64)
                    .map(|value| (value.unsigned_abs(), value < 0))
            };
            let row = solved.values.iter().filter_map(|value| solver.value(value.node?));
            rows.push(((0..variables).filter_map(rank).collect(), row.collect()));
        };
        with_solver(&table.nodes, &goals, BUDGET, |solver| solver.list(&[], &mut keep))?;
        rows.order_by(|a, b| a.0.cmp(&b.0));
        solved.configurations = rows.into_iter().map(|(_, row)| row).collect();
        Ok(())
    }
}

fn live(table: &Table) -> Result<Live, Failure> {
    let goals = table.goals();
    let (stack, limits) = with_solver(&table.nodes, &goals, BUDGET, |solver| {
        let stack = solver.stack_needed()?;
        Ok((stack, (0..table.nodes.len() as u32).map(|node| solver.limits(node)).collect()))
    })?;
    Ok(Live { nodes: table.nodes.clone(), goals, stack, limits })
}

fn out_of_budget(span: Span) -> Diagnostic {
    let message =
        format!("the search for the best configuration was not finished after {BUDGET} steps");
    Diagnostic::new(Code::Limit, span, message).help("give every `:int` the limits of its register, and replace `:~` by `:=` or by a tolerance where you can")
}

fn too_many(span: Span) -> Diagnostic {
    let message = "too many configurations tie for best to count them or to list them";
    Diagnostic::new(Code::Limit, span, message)
        .help(format!("narrow them down with `--require`; `--all` lists at most {MOST_LISTED}"))
}
