//! A model's tests.

use std::sync::Arc;

use hwml_compiler::Compilation;
use hwml_compiler::diagnostic::nearest;
use hwml_compiler::syntax::TestDecl;
use hwml_compiler::testing::{self, Plan};

use crate::notice::{Notice, listed, quoted};
use crate::project::Project;

/// Why a test cannot run.
#[derive(Debug)]
pub enum Refusal {
    /// The model or the test has errors.
    Model(Box<Compilation>),
    /// A trace or an argument cannot be used.
    Input(Notice),
}

impl From<Notice> for Refusal {
    fn from(notice: Notice) -> Self {
        Self::Input(notice)
    }
}

/// What a caller may change about a test.
#[derive(Clone, Copy, Debug, Default)]
pub struct Settings {
    /// Overrides its `runs`.
    pub runs_each: Option<u64>,
    /// Whether a signal outside its `range` ends a run as a fault does.
    pub denies_range: bool,
}

/// A model and its tests.
pub struct Suite {
    /// Its files.
    pub project: Arc<Project>,
    /// The model as it is written. It has no program if it has errors.
    pub compilation: Compilation,
    /// The tests, in the order of the files.
    pub tests: Vec<Arc<TestDecl>>,
}

impl Suite {
    /// Checks the model, and reads its tests.
    pub fn new(project: Arc<Project>) -> Self {
        let (compilation, tests) = testing::list(&*project, project.entry(), &project.options);
        Self { project, compilation, tests }
    }

    /// The tests with these `names`, or with none all of them. It is an error if that is none.
    pub fn select(&self, names: &[impl AsRef<str>]) -> Result<Vec<Arc<TestDecl>>, Notice> {
        let known = || self.tests.iter().map(|test| &*test.name.text);
        if self.tests.is_empty() {
            let help = "add a `_tests` section to the entry file, or `_tests.hwml.yaml` beside it";
            return Err(Notice::bad_input("the model has no tests").help(help));
        }
        let names = || names.iter().map(AsRef::as_ref);
        if let Some(unknown) = names().find(|&name| known().all(|known| known != name)) {
            let help = match nearest(unknown, known()) {
                Some(near) => format!("did you mean {}?", quoted(near)),
                None => format!("its tests are {}", listed(known())),
            };
            return Err(
                Notice::bad_input(format!("the model has no test {}", quoted(unknown))).help(help)
            );
        }
        let is_wanted = |test: &&Arc<TestDecl>| {
            names().len() == 0 || names().any(|name| *name == *test.name.text)
        };
        Ok(self.tests.iter().filter(is_wanted).cloned().collect())
    }

    /// Checks one of the tests. The compilation has its errors and its own warnings.
    ///
    /// # Panics
    /// If the model's entry file could not be read, in which case it has no tests.
    pub fn plan(&self, test: &Arc<TestDecl>) -> (Option<Plan>, Compilation) {
        let (project, design) = (&*self.project, self.compilation.design.as_ref());
        Plan::new(
            project,
            project.entry(),
            &project.options,
            design.expect("tests come from a design"),
            test,
        )
    }
}
