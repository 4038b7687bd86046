//! The sections that the application may constrain again at run time.

use hwml_model::design::Design;
use hwml_model::diagnostic::{Code, Diagnostic, Diagnostics, listed, nearest};
use hwml_model::paths::PathIndex;
use hwml_model::program::{Program, Solved};
use hwml_model::source::Span;
use hwml_rt::linkage::Number;

/// Whether each section has a value that one of `paths` names.
pub(super) fn sections(
    design: &Design,
    paths: &[String],
    diagnostics: &mut Diagnostics,
) -> Vec<bool> {
    let mut is_live = vec![false; design.linkages.len()];
    if paths.is_empty() {
        return is_live;
    }
    let known: Vec<(String, usize)> = (design.linkages.iter().enumerate())
        .flat_map(|(at, section)| {
            section
                .expressions
                .iter()
                .filter_map(move |linkage| Some((design.path(linkage.signal?), at)))
        })
        .collect();
    let index = PathIndex::new(&design.stem, known.iter().map(|(path, at)| (path, *at)));
    for path in paths {
        if let Some((at, "")) = index.find(path) {
            is_live[at] = true;
            continue;
        }
        let names = known.iter().map(|(path, _)| path.as_str());
        let help = match nearest(path, names.clone()) {
            Some(near) => format!("did you mean `{near}`?"),
            None => format!("the expressions in `_linkages` are {}", listed(names)),
        };
        let span =
            design.linkages.first().map_or(design.settings.tick_rate_span, |section| section.span);
        let message =
            format!("the option `requests` names `{path}`, which is no linkage expression");
        diagnostics.push(Diagnostic::new(Code::UnknownReference, span, message).help(help));
    }
    is_live
}

/// Gives the program its solved sections, and each holding state the values that it may be set to.
pub fn attach(program: &mut Program, sections: Vec<Solved>, diagnostics: &mut Diagnostics) {
    for (section, live) in
        sections.iter().filter_map(|section| Some((section, section.live.as_ref()?)))
    {
        for value in &section.values {
            let limits = value.node.and_then(|node| live.limits[node as usize]);
            let state = program.states.iter_mut().find(|state| Some(state.signal) == value.holder);
            let (Some(limits), Some(state)) = (limits, state) else {
                continue;
            };
            state.settable = Some(limits);
            let signal = &program.signals[value.signal];
            if let Some(error) =
                beyond_profile(program, limits, &signal.path, signal.decl.name.span)
                    .filter(|_| signal.is_evaluated)
            {
                program.report(value.signal, error, diagnostics);
            }
        }
    }
    program.linkages = sections;
}

/// The error for a value that a request may make too large for the formulas that read it.
fn beyond_profile(
    program: &Program,
    (lo, hi): (Number, Number),
    path: &str,
    span: Span,
) -> Option<Diagnostic> {
    let (real, int) = (program.profile.real, program.profile.int);
    let fits = |end: Number| match end {
        Number::Int(end) => int.range().contains(&end),
        Number::Real(end) => {
            end.is_infinite() && real.is_floating()
                || real.word(end) != real.word(end * f64::INFINITY)
        }
    };
    let end = [lo, hi].into_iter().find(|&end| end.to_f64() != 0.0 && !fits(end))?;
    let name = if matches!(end, Number::Int(_)) { int.name() } else { real.name() };
    let message =
        format!("a request may take `{path}` as far as {end}, which is too large for `{name}`");
    Some(
        Diagnostic::new(Code::Unrepresentable, span, message)
            .help("constrain it with `:>=` and `:<=`, or let formulas read a scaled value"),
    )
}
