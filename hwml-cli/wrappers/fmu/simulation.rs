//! The calling sequence of FMI 3.0 co-simulation, around the model.

use crate::bindings::{self, FIRST_INPUT, FIRST_OUTPUT, VARIABLES};
use crate::heap::OnHeap;
use crate::model::{Inputs, Model, TICK_RATE_HZ};
use crate::value::{self, Role, Value, Variable};

/// How far from a whole number of ticks a time may be, in ticks.
const TOLERANCE: f64 = 1e-6;
/// Above this, every float is a whole number.
const MOST_TICKS: f64 = (1_u64 << 52) as f64;

/// The states of the standard's state machine that this FMU can be in.
#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Instantiated,
    Initialization,
    Step,
    Terminated,
}

impl Mode {
    fn name(self) -> &'static str {
        match self {
            Self::Instantiated => "Instantiated",
            Self::Initialization => "Initialization Mode",
            Self::Step => "Step Mode",
            Self::Terminated => "Terminated",
        }
    }
}

/// All that `fmi3GetFMUState` saves.
#[derive(Clone)]
pub struct Simulation {
    mode: Mode,
    model: OnHeap,
    values: Vec<Value>,
    /// `None` while the outputs among `values` are out of date, and an error if there are none.
    outputs: Option<Result<(), String>>,
    time: f64,
    stop_time: Option<f64>,
    ticks: u64,
    /// The signals that were outside their range in the last tick.
    outside: Vec<&'static str>,
}

impl Simulation {
    pub fn new() -> Self {
        Self {
            mode: Mode::Instantiated,
            model: OnHeap::new(),
            values: VARIABLES.iter().map(|variable| variable.start).collect(),
            outputs: None,
            time: 0.0,
            stop_time: None,
            ticks: 0,
            outside: Vec::new(),
        }
    }

    pub fn time(&self) -> f64 {
        self.time
    }

    fn require(&self, modes: &[Mode]) -> Result<(), String> {
        if modes.contains(&self.mode) {
            return Ok(());
        }
        let allowed = Vec::from_iter(modes.iter().map(|mode| mode.name())).join(" or ");
        Err(format!("the FMU is in the state {}, and this call needs {allowed}", self.mode.name()))
    }

    pub fn enter_initialization(&mut self, start: f64, stop: Option<f64>) -> Result<(), String> {
        self.require(&[Mode::Instantiated])?;
        if !start.is_finite() {
            return Err(format!("the start time is {start}"));
        }
        (self.mode, self.stop_time) = (Mode::Initialization, stop);
        self.set_time(start);
        Ok(())
    }

    pub fn exit_initialization(&mut self) -> Result<(), String> {
        self.require(&[Mode::Initialization])?;
        // A fault here is no error unless an output is read: the inputs may yet change.
        let _ = self.require_outputs();
        self.mode = Mode::Step;
        Ok(())
    }

    pub fn terminate(&mut self) -> Result<(), String> {
        self.require(&[Mode::Step])?;
        self.stop();
        Ok(())
    }

    /// What the standard asks for after an error.
    pub fn stop(&mut self) {
        self.mode = Mode::Terminated;
    }

    fn set_time(&mut self, time: f64) {
        self.time = time;
        value::write(&mut self.values, 0, &time);
    }

    /// Before the first step, the outputs are those that the first tick would give.
    fn require_outputs(&mut self) -> Result<(), String> {
        let try_first_tick = || {
            let mut copy = self.model.clone();
            bindings::push(&mut copy.0, &self.values, &mut |_| {})?;
            let inputs = value::read(&self.values, FIRST_INPUT)?;
            tick(&mut copy.0, &inputs, &mut self.values).map_err(|fault| {
                format!(
                    "there are no outputs yet, because the initial inputs give a fault: {fault}"
                )
            })
        };
        self.outputs.get_or_insert_with(try_first_tick).clone()
    }

