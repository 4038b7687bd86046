//! Draws how a test's runs are spread: histograms and scatter plots.

use hwml_sim::{Field, Kind, Value};
use plotters::prelude::*;

use super::axes::{Chart, Drawn, FINE, Scale, draw_grid};
use super::panel::{FAULT_COLOR, hex};
use super::samples::Samples;
use crate::markup::{Escaped, head, put, tail};

/// In pixels.
const SIZE: (u32, u32) = (380, 210);
const MOST_BARS: usize = 40;
const PASSED_COLOR: RGBColor = RGBColor(0x1F, 0x6F, 0xC5);

/// The colours of the runs that passed, and of those that failed.
pub fn verdict_colors() -> [String; 2] {
    [PASSED_COLOR, FAULT_COLOR].map(hex)
}

/// One axis of a plot.
struct Axis<'a> {
    scale: Scale,
    /// What it shows; `None` for a count of runs.
    field: Option<&'a Field>,
}

impl<'a> Axis<'a> {
    fn of(samples: &'a Samples, column: usize) -> Self {
        let field = &samples.fields[column];
        let values = samples.columns[column].iter().copied().filter(|value| value.is_finite());
        let scale = match is_whole(field) {
            true => Scale::around(values.flat_map(|value| [value - 0.5, value + 0.5])),
            false => Scale::around(values),
        };
        Self { scale, field: Some(field) }
    }

    fn label(&self, place: f64) -> String {
        let value = place * self.scale.unit;
        match self.field {
            Some(field) if !is_whole(field) => self.scale.label(place),
            _ if (value - value.round()).abs() > 1e-6 => String::new(),
            Some(field) if field.kind == Kind::Bool => (value > 0.5).to_string(),
            Some(field) if field.kind == Kind::Enum => {
                head(field.name_of(&Value::Int(value.round() as i64)).unwrap_or_default(), 9)
            }
            _ => self.scale.label(place),
        }
    }

    /// How many labels to ask for, if it has room for `most`. Names get one each.
    fn labels(&self, most: usize) -> usize {
        let length = (self.scale.range.end - self.scale.range.start) * self.scale.unit;
        match self.field {
            Some(field) if !field.kind.is_number() => (length as usize + 2).min(2 * most),
            _ => most,
        }
    }

    fn caption(&self, class: &str) -> String {
        let name = self.field.map_or("runs".to_owned(), |field| tail(&field.path, 60));
        let unit = self.field.and_then(|field| field.unit.as_deref());
        let unit = unit
            .map(|unit| format!(" <span>{}</span>", Escaped(&head(unit, 20))))
            .unwrap_or_default();
        format!("<figcaption class=\"{class}\">{}{unit}</figcaption>", Escaped(&name))
    }
}

fn is_whole(field: &Field) -> bool {
    matches!(field.kind, Kind::I64 | Kind::I32 | Kind::Bool | Kind::Enum)
}

/// A plot with its captions. `marks` gives the SVG of its content, in the coordinates of the chart.
fn plot(across: &Axis, upward: &Axis, marks: impl FnOnce(&Chart) -> String) -> String {
    let (mut grid, mut content) = (String::new(), String::new());
    let draw = || -> Drawn {
        let area =
            SVGBackend::with_string(&mut grid, (SIZE.0 * FINE, SIZE.1 * FINE)).into_drawing_area();
        let mut chart = ChartBuilder::on(&area)
            .margin_top(8 * FINE)
            .margin_right(18 * FINE)
            .y_label_area_size(62 * FINE)
            .x_label_area_size(22 * FINE)
            .build_cartesian_2d(across.scale.range.clone(), upward.scale.range.clone())?;
        draw_grid(
            &mut chart,
            (across.labels(6), &|place| across.label(*place)),
            (upward.labels(6), &|place| upward.label(*place)),
        )?;
        content = marks(&chart);
        area.present()
    };
    draw().expect("drawing into memory cannot fail");
    let (width, height) = (SIZE.0 * FINE, SIZE.1 * FINE);
    format!(
        "{}<svg viewBox=\"0 0 {width} {height}\">{grid}{content}</svg>{}",
        upward.caption("upward"),
        across.caption("across")
    )
}

