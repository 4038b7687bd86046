//! `hwml._native`: what the Python package cannot do itself. The package's own modules are the API.
//!
//! Each long call lets go of the interpreter's lock, and takes it back now and then to notice Ctrl-C.

mod arrays;
mod errors;
mod model;
mod session;
mod testing;

use std::ffi::OsString;

use pyo3::prelude::*;

/// Runs the `hwml` command, and returns its exit status.
#[pyfunction]
fn command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| hwml_cli::run_command(arguments))
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_function(wrap_pyfunction!(command, module)?)?;
    module.add_class::<model::Model>()?;
    module.add_class::<session::Session>()?;
    module.add_class::<testing::Test>()
}
