//! The rules of time, written as plainly as can be and apart from the compiler: each scope is run
//! when it is due, as often as it is due, and each call keeps a list of what it has seen.

use std::collections::{HashMap, VecDeque};

use hwml_differential::generator::timing::{Body, Item, LIMIT, Model, STATES, Term};

/// What a call, a machine or a stream remembers.
#[derive(Clone, Default)]
struct Memory {
    /// Each earlier value, oldest first.
    seen: Vec<f64>,
    start: Option<f64>,
    /// The seconds since something happened.
    since: Option<f64>,
    position: Option<usize>,
    runs: f64,
    queue: VecDeque<f64>,
}

/// A scope while it runs.
#[derive(Clone, Default)]
struct Run {
    /// Each signal as the scope saw it on its run before.
    before: Vec<f64>,
    /// By the address of the call, or the number of the signal.
    memories: HashMap<usize, Memory>,
    /// Whether it runs in this run of its parent, once that is decided.
    is_due: Option<bool>,
    dt: f64,
    /// How often its parent has run, and the parent's steps since it was last due.
    chances: u32,
    gathered: f64,
}

/// A tick has faulted.
pub struct Fault;

#[derive(Clone)]
pub struct Reference<'m> {
    model: &'m Model,
    pub values: Vec<f64>,
    pub is_outside: Vec<bool>,
    runs: Vec<Run>,
    tick: u32,
    is_measured: bool,
}

fn address<T>(of: &T) -> usize {
    std::ptr::from_ref(of) as usize
}

impl<'m> Reference<'m> {
    pub fn new(model: &'m Model) -> Self {
        let values: Vec<f64> = model.signals.iter().map(|signal| signal.start).collect();
        let runs = vec![Run { before: values.clone(), ..Run::default() }; model.scopes.len()];
        Self {
            model,
            is_outside: vec![false; values.len()],
            values,
            runs,
            tick: 0,
            is_measured: false,
        }
    }

    pub fn tick(&mut self, inputs: &[f64], step: Option<f64>) -> Result<(), Fault> {
        let mut next = Self { is_measured: step.is_some(), ..self.clone() };
        next.values[..inputs.len()].copy_from_slice(inputs);
        next.is_outside.fill(false);
        next.runs[0].dt = step.unwrap_or(1.0 / self.model.scopes[0].hertz);
        let outcome = next.items(&self.model.items).map(|()| next.end_run(0));
        if outcome.is_ok() {
            *self = next;
        }
        self.tick += 1;
        outcome
    }

    fn is_within(&self, inner: usize, outer: usize) -> bool {
        self.model.outward(inner).any(|scope| scope == outer)
    }

    /// Ends a run of `scope`, and of the scopes in it that ran along with it.
    fn end_run(&mut self, scope: usize) {
        self.runs[scope].before = self.values.clone();
        for (child, _) in
            self.model.scopes.iter().enumerate().filter(|(_, child)| child.parent == Some(scope))
        {
            if self.runs[child].is_due.take() == Some(true) && self.model.scopes[child].faster == 1
            {
                self.end_run(child);
            }
        }
    }

    fn items(&mut self, items: &[Item]) -> Result<(), Fault> {
        for item in items {
            match item {
                &Item::Signal(id) => {
                    let value = self.signal(id)?;
                    self.is_outside[id] |= value.abs() > 9.0;
                    self.values[id] = value.clamp(-LIMIT, LIMIT);
                }
                Item::Scope(scope, _) if !self.is_due(*scope)? => {}
                Item::Scope(scope, items) if self.model.scopes[*scope].faster == 1 => {
                    self.items(items)?
                }
                Item::Scope(scope, items) => {
                    for _ in 0..self.model.scopes[*scope].faster {
                        self.items(items)?;
                        self.end_run(*scope);
                    }
                }
            }
        }
        Ok(())
    }

    fn is_due(&mut self, id: usize) -> Result<bool, Fault> {
        let (model, scope) = (self.model, &self.model.scopes[id]);
        let parent = scope.parent.unwrap();
        if let Some(is_due) = self.runs[id].is_due {
            return Ok(is_due);
        }
        let mut holds = |term: &Option<Term>| {
            term.as_ref().map(|term| Ok(self.sound(term, parent, true)? != 0.0)).transpose()
        };
        let (when, reset) =
            (holds(&scope.when)?.unwrap_or(true), holds(&scope.reset)?.unwrap_or(false));
        if reset {
            self.reset(id);
        }
        let (parent_dt, tick, is_measured) = (self.runs[parent].dt, self.tick, self.is_measured);
        let run = &mut self.runs[id];
        let has_turn = match model.outward(id).any(|around| model.scopes[around].faster > 1) {
            true => run.chances.is_multiple_of(scope.slower),
            false => tick.is_multiple_of(
                model.outward(id).map(|around| model.scopes[around].slower).product(),
            ),
        };
        (run.chances, run.gathered) = (run.chances + 1, run.gathered + parent_dt);
        if has_turn || scope.slower == 1 {
            let sum = std::mem::take(&mut run.gathered);
            run.dt = if is_measured { sum / f64::from(scope.faster) } else { 1.0 / scope.hertz };
        }
        Ok(*run.is_due.insert(when && (has_turn || scope.slower == 1)))
    }

