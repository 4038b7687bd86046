//! Compiles a project from memory, and reads the results.

use hwml_compiler::source::InMemory;
use hwml_compiler::{Compilation, Expose, Options, compile_from};

pub struct Outcome(pub Compilation);

pub fn model(main: &str) -> Outcome {
    project(&[("main.hwml.json", main)], Options::default())
}

pub fn project(files: &[(&str, impl AsRef<[u8]>)], options: Options) -> Outcome {
    let files: InMemory = files.iter().map(|(name, content)| (name, content.as_ref())).collect();
    Outcome(compile_from(&files, ".".as_ref(), &Options { expose: Expose::All, ..options }))
}

impl Outcome {
    /// The codes of all errors and warnings.
    pub fn codes(&self) -> Vec<&'static str> {
        self.0.diagnostics.iter().map(|diagnostic| diagnostic.code.name()).collect()
    }

    /// Each diagnostic as `code file:line:column`.
    pub fn places(&self) -> Vec<String> {
        let place = |diagnostic: &hwml_compiler::diagnostic::Diagnostic| {
            let place = self.0.sources.place(diagnostic.span);
            format!("{} {}:{}:{}", diagnostic.code.name(), place.file, place.line, place.column)
        };
        self.0.diagnostics.iter().map(place).collect()
    }

    pub fn help(&self) -> &str {
        self.0.diagnostics[0].help.as_deref().unwrap_or_default()
    }

    /// The parts of a signal that depends only on constants.
    pub fn values(&self, path: &str) -> Vec<f64> {
        let program =
            self.0.program.as_ref().unwrap_or_else(|| panic!("{:#?}", self.0.diagnostics));
        let signal = program.signals.iter().find(|signal| signal.path == path).expect(path);
        signal.parts.iter().map(|&part| program.number(part).expect(path)).collect()
    }

    pub fn value(&self, path: &str) -> f64 {
        self.values(path)[0]
    }
}
