//! The language's rules, written as plainly as can be and apart from the compiler: a lazy walk of
//! each formula, in `f64` and `i64`.

use Value::{Bool, Double, Int};
use hwml::FaultKind;
use hwml_differential::generator::{Formula, GAIN, Signal, XS, YS};
use hwml_sim::Value;

pub type Outcome<T> = Result<T, FaultKind>;

pub struct Tick<'a> {
    pub allow_nan: bool,
    pub allow_infinity: bool,
    pub number: i64,
    pub now: Vec<Value>,
    pub prev: &'a [Value],
}

fn whole(value: Value) -> Option<i128> {
    match value {
        Int(value) => Some(value.into()),
        Bool(value) => Some(value.into()),
        _ => None,
    }
}

fn saturated(value: i128) -> Value {
    Int(value.clamp(i64::MIN.into(), i64::MAX.into()) as i64)
}

impl Tick<'_> {
    /// The signal's value after `clamp`, and whether it was outside its range before.
    pub fn signal(&self, signal: &Signal, input: Option<Value>) -> Outcome<(Value, bool)> {
        let value = match &signal.formula {
            Some(formula) => self.formula(formula)?,
            None => input.unwrap(),
        };
        if matches!(value, Double(_)) {
            self.sound(value)?;
        }
        let is_outside = signal
            .range
            .is_some_and(|[low, high]| !(low as f64..=high as f64).contains(&value.to_f64()));
        let clamped = signal
            .clamp
            .map_or(Ok(value), |[low, high]| self.call("clamp", &[value, Int(low), Int(high)]))?;
        // Every signal here is an output. An input is tested before its `clamp`.
        if !self.allow_infinity && input.unwrap_or(clamped).to_f64().is_infinite() {
            return Err(FaultKind::Infinite);
        }
        Ok((clamped, is_outside))
    }

    fn sound(&self, value: Value) -> Outcome<f64> {
        if value.to_f64().is_nan() && !self.allow_nan {
            Err(FaultKind::NotANumber)
        } else {
            Ok(value.to_f64())
        }
    }

    fn holds(&self, formula: &Formula) -> Outcome<bool> {
        Ok(self.sound(self.formula(formula)?)? != 0.0)
    }

    fn all(&self, formulas: &[Formula]) -> Outcome<Vec<Value>> {
        formulas.iter().map(|formula| self.formula(formula)).collect()
    }

    fn formula(&self, formula: &Formula) -> Outcome<Value> {
        Ok(match formula {
            &Formula::Bool(value) => Bool(value),
            &Formula::Int(value) => Int(value),
            &Formula::Float(value) => Double(value),
            Formula::Text(text) => Value::Text(text.parse().unwrap()),
            &Formula::Signal(signal) => self.now[signal],
            &Formula::Prev(signal) => self.prev[signal],
            Formula::Named("dt") => Double(0.01),
            Formula::Named("time") => Double(self.number as f64 / 100.0),
            Formula::Named("tick") => Int(self.number),
            Formula::Named(_) => Double(GAIN),
            Formula::Unary("!", a) => Bool(!self.holds(a)?),
            Formula::Unary(symbol, a) => match (*symbol, self.formula(a)?) {
                (_, Double(a)) => Double(-a),
                ("-", a) => saturated(-whole(a).unwrap()),
                (_, a) => saturated(!whole(a).unwrap()),
            },
            Formula::Binary("&&", sides) => Bool(self.holds(&sides[0])? && self.holds(&sides[1])?),
            Formula::Binary("||", sides) => Bool(self.holds(&sides[0])? || self.holds(&sides[1])?),
            Formula::Binary(symbol, sides) => {
                self.binary(symbol, self.formula(&sides[0])?, self.formula(&sides[1])?)?
            }
            Formula::Chain([first, second], parts) => {
                let [a, b, c] = &**parts;
                let pair = |symbol, sides: [&Formula; 2]| {
                    Formula::Binary(symbol, Box::new(sides.map(Formula::clone)))
                };
                Bool(self.holds(&pair(first, [a, b]))? && self.holds(&pair(second, [b, c]))?)
            }
            Formula::Conditional(parts) => {
                self.formula(&parts[if self.holds(&parts[0])? { 1 } else { 2 }])?
            }
            Formula::Call(name, arguments) => self.call(name, &self.all(arguments)?)?,
            Formula::Pick(items, index) => {
                let (items, index) =
                    (self.all(items)?, usize::try_from(whole(self.formula(index)?).unwrap()));
                *index.ok().and_then(|index| items.get(index)).ok_or(FaultKind::IndexOutOfRange)?
            }
            Formula::Interp(x) => Double(match self.formula(x)?.to_f64() {
                x if x < XS[0] => YS[0],
                x if x >= XS[3] => YS[3],
                x => {
                    let i = (0..3).rfind(|&i| XS[i] <= x).unwrap_or(0);
                    YS[i] + (x - XS[i]) / (XS[i + 1] - XS[i]) * (YS[i + 1] - YS[i])
                }
            }),
        })
    }

    fn binary(&self, symbol: &str, a: Value, b: Value) -> Outcome<Value> {
        let order = match (symbol, a, whole(a).zip(whole(b))) {
            (",", ..) => return Ok(b),
            (_, Value::Text(_), _) => return Ok(Bool((a == b) == (symbol == "=="))),
            ("<" | "<=" | ">" | ">=" | "==" | "!=", _, Some((a, b))) => a.partial_cmp(&b),
            ("<" | "<=" | ">" | ">=" | "==" | "!=", _, None) => {
                self.sound(a)?.partial_cmp(&self.sound(b)?)
            }
            (_, _, Some((a, b))) if symbol != "/" => return integer(symbol, a, b),
            _ => return self.real(symbol, a.to_f64(), b.to_f64()),
        };
        Ok(Bool(match order {
            None => symbol == "!=",
            Some(order) if order.is_eq() => matches!(symbol, "<=" | ">=" | "=="),
            Some(order) => {
                symbol == "!=" || symbol.starts_with(if order.is_lt() { '<' } else { '>' })
            }
        }))
    }

    fn real(&self, symbol: &str, a: f64, b: f64) -> Outcome<Value> {
        Ok(Double(match symbol {
            "+" => a + b,
            "-" => a - b,
            "*" => a * b,
            "/" => a / b,
            "**" => libm::pow(a, b),
            "%" => a % b,
            "%%" if a % b == 0.0 => 0.0,
            "%%" if (a % b < 0.0) != (b < 0.0) => match a % b + b {
                sum if sum == b && b.is_finite() => {
                    if b > 0.0 {
                        b.next_down()
                    } else {
                        b.next_up()
                    }
                }
                sum => sum,
            },
            "%%" => a % b,
            _ if b == 0.0 => return Err(FaultKind::DivisionByZero),
            _ => return self.call("floor", &[Double(a / b)]),
        }))
    }

    fn call(&self, name: &str, arguments: &[Value]) -> Outcome<Value> {
        let are_whole = arguments.iter().all(|&argument| whole(argument).is_some());
        let promoted: Vec<Value> = arguments
            .iter()
            .map(|&a| if are_whole { saturated(whole(a).unwrap()) } else { Double(a.to_f64()) })
            .collect();
        let x = promoted[0].to_f64();
        Ok(match (name, &promoted[..]) {
            ("raw" | "float", &[x]) | ("round", &[x @ Int(_)]) => x,
            ("abs", &[Int(x)]) => saturated(i128::from(x).abs()),
            ("sign", &[Int(x)]) => Int(x.signum()),
            ("sign", _) => Double(if x == 0.0 { 0.0 } else { x.signum() }),
            ("min" | "max", &[a, b, c]) => self.call(name, &[self.call(name, &[a, b])?, c])?,
            ("min", &[Int(a), Int(b)]) => Int(a.min(b)),
            ("max", &[Int(a), Int(b)]) => Int(a.max(b)),
            ("min", &[Double(a), Double(b)]) => Double(if b < a || b.is_nan() { b } else { a }),
            ("max", &[Double(a), Double(b)]) => Double(if b > a || b.is_nan() { b } else { a }),
            ("clamp", &[x, low, high]) => {
                self.call("min", &[self.call("max", &[x, low])?, high])?
            }
            ("lerp", &[a, b, t]) | ("lowpass", &[b, a, t]) => {
                self.binary("+", a, self.binary("*", t, self.binary("-", b, a)?)?)?
            }
            ("deadband", &[x, width]) => match self.binary("<=", self.call("abs", &[x])?, width)? {
                Bool(true) => {
                    if are_whole {
                        Int(0)
                    } else {
                        Double(0.0)
                    }
                }
                _ => x,
            },
            ("floor", &[x]) => Int(self.sound(x)?.floor() as i64),
            ("ceil", &[x]) => Int(self.sound(x)?.ceil() as i64),
            ("round", &[x]) => Int(self.sound(x)?.round() as i64),
            ("trunc" | "int", &[x]) => Int(self.sound(x)? as i64),
            ("pow", &[_, y]) => Double(libm::pow(x, y.to_f64())),
            ("hypot", &[_, y]) => Double(libm::hypot(x, y.to_f64())),
            ("atan2", &[_, y]) => Double(libm::atan2(x, y.to_f64())),
            _ => Double(FUNCTIONS.iter().find(|(known, _)| *known == name).unwrap().1(x)),
        })
    }
}

