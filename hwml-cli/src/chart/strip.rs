//! Draws one panel with plotters, as a strip of SVG that lines up with the others.

use std::ops::Range;

use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;

use super::history::{Extremes, History};
use super::panel::{FAULT_COLOR, Form, Panel, RANGE_COLOR, hex};
use super::states::{self, State};
use crate::markup::FONTS;
use crate::rounding::rounded_to;

/// In pixels, as are the margins.
pub const WIDTH: u32 = 860;
pub const LEFT: u32 = 72;
pub const RIGHT: u32 = 20;
/// Above and below the plot of a [`Form::Lines`].
pub const GAP: u32 = 9;

/// plotters rounds to whole pixels, so it draws this many times too large and is scaled down.
pub const FINE: u32 = 8;
/// In pixels.
const NARROWEST_BAR: f64 = 1.5;
const GRID: RGBColor = RGBColor(0xE6, 0xE9, 0xED);
const INK: RGBColor = RGBColor(0x57, 0x60, 0x6A);

pub type Chart<'a, 'b> =
    ChartContext<'a, SVGBackend<'b>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;
pub type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;

/// An axis whose unit is a power of ten near its length, so plotters never sees extreme numbers.
pub struct Scale {
    pub unit: f64,
    pub range: Range<f64>,
}

impl Scale {
    pub fn new([low, high]: [f64; 2]) -> Self {
        let unit = 10_f64.powf((high - low).log10().floor());
        Self { unit, range: low / unit..high / unit }
    }

    /// An axis with a margin around `values`. It has some length even if they are all equal.
    pub fn around(values: impl Iterator<Item = f64>) -> Self {
        let (low, high) = values
            .fold((f64::NAN, f64::NAN), |(low, high), value| (low.min(value), high.max(value)));
        let [low, high] =
            [low, high].map(|end| if end.is_nan() { 0.0 } else { end.clamp(-1e300, 1e300) });
        let size = low.abs().max(high.abs());
        let room = match high - low {
            length if length > size * 1e-9 && length > 1e-290 => length * 0.06,
            _ if size > 1e-290 => size * 0.1,
            _ => 1.0,
        };
        Self::new([low - room, high + room])
    }

    pub fn place(&self, value: f64) -> f64 {
        (value / self.unit).clamp(self.range.start, self.range.end)
    }

    pub fn label(&self, place: f64) -> String {
        if place.abs() < 1e-6 { "0".to_owned() } else { rounded_to(12, place * self.unit) }
    }

    /// How much of the time axis a pixel covers.
    fn pixel(&self) -> f64 {
        (self.range.end - self.range.start) / f64::from(WIDTH - LEFT - RIGHT)
    }
}

/// The panel as an SVG group, [`WIDTH`] wide.
pub fn strip(history: &History, panel: &Panel) -> String {
    let mut svg = String::new();
    draw(history, panel, &mut svg).expect("drawing into memory cannot fail");
    let scale = 1.0 / f64::from(FINE);
    let svg =
        svg.replace(" xmlns=\"http://www.w3.org/2000/svg\"", "").replace(" opacity=\"1\"", "");
    let drawn = format!(
        "<g transform=\"scale({scale})\" stroke-linejoin=\"round\" stroke-linecap=\"round\">{svg}</g>"
    );
    let (Form::States, [series]) = (panel.form, &panel.series[..]) else {
        return drawn;
    };
    let time = Scale::new(history.span());
    let spans = |state: &State| {
        let mut spans =
            spans_where(history, series.id, &time, |value| value == state.position as f64);
        spans.extend(state.hidden_visits.iter().map(|visit| {
            let [start, end] = visit.map(|at| time.place(at));
            [start.min(end - NARROWEST_BAR * time.pixel()), end]
        }));
        spans.into_iter().map(|span| span.map(|at| f64::from(LEFT) + at / time.pixel())).collect()
    };
    // The names stand outside the group that a zoom replaces.
    let bars = states::bars(&panel.states, [LEFT, WIDTH - RIGHT], &hex(series.color), spans);
    format!("<g>{drawn}{bars}</g>{}", states::names(&panel.states, LEFT, &hex(INK)))
}

fn draw(history: &History, panel: &Panel, svg: &mut String) -> Drawn {
    let area =
        SVGBackend::with_string(svg, (WIDTH * FINE, panel.height() * FINE)).into_drawing_area();
    let time = Scale::new(history.span());
    let value = match panel.form {
        Form::Lines => {
            Scale::around(panel.series.iter().flat_map(|series| history.values(series.id)))
        }
        Form::Lane | Form::States | Form::Axis => Scale::new([0.0, 1.0]),
    };
    let mut chart = ChartBuilder::on(&area)
        .margin_right(RIGHT * FINE)
        .margin_top(if panel.form == Form::Lines { GAP * FINE } else { 0 })
        .margin_bottom(if panel.form == Form::Lines { GAP * FINE } else { 0 })
        .y_label_area_size(LEFT * FINE)
        .x_label_area_size(if panel.form == Form::Axis { (panel.height() - 1) * FINE } else { 0 })
        .build_cartesian_2d(time.range.clone(), value.range.clone())?;
    let rows = if panel.form == Form::Lines { 7 } else { 0 };
    draw_grid(&mut chart, (11, &|place| time.label(*place)), (rows, &|place| value.label(*place)))?;
    match panel.form {
        Form::Lines => draw_lines(&mut chart, history, panel, &time, &value)?,
        Form::Lane => draw_lane(&mut chart, history, panel, &time)?,
        Form::States | Form::Axis => {}
    }
    area.present()
}

