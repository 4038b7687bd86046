//! Counts the signals that a project would have before any instance is made, so that a model over
//! the limit is refused without filling memory. It also finds modules that contain themselves.

use std::sync::Arc;

use hwml_model::diagnostic::{Code, Diagnostic, Diagnostics, too_many_signals};
use hwml_model::ids::IdVec;
use hwml_model::sorting::Sorting;
use hwml_model::source::{MAX_DEPTH, MAX_SIGNALS, Name, SourceStr, Span};
use hwml_model::syntax::{ComponentDecl, Entry, LinkageDecl, ModuleDecl, SignalDecl, UseDecl};
use rustc_hash::{FxHashMap, FxHashSet};

use super::project::{ENTRY, FileIndex, Project, each_module};

/// How large a project is. A `count` that is a formula counts as no instance here.
#[derive(Default)]
pub(super) struct Extents {
    /// The `use`s that reach themselves and so must stay empty.
    pub cyclic_uses: FxHashSet<Span>,
    pub signals: u64,
    /// What each instance would add to that, by the place of such a `count`.
    pub each_instance: FxHashMap<Span, u64>,
}

/// Gives `None` if a limit is passed.
pub(super) fn check(project: &Project, diagnostics: &mut Diagnostics) -> Option<Extents> {
    let mut survey = Survey {
        project,
        known: project.files.parallel(None),
        open: Vec::new(),
        found: Extents::default(),
        diagnostics,
    };
    let mut roots = vec![(ENTRY, project.start)];
    for file in &project.files {
        each_module(&file.module, &mut |module| {
            roots.extend(
                module
                    .imports
                    .iter()
                    .filter_map(|import| Some((project.target(&import.path)?, import.path.span))),
            );
        });
    }
    roots.order();
    roots.dedup_by_key(|&mut (file, _)| file);

    let mut total = Extent::default();
    let measured =
        roots.into_iter().try_for_each(|(file, span)| total.add(survey.file(file, 0)?, span));
    match measured {
        Ok(()) => Some(Extents { signals: total.signals, ..survey.found }),
        Err(error) => {
            diagnostics.push(*error);
            None
        }
    }
}

type Limited<T> = Result<T, Box<Diagnostic>>;

#[derive(Clone, Copy, Default)]
struct Extent {
    signals: u64,
    scopes: u64,
    /// How many levels of modules lie below.
    height: usize,
}

impl Extent {
    fn add(&mut self, child: Self, span: Span) -> Limited<()> {
        self.signals += child.signals;
        self.scopes += child.scopes + 1;
        self.height = self.height.max(child.height + 1);
        // Instances with nothing in them cost memory too.
        if self.signals > MAX_SIGNALS || self.scopes > 2 * MAX_SIGNALS {
            return Err(too_many_signals(span).into());
        }
        Ok(())
    }
}

struct Survey<'a> {
    project: &'a Project,
    known: IdVec<FileIndex, Option<Extent>>,
    /// The files being measured, outermost first.
    open: Vec<FileIndex>,
    found: Extents,
    diagnostics: &'a mut Diagnostics,
}

impl Survey<'_> {
    fn file(&mut self, file: FileIndex, depth: usize) -> Limited<Extent> {
        if let Some(extent) = self.known[file] {
            return Ok(extent);
        }
        self.open.push(file);
        let extent = self.module(&self.project.files[file].module, depth)?;
        self.open.pop();
        Ok(*self.known[file].insert(extent))
    }

    fn module(&mut self, module: &ModuleDecl, depth: usize) -> Limited<Extent> {
        let mut extent = Extent {
            signals: scalars(module.params.iter().chain(&module.assertions)),
            ..Extent::default()
        };
        extent.signals +=
            (module.linkages.as_ref()).map_or(0, |(_, entries)| LinkageDecl::count(entries));
        for entry in &module.entries {
            let (name, child) = match entry {
                Entry::Cell(cell) => {
                    extent.signals += scalars([cell]);
                    continue;
                }
                Entry::Machine(..) => {
                    extent.signals += 1;
                    continue;
                }
                Entry::Buffer(stream, _) | Entry::Pattern(stream, _) => {
                    extent.signals += 3;
                    (&stream.name, Extent::default())
                }
                Entry::Component(name, parts) => {
                    extent.signals += signals_of(parts);
                    (name, Extent::default())
                }
                Entry::Module(name, _) | Entry::Use(name, _) if depth == MAX_DEPTH => {
                    return Err(too_deep(name));
                }
                Entry::Module(name, inner) => (name, self.module(inner, depth + 1)?),
                Entry::Use(name, instance) => {
                    let one = self.instance(instance, depth + 1)?;
                    (name, instance.count.as_ref().map_or(one, |count| self.repeated(one, count)))
                }
            };
            if depth + child.height > MAX_DEPTH {
                return Err(too_deep(name));
            }
            extent.add(child, name.span)?;
        }
        Ok(extent)
    }

    fn repeated(&mut self, one: Extent, count: &SourceStr) -> Extent {
        let times = written_count(count).map_or(0, |times| times.min(2 * MAX_SIGNALS + 1));
        self.found.each_instance.insert(count.span, one.signals.max(one.scopes + 1));
        Extent { signals: one.signals * times, scopes: (one.scopes + 1) * times, ..one }
    }

    fn instance(&mut self, instance: &UseDecl, depth: usize) -> Limited<Extent> {
        let path = &instance.path;
        let Some(file) = self.project.target(path) else {
            let signals =
                self.project.element(instance).map_or(0, |element| signals_of(&element.component));
            return Ok(Extent { signals, ..Extent::default() });
        };
        let Some(first) = self.open.iter().position(|&open| open == file) else {
            return self.file(file, depth);
        };
        let ring = self.open[first..].iter().chain([&file]);
        let ring: Vec<&str> = ring.map(|&file| self.project.files[file].name.as_str()).collect();
        let message = format!("`{}` contains itself: {}", path.text, ring.join(" → "));
        let help = "each `use` makes a new instance; to share one, list the file in `_imports`";
        self.diagnostics.push(Diagnostic::new(Code::ModuleCycle, path.span, message).help(help));
        self.found.cyclic_uses.insert(path.span);
        Ok(Extent::default())
    }
}

/// A `count` or a length that is a plain number above zero.
pub(super) fn written_count(text: &SourceStr) -> Option<u64> {
    text.text.trim().parse().ok().filter(|&count| count > 0)
}

fn signals_of(component: &ComponentDecl) -> u64 {
    let ports = component.inputs.iter().chain(&component.outputs).chain(&component.result);
    scalars(ports.chain(&component.nodes))
}

/// At least how many scalars the signals hold. Their types may tell of more later.
fn scalars<'a>(signals: impl IntoIterator<Item = &'a Arc<SignalDecl>>) -> u64 {
    signals
        .into_iter()
        .map(|signal| signal.value.as_ref().map_or(1, |value| value.size().max(1)))
        .sum()
}

fn too_deep(name: &Name) -> Box<Diagnostic> {
    let message = format!("modules nest more than {MAX_DEPTH} levels deep");
    Diagnostic::new(Code::Limit, name.span, message).help("make the hierarchy flatter").into()
}
