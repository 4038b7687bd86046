//! The lane of an enum or a machine: a row for each name, with a bar where it has that value.

use std::collections::HashSet;

use hwml_compiler::design::EnumType;

use super::history::History;
use crate::markup::{Escaped, head, put};

/// In pixels.
const ROW_HEIGHT: u32 = 16;
const BAR_HEIGHT: u32 = 12;
const MARGIN: u32 = 6;
/// An enum with more names than this has rows only for those that the run saw.
const MOST_IDLE_ROWS: usize = 16;
/// As many letters as fit left of the plot. A longer name reaches into it.
const FITTING_LETTERS: usize = 10;
const MOST_LETTERS: usize = 40;
/// Hidden visits are joined if they are closer than this share of the run, which is about a pixel.
const CLOSEST_VISITS: f64 = 1.0 / 500.0;

/// One row.
pub struct State {
    pub position: usize,
    name: String,
    /// The stretches of time in which it came up too briefly for the thinned values to show it.
    pub hidden_visits: Vec<[f64; 2]>,
}

/// The rows for a series of the enum `of`.
pub fn rows(of: &EnumType, history: &History, series: usize) -> Vec<State> {
    let values = history.values(series).filter(|value| !value.is_nan());
    let seen: HashSet<_> = values.map(|position| position as usize).collect();
    let row = |(position, name)| {
        let mut hidden_visits: Vec<_> = history.hidden_visits(series, position).collect();
        hidden_visits.dedup_by(|next, last| {
            let is_close = next[0] - last[1] < CLOSEST_VISITS * history.span()[1];
            if is_close {
                last[1] = next[1];
            }
            is_close
        });
        let was_visited = seen.contains(&position) || !hidden_visits.is_empty();
        (was_visited || of.values.len() <= MOST_IDLE_ROWS).then(|| State {
            position,
            name: head(name, 200),
            hidden_visits,
        })
    };
    of.names().enumerate().filter_map(row).collect()
}

/// The height of a lane with so many rows, in pixels.
pub fn height(rows: usize) -> u32 {
    2 * MARGIN + ROW_HEIGHT * rows.max(1) as u32
}

/// Each row with the height of its middle.
fn placed(states: &[State]) -> impl Iterator<Item = (u32, &State)> {
    (MARGIN + ROW_HEIGHT / 2..).step_by(ROW_HEIGHT as usize).zip(states)
}

/// The bars as SVG. `spans` gives the stretches, in pixels, in which the series is in a state.
pub fn bars(
    states: &[State],
    [left, right]: [u32; 2],
    color: &str,
    spans: impl Fn(&State) -> Vec<[f64; 2]>,
) -> String {
    let mut svg = format!("<g stroke=\"{color}\" stroke-width=\"{BAR_HEIGHT}\">");
    for (y, state) in placed(states) {
        put!(svg, "<path opacity=\"0.1\" d=\"M{left} {y}H{right}\"/><path d=\"");
        for [from, to] in spans(state) {
            put!(svg, "M{from:.1} {y}H{to:.1}");
        }
        svg += "\"/>\n";
    }
    svg + "</g>"
}

/// The axis of names as SVG, for a plot that starts at `left`. The report's script reads it too.
pub fn names(states: &[State], left: u32, color: &str) -> String {
    let mut svg = format!(
        "<g font-size=\"11.5\" fill=\"{color}\" stroke=\"#fff\" stroke-width=\"3\" \
         stroke-linejoin=\"round\" paint-order=\"stroke\">"
    );
    for (y, State { position, name, hidden_visits }) in placed(states) {
        let fits = name.chars().count() <= FITTING_LETTERS;
        let (x, anchor) = if fits { (left - 6, "end") } else { (2, "start") };
        put!(
            svg,
            "<text data-state=\"{position}\" data-visits=\"{hidden_visits:?}\" x=\"{x}\" y=\"{y}\" dy=\"4\" \
             text-anchor=\"{anchor}\"><title>{}</title>{}</text>\n",
            Escaped(name),
            Escaped(&head(name, MOST_LETTERS))
        );
    }
    svg + "</g>"
}
