//! Random models of arrays. Each has a twin that spells every element out as a scalar formula, and
//! must give the same bits.

use fastrand::Rng;

/// The length of the input `v`, which makes it a long array.
const LONG: usize = 35;

const LENGTHS: [usize; 6] = [2, 6, 6, 17, LONG, LONG];

/// The `_schedule` of each scope. Signals fill them in this order.
const SCHEDULES: [&str; 5] =
    ["", r#""rate": 32"#, r#""when": "x > 0", "reset": "k == 3""#, r#""rate": 192"#, ""];

const FUNCTIONS: &str = r#""_functions": {
    "mix(a, b)": "0.5 * a + b * a",
    "reversed(a)": "[a[len(a) - 1 - i] for i in 0..len(a)]"
  }"#;

/// One formula in both forms.
#[derive(Clone)]
struct Value {
    whole: String,
    /// Row by row.
    elements: Vec<String>,
}

struct Signal {
    scope: usize,
    shape: Vec<usize>,
    value: Value,
    keys: &'static str,
}

/// A random model.
pub struct Model {
    signals: Vec<Signal>,
    config: String,
}

struct Maker<'r> {
    rng: &'r mut Rng,
    signals: Vec<Signal>,
    scope: usize,
}

fn size(shape: &[usize]) -> usize {
    shape.iter().product()
}

/// `elements` as a list of lists.
fn nested(shape: &[usize], elements: &[String]) -> String {
    let Some((&length, inner)) = shape.split_first() else { return elements[0].clone() };
    let rows = elements.chunks(elements.len() / length).map(|row| nested(inner, row));
    format!("[{}]", Vec::from_iter(rows).join(", "))
}

/// The documented order of a reduction.
fn folded(terms: Vec<String>, join: impl Fn(&str, &str) -> String) -> String {
    let in_order = |terms: &mut dyn Iterator<Item = &String>| {
        let first = terms.next().cloned().unwrap_or("0.0".to_owned());
        terms.fold(first, |so_far, term| join(&so_far, term))
    };
    if terms.len() < 32 {
        return in_order(&mut terms.iter());
    }
    let mut lanes =
        Vec::from_iter((0..16).map(|lane| in_order(&mut terms[lane..].iter().step_by(16))));
    while lanes.len() > 1 {
        let (low, high) = lanes.split_at(lanes.len() / 2);
        lanes = low.iter().zip(high).map(|(a, b)| join(a, b)).collect();
    }
    lanes.remove(0)
}

fn sum(terms: Vec<String>) -> String {
    folded(terms, |a, b| format!("({a} + {b})"))
}

impl Value {
    fn scalar(text: &str) -> Self {
        Self { whole: text.to_owned(), elements: vec![text.to_owned()] }
    }

    fn named(path: String, shape: &[usize]) -> Self {
        let element = |index: usize| match *shape {
            [] => path.clone(),
            [_, width] => format!("{path}[{}][{}]", index / width, index % width),
            _ => format!("{path}[{index}]"),
        };
        Self { elements: (0..size(shape)).map(element).collect(), whole: path }
    }

    /// `template` with its `#0`, `#1` and so on filled in, on each element.
    fn each(template: &str, operands: &[Self]) -> Self {
        let fill = |text: &dyn Fn(&Self) -> &str| {
            let numbered = operands.iter().enumerate();
            numbered.fold(template.to_owned(), |so_far, (at, operand)| {
                so_far.replace(&format!("#{at}"), text(operand))
            })
        };
        let count = operands.iter().map(|operand| operand.elements.len()).max().unwrap_or(1);
        let element =
            |index: usize| fill(&|operand| &operand.elements[index % operand.elements.len()]);
        Self { whole: fill(&|operand| &operand.whole), elements: (0..count).map(element).collect() }
    }
}

