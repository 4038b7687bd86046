//! Rewrites the language's operators and functions in the few operations that the solver knows.

use hwml_model::design::Formula;
use hwml_model::diagnostic::{Code, Diagnostic};
use hwml_model::ids::IdVec;
use hwml_model::source::Span;
use hwml_model::syntax::{BinaryOp, ExprId, ExprKind, Function, UnaryOp};
use hwml_rt::interval::Function as Call;
use hwml_rt::linkage::{Node, Number, Op, Relation, Rounding};

/// What a part of an expression comes to.
#[derive(Clone)]
pub(super) enum Item {
    Number(u32),
    List(Vec<u32>),
    /// An error has been reported for it.
    Broken,
}

/// A table being built.
pub(super) struct Nodes {
    pub table: Vec<Node>,
    pub errors: Vec<Diagnostic>,
    most: usize,
}

impl Nodes {
    pub fn new(variables: usize, most: usize) -> Self {
        let variable = Node { op: Op::Variable, operands: [0; 3], real: false, required: false };
        Self { table: vec![variable; variables], errors: Vec::new(), most }
    }

    pub fn is_full(&self) -> bool {
        self.table.len() > self.most
    }

    fn is_real(&self, node: u32) -> bool {
        self.table[node as usize].real
    }

    fn value(&self, node: u32) -> Option<Number> {
        match self.table[node as usize].op {
            Op::Constant(value) => Some(value),
            _ => None,
        }
    }

    pub fn constant(&mut self, value: Number) -> u32 {
        let real = matches!(value, Number::Real(_));
        let mut node = Node { op: Op::Constant(value), operands: [0; 3], real, required: false };
        node.op = Op::Constant(node.apply([None; 3]).unwrap_or(value));
        self.table.push(node);
        self.table.len() as u32 - 1
    }

    fn int(&mut self, value: i64) -> u32 {
        self.constant(Number::Int(value))
    }

    /// Adds a node, or its value if that is known. A constraint stays, so that it can be named.
    fn push(&mut self, op: Op, operands: [u32; 3], real: bool) -> u32 {
        let node = Node { op, operands, real, required: false };
        match node.apply(operands.map(|operand| self.value(operand))) {
            Some(value) if !matches!(op, Op::Require(_)) => self.constant(value),
            _ => {
                self.table.push(node);
                self.table.len() as u32 - 1
            }
        }
    }

    /// An operation on one node, given twice, or on two.
    pub fn add(&mut self, op: Op, a: u32, b: u32) -> u32 {
        let real = match op {
            Op::Require(_) | Op::First => self.is_real(a),
            Op::Less | Op::Equal | Op::ToInt(_) => false,
            Op::Div | Op::Call(_) | Op::Hypot | Op::Atan2 => true,
            Op::Pow => self.is_real(a) || !matches!(self.value(b), Some(Number::Int(0..))),
            _ => self.is_real(a) || self.is_real(b),
        };
        self.push(op, [a, b, b], real)
    }

    fn not(&mut self, a: u32) -> u32 {
        let zero = self.int(0);
        self.add(Op::Equal, a, zero)
    }

    fn truth(&mut self, a: u32) -> u32 {
        if matches!(self.table[a as usize].op, Op::Less | Op::Equal) {
            return a;
        }
        let is_zero = self.not(a);
        self.not(is_zero)
    }

    pub fn select(&mut self, condition: u32, then: u32, otherwise: u32) -> u32 {
        let operands = [self.truth(condition), then, otherwise];
        self.push(Op::Select, operands, self.is_real(then) || self.is_real(otherwise))
    }

    fn mismatch<T>(&mut self, span: Span, message: impl Into<String>, help: &str) -> Option<T> {
        self.errors.push(Diagnostic::new(Code::TypeMismatch, span, message).help(help));
        None
    }

    /// The node of an item that must be a number.
    pub fn number(&mut self, item: &Item, span: Span) -> Option<u32> {
        match item {
            Item::Number(node) => Some(*node),
            Item::List(_) => self.mismatch(
                span,
                "this is a list, where a number is needed",
                "pick one: `list[index]`",
            ),
            Item::Broken => None,
        }
    }