    fn reset(&mut self, scope: usize) {
        let starts: Vec<f64> = self.model.signals.iter().map(|signal| signal.start).collect();
        for inner in
            (0..self.runs.len()).filter(|&inner| self.is_within(inner, scope)).collect::<Vec<_>>()
        {
            let run = &mut self.runs[inner];
            (run.before, run.memories) = (starts.clone(), HashMap::new());
            if inner != scope {
                run.gathered = 0.0;
            }
            for (id, _) in
                self.model.signals.iter().enumerate().filter(|(_, signal)| signal.scope == inner)
            {
                self.values[id] = starts[id];
            }
        }
    }

    fn signal(&mut self, id: usize) -> Result<f64, Fault> {
        let signal = &self.model.signals[id];
        let (scope, dt) = (signal.scope, self.runs[signal.scope].dt);
        let mut memory = self.runs[scope].memories.remove(&id).unwrap_or_default();
        let age = *memory.since.insert(memory.since.map_or(0.0, |since| since + dt));
        let value = match &signal.body {
            Body::Input => self.values[id],
            Body::Formula(term) => self.sound(term, scope, true)?,
            Body::Machine(lists) => {
                let (from, mut target) = (memory.position.unwrap_or(0), None);
                for list in [STATES].into_iter().chain(0..STATES) {
                    for (when, after, to) in &lists[list] {
                        let is_tried = target.is_none() && (list == STATES || list == from);
                        let when = when
                            .as_ref()
                            .map_or(Ok(1.0), |when| self.sound(when, scope, is_tried))?;
                        let after = after
                            .as_ref()
                            .map_or(Ok(0.0), |after| self.sound(after, scope, true))?;
                        target = target
                            .or((is_tried && when != 0.0 && self.reaches(age, after, scope))
                                .then_some(*to));
                    }
                }
                if target.is_some_and(|target| target != from) {
                    (memory.position, memory.since) = (target, Some(0.0));
                }
                memory.position.unwrap_or(0) as f64
            }
            Body::Buffer { items, put, when, take } => {
                let shown = memory.queue.front().unwrap_or(&0.0)
                    + memory.queue.len() as f64
                    + memory.runs / 8.0;
                let (when, take) =
                    (self.sound(when, scope, true)? != 0.0, self.sound(take, scope, true)? != 0.0);
                let put = self.sound(put, scope, when)?;
                if take {
                    memory.queue.pop_front();
                }
                match (when, memory.queue.len() < *items) {
                    (true, true) => memory.queue.push_back(put),
                    (true, false) => memory.runs += 1.0,
                    (false, _) => {}
                }
                shown
            }
            Body::Pattern { steps, start } => {
                let mut moves_on = memory.position.is_none();
                memory.runs += 1.0;
                for (at, (_, key, term)) in steps.iter().enumerate() {
                    let is_playing = memory.position == Some(at);
                    let end = self.sound(term, scope, is_playing || *key == "for")?;
                    moves_on |= is_playing
                        && match (*key, term) {
                            ("until", _) => end != 0.0,
                            (_, Term::Number(_)) => memory.runs >= end,
                            _ => self.reaches(age, end, scope),
                        };
                }
                let following = memory.position.map(|at| at + 1).filter(|&at| at < steps.len());
                let starts = self.sound(start, scope, moves_on && following.is_none())? != 0.0;
                if moves_on {
                    (memory.position, memory.since, memory.runs) =
                        (following.or(starts.then_some(0)), Some(0.0), 0.0);
                }
                let mut shown = -1.0;
                for (at, (item, ..)) in steps.iter().enumerate() {
                    let item = self.sound(item, scope, memory.position == Some(at))?;
                    shown = if memory.position == Some(at) { item + at as f64 } else { shown };
                }
                shown
            }
        };
        self.runs[scope].memories.insert(id, memory);
        Ok(value)
    }

    fn reaches(&self, seconds: f64, duration: f64, scope: usize) -> bool {
        seconds >= duration - 1e-6 / self.model.scopes[scope].hertz
    }

