//! Draws one panel with plotters, as a strip of SVG that lines up with the others.

use plotters::prelude::*;

use super::axes::{Chart, Drawn, FINE, INK, Scale, draw_grid};
use super::history::{Extremes, History};
use super::panel::{FAULT_COLOR, Form, Panel, RANGE_COLOR, hex};
use super::states::{self, State};

/// In pixels, as are the margins.
pub const WIDTH: u32 = 860;
pub const LEFT: u32 = 72;
pub const RIGHT: u32 = 20;
/// Above and below the plot of a [`Form::Lines`].
pub const GAP: u32 = 9;

/// In pixels.
const NARROWEST_BAR: f64 = 1.5;

/// How much of the `time` axis a pixel covers.
fn pixel(time: &Scale) -> f64 {
    (time.range.end - time.range.start) / f64::from(WIDTH - LEFT - RIGHT)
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
            [start.min(end - NARROWEST_BAR * pixel(&time)), end]
        }));
        spans.into_iter().map(|span| span.map(|at| f64::from(LEFT) + at / pixel(&time))).collect()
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
            let strength = if end - start < 4.0 * pixel(time) { 0.55 } else { 0.14 };
            Rectangle::new(
                [(start, value.range.end), (end, value.range.start)],
                color.mix(strength).filled(),
            )
        }))?;
    }
    for series in &panel.series {
        let points: Vec<_> =
            history.times().map(|at| time.place(at)).zip(history.values(series.id)).collect();
        let column = |at: f64| (at / pixel(time)).floor();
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
    let narrowest = NARROWEST_BAR * pixel(time);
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
