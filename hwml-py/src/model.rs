//! A model's files and options, from which sessions and tests are made.

use std::path::PathBuf;
use std::sync::Arc;

use hwml_compiler::diagnostic::{Code, Lints};
use hwml_compiler::profile::Profile;
use hwml_compiler::{Expose, Options, testing};
use hwml_sim::notice::Notice;
use hwml_sim::sweep::Suite;
use hwml_sim::{Packed, Project};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::errors;
use crate::session::Session;
use crate::testing::Test;

/// The fields of `hwml._options.Options`.
#[derive(FromPyObject)]
struct Written {
    sim: Option<bool>,
    real: String,
    int: String,
    seed: Option<u64>,
    strict: bool,
    allow: Vec<String>,
    deny: Vec<String>,
    proves: bool,
}

impl Written {
    fn options(self) -> PyResult<Options> {
        let codes =
            |names: &[String]| names.iter().map(|name| Code::lint(name)).collect::<Result<_, _>>();
        let read = || -> Result<Options, String> {
            Ok(Options {
                profile: Profile { real: self.real.parse()?, int: self.int.parse()? },
                sim: self.sim,
                seed: self.seed,
                lints: Lints {
                    strict: self.strict,
                    allow: codes(&self.allow)?,
                    deny: codes(&self.deny)?,
                    ..Lints::default()
                },
                skips_bounds: !self.proves,
                ..Options::default()
            })
        };
        read().map_err(PyValueError::new_err)
    }
}

#[pyclass(frozen, module = "hwml._native")]
pub struct Model(Arc<Project>);

#[pymethods]
impl Model {
    #[staticmethod]
    fn open(path: PathBuf, options: Written) -> PyResult<Self> {
        let project = Project::open(&path, options.options()?);
        // This reads every file now, a `_tests` file too, so that later edits change nothing.
        testing::list(&project, &path, &Options { skips_bounds: true, ..project.options.clone() });
        Ok(Self(Arc::new(project)))
    }

    #[staticmethod]
    fn unpack(files: Packed, options: Written) -> PyResult<Self> {
        Ok(Self(Arc::new(Project::unpack(files, options.options()?))))
    }

    /// The same files under other options.
    fn with_options(&self, options: Written) -> PyResult<Self> {
        Ok(Self(Arc::new(self.0.with_options(options.options()?))))
    }

    /// Compiles the model. `signals` of `None` are the outputs. Warnings are given only if `warns`.
    fn start(
        &self,
        py: Python<'_>,
        set: Vec<String>,
        signals: Option<Vec<String>>,
        warns: bool,
    ) -> PyResult<Session> {
        let expose = match signals.as_deref() {
            Some([only]) if only == "all" => Expose::All,
            paths => Expose::Paths(paths.unwrap_or_default().to_vec()),
        };
        let compiled = py.detach(|| self.0.compile(&set, expose));
        let (compilation, for_inputs) =
            compiled.map_err(|notice| errors::input_error(py, &notice))?;
        if warns {
            errors::report(py, &compilation)?;
        }
        let Some(program) = &compilation.program else {
            return Err(errors::model_error(py, &compilation));
        };
        if let Some((path, near)) = program.unknown_paths.first() {
            return Err(errors::input_error(
                py,
                &Notice::unknown_signal(path, near.as_deref(), "`signals=\"all\"` gives"),
            ));
        }
        let mut session = Session::new(compilation, signals.is_some());
        session.assign(&for_inputs).map_err(|notice| errors::input_error(py, &notice))?;
        Ok(session)
    }

    fn test_names(&self, py: Python<'_>) -> PyResult<Vec<String>> {
        Ok(self.suite(py)?.tests.iter().map(|test| test.name.text.to_string()).collect())
    }

    fn test(&self, py: Python<'_>, name: String, runs: Option<u64>, warns: bool) -> PyResult<Test> {
        Test::new(py, self.suite(py)?, &name, runs, warns)
    }
}

impl Model {
    fn suite(&self, py: Python<'_>) -> PyResult<Suite> {
        let suite = py.detach(|| Suite::new(Arc::clone(&self.0)));
        if suite.compilation.program.is_some() {
            Ok(suite)
        } else {
            Err(errors::model_error(py, &suite.compilation))
        }
    }
}
