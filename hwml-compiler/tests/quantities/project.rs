//! Compiles a project that is written to a temporary folder.

use hwml_compiler::op::Scalar;
use hwml_compiler::{Compilation, Expose, Options, compile};

pub struct Outcome(pub Compilation);

pub fn model(main: &str) -> Outcome {
    project(&[("main.hwml.json", main)], Options::default())
}

pub fn project(files: &[(&str, impl AsRef<[u8]>)], options: Options) -> Outcome {
    let root = tempfile::tempdir().unwrap();
    for (name, content) in files {
        let path = root.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, content).unwrap();
    }
    Outcome(compile(root.path(), &Options { expose: Expose::All, ..options }))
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
        let value = |&part: &usize| match (
            program.nodes[part].ty,
            program.nodes[part].constant().expect(path),
        ) {
            (Scalar::Real, word) => program.profile.real.value(word),
            (_, word) => word as i64 as f64,
        };
        signal.parts.iter().map(value).collect()
    }

    pub fn value(&self, path: &str) -> f64 {
        self.values(path)[0]
    }
}