impl Maker<'_> {
    fn one_of<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }

    fn path(&self, index: usize) -> String {
        format!("g{}.s{index}", self.signals[index].scope)
    }

    /// Adds a signal. No element of it is constant, so the twin knows which terms a product leaves out.
    fn add(&mut self, shape: &[usize], value: Value) -> Value {
        let mut value = Value::each("#0 + x / 4", &[value]);
        if value.elements.len() < size(shape) {
            value = Value::each("#0 + #1", &[value, self.made(shape)]);
        }
        let keys = self.one_of(&[
            r#", "clamp": [-9, 9]"#,
            r#", "clamp": [-9, 9], "range": [-12, 12]"#,
            "",
        ]);
        self.signals.push(Signal { scope: self.scope, shape: shape.to_vec(), value, keys });
        Value::named(self.path(self.signals.len() - 1), shape)
    }

    /// An earlier signal of `shape`, or else a new one.
    fn signal(&mut self, shape: &[usize]) -> Value {
        let fitting = Vec::from_iter(
            (0..self.signals.len()).filter(|&index| self.signals[index].shape == shape),
        );
        match self.rng.choice(fitting) {
            Some(index) => Value::named(self.path(index), shape),
            None => {
                let value = self.made(shape);
                self.add(shape, value)
            }
        }
    }

    /// A comprehension over the input.
    fn made(&mut self, shape: &[usize]) -> Value {
        let templates = [
            "v[(#i + #j) %% 35]",
            "(v[(34 - #i) %% 35] * (#j - 3))",
            "v[(#i * #i + 5 * #j) %% 35]",
            "v[(k + #i + #j) %% 35]",
            "(#i == #j ? 2.5 : x * #i)",
            "(#i > 0 ? v[#i - 1] : 1.5)",
        ];
        let template = self.one_of(&templates);
        let at = |i: &dyn ToString, j: &dyn ToString| {
            template.replace("#i", &i.to_string()).replace("#j", &j.to_string())
        };
        let (whole, width) = match *shape {
            [] => (at(&0, &0), 1),
            [rows, width] => {
                (format!("[[{} for j in 0..{width}] for i in 0..{rows}]", at(&"i", &"j")), width)
            }
            _ => (format!("[{} for i in 0..{}]", at(&"i", &0), shape[0]), 1),
        };
        Value {
            whole,
            elements: (0..size(shape))
                .map(|index| at(&(index / width), &(index % width)))
                .collect(),
        }
    }

    fn constants(&mut self, shape: &[usize]) -> Value {
        let choices = ["0.0", "1.0", "0.5", "-0.25", "2.0", "0.125", "-1.5"];
        let first = self.rng.usize(..3);
        let elements =
            Vec::from_iter((0..size(shape)).map(|_| self.one_of(&choices[first..]).to_owned()));
        Value { whole: nested(shape, &elements), elements }
    }

    fn leaf(&mut self, shape: &[usize]) -> Value {
        match (self.rng.u8(..12), shape) {
            (0, _) => Value::scalar(self.one_of(&["x", "0.5", "float(k)"])),
            (1, _) => self.constants(shape),
            (2, _) => self.made(shape),
            (3 | 4, _) => Value::named(format!("prev.{}", self.signal(shape).whole), shape),
            (5, &[length]) if length < LONG => {
                let (all, from) = (self.signal(&[LONG]), self.rng.usize(..=LONG - length));
                let whole = format!("{}[{from}..{}]", all.whole, from + length);
                Value { whole, elements: all.elements[from..][..length].to_vec() }
            }
            (6, [_]) => {
                let Value { whole, elements } = self.signal(shape);
                Value {
                    whole: format!("reversed({whole})"),
                    elements: elements.into_iter().rev().collect(),
                }
            }
            (5 | 6, &[rows, width]) => {
                let Value { whole, elements } = self.signal(&[width, rows]);
                let element = |index: usize| elements[index % width * rows + index / width].clone();
                Value {
                    whole: format!("transpose({whole})"),
                    elements: (0..size(shape)).map(element).collect(),
                }
            }
            (7, &[length]) => {
                let start = self.one_of(&["", ", x"]);
                let element =
                    |age| if age == 0 { "x".to_owned() } else { format!("delay(x, {age}{start})") };
                Value {
                    whole: format!("window(x, {length}{start})"),
                    elements: (0..length).map(element).collect(),
                }
            }
            (7, []) => {
                let all = self.signal(&[LONG]).whole;
                Value::scalar(&format!("{all}[{}]", self.one_of(&["0", "20", "k %% 35"])))
            }
            (8, [LONG]) => Value::named("v".to_owned(), shape),
            _ => self.signal(shape),
        }
    }

    fn tree(&mut self, shape: &[usize], depth: u32) -> Value {
        if depth == 0 || self.rng.u8(..5) == 0 {
            return self.leaf(shape);
        }
        let templates = [
            "(#0 + #1)",
            "(#0 - #1)",
            "(#0 * #1)",
            "min(#0, #1)",
            "(#0 > 1 ? #1 : -#0)",
            "(#0 > 0 ? sqrt(#0) : #1)",
            "(#0 > 0.5 && 3 // #0 > 1 ? #1 : 2.0)",
            "(floor(#0) != 0 ? 7 % floor(#0) : #1)",
            "(x > 1 ? #0 : #1)",
            "(interp(#0, [0, 1, 4], [1, -1, 2]) + #1)",
            "(held(#0 > 0, 2 * dt) ? #1 : 0.25)",
            "(rising(#0 > 1) + delay(#1, 2))",
            "mix(#0, #1)",
        ];
        let operands = [(); 2].map(|()| self.tree(shape, depth - 1));
        Value::each(self.one_of(&templates), &operands)
    }

    fn reduction(&mut self) -> Value {
        let shape = self.shape(1);
        let Value { whole, elements } = match size(&shape) {
            ..=LONG => Value::each("(#0 + #1)", &[self.tree(&shape, 1), self.signal(&shape)]),
            _ => self.signal(&shape),
        };
        let above = || Vec::from_iter(elements.iter().map(|element| format!("({element} > 2)")));
        let (whole, twin) = match self
            .one_of(&["sum", "max", "min", "any", "count", "median", "argmax", "norm", "mean"])
        {
            "sum" => (format!("sum({whole})"), sum(elements)),
            "any" => (format!("any({whole} > 2)"), folded(above(), |a, b| format!("({a} | {b})"))),
            "count" => (format!("sum({whole} > 2)"), sum(above())),
            name @ ("max" | "min") => {
                (format!("{name}({whole})"), folded(elements, |a, b| format!("{name}({a}, {b})")))
            }
            name => (format!("{name}({whole})"), format!("{name}([{}])", elements.join(", "))),
        };
        Value { whole, elements: vec![twin] }
    }

    fn product(&mut self, shape: &[usize]) -> Value {
        let (rows, columns) = (&shape[..shape.len().min(1)], &shape[shape.len().min(1)..]);
        let inner = [if size(shape) > 40 { 2 } else { self.one_of(&LENGTHS) }];
        let [left, right] = [[rows, &inner].concat(), [&inner, columns].concat()];
        let a = if self.rng.bool() { self.constants(&left) } else { self.signal(&left) };
        let (b, width) = (self.signal(&right), size(columns));
        let element = |index: usize| {
            let pairs = a.elements[index / width * inner[0]..][..inner[0]]
                .iter()
                .zip(b.elements[index % width..].iter().step_by(width));
            sum(pairs.filter(|(a, _)| *a != "0.0").map(|(a, b)| format!("{a} * {b}")).collect())
        };
        Value {
            whole: format!("({} @ {})", a.whole, b.whole),
            elements: (0..size(shape)).map(element).collect(),
        }
    }

    fn solution(&mut self) -> (Vec<usize>, Value) {
        let shape = vec![self.one_of(&[2, 6])];
        let (a, b) = (self.signal(&shape.repeat(2)), self.signal(&shape));
        let whole = format!("solve({} + 20 * eye({}), {})", a.whole, shape[0], b.whole);
        (shape.clone(), Value::named(whole, &shape))
    }

    fn shape(&mut self, least_levels: usize) -> Vec<usize> {
        loop {
            let shape = Vec::from_iter(
                (0..self.rng.usize(least_levels..=2)).map(|_| self.one_of(&LENGTHS)),
            );
            if size(&shape) <= 110 {
                return shape;
            }
        }
    }
}

