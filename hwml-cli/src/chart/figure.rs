//! `--plot`: the panels and their legends as one SVG picture.

use super::history::History;
use super::panel::{Form, hex, panels};
use super::strip::{GAP, WIDTH, strip};
use crate::markup::{Escaped, FONTS, head, put, tail};

const LEGEND_WIDTH: u32 = 190;
const LONGEST_NAME: usize = 24;
const MARGIN: u32 = 8;

pub fn figure(title: &str, history: &History) -> String {
    let panels = panels(history);
    let width = WIDTH + LEGEND_WIDTH;
    let height = 2 * MARGIN + panels.iter().map(|panel| panel.height()).sum::<u32>();
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
         font-family=\"{FONTS}\" font-size=\"12.5\" fill=\"#1f2328\">\n<title>{}</title>\n\
         <rect width=\"100%\" height=\"100%\" rx=\"6\" fill=\"#fff\"/>\n",
        Escaped(title)
    );
    let mut top = MARGIN;
    for panel in &panels {
        put!(svg, "<g transform=\"translate(0 {top})\">\n{}\n", strip(history, panel));
        if let Some(unit) = &panel.unit {
            let place = format!("translate(20 {}) rotate(-90)", panel.height() / 2);
            put!(
                svg,
                "<text transform=\"{place}\" text-anchor=\"middle\" font-weight=\"600\">{}</text>\n",
                Escaped(&head(unit, 20))
            );
        }
        let mut y = if panel.form == Form::Lines { GAP + 12 } else { 16 };
        for series in &panel.series {
            let mut x = WIDTH - 4;
            if panel.form == Form::Lines {
                put!(
                    svg,
                    "<rect x=\"{x}\" y=\"{}\" width=\"14\" height=\"3\" rx=\"1.5\" fill=\"{}\"/>",
                    y - 6,
                    hex(series.color)
                );
                x += 20;
            }
            put!(
                svg,
                "<text x=\"{x}\" y=\"{y}\">{}</text>\n",
                Escaped(&tail(&series.name, LONGEST_NAME))
            );
            y += 18;
        }
        if panel.form == Form::Axis {
            put!(svg, "<text x=\"{}\" y=\"18\" font-weight=\"600\">time (s)</text>\n", WIDTH + 16);
        }
        svg += "</g>\n";
        top += panel.height();
    }
    svg + "</svg>\n"
}
