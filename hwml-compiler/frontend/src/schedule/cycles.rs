//! Loops of signals that no `prev.` breaks.

use hwml_model::dependencies::Loop;
use hwml_model::design::{Definition, Design, FeedKind, Linkages, Reference, SignalId};
use hwml_model::diagnostic::{Change, Code, Diagnostic, Diagnostics};
use hwml_model::source::{Sources, Span};
use rustc_hash::FxHashSet;

/// More labels than this would bury the message.
const MOST_LABELS: usize = 8;

pub(super) fn report(
    design: &Design,
    found: &Loop<SignalId>,
    sources: &Sources,
    diagnostics: &mut Diagnostics,
) {
    let members: FxHashSet<SignalId> = found.members.iter().copied().collect();
    let is_on_loop =
        |section: &&Linkages| section.defined().take(1).any(|first| members.contains(&first));
    let mut sections = design.linkages.iter().filter(is_on_loop).peekable();
    if sections.peek().is_none() {
        design.report(found.route[0], cycle(design, &found.route, sources), diagnostics);
    }
    for section in sections {
        let (read, span) = section
            .reads()
            .find(|(read, _)| members.contains(read))
            .unwrap_or((section.signals.start, section.span));
        let message = format!(
            "these linkages read `{}`, which depends on their own solution",
            design.path(read)
        );
        let help = "move its formula into the same `_linkages`, which is solved as a whole";
        diagnostics.push_in(
            &design.scopes[section.scope].instance,
            Diagnostic::new(Code::Cycle, span, message).help(help),
        );
    }
}

struct Step {
    reader: SignalId,
    read: SignalId,
    span: Span,
}

fn cycle(design: &Design, route: &[SignalId], sources: &Sources) -> Diagnostic {
    let step = |(index, &reader): (usize, &SignalId)| {
        let (signal, read) = (&design.signals[reader], route[(index + 1) % route.len()]);

        Step { reader, read, span: signal.place_of_read(read) }
    };
    let steps: Vec<Step> = route.iter().enumerate().map(step).collect();
    let label =
        |step: &Step| format!("`{}` needs `{}`", design.path(step.reader), design.path(step.read));

    let mut paths: Vec<String> =
        route.iter().chain(&route[..1]).map(|&id| design.path(id)).collect();
    // An output and its node often share a path.
    if route.len() > 1 {
        paths.dedup();
    }
    let message = format!("these signals need each other in the same tick: {}", paths.join(" → "));
    let error = Diagnostic::new(Code::Cycle, steps[0].span, message).label(label(&steps[0]));
    let error = steps
        .iter()
        .take(MOST_LABELS)
        .skip(1)
        .fold(error, |error, step| error.also(step.span, label(step)));

    let can_wait = |step: &&Step| {
        let signal = &design.signals[step.reader];
        let is_fixed =
            matches!(signal.definition, Definition::Feed(FeedKind::From | FeedKind::Config, _));
        !is_fixed
            && signal
                .formula()
                .is_some_and(|formula| formula.references().any(|(_, span)| span == step.span))
    };
    let best =
        steps.iter().filter(can_wait).max_by_key(|step| design.signals[step.read].decl.state);
    let Some(step) = best else {
        return error.help("bounds and parameters are constants, which `prev.` cannot delay; give one of these a value");
    };
    let (name, read) = (sources.text(step.span), &design.signals[step.read].decl);
    // The reader may name it more than once, and every one of those closes the loop.
    let places = design.signals[step.reader]
        .references()
        .filter(|&(reference, _)| reference == Reference::Signal(step.read));
    let delays = places.map(|(_, span)| Change::Replace(span.front(), "prev.".to_owned()));
    let state = read
        .add("\"state\": true")
        .filter(|_| !read.state && !design.signals[step.reader].decl.state);
    let is_formula = !sources.file(step.span.file).is_fmfl();
    error
        .help(format!(
            "use the value of the tick before: write `prev.{name}` where `{}` reads it",
            design.path(step.reader)
        ))
        .fix(format!("Read `prev.{name}`"), delays.chain(state).filter(|_| is_formula))
}
