//! A project as it was compiled after one edit.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};

use hwml_compiler::design::{Design, SignalId};
use hwml_compiler::diagnostic::Code;
use hwml_compiler::source::Sources;
use hwml_compiler::testing::Plan;
use hwml_compiler::{Compilation, Options, Testing, compile_from};

use crate::documents::Documents;
use crate::occurrences::{Occurrence, Occurrences};
use crate::positions::Spot;

pub struct Analysis {
    pub entry: PathBuf,
    pub documents: Documents,
    pub compilation: Compilation,
    // These two are computed on first use, so that typing does not wait for them.
    tests: OnceCell<Vec<Compilation>>,
    occurrences: OnceCell<Occurrences>,
}

impl Analysis {
    /// Compiles the project without its proofs.
    pub fn new(entry: &Path, documents: &Documents) -> Self {
        Self::of(entry, documents, compile_from(documents, entry, &Self::options()))
    }

    pub fn of(entry: &Path, documents: &Documents, compilation: Compilation) -> Self {
        let (tests, occurrences) = Default::default();
        Self {
            entry: entry.to_owned(),
            documents: documents.clone(),
            compilation,
            tests,
            occurrences,
        }
    }

    pub fn options() -> Options {
        Options {
            testing: Testing::List,
            skips_bounds: true,
            indexes_names: true,
            ..Options::default()
        }
    }

    pub fn sources(&self) -> &Sources {
        &self.compilation.sources
    }

    pub fn design(&self) -> Option<&Design> {
        self.compilation.design.as_ref()
    }

    pub fn reads(&self, path: &Path) -> bool {
        self.sources().at_path(path).is_some()
    }

    /// Whether each file is valid JSON, YAML or FMFL.
    pub fn parses(&self) -> bool {
        self.compilation.diagnostics.iter().all(|said| said.code != Code::Syntax)
    }

    /// Whether no use of a name can be missing because a file, an entry or a formula was not read.
    pub fn is_fully_read(&self) -> bool {
        let hiding = [Code::Syntax, Code::FormulaSyntax, Code::Schema, Code::UnknownModule];
        self.compilations()
            .flat_map(|each| &each.diagnostics)
            .all(|said| !hiding.contains(&said.code))
    }

    /// The model, and then the model with each of its tests.
    pub fn compilations(&self) -> impl Iterator<Item = &Compilation> {
        let tests = self.tests.get_or_init(|| {
            let Some(design) = self.design() else { return Vec::new() };
            let (files, options) = (&self.documents, Self::options());
            let own = design.own_tests(self.sources());
            own.map(|test| Plan::new(files, &self.entry, &options, design, test).1).collect()
        });
        std::iter::once(&self.compilation).chain(tests)
    }

    pub fn occurrences(&self) -> &Occurrences {
        self.occurrences.get_or_init(|| Occurrences::new(self.compilations()))
    }

    /// The model's signal that `found` stands for. A test's own signal is none, because its id
    /// belongs to another compilation.
    pub fn signal_of(&self, found: &Occurrence, declared: &Spot) -> Option<SignalId> {
        let signals = &self.design()?.signals;
        found.signal.filter(|&id| {
            id < signals.next_id() && Spot::new(signals[id].span(), self.sources()) == *declared
        })
    }
}