    /// A value that faults if it is NaN where it `is_taken`.
    fn sound(&mut self, term: &Term, scope: usize, is_taken: bool) -> Result<f64, Fault> {
        let value = self.term(term, scope, is_taken)?;
        if value.is_nan() && is_taken { Err(Fault) } else { Ok(value) }
    }

    /// A branch that is not taken cannot fault, but its calls with memory still run.
    fn term(&mut self, term: &Term, scope: usize, is_taken: bool) -> Result<f64, Fault> {
        Ok(match term {
            &Term::Number(value) => value,
            &Term::Signal(id) => self.values[id],
            &Term::Prev(id) => {
                let outside = self
                    .model
                    .outward(scope)
                    .take_while(|&around| !self.is_within(self.model.signals[id].scope, around));
                let faster = outside.filter(|&around| self.model.scopes[around].faster > 1).last();
                self.runs[faster.map_or(scope, |faster| self.model.scopes[faster].parent.unwrap())]
                    .before[id]
            }
            Term::Dt => self.runs[scope].dt,
            &Term::Milliseconds(id) => self.values[id].abs().round() / 1000.0,
            &Term::Duration(milliseconds) => f64::from(milliseconds) / 1000.0,
            Term::Apply("?:", parts) => {
                let holds = self.sound(&parts[0], scope, is_taken)? != 0.0;
                let (a, b) = (
                    self.term(&parts[1], scope, is_taken && holds)?,
                    self.term(&parts[2], scope, is_taken && !holds)?,
                );
                if holds { a } else { b }
            }
            Term::Apply("sqrt", operand) => self.term(&operand[0], scope, is_taken)?.sqrt(),
            Term::Apply(">", sides) => f64::from(
                self.sound(&sides[0], scope, is_taken)? > self.sound(&sides[1], scope, is_taken)?,
            ),
            Term::Apply(symbol @ ("+" | "-" | "*"), sides) => match (
                *symbol,
                self.term(&sides[0], scope, is_taken)?,
                self.term(&sides[1], scope, is_taken)?,
            ) {
                ("+", a, b) => a + b,
                ("-", a, b) => a - b,
                (_, a, b) => a * b,
            },
            Term::Apply(name, arguments) => {
                let arguments = arguments
                    .iter()
                    .map(|argument| self.sound(argument, scope, true))
                    .collect::<Result<Vec<_>, _>>()?;
                self.call(name, &arguments, address(term), scope)
            }
            Term::Window { age, value_and_start, .. } => {
                let value = self.sound(&value_and_start[0], scope, true)?;
                self.past(term, scope, value, *age, value_and_start.get(1))?
            }
            Term::Delay { signal, length, start } => {
                self.past(term, scope, self.values[*signal], *length, start.as_deref())?
            }
        })
    }

    fn past(
        &mut self,
        call: &Term,
        scope: usize,
        value: f64,
        age: usize,
        start: Option<&Term>,
    ) -> Result<f64, Fault> {
        let start = start.map_or(Ok(0.0), |start| self.sound(start, scope, true))?;
        let memory = self.runs[scope].memories.entry(address(call)).or_default();
        let start = *memory.start.get_or_insert(start);
        memory.seen.push(value);
        Ok(memory.seen.iter().rev().nth(age).copied().unwrap_or(start))
    }

    fn call(&mut self, name: &str, arguments: &[f64], key: usize, scope: usize) -> f64 {
        let (now, dt) = (arguments[0], self.runs[scope].dt);
        let memory = self.runs[scope].memories.entry(key).or_default();
        let before = memory.seen.pop();
        memory.seen.push(now);
        let (rose, fell) = (now > before.unwrap_or(0.0), now < before.unwrap_or(0.0));
        let restarts = match name {
            "held" => rose,
            "recently" => fell,
            _ => before != Some(now),
        };
        memory.since = if restarts { Some(0.0) } else { memory.since.map(|since| since + dt) };
        let since = memory.since;
        let is_long = || since.is_none_or(|since| self.reaches(since, arguments[1], scope));
        match name {
            "rising" => rose.into(),
            "falling" => fell.into(),
            "changed" => before.is_some_and(|before| before != now).into(),
            "held" => (now != 0.0 && is_long()).into(),
            "recently" => (now != 0.0 || !is_long()).into(),
            // Every step here is a whole number of these units, so this undoes the rounding of the sum.
            "elapsed" => (since.unwrap() * 1.6e9).round() / 1.6e9,
            _ => before.filter(|_| dt > 0.0).map_or(0.0, |before| (now - before) / dt),
        }
    }
}
