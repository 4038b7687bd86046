//! Random models of nested schedules, functions with memory, machines and streams.
//!
//! Signals are numbered in an order in which they can be computed, and the first two are inputs.

use std::fmt::Write;

use fastrand::Rng;

/// The ticks in a second.
pub const TICK_RATE: f64 = 100.0;
/// Every signal is clamped to plus or minus this.
pub const LIMIT: f64 = 50.0;
/// How many signals are inputs.
pub const INPUTS: usize = 2;
/// How many states each machine has.
pub const STATES: usize = 3;

/// A formula. A condition is one whose value is 0 or 1.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub enum Term {
    Number(f64),
    Signal(usize),
    Prev(usize),
    Dt,
    /// A duration that varies: a signal's magnitude, in milliseconds.
    Milliseconds(usize),
    /// A constant duration, in milliseconds.
    Duration(u32),
    /// An operator, `?:` or a function, with its operands.
    Apply(&'static str, Vec<Term>),
    /// `window(value, length, start)[age]`.
    Window {
        length: usize,
        age: usize,
        value_and_start: Vec<Term>,
    },
    /// `delay(signal, length, start)`.
    Delay {
        signal: usize,
        length: usize,
        start: Option<Box<Term>>,
    },
}

/// A machine's transition: its `when`, its `after` and its target.
pub type Transition = (Option<Term>, Option<Term>, usize);

/// What a signal shows.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub enum Body {
    Input,
    Formula(Term),
    /// The position of its state. The last list is `any`.
    Machine(Vec<Vec<Transition>>),
    /// `item + count + dropped / 8`.
    Buffer {
        items: usize,
        put: Term,
        when: Term,
        take: Term,
    },
    /// `item + step`. Each step has its item, and the key and the formula that end it.
    Pattern {
        steps: Vec<(Term, &'static str, Term)>,
        start: Term,
    },
}

/// A signal.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub struct Signal {
    pub scope: usize,
    pub body: Body,
    pub start: f64,
}

/// What a scope runs, in order. A scope that is not faster may come in several pieces.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub enum Item {
    Signal(usize),
    Scope(usize, Vec<Item>),
}

/// A scope. The first is the whole model.
#[derive(Clone, Debug, Default)]
#[allow(missing_docs)]
pub struct Scope {
    pub parent: Option<usize>,
    pub hertz: f64,
    /// It runs once in so many runs of its parent.
    pub slower: u32,
    /// It runs so many times in a run of its parent.
    pub faster: u32,
    pub when: Option<Term>,
    pub reset: Option<Term>,
}

/// A whole model.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub struct Model {
    pub scopes: Vec<Scope>,
    pub signals: Vec<Signal>,
    pub items: Vec<Item>,
}

struct Maker<'a> {
    rng: &'a mut Rng,
    model: Model,
    /// How many signals the model will have.
    size: usize,
    /// How often an operation that can fault is taken when it comes up.
    risk: f64,
}

impl Model {
    /// A model of `size` signals.
    pub fn random(rng: &mut Rng, size: usize, risk: f64) -> Self {
        let root = Scope { hertz: TICK_RATE, slower: 1, faster: 1, ..Scope::default() };
        let signals = vec![Signal { scope: 0, body: Body::Input, start: 0.0 }; INPUTS];
        let mut maker = Maker {
            rng,
            model: Self { scopes: vec![root], signals, items: Vec::new() },
            size,
            risk,
        };
        let items = maker.items(0, size, 3);
        Self { items, ..maker.model }
    }

    /// A scope and those around it, innermost first.
    pub fn outward(&self, scope: usize) -> impl Iterator<Item = usize> + Clone {
        std::iter::successors(Some(scope), |&scope| self.scopes[scope].parent)
    }

    /// The path of a signal, with dots.
    pub fn path(&self, signal: usize) -> String {
        let around = self.outward(self.signals[signal].scope).filter(|&scope| scope > 0);
        around.fold(format!("s{signal}"), |path, scope| format!("g{scope}.{path}"))
    }

    /// The model's file, with the further top-level `entries`.
    pub fn file(&self, entries: &str) -> String {
        format!(
            "{{ {entries}\n\"_config\": {{ \"tickRate\": {TICK_RATE}, {} }},\n{} }}\n",
            super::LINTS,
            self.module(0)
        )
    }

