//! A running model: tick by tick, or through whole arrays.

use std::sync::Arc;

use hwml_compiler::Compilation;
use hwml_compiler::design::SignalId;
use hwml_compiler::program::Program;
use hwml_compiler::source::Sources;
use hwml_sim::lints::Levels;
use hwml_sim::notice::{Notice, Topic, Warning, listed};
use hwml_sim::trace::{Columns, Inputs};
use hwml_sim::{Fault, Field, Gauges, HeldInputs, Interpreter, Timeline, ports};
use numpy::IntoPyArray;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::arrays::{self, Collected, Finished, Given};
use crate::errors;

/// A run looks for Ctrl-C after about this many operations, which take some tens of milliseconds.
const WORK_BETWEEN_LOOKS: usize = 20_000_000;

/// A port's path, type and unit.
type Port = (String, String, Option<String>);

#[pyclass(module = "hwml._native")]
pub struct Session {
    program: Arc<Program>,
    sources: Sources,
    interpreter: Interpreter,
    inputs: Arc<Inputs>,
    held: HeldInputs,
    gauges: Gauges,
    ticks: u64,
    /// For each range, whether its warning has been given.
    has_left: Vec<bool>,
    /// The warning for the first measured step, until it is given.
    measured_step: Option<Notice>,
    warnings: Vec<Notice>,
    levels: Levels,
}

/// Why a run ended early.
enum Stop {
    Input(Notice),
    Fault(Fault),
    /// A signal is outside its range, and that is denied.
    Outside(SignalId),
}

impl From<Notice> for Stop {
    fn from(notice: Notice) -> Self {
        Self::Input(notice)
    }
}

/// A run through arrays that is under way.
struct Run<'a> {
    columns: Columns<'a>,
    timeline: Timeline,
    /// The tick before which it ends, unless its duration ends it sooner.
    last: u64,
    has_ticks: bool,
    times: Vec<f64>,
    results: Vec<Collected>,
}

fn port(field: &Field) -> Port {
    (field.path.clone(), field.type_name().to_owned(), field.unit.clone())
}

impl Session {
    /// `compilation` has a program.
    pub fn new(compilation: Compilation, has_signals: bool, levels: Levels) -> Self {
        let program = Arc::new(compilation.program.expect("the model has no errors"));
        let (interpreter, (inputs, parts)) =
            (Interpreter::new(Arc::clone(&program)), ports::inputs(&program));
        let shown =
            if has_signals { ports::exposed(&program) } else { ports::outputs(&program, None) };
        Self {
            sources: compilation.sources,
            inputs,
            held: HeldInputs::new(&parts),
            gauges: Gauges::new(shown, &interpreter),
            interpreter,
            ticks: 0,
            has_left: vec![false; program.ranges.len()],
            measured_step: Notice::measured_step(&program),
            warnings: Vec::new(),
            levels,
            program,
        }
    }

    /// Sets inputs, each as `path=value`. If one is wrong, none is set.
    pub fn assign(&mut self, texts: &[impl AsRef<str>]) -> Result<(), Notice> {
        let values = texts.iter().map(|text| self.inputs.assignment(text.as_ref()));
        for values in values.collect::<Result<Vec<_>, _>>()? {
            self.held.set_all(&values, &mut self.interpreter);
        }
        Ok(())
    }

    #[inline]
    fn step(&mut self, dt: Option<f64>) -> Result<(), Stop> {
        if self.ticks == 0 {
            self.require_inputs()?;
        }
        self.held.forget_pushes();
        self.ticks += 1;
        self.interpreter.tick(dt).map_err(Stop::Fault)?;
        if self
            .interpreter
            .outside()
            .zip(&self.has_left)
            .any(|(is_outside, &has_left)| is_outside && !has_left)
        {
            self.note_ranges()?;
        }
        Ok(())
    }

    fn require_inputs(&self) -> Result<(), Notice> {
        let missing = Vec::from_iter(
            self.held.missing().map(|position| &*self.inputs.fields()[position].path),
        );
        let help = "give each input an array or a value, or load the model with `sim=True` if it is simulated";
        if missing.is_empty() {
            Ok(())
        } else {
            Err(Notice::bad_input(format!("there is no value for {}", listed(missing))).help(help))
        }
    }

    #[cold]
    fn note_ranges(&mut self) -> Result<(), Stop> {
        let outside = self.interpreter.outside().enumerate().filter(|&(_, is_outside)| is_outside);
        for (position, _) in Vec::from_iter(outside) {
            let signal = self.program.ranges[position].signal;
            if self.levels.denies_range() {
                self.interpreter.discard_tick();
                return Err(Stop::Outside(signal));
            }
            if !std::mem::replace(&mut self.has_left[position], true) {
                self.warnings.push(self.outside(signal));
            }
        }
        Ok(())
    }

    /// The warning that the last tick took `id` outside its range.
    fn outside(&self, id: SignalId) -> Notice {
        let (signal, tick) = (&self.program.signals[id], self.ticks - 1);
        let ends = ports::range_text(&self.program, id).unwrap_or_default();
        let message = format!("tick {tick}: `{}` is outside its range {ends}", signal.path);
        Notice::warning(Warning::OutOfRange, message).at(signal.decl.name.span, &self.sources)
    }

