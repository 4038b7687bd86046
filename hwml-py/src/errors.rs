//! Diagnostics and notices as the exceptions and warnings of `hwml._errors`.

use hwml_compiler::Compilation;
use hwml_compiler::diagnostic::{Severity, Style};
use hwml_sim::lints::Levels;
use hwml_sim::notice::{Notice, Place};
use hwml_sim::sweep::Refusal;
use pyo3::call::PyCallArgs;
use pyo3::prelude::*;

/// Calls a class or a function of `hwml._errors`.
fn call<'py>(
    py: Python<'py>,
    name: &str,
    arguments: impl PyCallArgs<'py>,
) -> PyResult<Bound<'py, PyAny>> {
    py.import("hwml._errors")?.getattr(name)?.call1(arguments)
}

/// An exception of `hwml._errors`, or the error that making it gave.
fn exception<'py>(py: Python<'py>, class: &str, arguments: impl PyCallArgs<'py>) -> PyErr {
    call(py, class, arguments).map_or_else(|error| error, PyErr::from_value)
}

/// A `Diagnostic`.
pub fn of_notice<'py>(py: Python<'py>, notice: &Notice) -> PyResult<Bound<'py, PyAny>> {
    let Notice { topic, message, help, place } = notice;
    let severity = if topic.is_error() { "error" } else { "warning" };
    call(
        py,
        "Diagnostic",
        (severity, topic.code(), message, help, &place.file, place.line, place.column),
    )
}

/// A `Diagnostic` for each of the compiler's.
fn of_compilation<'py>(
    py: Python<'py>,
    compilation: &Compilation,
) -> PyResult<Vec<Bound<'py, PyAny>>> {
    let Compilation { sources, diagnostics, .. } = compilation;
    let convert = |found: &hwml_compiler::diagnostic::Diagnostic| {
        let severity = if found.severity == Severity::Error { "error" } else { "warning" };
        let Place { file, line, column, .. } = Place::of(found.span, sources);
        let text = found.render(sources, Style { color: false, root: &sources.root });
        call(
            py,
            "Diagnostic",
            (severity, found.code.name(), &found.message, &found.help, file, line, column, text),
        )
    };
    diagnostics.iter().map(convert).collect()
}

pub fn model_error(py: Python<'_>, compilation: &Compilation) -> PyErr {
    of_compilation(py, compilation)
        .map_or_else(|error| error, |all| exception(py, "ModelError", (all,)))
}

pub fn input_error(py: Python<'_>, notice: &Notice) -> PyErr {
    of_notice(py, notice).map_or_else(|error| error, |found| exception(py, "InputError", (found,)))
}

pub fn fault(py: Python<'_>, notice: &Notice, signal: &str, tick: u64) -> PyErr {
    of_notice(py, notice)
        .map_or_else(|error| error, |found| exception(py, "Fault", (found, signal, tick)))
}

pub fn refusal(py: Python<'_>, refusal: &Refusal) -> PyErr {
    match refusal {
        Refusal::Model(compilation) => model_error(py, compilation),
        Refusal::Input(notice) => input_error(py, notice),
    }
}

/// Raises the compiler's errors, or else gives its warnings to Python's `warnings`.
pub fn report(py: Python<'_>, compilation: &Compilation) -> PyResult<()> {
    if compilation.program.is_none() {
        return Err(model_error(py, compilation));
    }
    of_compilation(py, compilation)?
        .into_iter()
        .try_for_each(|found| call(py, "warn", (found,)).map(drop))
}

/// Gives a run's warning unless it is allowed. A denied one is raised.
pub fn warn(py: Python<'_>, levels: &Levels, notice: &Notice) -> PyResult<()> {
    match levels.judge(notice.clone()).map_err(|denied| input_error(py, &denied))? {
        Some(warning) => call(py, "warn", (of_notice(py, &warning)?,)).map(drop),
        None => Ok(()),
    }
}
