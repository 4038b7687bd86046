//! The open files, the projects that they belong to, and what is known of each.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ls_types::{TextDocumentPositionParams, Uri};

use crate::analysis::Analysis;
use crate::documents::Documents;
use crate::entry::entry_of;
use crate::findings::Finding;
use crate::occurrences::Occurrence;
use crate::positions::{Encoding, Locator, Spot};
use crate::proofs::{Intervals, Job, Outcome};

pub struct Project {
    pub current: Analysis,
    /// For completion, while the current text does not parse.
    pub last_parsed: Option<Analysis>,
    pub findings: Vec<Finding>,
    /// Empty until the slow checks of the current text are done.
    pub intervals: Intervals,
    revision: u64,
}

pub struct Workspace {
    pub encoding: Encoding,
    documents: Documents,
    /// The entry of each open file that has one.
    entries: HashMap<PathBuf, PathBuf>,
    pub projects: BTreeMap<PathBuf, Project>,
    /// The entries that must be compiled again.
    stale: BTreeSet<PathBuf>,
    revision: u64,
}

pub fn path_of(uri: &Uri) -> Option<PathBuf> {
    (uri.scheme().as_str() == "file").then(|| uri.to_file_path())?.map(Into::into)
}

impl Workspace {
    pub fn new(encoding: Encoding) -> Self {
        let (documents, entries, projects, stale) = Default::default();
        Self { encoding, documents, entries, projects, stale, revision: 0 }
    }

    pub fn open(&mut self, path: PathBuf, text: &str) {
        self.edit(path.clone(), text);
        let known = self.projects.iter().find(|(_, project)| project.current.reads(&path));
        if let Some(entry) =
            known.map(|(entry, _)| entry.clone()).or_else(|| entry_of(&path, &self.documents))
        {
            self.stale.insert(entry.clone());
            self.entries.insert(path, entry);
        }
    }

    pub fn edit(&mut self, path: PathBuf, text: &str) {
        self.touch(&path);
        // The compiler leaves a byte-order mark out, and editors do not count it.
        self.documents.0.insert(path, text.trim_start_matches('\u{FEFF}').into());
    }

    pub fn close(&mut self, path: &Path) {
        self.touch(path);
        self.documents.0.remove(path);
        self.entries.remove(path);
    }

    /// After a change on disk, which may also have added a file that a model was missing.
    pub fn touch_all(&mut self) {
        self.stale.extend(self.projects.keys().cloned());
    }

    fn touch(&mut self, path: &Path) {
        let readers = self.projects.iter().filter(|(_, project)| project.current.reads(path));
        self.stale.extend(readers.map(|(entry, _)| entry).chain(self.entries.get(path)).cloned());
    }

    /// Compiles what has changed, and gives the slow checks that are then due.
    pub fn refresh(&mut self) -> Vec<Job> {
        let mut jobs = Vec::new();
        while let Some(entry) = self.stale.pop_first() {
            if self.entries.values().any(|used| *used == entry) {
                self.compile(&entry);
                jobs.push(Job {
                    entry,
                    revision: self.revision,
                    documents: self.documents.clone(),
                });
            }
        }
        self.projects.retain(|entry, _| self.entries.values().any(|used| used == entry));
        jobs
    }

    fn compile(&mut self, entry: &Path) {
        let current = Analysis::new(entry, &self.documents);
        // A file that stood alone, or was nobody's, may just have become a module.
        for path in self.documents.0.keys().filter(|path| current.reads(path)) {
            if self.entries.get(path).is_none_or(|own| own == path) {
                self.entries.insert(path.clone(), entry.to_owned());
            }
        }
        let last_parsed =
            self.projects.remove(entry).filter(|_| !current.parses()).and_then(|old| {
                if old.current.parses() { Some(old.current) } else { old.last_parsed }
            });
        let findings = Uri::from_file_path(entry)
            .map(|uri| Finding::all(&current.compilation, &uri, self.encoding));
        self.revision += 1;
        let project = Project {
            current,
            last_parsed,
            findings: findings.unwrap_or_default(),
            intervals: Intervals::new(),
            revision: self.revision,
        };
        self.projects.insert(entry.to_owned(), project);
    }

    /// Takes the results of the slow checks, unless the text has changed since.
    pub fn accept(&mut self, Outcome { job, findings, intervals }: Outcome) {
        if let Some(project) =
            self.projects.get_mut(&job.entry).filter(|project| project.revision == job.revision)
        {
            (project.findings, project.intervals) = (findings, intervals);
        }
    }

    pub fn findings(&self) -> impl Iterator<Item = &Finding> {
        self.projects.values().flat_map(|project| &project.findings)
    }

    pub fn project_of(&self, path: &Path) -> Option<&Project> {
        self.projects.get(self.entries.get(path)?)
    }

    pub fn cursor(&self, at: &TextDocumentPositionParams) -> Option<Cursor<'_>> {
        let path = path_of(&at.text_document.uri)?;
        let (project, text) = (self.project_of(&path)?, self.documents.0.get(&path)?.clone());
        let offset = self.encoding.offset(&text, at.position);
        Some(Cursor { project, path, text, offset, encoding: self.encoding })
    }
}

/// A place in an open file of a project.
pub struct Cursor<'w> {
    pub project: &'w Project,
    pub path: PathBuf,
    pub text: Arc<str>,
    pub offset: usize,
    encoding: Encoding,
}

impl<'w> Cursor<'w> {
    pub fn analysis(&self) -> &'w Analysis {
        &self.project.current
    }

    pub fn locator(&self) -> Locator<'w> {
        Locator::new(self.analysis().sources(), self.encoding)
    }

    /// The name that it is on: where that is written and declared, and what it is.
    pub fn occurrence(&self) -> Option<(&'w (Spot, Spot), &'w Occurrence)> {
        self.analysis().occurrences().at(&self.path, self.offset)
    }
}