type Function = fn(f64) -> f64;

const FUNCTIONS: &[(&str, Function)] = &[
    ("abs", f64::abs),
    ("sqrt", libm::sqrt),
    ("exp", libm::exp),
    ("log", libm::log),
    ("log2", libm::log2),
    ("log10", libm::log10),
    ("sin", libm::sin),
    ("cos", libm::cos),
    ("tan", libm::tan),
    ("asin", libm::asin),
    ("acos", libm::acos),
    ("atan", libm::atan),
    ("sinh", libm::sinh),
    ("cosh", libm::cosh),
    ("tanh", libm::tanh),
];

fn integer(symbol: &str, a: i128, b: i128) -> Outcome<Value> {
    let count = if (0..64).contains(&b) { b as u32 } else { 64 };
    let floored = || {
        if b < 0 { (-a).div_euclid(-b) } else { a.div_euclid(b) }
    };
    Ok(saturated(match symbol {
        "+" => a + b,
        "-" => a - b,
        "*" => a * b,
        "**" => a.saturating_pow(b as u32),
        "&" => a & b,
        "|" => a | b,
        "^" => a ^ b,
        "<<" => ((a << count) as i64).into(),
        ">>" => a >> count,
        _ if b == 0 => return Err(FaultKind::DivisionByZero),
        "//" => floored(),
        "%" => a % b,
        _ => a - b * floored(),
    }))
}
