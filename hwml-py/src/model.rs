//! A model's files and options, from which sessions and tests are made.

use std::path::PathBuf;
use std::sync::Arc;

use hwml_compiler::profile::Profile;
use hwml_compiler::{Expose, Options, testing};
use hwml_sim::lints::Levels;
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
    fn read(self) -> PyResult<(Options, Levels)> {
        let lints =
            |names: &[String]| names.iter().map(|name| name.parse()).collect::<Result<_, String>>();
        let read = || -> Result<_, String> {
            let levels = Levels {
                strict: self.strict,
                allow: lints(&self.allow)?,
                deny: lints(&self.deny)?,
            };
            let options = Options {
                profile: Profile { real: self.real.parse()?, int: self.int.parse()? },
                sim: self.sim,
                seed: self.seed,
                lints: levels.for_compiler(),
                skips_bounds: !self.proves,
                ..Options::default()
            };
            Ok((options, levels))
        };
        read().map_err(PyValueError::new_err)
    }
}

#[pyclass(frozen, module = "hwml._native")]
pub struct Model {
    project: Arc<Project>,
    levels: Levels,
}

#[pymethods]
impl Model {
    #[staticmethod]
    fn open(path: PathBuf, options: Written) -> PyResult<Self> {
        let (options, levels) = options.read()?;
        let project = Project::open(&path, options);
        // This reads every file now, a `_tests` file too, so that later edits change nothing.
        testing::list(&project, &path, &Options { skips_bounds: true, ..project.options.clone() });
        Ok(Self { project: Arc::new(project), levels })
    }

    #[staticmethod]
    fn unpack(files: Packed, options: Written) -> PyResult<Self> {
        let (options, levels) = options.read()?;
        Ok(Self { project: Arc::new(Project::unpack(files, options)), levels })
    }

    /// The same files under other options.
    fn with_options(&self, options: Written) -> PyResult<Self> {
        let (options, levels) = options.read()?;
        Ok(Self { project: Arc::new(self.project.with_options(options)), levels })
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
        let compiled = py.detach(|| self.project.compile(&set, expose));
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
        let mut session = Session::new(compilation, signals.is_some(), self.levels.clone());
        session.assign(&for_inputs).map_err(|notice| errors::input_error(py, &notice))?;
        Ok(session)
    }

    fn test_names(&self, py: Python<'_>) -> PyResult<Vec<String>> {
        Ok(self.suite(py)?.tests.iter().map(|test| test.name.text.to_string()).collect())
    }

    fn test(&self, py: Python<'_>, name: String, runs: Option<u64>, warns: bool) -> PyResult<Test> {
        Test::new(py, self.suite(py)?, &self.levels, &name, runs, warns)
    }
}

impl Model {
    fn suite(&self, py: Python<'_>) -> PyResult<Suite> {
        let suite = py.detach(|| Suite::new(Arc::clone(&self.project)));
        if suite.compilation.program.is_some() {
            Ok(suite)
        } else {
            Err(errors::model_error(py, &suite.compilation))
        }
    }
}