/// How many runs have each value in `column`, with those that failed at the bottom of each bar.
pub fn histogram(samples: &Samples, column: usize) -> String {
    let across = Axis::of(samples, column);
    let values =
        samples.columns[column].iter().zip(&samples.failed).filter(|(value, _)| value.is_finite());
    // In the axis's own unit, no difference overflows.
    let places = values.map(|(&value, &failed)| (across.scale.place(value), failed));
    let (low, high) = places
        .clone()
        .fold((f64::NAN, f64::NAN), |(low, high), (at, _)| (low.min(at), high.max(at)));
    let wanted = samples.failed.len().isqrt().clamp(8, MOST_BARS) as f64;
    let (start, width) = match (is_whole(&samples.fields[column]), 1.0 / across.scale.unit) {
        (true, one) => {
            (low - one / 2.0, ((high - low + one) / one / MOST_BARS as f64).ceil() * one)
        }
        _ if high > low => (low, (high - low) / wanted * (1.0 + 1e-9)),
        _ => {
            let width = (across.scale.range.end - across.scale.range.start) / wanted;
            (low - width / 2.0, width)
        }
    };
    let mut bars = [[0_u64; 2]; MOST_BARS];
    for (at, failed) in places {
        bars[(((at - start) / width) as usize).min(MOST_BARS - 1)][usize::from(failed)] += 1;
    }
    let tallest = bars.iter().map(|[passed, failed]| passed + failed).max().unwrap_or(0);
    let upward = Axis { scale: Scale::new([0.0, tallest.max(1) as f64 * 1.06]), field: None };
    plot(&across, &upward, |chart| {
        let mut svg = String::new();
        for (position, &[passed, failed]) in
            bars.iter().enumerate().filter(|(_, bar)| **bar != [0; 2])
        {
            let [left, right] = [position, position + 1].map(|edge| start + edge as f64 * width);
            let corner = |at: f64, count: u64| {
                chart.backend_coord(&(
                    at.min(across.scale.range.end),
                    upward.scale.place(count as f64),
                ))
            };
            put!(svg, "<g class=\"bin\"><title>{passed} passed, {failed} failed</title>");
            for (bottom, top, color) in
                [(failed, failed + passed, PASSED_COLOR), (0, failed, FAULT_COLOR)]
            {
                let ((x, base), (end, y)) = (corner(left, bottom), corner(right, top));
                // Even one run in a million shows.
                let (gap, height) = (FINE as i32 / 2, (base - y).max(3 * FINE as i32 / 2));
                let (x, y, width, color) =
                    (x + gap, base - height, (end - x - 2 * gap).max(gap), hex(color));
                if top > bottom {
                    put!(
                        svg,
                        "<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" fill=\"{color}\"/>"
                    );
                }
            }
            svg += "</g>";
        }
        svg
    })
}

/// The second of `columns` against the first.
pub fn scatter(samples: &Samples, columns: [usize; 2]) -> String {
    let [across, upward] = columns.map(|column| Axis::of(samples, column));
    let size = if samples.failed.len() > 200 { 3 * FINE } else { 6 * FINE };
    plot(&across, &upward, |chart| {
        let mut svg = String::new();
        for ((runs, color), class) in
            samples.shown().iter().zip(verdict_colors()).zip(["passes", "failures"])
        {
            // A line of no length with round ends is a dot, in a fraction of the bytes of a circle.
            put!(
                svg,
                "<path class=\"{class}\" stroke=\"{color}\" stroke-width=\"{size}\" stroke-linecap=\"round\" opacity=\"0.7\" d=\""
            );
            let points = runs.iter().map(|&run| columns.map(|column| samples.columns[column][run]));
            for [x, y] in points.filter(|point| point.iter().all(|value| value.is_finite())) {
                let (x, y) = chart.backend_coord(&(across.scale.place(x), upward.scale.place(y)));
                put!(svg, "M{x} {y}h0");
            }
            svg += "\"/>";
        }
        svg
    })
}
