//! Compiles a project from memory, edits it and runs it.

use std::sync::Arc;

use hwml_compiler::diagnostic::Fix;
use hwml_compiler::profile::{IntType, Profile, RealType};
use hwml_compiler::source::InMemory;
use hwml_compiler::{Compilation, Expose, Options, compile_from};
use hwml_rt::FaultKind;
use hwml_sim::{Gauges, Interpreter, ports};

#[derive(Clone, Debug)]
pub struct Project {
    /// Each file's name and text. The entry is first.
    pub files: Vec<(String, String)>,
    profile: Profile,
}

impl Project {
    /// A project of one file, which is JSON if it starts with a brace and YAML otherwise.
    pub fn new(main: &str) -> Self {
        let name = if main.starts_with('{') { "main.hwml.json" } else { "main.hwml.yaml" };
        Self { files: Vec::new(), profile: Profile::default() }.with(name, main)
    }

    pub fn with(mut self, name: &str, text: &str) -> Self {
        self.files.push((name.to_owned(), text.to_owned()));
        self
    }

    /// `types` names a `real`, an `int`, or both with a space between them.
    pub fn in_profile(mut self, types: &str) -> Self {
        for name in types.split_whitespace() {
            match name.parse::<IntType>() {
                Ok(int) => self.profile.int = int,
                Err(_) => self.profile.real = name.parse::<RealType>().unwrap(),
            }
        }
        self
    }

    pub fn compile(&self) -> Compilation {
        let files: InMemory = self.files.iter().cloned().collect();
        let options = Options { expose: Expose::All, profile: self.profile, ..Options::default() };
        compile_from(&files, self.files[0].0.as_ref(), &options)
    }

    pub fn codes(&self) -> Vec<&'static str> {
        self.compile().diagnostics.iter().map(|diagnostic| diagnostic.code.name()).collect()
    }

    /// The code of the only diagnostic, and the text that it points at.
    pub fn only_diagnostic(&self) -> (&'static str, String) {
        let Compilation { diagnostics, sources, .. } = self.compile();
        let [only] = &diagnostics[..] else { panic!("{:?}\n{diagnostics:#?}", self.files) };
        (only.code.name(), sources.text(only.span).to_owned())
    }

    /// The project after `fix`, which came from `compilation`.
    pub fn after(&self, fix: &Fix, compilation: &Compilation) -> Self {
        let mut edited = self.clone();
        for edit in fix.edits(&compilation.sources).into_iter().rev() {
            let name = compilation.sources.place(edit.span).file;
            let (_, text) = edited.files.iter_mut().find(|(file, _)| *file == name).unwrap();
            text.replace_range(edit.span.start as usize..edit.span.end as usize, &edit.text);
        }
        edited
    }

    /// The signal `y` on each of the first `ticks`, with every input at its default.
    pub fn run(&self, ticks: usize) -> Result<Vec<f64>, FaultKind> {
        Ok(self.elements(ticks)?.iter().map(|elements| elements[0]).collect())
    }

    /// As [`Self::run`], with all elements of `y`.
    pub fn elements(&self, ticks: usize) -> Result<Vec<Vec<f64>>, FaultKind> {
        let compilation = self.compile();
        let program =
            compilation.program.unwrap_or_else(|| panic!("{:#?}", compilation.diagnostics));
        let mut interpreter = Interpreter::new(Arc::new(program));
        let mut signals = ports::exposed(interpreter.program());
        signals.retain(|signal| signal.field.path.split('[').next() == Some("y"));
        let mut gauges = Gauges::new(signals, &interpreter);
        let tick = |_| {
            interpreter.tick(None).map_err(|fault| fault.kind)?;
            Ok(gauges.read(&interpreter).iter().map(|value| value.to_f64()).collect())
        };
        (0..ticks).map(tick).collect()
    }
}