    /// Makes up to `count` more ticks of `run`. Returns whether it is over.
    fn go_on(&mut self, run: &mut Run<'_>, count: usize) -> Result<bool, Stop> {
        for _ in 0..count {
            if run.timeline.tick() == run.last {
                return Ok(true);
            }
            let step = run
                .columns
                .advance(|position, value| self.held.set(position, value, &mut self.interpreter))?;
            if step.past_end && step.dt.is_some() && !run.has_ticks {
                run.timeline.require_progress(step.dt)?;
            }
            // A bad step is the tick's fault, and moves no clock.
            let good_step = step.dt.filter(|&dt| self.interpreter.accepts_step(dt));
            if run.timeline.is_over(good_step) {
                return Ok(true);
            }
            let time = run.timeline.advance(good_step);
            self.step(step.dt)?;
            run.times.push(time);
            for (column, value) in run.results.iter_mut().zip(self.gauges.read(&self.interpreter)) {
                column.push(value);
            }
        }
        Ok(false)
    }

    fn exception(&self, py: Python<'_>, stop: Stop) -> PyErr {
        let fault = match stop {
            Stop::Input(notice) => return errors::input_error(py, &notice),
            Stop::Outside(id) => {
                let notice =
                    Notice { topic: Topic::Denied(Warning::OutOfRange), ..self.outside(id) };
                return errors::fault(py, &notice, &self.program.signals[id].path, self.ticks - 1);
            }
            Stop::Fault(fault) => fault,
        };
        let (path, tick) = (fault.path(&self.program), self.ticks - 1);
        let mut notice =
            Notice::new(Topic::Fault, format!("tick {tick}: {} in `{path}`", fault.kind));
        if let Some(signal) = fault.signal {
            notice = notice.at(self.program.signals[signal].decl.name.span, &self.sources);
        }
        errors::fault(py, &notice, path, tick)
    }

    fn give_warnings(&mut self, py: Python<'_>) -> PyResult<()> {
        self.warnings.drain(..).try_for_each(|warning| errors::warn(py, &self.levels, &warning))
    }
}

#[pymethods]
impl Session {
    #[getter]
    fn tick_rate(&self) -> f64 {
        self.program.settings.tick_rate
    }

    #[getter]
    fn input_ports(&self) -> Vec<Port> {
        self.inputs.fields().iter().map(port).collect()
    }

    #[getter]
    fn output_ports(&self) -> Vec<Port> {
        self.gauges.fields().map(port).collect()
    }

    fn tick<'py>(
        &mut self,
        py: Python<'py>,
        set: Vec<String>,
        dt: Option<f64>,
    ) -> PyResult<Bound<'py, PyDict>> {
        if let Some(warning) = self.measured_step.as_ref().filter(|_| dt.is_some()) {
            // A denied one stays, so that it stops every such tick.
            errors::warn(py, &self.levels, warning)?;
            self.measured_step = None;
        }
        let ticked = self.assign(&set).map_err(Stop::Input).and_then(|()| self.step(dt));
        ticked.map_err(|stop| self.exception(py, stop))?;
        let (values, outputs) = (self.gauges.read(&self.interpreter).to_vec(), PyDict::new(py));
        for (field, value) in self.gauges.fields().zip(&values) {
            outputs.set_item(&field.path, arrays::scalar(py, field, value)?)?;
        }
        self.give_warnings(py).map(|()| outputs)
    }

    /// Gives the columns so far, with `time` first, and the exception that ended the run early if one did.
    fn run<'py>(
        &mut self,
        py: Python<'py>,
        given: Vec<(String, Given<'py>)>,
        ticks: Option<u64>,
        duration: Option<f64>,
    ) -> PyResult<(Vec<Finished<'py>>, Option<PyErr>)> {
        let named = given.iter().map(|(name, column)| Ok((name.as_str(), column.cells()?)));
        let (named, hertz) = (named.collect::<PyResult<Vec<_>>>()?, self.tick_rate());
        let columns = Columns::new(Arc::clone(&self.inputs), &named, hertz);
        let columns = columns.map_err(|notice| errors::input_error(py, &notice))?;
        columns.warnings.iter().try_for_each(|warning| errors::warn(py, &self.levels, warning))?;

        let last = ticks.or(duration.map(|_| u64::MAX)).unwrap_or(columns.length());
        let expected =
            last.min(duration.map_or(u64::MAX, |seconds| (seconds * hertz).ceil() as u64));
        let mut results =
            Vec::from_iter(self.gauges.fields().map(|field| Collected::new(field.kind)));
        results.iter_mut().try_for_each(|column| column.reserve(expected))?;
        let mut times = Vec::new();
        _ = times.try_reserve_exact(expected as usize);
        let mut run = Run {
            columns,
            timeline: Timeline::new(hertz, duration),
            last,
            has_ticks: ticks.is_some(),
            times,
            results,
        };
        let count = (WORK_BETWEEN_LOOKS / (self.program.work(self.program.nodes.ids()) + 1)).max(1);
        let error = loop {
            match py
                .detach(|| self.go_on(&mut run, count))
                .map(|is_over| (is_over, py.check_signals()))
            {
                Ok((false, Ok(()))) => {}
                Ok((_, signalled)) => break signalled.err(),
                Err(stop) => break Some(self.exception(py, stop)),
            }
        };
        self.give_warnings(py)?;
        let times = Ok(("time".to_owned(), run.times.into_pyarray(py).into_any(), None));
        let results = run
            .results
            .into_iter()
            .zip(self.gauges.fields())
            .map(|(column, field)| column.finish(py, field));
        Ok((std::iter::once(times).chain(results).collect::<PyResult<_>>()?, error))
    }
}