    fn module(&self, scope: usize) -> String {
        let (mut entries, mut machines) = (Vec::new(), Vec::new());
        for (id, signal) in
            self.signals.iter().enumerate().filter(|(_, signal)| signal.scope == scope)
        {
            let formula = match &signal.body {
                Body::Input => {
                    entries.push(format!(
                        r#""s{id}": {{ "input": "user", "state": true, "output": "log" }}"#
                    ));
                    continue;
                }
                Body::Formula(term) => self.spell(term),
                Body::Machine(lists) => {
                    machines.push(format!(r#""m{id}": {}"#, self.machine(lists)));
                    format!("match m{id} {{ v1 => 1.0, v2 => 2.0, v0 => 0.0 }}")
                }
                Body::Buffer { items, put, when, take } => {
                    let [put, when, take] = [put, when, take].map(|term| self.spell(term));
                    entries.push(format!(r#""q{id}": {{ "type": "float", "@buffer": {{ "items": {items}, "put": "{put}", "when": "{when}", "take": "{take}" }} }}"#));
                    format!("q{id}.item + q{id}.count + q{id}.dropped / 8")
                }
                Body::Pattern { steps, start } => {
                    let steps = steps.iter().map(|(item, key, end)| {
                        format!(
                            r#"{{ "item": "{}", "{key}": "{}" }}"#,
                            self.spell(item),
                            self.spell(end)
                        )
                    });
                    entries.push(format!(
                        r#""p{id}": {{ "@pattern": [{}], "start": "{}" }}"#,
                        Vec::from_iter(steps).join(", "),
                        self.spell(start)
                    ));
                    format!("p{id} + p{id}.step")
                }
            };
            let keys = format!(
                r#""type": "float", "state": true, "value": {}, "range": [-9, 9], "clamp": [-{LIMIT}, {LIMIT}], "output": "log""#,
                signal.start
            );
            entries.push(format!(r#""s{id}": {{ "formula": "{formula}", {keys} }}"#));
        }
        entries.extend(
            (!machines.is_empty())
                .then(|| format!(r#""_machines": {{ {} }}"#, machines.join(",\n"))),
        );
        for (id, child) in
            self.scopes.iter().enumerate().filter(|(_, child)| child.parent == Some(scope))
        {
            let mut schedule = format!(r#""rate": {:?}"#, child.hertz);
            for (key, term) in [("when", &child.when), ("reset", &child.reset)] {
                term.iter()
                    .for_each(|term| _ = write!(schedule, r#", "{key}": "{}""#, self.spell(term)));
            }
            entries.push(format!(
                "\"g{id}\": {{ \"_schedule\": {{ {schedule} }},\n{} }}",
                self.module(id)
            ));
        }
        entries.join(",\n")
    }

    fn machine(&self, lists: &[Vec<Transition>]) -> String {
        let transition = |(when, after, to): &Transition| {
            let keys = [("when", when), ("after", after)].into_iter().filter_map(|(key, term)| {
                Some(format!(r#""{key}": "{}", "#, self.spell(term.as_ref()?)))
            });
            format!(r#"{{ {}"to": "v{to}" }}"#, String::from_iter(keys))
        };
        let list = |at: usize| Vec::from_iter(lists[at].iter().map(transition)).join(", ");
        let states =
            Vec::from_iter((0..STATES).map(|state| format!(r#""v{state}": [{}]"#, list(state))))
                .join(", ");
        format!(r#"{{ "output": "log", "any": [{}], "states": {{ {states} }} }}"#, list(STATES))
    }

    fn spell(&self, term: &Term) -> String {
        let all = |terms: &[Term]| Vec::from_iter(terms.iter().map(|term| self.spell(term)));
        match term {
            Term::Number(value) => format!("({value:?})"),
            Term::Signal(signal) => format!("raw({})", self.path(*signal)),
            Term::Prev(signal) => format!("raw(prev.{})", self.path(*signal)),
            Term::Dt => "raw(dt)".to_owned(),
            Term::Milliseconds(signal) => format!("round(abs(raw({}))) * 1 ms", self.path(*signal)),
            Term::Duration(milliseconds) => format!("{milliseconds} ms"),
            Term::Apply(name, operands) => match (*name, &all(operands)[..]) {
                ("?:", [condition, a, b]) => format!("({condition} ? {a} : {b})"),
                ("+" | "-" | "*" | ">", [a, b]) => format!("({a} {name} {b})"),
                (_, operands) => format!("raw({name}({}))", operands.join(", ")),
            },
            Term::Window { length, age, value_and_start } => {
                let mut arguments = all(value_and_start);
                arguments.insert(1, length.to_string());
                format!("window({})[{age}]", arguments.join(", "))
            }
            Term::Delay { signal, length, start } => {
                let start = start
                    .as_ref()
                    .map_or(String::new(), |start| format!(", {}", self.spell(start)));
                format!("delay(raw({}), {length}{start})", self.path(*signal))
            }
        }
    }
}

impl Maker<'_> {
    /// Fills `scope` until the model has `end` signals.
    fn items(&mut self, scope: usize, end: usize, depth: u32) -> Vec<Item> {
        let mut items = Vec::new();
        while self.model.signals.len() < end {
            let id = self.model.signals.len();
            if depth == 0 || self.rng.u8(..3) > 0 {
                let (body, start) = (self.body(), f64::from(self.rng.i8(0..3)));
                self.model.signals.push(Signal { scope, body, start });
                items.push(Item::Signal(id));
                continue;
            }
            let begun = items.iter().rev().find_map(|item| match *item {
                Item::Scope(child, _) if self.model.scopes[child].faster == 1 => Some(child),
                Item::Scope(..) | Item::Signal(_) => None,
            });
            let child =
                begun.filter(|_| self.rng.u8(..3) == 0).unwrap_or_else(|| self.scope(scope));
            let end = end.min(id + self.rng.usize(1..6));
            items.push(Item::Scope(child, self.items(child, end, depth - 1)));
        }
        items
    }

    fn scope(&mut self, parent: usize) -> usize {
        let (slower, faster) = [(1, 1), (2, 1), (3, 1), (1, 2), (1, 4)][self.rng.usize(..5)];
        let hertz = self.model.scopes[parent].hertz * f64::from(faster) / f64::from(slower);
        let [when, reset] =
            [2, 3].map(|odds| (self.rng.u8(..odds) == 0).then(|| self.condition(1)));
        self.model.scopes.push(Scope { parent: Some(parent), hertz, slower, faster, when, reset });
        self.model.scopes.len() - 1
    }

    fn body(&mut self) -> Body {
        match self.rng.u8(..10) {
            0 => Body::Machine(
                (0..=STATES)
                    .map(|from| (0..self.rng.u8(..3)).map(|_| self.transition(from)).collect())
                    .collect(),
            ),
            1 => Body::Buffer {
                items: self.rng.usize(1..4),
                put: self.value(1),
                when: self.condition(1),
                take: self.condition(1),
            },
            2 => Body::Pattern {
                steps: (0..self.rng.u8(1..4)).map(|_| self.step()).collect(),
                start: self.condition(1),
            },
            _ => Body::Formula(self.value(3)),
        }
    }

    fn transition(&mut self, from: usize) -> Transition {
        let when = (from == STATES || self.rng.u8(..3) > 0).then(|| self.condition(1));
        (
            when,
            self.rng.bool().then(|| self.duration()),
            (from + self.rng.usize(1..STATES)) % STATES,
        )
    }

    fn step(&mut self) -> (Term, &'static str, Term) {
        match self.rng.u8(..3) {
            0 => (self.value(1), "until", self.condition(1)),
            1 => (self.value(1), "for", self.duration()),
            _ => (self.value(1), "for", Term::Number(self.rng.u8(1..4).into())),
        }
    }

    fn earlier(&mut self) -> usize {
        let count = self.model.signals.len();
        if self.rng.u8(..3) == 0 {
            self.rng.usize(..INPUTS)
        } else {
            self.rng.usize(count.saturating_sub(8)..count)
        }
    }

    fn duration(&mut self) -> Term {
        if self.rng.u8(..4) == 0 {
            Term::Milliseconds(self.earlier())
        } else {
            Term::Duration([0, 5, 10, 25, 60][self.rng.usize(..5)])
        }
    }

    fn condition(&mut self, depth: u32) -> Term {
        match (depth, self.rng.u8(..8)) {
            (1.., 0) => Term::Apply(
                ["rising", "falling", "changed"][self.rng.usize(..3)],
                vec![self.condition(depth - 1)],
            ),
            (1.., 1 | 2) => Term::Apply(
                ["held", "recently"][self.rng.usize(..2)],
                vec![self.condition(depth - 1), self.duration()],
            ),
            _ => Term::Apply(">", vec![Term::Signal(self.earlier()), self.value(0)]),
        }
    }

    fn value(&mut self, depth: u32) -> Term {
        let (own, inner) = (self.model.signals.len(), depth.saturating_sub(1));
        match if depth == 0 { self.rng.u8(..5) } else { self.rng.u8(..17) } {
            0 => Term::Number(f64::from(self.rng.i8(-4..=4)) / 2.0),
            1 | 2 => Term::Signal(self.earlier()),
            3 => Term::Prev(self.rng.usize(own.saturating_sub(4)..self.size.min(own + 4))),
            4 => Term::Prev(own),
            5 => Term::Apply("*", vec![Term::Dt, self.value(inner)]),
            6 | 7 => {
                Term::Apply("?:", vec![self.condition(inner), self.value(inner), self.value(inner)])
            }
            8 => Term::Apply("derivative", vec![self.value(inner)]),
            9 => Term::Apply("elapsed", vec![self.condition(inner)]),
            10 => {
                let length = self.rng.usize(1..9);
                Term::Window {
                    length,
                    age: self.rng.usize(..length),
                    value_and_start: (0..self.rng.u8(1..3)).map(|_| self.value(inner)).collect(),
                }
            }
            11 => {
                let length = self.rng.usize(0..9);
                let start = (length > 0 && self.rng.bool()).then(|| self.value(inner).into());
                Term::Delay { signal: self.earlier(), length, start }
            }
            12 if self.rng.f64() < self.risk => Term::Apply(
                "sqrt",
                vec![Term::Apply("+", vec![self.value(inner), Term::Number(2.5)])],
            ),
            _ => Term::Apply(
                ["+", "-"][self.rng.usize(..2)],
                vec![self.value(inner), self.value(inner)],
            ),
        }
    }
}
