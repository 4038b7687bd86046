//! A test that is ready to run, in ranges of runs.

use std::num::NonZero;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::{Duration, Instant};

use hwml_sim::Value;
use hwml_sim::lints::Levels;
use hwml_sim::sweep::{Cause, Rows, Settings, Suite, Summary, Sweep};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::arrays::{Collected, Finished};
use crate::errors;

/// Taking the interpreter's lock to look for Ctrl-C may wait for another thread, so it is seldom done.
const TIME_BETWEEN_LOOKS: Duration = Duration::from_millis(25);

/// A way to fail as a number, with the first such run and their count.
type Failure = (usize, u64, u64);

#[pyclass(frozen, module = "hwml._native")]
pub struct Test {
    suite: Suite,
    sweep: Sweep,
}

fn number_of(cause: Cause) -> usize {
    match cause {
        Cause::Refused => 0,
        Cause::Fault => 1,
        Cause::Check(position) => 2 + position,
    }
}

impl Test {
    pub fn new(
        py: Python<'_>,
        suite: Suite,
        levels: &Levels,
        name: &str,
        runs_each: Option<u64>,
        warns: bool,
    ) -> PyResult<Self> {
        let tests = suite.select(&[name]).map_err(|notice| errors::input_error(py, &notice))?;
        let (plan, compilation) = py.detach(|| suite.plan(&tests[0]));
        let plan = plan.ok_or_else(|| errors::model_error(py, &compilation))?;
        let settings = Settings { runs_each, denies_range: levels.denies_range() };
        let sweep = py.detach(|| Sweep::new(Arc::clone(&suite.project), plan, settings));
        let sweep = sweep.map_err(|refusal| errors::refusal(py, &refusal))?;
        if warns {
            errors::report(py, &compilation)?;
            sweep.warnings().iter().try_for_each(|warning| errors::warn(py, levels, warning))?;
        }
        Ok(Self { suite, sweep })
    }
}

#[pymethods]
impl Test {
    #[getter]
    fn count(&self) -> u64 {
        self.sweep.count()
    }

    #[getter]
    fn ticks(&self) -> u64 {
        self.sweep.ticks()
    }

    #[getter]
    fn varied_count(&self) -> usize {
        self.sweep.varied_count()
    }

    /// The model's files and the test's trace, for `Model.unpack`.
    fn pack<'py>(&self, py: Python<'py>) -> PyResult<Vec<(String, Bound<'py, PyBytes>)>> {
        let trace = self.sweep.decl().input.as_ref().map(|trace| &*trace.text);
        let files = self.suite.project.pack(&self.suite.compilation, trace);
        let files = files.map_err(|notice| errors::input_error(py, &notice))?;
        Ok(files.into_iter().map(|(name, bytes)| (name, PyBytes::new(py, &bytes))).collect())
    }

    /// Makes the runs `start..stop`. Gives the columns `run`, `passed` and `ended`, and then the test's
    /// own; the failures; and the exception that stopped the runs if one did.
    fn run<'py>(
        &self,
        py: Python<'py>,
        start: u64,
        stop: u64,
        jobs: Option<NonZero<usize>>,
    ) -> PyResult<(Vec<Finished<'py>>, Vec<Failure>, Option<PyErr>)> {
        let [_, run, passed] = self.sweep.own_columns();
        let ended = hwml_sim::Field { path: "ended".to_owned(), ..passed.clone() };
        let fields = Vec::from_iter([&run, &passed, &ended].into_iter().chain(self.sweep.fields()));
        let mut columns = Vec::from_iter(fields.iter().map(|field| Collected::new(field.kind)));
        columns.iter_mut().try_for_each(|column| column.reserve(stop.saturating_sub(start)))?;
        let (mut summary, mut error, mut looked) =
            (Summary::new(&self.sweep), None, Instant::now());
        let take = |rows: Option<&Rows>| {
            rows.into_iter().for_each(|rows| summary.add(rows));
            for row in rows.into_iter().flat_map(Rows::iter) {
                let has_ended = row.causes.iter().all(|cause| matches!(cause, Cause::Check(_)));
                let own = [
                    Value::Int(row.run as i64),
                    Value::Bool(row.causes.is_empty()),
                    Value::Bool(has_ended),
                ];
                for (column, cell) in columns.iter_mut().zip(own.map(Some).iter().chain(row.cells))
                {
                    match cell {
                        Some(value) => column.push(value),
                        None => column.push_nothing(),
                    }
                }
            }
            if error.is_none() && looked.elapsed() > TIME_BETWEEN_LOOKS {
                (error, looked) = (Python::attach(|py| py.check_signals()).err(), Instant::now());
            }
            if error.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        py.detach(|| self.sweep.run(start..stop, jobs, take))
            .map_err(|notice| errors::input_error(py, &notice))?;
        let columns =
            columns.into_iter().zip(fields).map(|(column, field)| column.finish(py, field));
        let failures =
            summary.causes.iter().map(|(&cause, &(run, count))| (number_of(cause), run, count));
        Ok((columns.collect::<PyResult<_>>()?, failures.collect(), error))
    }

    /// The `Diagnostic` for one of the failures that `run` gave.
    fn explain<'py>(&self, py: Python<'py>, failure: Failure) -> PyResult<Bound<'py, PyAny>> {
        let (number, run, count) = failure;
        let checks = (0..self.sweep.decl().checks.len()).map(Cause::Check);
        let cause = [Cause::Refused, Cause::Fault]
            .into_iter()
            .chain(checks)
            .find(|&cause| number_of(cause) == number);
        let cause = cause
            .ok_or_else(|| pyo3::exceptions::PyValueError::new_err("the test has no such check"))?;
        let mut signalled = Ok(());
        let notice = py.detach(|| {
            self.sweep.explain(cause, run, count, || {
                signalled = Python::attach(|py| py.check_signals());
                signalled.is_err()
            })
        });
        signalled.and_then(|()| errors::of_notice(py, &notice))
    }
}
