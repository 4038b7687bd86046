//! The model's outputs, and the signals that they need.

use hwml_model::design::{Definition, Design, Linkages, Role, ScopeKind, Signal, SignalId};
use hwml_model::diagnostic::nearest;
use hwml_model::ids::IdVec;
use hwml_model::options::Expose;
use hwml_model::paths::PathIndex;

/// What is evaluated, and what is shown.
#[derive(Debug)]
pub struct Reach {
    /// The model's outputs in this mode, in document order.
    pub outputs: Vec<SignalId>,
    /// Whether ticks compute each signal.
    pub is_evaluated: IdVec<SignalId, bool>,
    /// Whether each signal serves an output, a range test, an assertion, the simulation or the caller.
    pub(super) is_used: IdVec<SignalId, bool>,
    /// What the caller asked for, in order.
    pub requests: Vec<Request>,
}

/// A path that the caller asked for.
#[derive(Debug)]
pub enum Request {
    /// One of all signals.
    Any(SignalId),
    /// A signal, the path as written, and where in that the name of a part starts.
    Named(SignalId, String, usize),
    /// A path that names nothing, and the nearest that does.
    Unknown(String, Option<String>),
}

impl Reach {
    pub(super) fn new(design: &Design, expose: &Expose) -> Self {
        let ids = || design.signals.ids();
        let signal = |id: SignalId| &design.signals[id];
        let is_sim = |id: SignalId| design.scopes[signal(id).scope].is_sim;
        let is_on = |id: SignalId| design.settings.sim || !is_sim(id);

        let is_element = |id: SignalId| design.scopes[signal(id).scope].element.is_some();
        let has_outputs = ids()
            .any(|id| is_declared_output(design, signal(id)) && !is_sim(id) && !is_element(id));
        let is_formula_cell = |signal: &Signal| {
            matches!(signal.role, Role::Cell | Role::Result)
                && matches!(signal.definition, Definition::Formula(_))
                && !(design.scopes[signal.scope].is_block && signal.name().starts_with('_'))
        };
        let is_output = |id: SignalId| {
            is_declared_output(design, signal(id)) || (!has_outputs && is_formula_cell(signal(id)))
        };

        let mut is_evaluated = design.signals.parallel(false);
        let shared_buffers = design
            .buffers
            .iter()
            .filter(|buffer| buffer.is_pushed || buffer.is_popped)
            .map(|buffer| buffer.item);
        let has_range =
            |id: SignalId| signal(id).range.is_some() && signal(id).role != Role::Parameter;
        mark(
            design,
            &mut is_evaluated,
            ids()
                .filter(|&id| is_output(id) || has_range(id))
                .chain(shared_buffers.clone())
                .filter(|&id| is_on(id)),
        );
        let outputs = ids().filter(|&id| is_output(id) && is_evaluated[id]).collect();

        let requests = match expose {
            Expose::Paths(paths) => named(design, paths),
            Expose::All => {
                all(design).filter(|&id| is_on(id) || is_evaluated[id]).map(Request::Any).collect()
            }
        };
        let asked = requests.iter().filter_map(|request| match *request {
            Request::Any(id) | Request::Named(id, ..) => Some(id),
            Request::Unknown(..) => None,
        });
        mark(design, &mut is_evaluated, asked.clone());
        mark(design, &mut is_evaluated, design.scenario.iter().flat_map(|test| test.results()));

        let mut is_used = design.signals.parallel(false);
        let is_end = |id: SignalId| {
            is_output(id)
                || is_sim(id)
                || has_range(id)
                || matches!(signal(id).role, Role::Assertion | Role::Linkage | Role::Standby)
        };
        mark(
            design,
            &mut is_used,
            ids()
                .filter(|&id| is_end(id))
                .chain(shared_buffers)
                .chain(design.linkages.iter().flat_map(Linkages::reads).map(|(id, _)| id))
                .chain(asked.filter(|_| !matches!(expose, Expose::All))),
        );
        Self { outputs, is_evaluated, is_used, requests }
    }
}

fn is_declared_output(design: &Design, signal: &Signal) -> bool {
    match signal.role {
        Role::Output | Role::Result if design.scopes[signal.scope].kind != ScopeKind::Stream => {
            true
        }
        Role::Standby => false,
        _ => signal.decl.target.is_some(),
    }
}

/// Marks `roots` and all that they refer to, whichever branch is taken and `prev.` too.
fn mark(design: &Design, marks: &mut IdVec<SignalId, bool>, roots: impl Iterator<Item = SignalId>) {
    let mut pending: Vec<SignalId> = roots.collect();
    while let Some(id) = pending.pop() {
        if !std::mem::replace(&mut marks[id], true) {
            pending.extend(design.signals[id].reads());
        }
    }
}

/// Every path of every signal that can be named. Outputs are last, so that they win.
fn paths(design: &Design) -> Vec<(String, SignalId)> {
    let (mut inner, mut outputs) = (Vec::new(), Vec::new());
    for (id, signal) in design.signals.entries() {
        match signal.role {
            Role::Assertion | Role::Standby | Role::Helper => {}
            Role::Result if design.scopes[signal.scope].kind == ScopeKind::Stream => {
                outputs.push((design.path(id), id))
            }
            Role::Output => outputs.push((design.path(id), id)),
            Role::Result => outputs.extend([
                (design.path(id), id),
                (format!("{}.{}", design.path(id), signal.name()), id),
            ]),
            _ => inner.push((design.path(id), id)),
        }
    }
    inner.append(&mut outputs);
    inner
}

fn named(design: &Design, wanted: &[String]) -> Vec<Request> {
    let paths = if wanted.is_empty() { Vec::new() } else { paths(design) };
    let index = PathIndex::new(&design.stem, paths.iter().map(|(path, id)| (path, *id)));
    let request = |path: &String| match index.find(path) {
        Some((id, part)) => Request::Named(id, path.clone(), path.len() - part.len()),
        None => {
            let by_name = paths
                .iter()
                .find(|&&(_, id)| design.signals[id].name() == path)
                .map(|(path, _)| path.as_str());
            let near =
                by_name.or_else(|| nearest(path, paths.iter().map(|(path, _)| path.as_str())));
            Request::Unknown(path.clone(), near.map(str::to_owned))
        }
    };
    let requests = |path: &String| match request(path) {
        unknown @ Request::Unknown(..) => {
            let dotted = path.replace('/', ".");
            let each = paths.iter().filter(|(own, _)| without_numbers(own) == dotted);
            let each =
                Vec::from_iter(each.map(|(own, id)| Request::Named(*id, own.clone(), own.len())));
            if each.is_empty() { vec![unknown] } else { each }
        }
        found => vec![found],
    };
    wanted.iter().flat_map(requests).collect()
}

/// `cell.ok` for `cell[3].ok`, which is how a path names that signal in every instance of a `count`.
fn without_numbers(path: &str) -> String {
    let names = path.split(['.', '/']).map(|name| name.split('[').next().unwrap_or(name));
    Vec::from_iter(names).join(".")
}

fn all(design: &Design) -> impl Iterator<Item = SignalId> {
    let index = PathIndex::new(&design.stem, paths(design));
    let is_shown = move |&id: &SignalId| {
        !matches!(design.signals[id].role, Role::Setting | Role::Parameter)
            && index.find(&design.path(id)) == Some((id, ""))
    };
    design.signals.ids().filter(is_shown)
}