impl Model {
    /// A model of about `count` signals.
    pub fn random(rng: &mut Rng, count: usize) -> Self {
        let config =
            format!(r#""allowNaN": {}, "allowInfinity": {}"#, rng.u8(..4) == 0, rng.u8(..4) != 0);
        let has_schedules = rng.bool();
        let mut maker = Maker { rng, signals: Vec::new(), scope: 0 };
        for step in 0..count {
            maker.scope = if has_schedules { step * SCHEDULES.len() / count } else { 0 };
            let shape = maker.shape(0);
            let (shape, value) = match maker.rng.u8(..12) {
                0..3 => (Vec::new(), maker.reduction()),
                3..6 => (shape.clone(), maker.product(&shape)),
                6 => maker.solution(),
                _ => (shape.clone(), maker.tree(&shape, 2)),
            };
            maker.add(&shape, value);
        }
        Self { signals: maker.signals, config }
    }

    /// Its file, or that of its twin.
    pub fn file(&self, is_twin: bool) -> String {
        let scope = |(scope, schedule): (usize, &&str)| {
            let own = self.signals.iter().enumerate().filter(|(_, signal)| signal.scope == scope);
            let entry = |(index, Signal { shape, value, keys, .. }): (usize, &Signal)| {
                let formula =
                    if is_twin { nested(shape, &value.elements) } else { value.whole.clone() };
                let is_shown =
                    size(shape) <= 70 && (index % 2 == 0 || index + 3 > self.signals.len());
                let output = if is_shown { r#", "output": "log""# } else { "" };
                format!(r#""s{index}": {{ "formula": "{formula}", "state": true{keys}{output} }}"#)
            };
            let mut entries = Vec::from_iter(own.map(entry));
            entries.extend(
                (!schedule.is_empty()).then(|| format!(r#""_schedule": {{ {schedule} }}"#)),
            );
            format!("\"g{scope}\": {{\n    {}\n  }}", entries.join(",\n    "))
        };
        let mut entries = vec![
            format!(r#""_config": {{ "tickRate": 64, {}, {} }}"#, self.config, super::LINTS),
            format!(
                r#""x": {{ "input": "user" }}, "k": {{ "input": "user", "type": "int" }}, "v": {{ "input": "user", "type": "float[{LONG}]" }}"#
            ),
            r#""echo": { "formula": "x", "output": "log" }"#.to_owned(),
            FUNCTIONS.to_owned(),
        ];
        entries.extend(SCHEDULES.iter().enumerate().map(scope));
        super::file(&entries)
    }
}
