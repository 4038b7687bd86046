//! Describes the signal under the cursor.

use hwml_compiler::design::{Design, SignalId};
use hwml_compiler::program::{IntervalText, Program};
use ls_types::{Hover, HoverContents, MarkupContent, MarkupKind};

use crate::workspace::Cursor;

pub fn hover(cursor: &Cursor<'_>) -> Option<Hover> {
    let (analysis, ((spot, declared), found)) = (cursor.analysis(), cursor.occurrence()?);
    let (design, id) = (analysis.design()?, analysis.signal_of(found, declared)?);
    let program = analysis.compilation.program.as_ref();
    let mut lines = vec![headline(design, program, id)];
    if let (Some(program), Some(intervals)) = (program, cursor.project.intervals.get(&id)) {
        lines.extend(interval_lines(program, id, intervals));
    }
    lines.extend(
        program.map(|program| format!("runs at {} Hz", program.rates[program.signals[id].scope])),
    );
    lines.extend(design.signals[id].decl.desc.as_ref().map(|desc| format!("\n{desc}")));
    // As plain text, a description cannot turn into a link or a picture.
    let contents = MarkupContent { kind: MarkupKind::PlainText, value: lines.join("\n") };
    let range = cursor.locator().locate(spot).map(|location| location.range);
    Some(Hover { contents: HoverContents::Markup(contents), range })
}

/// `path: type, in unit`. While the model has errors, only what is declared is known.
pub fn headline(design: &Design, program: Option<&Program>, id: SignalId) -> String {
    let (declared, checked) = (&design.signals[id], program.map(|program| &program.signals[id]));
    let ty = checked.map(|signal| &signal.ty).or(declared.declared_type.as_ref());
    let unit = declared.decl.unit.as_ref().map(|unit| &unit.text);
    let unit = unit.or(checked.and_then(|signal| signal.inferred_unit.as_ref()));
    let (ty, unit) = (ty.map(|ty| format!(": {ty}")), unit.map(|unit| format!(", in {unit}")));
    [design.path(id), ty.unwrap_or_default(), unit.unwrap_or_default()].concat()
}

fn interval_lines(
    program: &Program,
    id: SignalId,
    intervals: &[Option<IntervalText>],
) -> Vec<String> {
    let parts = program.signals[id].ty.parts().into_iter().zip(intervals);
    let lines = parts.filter_map(|(part, interval)| {
        let interval = interval.as_ref()?;
        let values = match &part.choices {
            Some(of) => interval.names_in(of).join(" | "),
            None => interval.to_string(),
        };
        Some(format!("{} stays in {values}", part.suffix).trim_start().to_owned())
    });
    lines.collect()
}
