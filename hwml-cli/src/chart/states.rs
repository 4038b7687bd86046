//! The lane of an enum or a machine: a row for each name, with a bar where it has that value.

use std::collections::HashSet;

use hwml_compiler::design::EnumType;

use crate::markup::{Escaped, head, put};

/// In pixels.
const ROW_HEIGHT: u32 = 16;
const BAR_HEIGHT: u32 = 12;
const MARGIN: u32 = 6;
/// An enum with more names than this has rows only for those that the run saw.
const MOST_IDLE_ROWS: usize = 16;
/// As many letters as fit left of the plot, and as many as are squeezed in.
const FITTING_LETTERS: usize = 10;
const MOST_LETTERS: usize = 14;

/// One row.
pub struct State {
    position: usize,
    name: String,
}

/// The rows for a series of the enum `of` that has these `values`.
pub fn rows(of: &EnumType, values: impl Iterator<Item = f64>) -> Vec<State> {
    let seen: HashSet<_> = values.filter(|value| !value.is_nan()).map(|at| at as usize).collect();
    let is_shown = |position: &usize| of.values.len() <= MOST_IDLE_ROWS || seen.contains(position);
    let shown = of.names().enumerate().filter(|(position, _)| is_shown(position));
    shown.map(|(position, name)| State { position, name: head(name, 200) }).collect()
}

/// The height of a lane with so many rows, in pixels.
pub fn height(rows: usize) -> u32 {
    2 * MARGIN + ROW_HEIGHT * rows.max(1) as u32
}

/// Each row with the height of its middle.
fn placed(states: &[State]) -> impl Iterator<Item = (u32, &State)> {
    (MARGIN + ROW_HEIGHT / 2..).step_by(ROW_HEIGHT as usize).zip(states)
}

/// The bars as SVG. `spans` gives the stretches, in pixels, in which the series is at a position.
pub fn bars(
    states: &[State],
    [left, right]: [u32; 2],
    color: &str,
    spans: impl Fn(f64) -> Vec<[f64; 2]>,
) -> String {
    let mut svg = format!("<g stroke=\"{color}\" stroke-width=\"{BAR_HEIGHT}\">");
    for (y, state) in placed(states) {
        put!(svg, "<path opacity=\"0.1\" d=\"M{left} {y}H{right}\"/><path d=\"");
        for [from, to] in spans(state.position as f64) {
            put!(svg, "M{from:.1} {y}H{to:.1}");
        }
        svg += "\"/>\n";
    }
    svg + "</g>"
}

/// The axis of names as SVG, for a plot that starts at `left`. The report's script reads it too.
pub fn names(states: &[State], left: u32, color: &str) -> String {
    let mut svg = format!("<g font-size=\"11.5\" text-anchor=\"end\" fill=\"{color}\">");
    for (y, State { position, name }) in placed(states) {
        put!(svg, "<text data-state=\"{position}\" x=\"{}\" y=\"{y}\" dy=\"4\"", left - 6);
        if name.chars().count() > FITTING_LETTERS {
            put!(svg, " textLength=\"{}\" lengthAdjust=\"spacingAndGlyphs\"", left - 8);
        }
        let shown = head(name, MOST_LETTERS);
        put!(svg, "><title>{}</title>{}</text>\n", Escaped(name), Escaped(&shown));
    }
    svg + "</g>"
}