/// About how many labels an axis has, and the text for a place on it.
pub type Labels<'a> = (usize, &'a dyn Fn(&f64) -> String);

pub fn draw_grid(chart: &mut Chart, across: Labels, upward: Labels) -> Drawn {
    chart
        .configure_mesh()
        .x_labels(across.0)
        .y_labels(upward.0)
        .max_light_lines(0)
        .bold_line_style(GRID.stroke_width(FINE))
        .light_line_style(TRANSPARENT)
        .axis_style(TRANSPARENT)
        .set_all_tick_mark_size(4 * FINE)
        .label_style((FONTS, 14.3 * f64::from(FINE)).into_font().color(&INK))
        .x_label_formatter(across.1)
        .y_label_formatter(upward.1)
        .draw()
}

fn draw_lines(
    chart: &mut Chart,
    history: &History,
    panel: &Panel,
    time: &Scale,
    value: &Scale,
) -> Drawn {
    for (id, color) in [(history.excursions(), RANGE_COLOR), (history.faults(), FAULT_COLOR)] {
        let bands = true_spans(history, id, time).into_iter();
        chart.draw_series(bands.map(|[start, end]| {
            let strength = if end - start < 4.0 * time.pixel() { 0.55 } else { 0.14 };
            Rectangle::new(
                [(start, value.range.end), (end, value.range.start)],
                color.mix(strength).filled(),
            )
        }))?;
    }
    for series in &panel.series {
        let points: Vec<_> =
            history.times().map(|at| time.place(at)).zip(history.values(series.id)).collect();
        let column = |at: f64| (at / time.pixel()).floor();
        let columns: Vec<_> = (points.chunk_by(|a, b| column(a.0) == column(b.0)))
            .map(|points| {
                let mut extremes = Extremes(None);
                points.iter().for_each(|&(at, value)| extremes.widen(value, at));
                extremes.0
            })
            .collect();
        for unbroken in columns.split(Option::is_none).filter(|columns| !columns.is_empty()) {
            let mut line: Vec<_> =
                unbroken.iter().flatten().flatten().map(|&(y, at)| (at, value.place(y))).collect();
            // Skip the points in the middle of a flat stretch.
            let level =
                |triple: &[(f64, f64)]| triple[0].1 == triple[1].1 && triple[1].1 == triple[2].1;
            let mut is_needed = [true]
                .into_iter()
                .chain(line.windows(3).map(|triple| !level(triple)).collect::<Vec<_>>());
            line.retain(|_| is_needed.next().unwrap_or(true));
            chart.draw_series(LineSeries::new(line, series.color.stroke_width(FINE * 3 / 2)))?;
        }
    }
    Ok(())
}

fn draw_lane(chart: &mut Chart, history: &History, panel: &Panel, time: &Scale) -> Drawn {
    let bar = |[start, end]: [f64; 2], style| Rectangle::new([(start, 0.8), (end, 0.2)], style);
    for series in &panel.series {
        chart.draw_series([bar(
            [time.range.start, time.range.end],
            series.color.mix(0.1).filled(),
        )])?;
        let spans = true_spans(history, series.id, time).into_iter();
        chart.draw_series(spans.map(|span| bar(span, series.color.filled())))?;
    }
    Ok(())
}

/// The spans of time in which a series of 0s and 1s is 1, each wide enough to see.
fn true_spans(history: &History, series: usize, time: &Scale) -> Vec<[f64; 2]> {
    spans_where(history, series, time, |value| value > 0.0)
}

fn spans_where(
    history: &History,
    series: usize,
    time: &Scale,
    holds: impl Fn(f64) -> bool,
) -> Vec<[f64; 2]> {
    let narrowest = NARROWEST_BAR * time.pixel();
    let places = || history.times().map(|at| time.place(at));
    let ends = places().skip(1).chain([time.range.end]);
    let mut spans: Vec<[f64; 2]> = Vec::new();
    for ((start, end), _) in
        places().zip(ends).zip(history.values(series)).filter(|(_, value)| holds(*value))
    {
        let start = start.min(time.range.end - narrowest);
        match spans.last_mut() {
            Some(last) if start <= last[1] => last[1] = last[1].max(end),
            _ => spans.push([start, end.max(start + narrowest)]),
        }
    }
    spans
}