    /// The node `id` of `formula`, whose earlier nodes came to `items`.
    pub fn operation(
        &mut self,
        formula: &Formula,
        id: ExprId,
        items: &IdVec<ExprId, Item>,
    ) -> Option<Item> {
        let node = &formula.nodes[id];
        if let ExprKind::Index(list, index) = node.kind {
            let index = self.number(&items[index], formula.nodes[index].span)?;
            return match &items[list] {
                Item::List(_) if self.is_real(index) => self.mismatch(
                    node.mark,
                    "an index must be an `int`",
                    "round it with `floor` or `round`",
                ),
                Item::List(list) => Some(Item::Number(self.pick(list, index))),
                Item::Number(_) => {
                    self.mismatch(node.mark, "only a list has an index", "remove the index")
                }
                Item::Broken => None,
            };
        }
        let number = |operand: ExprId| self.number(&items[operand], formula.nodes[operand].span);
        let operands: Vec<Option<u32>> = node.kind.operands().map(number).collect();
        let operands: Vec<u32> = operands.into_iter().collect::<Option<_>>()?;
        let is_bitwise = match node.kind {
            ExprKind::Unary(op, _) => op == UnaryOp::BitNot,
            ExprKind::Binary(op, ..) => op.is_bitwise(),
            _ => false,
        };
        if is_bitwise && operands.iter().any(|&operand| self.is_real(operand)) {
            let help =
                "round with `floor` or `round`, divide with `//`, and write `1 << n` for `2 ** n`";
            return self.mismatch(
                node.mark,
                "a bit operator takes `int`s, but is given a `float`",
                help,
            );
        }
        Some(Item::Number(match (&node.kind, &operands[..]) {
            (&ExprKind::Int(value), _) => self.int(value),
            (&ExprKind::Bits(bits), _) => self.int(bits as i64),
            (&ExprKind::Bool(value), _) => self.int(value.into()),
            (&ExprKind::Float(value), _) => self.constant(Number::Real(value)),
            (ExprKind::Unary(UnaryOp::Neg, _), &[a]) => self.add(Op::Neg, a, a),
            (ExprKind::Unary(UnaryOp::Not, _), &[a]) => self.not(a),
            (ExprKind::Unary(UnaryOp::BitNot, _), &[a]) => {
                let ones = self.int(-1);
                self.add(Op::Sub, ones, a)
            }
            (&ExprKind::Binary(op, ..), &[a, b]) => self.binary(op, a, b),
            (ExprKind::Conditional(..), &[condition, then, otherwise]) => {
                self.select(condition, then, otherwise)
            }
            (&ExprKind::Call(function, _), _) => self.call(function, &operands).or_else(|| {
                let message = format!("a linkage cannot call `{}`", function.name());
                self.mismatch(
                    node.mark,
                    message,
                    "write the arithmetic out, or use it in a formula that reads the solved value",
                )
            })?,
            (ExprKind::Array(_), _) => return Some(Item::List(operands)),
            (ExprKind::Broken, _) => return None,
            _ => {
                return self.mismatch(
                    node.span,
                    "this is not a number",
                    "a linkage has only numbers and lists of numbers",
                );
            }
        }))
    }

    fn binary(&mut self, op: BinaryOp, a: u32, b: u32) -> u32 {
        let (op, a, b, is_negated) = match op {
            BinaryOp::And | BinaryOp::Or => {
                let (b, settled) = (self.truth(b), self.int((op == BinaryOp::Or).into()));
                return if op == BinaryOp::And {
                    self.select(a, b, settled)
                } else {
                    self.select(a, settled, b)
                };
            }
            BinaryOp::FloorDiv if self.is_real(a) || self.is_real(b) => {
                let quotient = self.add(Op::Div, a, b);
                (Op::ToInt(Rounding::Floor), quotient, quotient, false)
            }
            BinaryOp::Comma => (Op::First, b, a, false),
            BinaryOp::Lt | BinaryOp::Ge => (Op::Less, a, b, op == BinaryOp::Ge),
            BinaryOp::Gt | BinaryOp::Le => (Op::Less, b, a, op == BinaryOp::Le),
            BinaryOp::Eq | BinaryOp::Ne => (Op::Equal, a, b, op == BinaryOp::Ne),
            BinaryOp::Pow => (Op::Pow, a, b, false),
            BinaryOp::Mul | BinaryOp::Product => (Op::Mul, a, b, false),
            BinaryOp::Add => (Op::Add, a, b, false),
            BinaryOp::Sub => (Op::Sub, a, b, false),
            BinaryOp::FloorDiv => (Op::FloorDiv, a, b, false),
            BinaryOp::Div => (Op::Div, a, b, false),
            BinaryOp::Modulo => (Op::Modulo, a, b, false),
            BinaryOp::Rem => (Op::Rem, a, b, false),
            BinaryOp::Shl => (Op::ShiftLeft, a, b, false),
            BinaryOp::Shr => (Op::ShiftRight, a, b, false),
            BinaryOp::BitAnd => (Op::And, a, b, false),
            BinaryOp::BitXor => (Op::Xor, a, b, false),
            BinaryOp::BitOr => (Op::Or, a, b, false),
        };
        let node = self.add(op, a, b);
        if is_negated { self.not(node) } else { node }
    }

