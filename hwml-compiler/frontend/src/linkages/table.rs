//! Turns a section's expressions into the table of nodes that the solver works on.

use hwml_model::design::{Design, Formula, Linkage, Linkages, Reference};
use hwml_model::diagnostic::{Code, Diagnostic};
use hwml_model::ids::IdVec;
use hwml_model::sorting::Sorting;
use hwml_model::source::Span;
use hwml_model::syntax::{BinaryOp, ExprId, ExprKind, Term};
use hwml_rt::linkage::{Goal, Node, Number, Op};

use super::operations::{Item, Nodes};
use crate::constants::{Constants, Known};

/// The most variables in a section. The search recurses once for each.
const MOST_VARIABLES: usize = 1_000;
/// The most operations in a section.
const MOST_NODES: usize = 200_000;

/// A constraint as it is written.
pub(super) struct Constraint {
    /// The position of the expression that it is in.
    pub expression: usize,
    /// The operator and the right side.
    pub span: Span,
    /// A strong one's own node; a weak one's left side.
    pub node: u32,
    /// The node of the right side.
    pub right: u32,
}

/// One section as a problem.
pub(super) struct Table {
    pub nodes: Vec<Node>,
    /// The node of each expression.
    pub roots: Vec<u32>,
    /// The nodes that each expression adds.
    pub extents: Vec<std::ops::Range<usize>>,
    /// The fewest references from each expression to a variable, if it depends on one.
    pub distances: Vec<Option<usize>>,
    pub strong: Vec<Constraint>,
    /// The most important first.
    pub weak: Vec<Constraint>,
}

struct Builder<'a> {
    design: &'a Design,
    section: &'a Linkages,
    constants: &'a Constants,
    nodes: Nodes,
    items: Vec<Item>,
    distances: Vec<Option<usize>>,
    strong: Vec<Constraint>,
    weak: Vec<(Option<usize>, Constraint)>,
}

impl Table {
    /// Builds the expressions in `order`. With no errors it failed on something already reported.
    pub fn new(
        design: &Design,
        section: &Linkages,
        constants: &Constants,
        order: &[usize],
    ) -> Result<Self, Vec<Diagnostic>> {
        let count = section.expressions.len();
        let variables = |linkage: &Linkage| {
            linkage.terms.iter().filter(|(_, term)| *term == Term::Variable).count()
        };
        let mut first_variables = vec![0];
        for linkage in &section.expressions {
            first_variables.push(first_variables[first_variables.len() - 1] + variables(linkage));
        }
        let too_large = |what: String| {
            let message = format!("these linkages have more than {what}");
            vec![
                Diagnostic::new(Code::Limit, section.span, message)
                    .help("give the parts that share no variable modules of their own"),
            ]
        };
        if first_variables[count] > MOST_VARIABLES {
            return Err(too_large(format!("{MOST_VARIABLES} variables")));
        }
        let mut builder = Builder {
            design,
            section,
            constants,
            nodes: Nodes::new(first_variables[count], MOST_NODES),
            items: vec![Item::Broken; count],
            distances: vec![None; count],
            strong: Vec::new(),
            weak: Vec::new(),
        };
        let mut extents = vec![0..0; count];
        for &at in order {
            let first = builder.nodes.table.len();
            builder.expression(at, first_variables[at] as u32);
            extents[at] = first..builder.nodes.table.len();
        }
        let Builder { mut nodes, items, distances, mut strong, mut weak, .. } = builder;
        if nodes.is_full() {
            return Err(too_large(format!("{MOST_NODES} operations")));
        }
        let root = |(item, linkage): (&Item, &Linkage)| nodes.number(item, linkage.formula.span());
        let roots: Vec<Option<u32>> = items.iter().zip(&section.expressions).map(root).collect();
        let roots: Vec<u32> = roots.into_iter().collect::<Option<_>>().ok_or(nodes.errors)?;

        strong.order_by_key(|constraint| (constraint.expression, constraint.span));
        weak.order_by_key(|(distance, constraint)| {
            let is_request = section.expressions[constraint.expression].signal.is_none();
            let rank =
                if is_request { (1, constraint.expression) } else { (0, distance.unwrap_or(0)) };
            (std::cmp::Reverse(rank), constraint.expression, constraint.span)
        });
        let weak: Vec<Constraint> = weak.into_iter().map(|(_, constraint)| constraint).collect();
        for node in
            weak.iter().flat_map(|goal| [goal.node, goal.right]).chain(roots.iter().copied())
        {
            nodes.table[node as usize].required = true;
        }
        Ok(Self { nodes: nodes.table, roots, extents, distances, strong, weak })
    }

    pub fn goals(&self) -> Vec<Goal> {
        self.weak.iter().map(|weak| Goal { value: weak.node, target: weak.right }).collect()
    }
}

