//! The axes and the grid that every plot has.

use std::ops::Range;

use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;

use crate::markup::FONTS;
use crate::rounding::rounded_to;

/// plotters rounds to whole pixels, so it draws this many times too large and is scaled down.
pub const FINE: u32 = 8;
const GRID: RGBColor = RGBColor(0xE6, 0xE9, 0xED);
pub const INK: RGBColor = RGBColor(0x57, 0x60, 0x6A);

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