    /// Where the variable's value is kept.
    pub fn get(&mut self, reference: u32, type_name: &str) -> Result<&Value, String> {
        if find(reference, type_name)?.role == Role::Output {
            self.require_outputs()?;
        }
        Ok(&self.values[reference as usize])
    }

    pub fn set(&mut self, reference: u32, value: Value) -> Result<(), String> {
        self.require(&[Mode::Instantiated, Mode::Initialization, Mode::Step])?;
        let variable = find(reference, value.type_name())?;
        if variable.role != Role::Input {
            return Err(format!("`{}` is no input", variable.name));
        }
        variable.check(value)?;
        self.values[reference as usize] = value;
        if self.mode != Mode::Step {
            self.outputs = None;
        }
        Ok(())
    }

    /// Runs the ticks from `start` up to, but not at, `start + size`.
    pub fn step(
        &mut self,
        start: f64,
        size: f64,
        warn: &mut dyn FnMut(&str),
    ) -> Result<(), String> {
        self.require(&[Mode::Step])?;
        let count = self.ticks_in(start, size)?;
        let mut refused = |path: &str| warn(&format!("the buffer `{path}` refused an item"));
        bindings::push(&mut self.model.0, &self.values, &mut refused)?;
        let inputs = value::read(&self.values, FIRST_INPUT)?;
        for done in 0..count {
            if let Err(fault) = tick(&mut self.model.0, &inputs, &mut self.values) {
                self.set_time(start + done as f64 / TICK_RATE_HZ);
                return Err(fault.to_string());
            }
            self.outputs = Some(Ok(()));
            self.warn_of_ranges(warn);
            self.ticks += 1;
        }
        self.set_time(start + size);
        bindings::pop(&mut self.model.0, &mut self.values)
    }

    fn ticks_in(&self, start: f64, size: f64) -> Result<u64, String> {
        let (now, period) = (self.time, 1.0 / TICK_RATE_HZ);
        // An importer's times are rounded, and the more so the later they are.
        let slack = TOLERANCE * period + 4.0 * f64::EPSILON * (now.abs() + size.abs());
        let count = (size * TICK_RATE_HZ).round();
        if !(1.0..MOST_TICKS).contains(&count) || (size - count * period).abs() > slack {
            return Err(format!(
                "a step of {size:?} s is no whole number of ticks; use a multiple of {period:?} s"
            ));
        }
        if !(now - slack..=now + slack).contains(&start) {
            return Err(format!("the step begins at {start:?} s, but the FMU is at {now:?} s"));
        }
        match self.stop_time {
            Some(stop) if start + size > stop + period / 2.0 => {
                Err(format!("the step ends after the stop time of {stop:?} s"))
            }
            _ => Ok(count as u64),
        }
    }

    /// Warns once each time that a signal leaves its range.
    fn warn_of_ranges(&mut self, warn: &mut dyn FnMut(&str)) {
        if self.model.0.warnings().eq(self.outside.iter().copied()) {
            return;
        }
        let before = std::mem::replace(&mut self.outside, self.model.0.warnings().collect());
        for path in self.outside.iter().filter(|path| !before.contains(path)) {
            warn(&format!("tick {}: `{path}` is outside its range", self.ticks));
        }
    }
}

fn tick(model: &mut Model, inputs: &Inputs, values: &mut [Value]) -> Result<(), hwml_rt::Fault> {
    model.tick(inputs).map(|outputs| value::write(values, FIRST_OUTPUT, &outputs))
}

/// The variable of `reference`, if it has the type that the caller expects.
pub fn find(reference: u32, type_name: &str) -> Result<&'static Variable, String> {
    let variable = VARIABLES.get(reference as usize).filter(|found| found.role != Role::Hidden);
    let variable = variable.ok_or_else(|| format!("no variable has the reference {reference}"))?;
    match variable.start.type_name() {
        own if own == type_name => Ok(variable),
        own => Err(format!("`{}` is read and written as {own}, not {type_name}", variable.name)),
    }
}
