//! Compiles a model for its `_tests`.
//!
//! A test becomes part of the model, so each back end runs it as it runs any other program. A
//! varied value is an input of that program, unless it decides something while compiling, such as
//! the length of a `delay`. Then the model is compiled once for each value.

mod plan;
mod probing;
mod replay;

use std::path::Path;
use std::sync::Arc;

pub use plan::{Plan, Variation};
pub use replay::shell_word;

use crate::codegen::{self, Config};
use crate::compile::{Compilation, compile_from};
use crate::diagnostic::Diagnostics;
use crate::source::Files;
use crate::syntax::TestDecl;
use crate::{Options, Testing};

/// Checks a model as it is written, and reads its tests.
pub fn list(
    files: &dyn Files,
    entry: &Path,
    options: &Options,
) -> (Compilation, Vec<Arc<TestDecl>>) {
    let options = Options { testing: Testing::List, ..options.clone() };
    let compilation = compile_from(files, entry, &options);
    let tests = compilation.design.as_ref().map(|design| design.tests.clone());
    (compilation, tests.unwrap_or_default())
}

impl Compilation {
    /// The Rust source of a test's program, with `with_subject` for `hwml_rt::harness`. Without it,
    /// the reasons are among the diagnostics.
    pub fn generate_test(&mut self, config: &Config) -> Option<String> {
        let (program, mut diagnostics) = (self.program.as_mut()?, Diagnostics::default());
        program.expose_test();
        crate::bounds::finish(program);
        let code = codegen::generate(program, config, &mut self.sources, &mut diagnostics);
        self.diagnostics.extend(diagnostics.finish(&self.sources));
        code
    }
}