    /// An index outside the list gives no value.
    fn pick(&mut self, list: &[u32], index: u32) -> u32 {
        let (zero, length) = (self.int(0), self.int(list.len() as i64));
        let index = self.add(Op::Require(Relation::AtLeast), index, zero);
        let index = self.add(Op::Require(Relation::Less), index, length);
        let mut picked = list.last().copied().unwrap_or(zero);
        for (at, &item) in list.iter().enumerate().rev().skip(1) {
            let position = self.int(at as i64);
            let is_here = self.add(Op::Equal, index, position);
            picked = self.select(is_here, item, picked);
        }
        self.add(Op::First, picked, index)
    }

    fn call(&mut self, function: Function, arguments: &[u32]) -> Option<u32> {
        let (&a, rest) = arguments.split_first()?;
        let b = *arguments.last()?;
        let op = match function {
            Function::Min => return Some(rest.iter().fold(a, |a, &b| self.add(Op::Min, a, b))),
            Function::Max => return Some(rest.iter().fold(a, |a, &b| self.add(Op::Max, a, b))),
            Function::Clamp => {
                let raised = self.add(Op::Max, a, *rest.first()?);
                return Some(self.add(Op::Min, raised, b));
            }
            Function::Sign => {
                let zero = self.int(0);
                let (above, below) = (self.add(Op::Less, zero, a), self.add(Op::Less, a, zero));
                return Some(self.push(Op::Sub, [above, below, below], self.is_real(a)));
            }
            Function::Float => return Some(self.push(Op::First, [a; 3], true)),
            Function::Pow => return Some(self.push(Op::Pow, [a, b, b], true)),
            Function::Raw => return Some(a),
            Function::Floor
            | Function::Ceil
            | Function::Round
            | Function::Trunc
            | Function::Int
                if !self.is_real(a) =>
            {
                return Some(a);
            }
            Function::Floor => Op::ToInt(Rounding::Floor),
            Function::Ceil => Op::ToInt(Rounding::Ceil),
            Function::Round => Op::ToInt(Rounding::Round),
            Function::Trunc | Function::Int => Op::ToInt(Rounding::Trunc),
            Function::Abs => Op::Abs,
            Function::Hypot => Op::Hypot,
            Function::Atan2 => Op::Atan2,
            Function::Sqrt => Op::Call(Call::Sqrt),
            Function::Exp => Op::Call(Call::Exp),
            Function::Log => Op::Call(Call::Log),
            Function::Log2 => Op::Call(Call::Log2),
            Function::Log10 => Op::Call(Call::Log10),
            Function::Sin => Op::Call(Call::Sin),
            Function::Cos => Op::Call(Call::Cos),
            Function::Tan => Op::Call(Call::Tan),
            Function::Asin => Op::Call(Call::Asin),
            Function::Acos => Op::Call(Call::Acos),
            Function::Atan => Op::Call(Call::Atan),
            Function::Sinh => Op::Call(Call::Sinh),
            Function::Cosh => Op::Call(Call::Cosh),
            Function::Tanh => Op::Call(Call::Tanh),
            // The solver cannot work the others backwards, and the caller reports them.
            _ => return None,
        };
        Some(self.add(op, a, b))
    }
}
