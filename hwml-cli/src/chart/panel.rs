//! Which series share a plot, and in which colours.

use hwml_sim::Kind;
use plotters::style::RGBColor;

use super::history::History;
use super::states::{self, State};

const LINE_COLORS: [RGBColor; 8] = [
    RGBColor(0x1F, 0x6F, 0xC5),
    RGBColor(0xE0, 0x6C, 0x1B),
    RGBColor(0x15, 0x93, 0x6B),
    RGBColor(0xA5, 0x4B, 0xB8),
    RGBColor(0x1A, 0xA5, 0xC4),
    RGBColor(0x8C, 0x62, 0x39),
    RGBColor(0xD9, 0x5C, 0x9A),
    RGBColor(0x6B, 0x72, 0x80),
];
pub const FAULT_COLOR: RGBColor = RGBColor(0xD1, 0x24, 0x2F);
pub const RANGE_COLOR: RGBColor = RGBColor(0xD9, 0x9A, 0x00);
const LANE_COLOR: RGBColor = RGBColor(0x4C, 0x7F, 0xB8);

pub fn hex(RGBColor(red, green, blue): RGBColor) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

pub struct Series {
    /// Its position in the history.
    pub id: usize,
    pub name: String,
    pub color: RGBColor,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// Numbers of one unit.
    Lines,
    /// One bool, as a bar where it is true.
    Lane,
    /// One enum, as a row for each name with a bar where it has that value.
    States,
    /// The time axis under all the others.
    Axis,
}

pub struct Panel {
    pub form: Form,
    pub unit: Option<String>,
    pub series: Vec<Series>,
    /// The rows of a [`Form::States`], from the top.
    pub states: Vec<State>,
}

impl Panel {
    fn new(form: Form, series: Vec<Series>) -> Self {
        Self { form, unit: None, series, states: Vec::new() }
    }

    /// In pixels.
    pub fn height(&self) -> u32 {
        match self.form {
            Form::Lines => 170,
            Form::Lane => 24,
            Form::States => states::height(self.states.len()),
            Form::Axis => 28,
        }
    }
}

/// The panels of `history` from top to bottom.
pub fn panels(history: &History) -> Vec<Panel> {
    let mut panels: Vec<Panel> = Vec::new();
    let (mut enums, mut lanes) = (Vec::new(), Vec::new());
    for id in 0..history.plotted.len() {
        let field = &history.column(id).field;
        let name = field.path.clone();
        if field.kind == Kind::Bool {
            lanes.push(Series { id, name, color: LANE_COLOR });
            continue;
        }
        if let Some(of) = &field.choices {
            let series = Series { id, name, color: LINE_COLORS[enums.len() % LINE_COLORS.len()] };
            let states = states::rows(of, history, id);
            enums.push(Panel { states, ..Panel::new(Form::States, vec![series]) });
            continue;
        }
        let fitting = panels
            .iter()
            .position(|panel| panel.unit == field.unit && panel.series.len() < LINE_COLORS.len());
        let position = fitting.unwrap_or_else(|| {
            panels.push(Panel { unit: field.unit.clone(), ..Panel::new(Form::Lines, Vec::new()) });
            panels.len() - 1
        });
        let series = &mut panels[position].series;
        series.push(Series { id, name, color: LINE_COLORS[series.len()] });
    }
    for (id, name, color) in [
        (history.excursions(), "out of range", RANGE_COLOR),
        (history.faults(), "faulted ticks", FAULT_COLOR),
    ] {
        if history.values(id).any(|value| value > 0.0) {
            lanes.push(Series { id, name: name.to_owned(), color });
        }
    }
    panels.extend(enums);
    panels.extend(lanes.into_iter().map(|lane| Panel::new(Form::Lane, vec![lane])));
    panels.push(Panel::new(Form::Axis, Vec::new()));
    panels
}