impl Builder<'_> {
    fn expression(&mut self, at: usize, mut next_variable: u32) {
        let Linkage { formula, terms, .. } = &self.section.expressions[at];
        let branches = branches(formula);
        let (mut items, mut distances): (IdVec<ExprId, Item>, IdVec<ExprId, Option<usize>>) =
            Default::default();
        let mut terms = terms.iter().peekable();
        for (id, node) in formula.nodes.entries() {
            let mut distance = node.kind.operands().filter_map(|operand| distances[operand]).min();
            let term = terms.next_if(|(term_id, _)| *term_id == id).map(|&(_, term)| term);
            let item = match (term, &node.kind) {
                _ if self.nodes.is_full() => Item::Broken,
                (Some(Term::Variable), _) => {
                    (distance, next_variable) = (Some(0), next_variable + 1);
                    Item::Number(next_variable - 1)
                }
                (Some(term), &ExprKind::Binary(_, a, b)) => {
                    let sides = [a, b]
                        .map(|side| self.nodes.number(&items[side], formula.nodes[side].span));
                    let span = node.mark.to(formula.nodes[b].span);
                    match (sides, term) {
                        ([Some(a), Some(right)], Term::Strong(relation)) => {
                            let node = self.nodes.add(Op::Require(relation), a, right);
                            self.strong.push(Constraint { expression: at, span, node, right });
                            Item::Number(node)
                        }
                        ([Some(a), Some(b)], _) => {
                            let [node, right] = self.where_evaluated(id, &branches, &items, [a, b]);
                            self.weak
                                .push((distance, Constraint { expression: at, span, node, right }));
                            Item::Number(self.nodes.add(Op::First, a, b))
                        }
                        _ => Item::Broken,
                    }
                }
                (_, &ExprKind::Reference(reference)) => {
                    match reference.signal().and_then(|id| self.section.position(id)) {
                        Some(read) => {
                            distance = self.distances[read].map(|distance| distance + 1);
                            self.items[read].clone()
                        }
                        None => self.constant(reference, node.span),
                    }
                }
                _ => self.nodes.operation(formula, id, &items).unwrap_or(Item::Broken),
            };
            items.push(item);
            distances.push(distance);
        }
        self.items[at] = items.into_last().unwrap_or(Item::Broken);
        self.distances[at] = distances.into_last().flatten();
    }

    /// The sides of a weak constraint, made equal wherever its branch is not taken.
    fn where_evaluated(
        &mut self,
        mut id: ExprId,
        branches: &IdVec<ExprId, Option<Branch>>,
        items: &IdVec<ExprId, Item>,
        mut sides: [u32; 2],
    ) -> [u32; 2] {
        while let Some(branch) = branches[id].filter(|_| !self.nodes.is_full()) {
            let Item::Number(condition) = items[branch.condition] else {
                break;
            };
            let zero = self.nodes.constant(Number::Int(0));
            sides = sides.map(|side| {
                let (then, otherwise) =
                    if branch.is_taken_when { (side, zero) } else { (zero, side) };
                self.nodes.select(condition, then, otherwise)
            });
            id = branch.condition;
        }
        sides
    }

    /// What a reference to outside the section's expressions stands for.
    fn constant(&mut self, reference: Reference, span: Span) -> Item {
        let (id, known) = match reference {
            Reference::Constant(value) => {
                return Item::Number(self.nodes.constant(Number::Real(value)));
            }
            Reference::Signal(id) => (id, self.constants.of_signal(id)),
            Reference::Prev(_) | Reference::Dt | Reference::Time | Reference::Tick => {
                return Item::Broken;
            }
        };
        let mut number = |known: &Known| match *known {
            Known::Int(value) => Some(self.nodes.constant(Number::Int(value))),
            Known::Real(value) if !value.is_nan() => Some(self.nodes.constant(Number::Real(value))),
            _ => None,
        };
        let item = match known {
            Known::Broken => Some(Item::Broken),
            Known::Array(items) => items.iter().map(number).collect::<Option<_>>().map(Item::List),
            known => number(known).map(Item::Number),
        };
        item.unwrap_or_else(|| {
            let path = self.design.path(id);
            let (code, message, help) = if *known == Known::Varies {
                let help = "a linkage reads only parameters and constants; the option `requests` lets the application constrain it at run time";
                (Code::Schema, format!("`{path}` is no constant, so a linkage cannot read it"), help)
            } else {
                let help = "a linkage reads numbers and lists of numbers that need no unit conversion";
                (Code::TypeMismatch, format!("`{path}` is not a number that a linkage can read"), help)
            };
            self.nodes.errors.push(Diagnostic::new(code, span, message).help(help));
            Item::Broken
        })
    }
}

/// An arm of a `?:`, or the right side of `&&` or `||`.
#[derive(Clone, Copy)]
struct Branch {
    condition: ExprId,
    is_taken_when: bool,
}

/// The innermost branch around each node.
fn branches(formula: &Formula) -> IdVec<ExprId, Option<Branch>> {
    let mut around = formula.nodes.parallel(None);
    for (id, node) in formula.nodes.entries().rev() {
        node.kind.operands().for_each(|operand| around[operand] = around[id]);
        let mut enter = |arm: ExprId, condition, is_taken_when| {
            around[arm] = Some(Branch { condition, is_taken_when })
        };
        match node.kind {
            ExprKind::Conditional(condition, then, otherwise) => {
                enter(then, condition, true);
                enter(otherwise, condition, false);
            }
            ExprKind::Binary(op @ (BinaryOp::And | BinaryOp::Or), left, right) => {
                enter(right, left, op == BinaryOp::And)
            }
            _ => {}
        }
    }
    around
}
