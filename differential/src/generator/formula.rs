//! Random well-typed formulas.

use std::fmt;

use fastrand::Rng;

/// A scalar type.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs)]
pub enum Type {
    Bool,
    Int,
    Float,
    Text,
}

/// A formula. Signals are numbered, and called `s0`, `s1` and so on.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub enum Formula {
    Bool(bool),
    Int(i64),
    Float(f64),
    Text(&'static str),
    Signal(usize),
    Prev(usize),
    /// `dt`, `time`, `tick` or the parameter `gain`.
    Named(&'static str),
    Unary(&'static str, Box<Formula>),
    Binary(&'static str, Box<[Formula; 2]>),
    /// Two comparisons that share their middle operand, as in `a < b <= c`.
    Chain([&'static str; 2], Box<[Formula; 3]>),
    Conditional(Box<[Formula; 3]>),
    Call(&'static str, Vec<Formula>),
    /// An array literal, and an index into it.
    Pick(Vec<Formula>, Box<Formula>),
    /// `interp` in [`XS`] and [`YS`].
    Interp(Box<Formula>),
}

/// The strings that models and inputs use.
pub const WORDS: &[&str] = &["", "idle", "run", "exactly thirty-two bytes of text"];
/// The first table of every `interp`.
pub const XS: [f64; 4] = [-2.0, 0.0, 0.5, 10.0];
/// The second.
pub const YS: [f64; 4] = [3.0, -1.0, 0.25, 7.0];

const FLOATS: &[f64] = &[0.0, -0.0, 0.1, 0.5, 1.0, -1.0, 2.0, -3.25, 7.5, 1000.0];
const INTS: &[i64] = &[0, 1, -1, 2, 3, -7, 31, 64, 1000];
const TOTAL_FUNCTIONS: &[&str] = &["abs", "sign", "atan", "tanh", "sin", "cos", "float", "raw"];
const PARTIAL_FUNCTIONS: &[&str] =
    &["sqrt", "exp", "log", "log2", "log10", "tan", "asin", "acos", "sinh", "cosh"];

/// Makes formulas for one signal.
pub struct Maker<'a> {
    /// The source of chance.
    pub rng: &'a mut Rng,
    /// The type of every signal.
    pub types: &'a [Type],
    /// How many of them can be read in the same tick.
    pub earlier: usize,
    /// How often an operation that can fault is taken when it comes up.
    pub risk: f64,
}

impl Maker<'_> {
    fn one_of<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }

    /// A formula of exactly type `ty`.
    pub fn of(&mut self, ty: Type, depth: u32) -> Formula {
        if depth == 0 || self.rng.u8(..8) == 0 {
            return self.leaf(ty);
        }
        let (depth, is_risky) = (depth - 1, self.rng.f64() < self.risk);
        match (self.rng.u8(..12), ty) {
            (0 | 1, _) => Formula::Conditional(Box::new([
                self.any_number(depth),
                self.of(ty, depth),
                self.of(ty, depth),
            ])),
            (2, _) => {
                let index = match is_risky {
                    true => self.of(Type::Int, depth),
                    false => Formula::Binary(
                        "%%",
                        Box::new([self.of(Type::Int, depth), Formula::Int(3)]),
                    ),
                };
                Formula::Pick((0..3).map(|_| self.of(ty, depth / 2)).collect(), Box::new(index))
            }
            (3, _) if is_risky => {
                Formula::Binary(",", Box::new([self.any_number(depth), self.of(ty, depth)]))
            }
            (_, Type::Text) => self.leaf(ty),
            (_, Type::Bool) => self.bool(depth),
            (_, Type::Int) => self.int(depth, is_risky),
            (_, Type::Float) => self.float(depth, is_risky),
        }
    }

    fn any_number(&mut self, depth: u32) -> Formula {
        let ty = self.one_of(&[Type::Bool, Type::Bool, Type::Int, Type::Float, Type::Float]);
        self.of(ty, depth)
    }

    fn leaf(&mut self, ty: Type) -> Formula {
        let (choice, types) = (self.rng.u8(..10), self.types);
        let within = if choice < 5 { self.earlier } else { types.len() };
        match (
            choice,
            self.rng.choice((0..within).filter(|&signal| types[signal] == ty).collect::<Vec<_>>()),
            ty,
        ) {
            (0..5, Some(signal), _) => Formula::Signal(signal),
            (5 | 6, Some(signal), _) => Formula::Prev(signal),
            (7, _, Type::Float) => Formula::Named(self.one_of(&["dt", "time", "gain", "gain"])),
            (7, _, Type::Int) => Formula::Named("tick"),
            (.., Type::Bool) => Formula::Bool(self.rng.bool()),
            (.., Type::Int) => Formula::Int(self.one_of(INTS)),
            (.., Type::Float) => Formula::Float(self.one_of(FLOATS)),
            (.., Type::Text) => Formula::Text(self.one_of(WORDS)),
        }
    }

    fn binary(&mut self, symbols: &[&'static str], operands: [Formula; 2]) -> Formula {
        Formula::Binary(self.one_of(symbols), Box::new(operands))
    }

    /// A call whose first argument is of type `ty`, and whose others are no wider.
    fn call(&mut self, names: &[&'static str], ty: Type, count: usize, depth: u32) -> Formula {
        let mut arguments = vec![self.of(ty, depth)];
        arguments.extend(
            (1..count).map(|_| {
                if ty == Type::Float { self.any_number(depth) } else { self.of(ty, depth) }
            }),
        );
        Formula::Call(self.one_of(names), arguments)
    }

    fn bool(&mut self, depth: u32) -> Formula {
        let choice = self.rng.u8(..8);
        let operands = [(); 2].map(|()| {
            if choice == 1 { self.of(Type::Text, depth) } else { self.any_number(depth) }
        });
        match choice {
            0 => Formula::Unary("!", Box::new(self.any_number(depth))),
            1 => self.binary(&["==", "!="], operands),
            2..5 => self.binary(&["&&", "||"], operands),
            5 => {
                let ([a, b], symbols) = (operands, self.one_of(&[["<", "<="], [">", ">="]]));
                let symbols = [(); 2].map(|()| self.one_of(&symbols));
                Formula::Chain(symbols, Box::new([a, b, self.any_number(depth)]))
            }
            _ => self.binary(&["<", "<=", ">", ">=", "==", "!="], operands),
        }
    }

    fn int(&mut self, depth: u32, is_risky: bool) -> Formula {
        let other = self.one_of(&[Type::Int, Type::Int, Type::Bool]);
        let operands = [self.of(Type::Int, depth), self.of(other, depth)];
        let [first, _] = operands.clone();
        match self.rng.u8(..11) {
            0 => Formula::Unary(self.one_of(&["-", "~"]), Box::new(first)),
            1 => self.binary(&["&", "|", "^", "<<", ">>"], operands),
            2 => Formula::Binary(
                "**",
                Box::new([first, Formula::Int(self.one_of(&[0, 1, 2, 3, 70]))]),
            ),
            3 => self.call(&["abs", "sign", "round"], Type::Int, 1, depth),
            4 => self.call(&["min", "max", "deadband"], Type::Int, 2, depth),
            5 => self.call(&["min", "clamp", "lerp", "lowpass"], Type::Int, 3, depth),
            6 => self.call(&["floor", "ceil", "round", "trunc", "int"], Type::Float, 1, depth),
            7 if is_risky => self.binary(&["//", "%", "%%"], operands),
            8 if is_risky => Formula::Binary(
                "//",
                Box::new([self.any_number(depth), self.of(Type::Float, depth)]),
            ),
            _ => self.binary(&["+", "-", "*"], operands),
        }
    }

    fn float(&mut self, depth: u32, is_risky: bool) -> Formula {
        let mut operands = [self.of(Type::Float, depth), self.any_number(depth)];
        let first = Box::new(operands[0].clone());
        self.rng.shuffle(&mut operands);
        match self.rng.u8(..14) {
            0 => Formula::Unary("-", first),
            1 => Formula::Interp(first),
            2 => self.call(TOTAL_FUNCTIONS, Type::Float, 1, depth),
            3 | 4 => self.call(
                &["min", "max", "min", "max", "deadband", "hypot", "atan2"],
                Type::Float,
                2,
                depth,
            ),
            5 => self.call(&["max", "clamp", "lerp", "lowpass"], Type::Float, 3, depth),
            6 | 7 if is_risky => self.call(PARTIAL_FUNCTIONS, Type::Float, 1, depth),
            8 | 9 if is_risky => self.binary(&["/", "/", "%", "%%", "**"], operands),
            10 if is_risky => self.call(&["pow"], Type::Float, 2, depth),
            _ => self.binary(&["+", "-", "*"], operands),
        }
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list =
            |items: &[Formula]| items.iter().map(Self::to_string).collect::<Vec<_>>().join(", ");
        match self {
            Self::Bool(value) => write!(f, "{value}"),
            Self::Int(value) => write!(f, "({value})"),
            Self::Float(value) => write!(f, "({value:?})"),
            Self::Text(text) => write!(f, "'{text}'"),
            Self::Signal(signal) => write!(f, "s{signal}"),
            Self::Prev(signal) => write!(f, "prev.s{signal}"),
            Self::Named(name) => f.write_str(name),
            Self::Unary(symbol, a) => write!(f, "({symbol}{a})"),
            Self::Binary(symbol, sides) => write!(f, "({} {symbol} {})", sides[0], sides[1]),
            Self::Chain([first, second], parts) => {
                write!(f, "({} {first} {} {second} {})", parts[0], parts[1], parts[2])
            }
            Self::Conditional(parts) => write!(f, "({} ? {} : {})", parts[0], parts[1], parts[2]),
            Self::Call(name, arguments) => write!(f, "{name}({})", list(arguments)),
            Self::Pick(items, index) => write!(f, "[{}][{index}]", list(items)),
            Self::Interp(x) => write!(f, "interp({x}, {XS:?}, {YS:?})"),
        }
    }
}
