//! A diagram as a picture that needs no other program or file.

use std::io::Read;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use hwml_compiler::design::Icon;
use hwml_sim::notice::Notice;

use super::layout::{ICON_SIZE, LINE_HEIGHT, LOOP_HEIGHT, Place, Point, Route, label_size};
use super::{Block, DELAY_COLOR, Diagram, Shape, WIRE_COLOR, Wire};
use crate::markup::{Escaped, FONTS, put};

// The layout's time grows much faster than the diagram.
const MOST_BLOCKS: usize = 200;
const MOST_WIRES: usize = 400;
const LARGEST_ICON: u64 = 256 << 10;

impl Diagram {
    /// The diagram as SVG, unless it is too large to lay out.
    pub fn svg(&self) -> Result<String, Notice> {
        let (blocks, wires) =
            (self.blocks.len(), self.wires.iter().filter(|wire| wire.from != wire.to).count());
        if blocks > MOST_BLOCKS || wires > MOST_WIRES {
            let message = format!(
                "the diagram has {blocks} blocks and {wires} wires; SVG is drawn for at most {MOST_BLOCKS} and {MOST_WIRES}"
            );
            return Err(Notice::bad_input(message).help("`--format dot` has no limit"));
        }
        let layout = self.layout();
        let [width, height] = layout.size;
        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
             font-family=\"{FONTS}\" font-size=\"11\" text-anchor=\"middle\">\n<rect width=\"100%\" height=\"100%\" rx=\"6\" fill=\"#fff\"/>\n"
        );
        for (id, color) in [("now", WIRE_COLOR), ("delayed", DELAY_COLOR)] {
            put!(
                svg,
                "<marker id=\"{id}\" viewBox=\"0 0 8 8\" refX=\"7.5\" refY=\"4\" markerWidth=\"6\" markerHeight=\"6\" orient=\"auto\"><path d=\"M0 0L8 4L0 8z\" fill=\"{color}\"/></marker>\n"
            );
        }
        let mut labels = String::new();
        for (wire, route) in self.wires.iter().zip(&layout.wires) {
            let (path, foot) = match route {
                Some(route) => (curve(route, label_size(&wire.label())[0]), route.label),
                None => own_loop(&layout.blocks[wire.to]),
            };
            draw_wire(&mut svg, &mut labels, wire, &path, foot);
        }
        for (block, place) in self.blocks.iter().zip(&layout.blocks) {
            draw_block(&mut svg, block, place);
        }
        Ok(svg + &labels + "</svg>\n")
    }
}

/// A smooth path through the route's points that is level at its ends and along its label.
fn curve(route: &Route, label_width: f64) -> String {
    let last = route.points.len() - 1;
    let direction = (route.points[last][0] - route.points[0][0]).signum();
    let mut knots = Vec::new();
    for (position, &[x, y]) in route.points.iter().enumerate() {
        if position == last {
            knots.extend([[x - direction * 8.0, y], [x, y]]);
        } else if label_width > 0.0 && (x - route.label[0]).abs() < 1.0 {
            knots.extend([-0.5, 0.5].map(|side| [x + direction * side * label_width, y]));
        } else {
            knots.push([x, y]);
        }
    }
    // The harmonic mean of the neighbouring slopes never overshoots.
    let secant = |at: usize| {
        Some((knots.get(at + 1)?[1] - knots[at][1]) / (knots[at + 1][0] - knots[at][0]))
    };
    let slope = |at: usize| match (at.checked_sub(1).and_then(secant), secant(at)) {
        (Some(before), Some(after)) if before * after > 0.0 && (before * after).is_finite() => {
            2.0 * before * after / (before + after)
        }
        _ => 0.0,
    };
    let mut path = format!("M{:.1} {:.1}", knots[0][0], knots[0][1]);
    for (at, pair) in knots.windows(2).enumerate() {
        let ([x0, y0], [x1, y1]) = (pair[0], pair[1]);
        let reach = (x1 - x0) * 0.45;
        put!(
            path,
            "C{:.1} {:.1} {:.1} {:.1} {x1:.1} {y1:.1}",
            x0 + reach,
            y0 + slope(at) * reach,
            x1 - reach,
            y1 - slope(at + 1) * reach
        );
    }
    path
}

/// The loop drawn over a block that reads its own `prev` value, and where its label stands.
fn own_loop(place: &Place) -> (String, Point) {
    let [x, top] = [place.center[0], place.center[1] - place.size[1] / 2.0];
    let rise = LOOP_HEIGHT - 5.0;
    (
        format!("M{:.1} {top:.1}v-{rise}q0 -5 -5 -5h-22q-5 0 -5 5v{rise}", x + 16.0),
        [x, top - LOOP_HEIGHT],
    )
}

fn draw_wire(svg: &mut String, labels: &mut String, wire: &Wire, path: &str, [x, foot]: Point) {
    let (color, marker, dashes) = if wire.is_delayed {
        (DELAY_COLOR, "delayed", " stroke-dasharray=\"5 3\"")
    } else {
        (WIRE_COLOR, "now", "")
    };
    put!(
        svg,
        "<path d=\"{path}\" fill=\"none\" stroke=\"{color}\" stroke-width=\"1.3\"{dashes} marker-end=\"url(#{marker})\"/>\n"
    );
    let lines = wire.label();
    for (position, line) in lines.iter().enumerate() {
        let y = foot - 5.0 - (lines.len() - 1 - position) as f64 * LINE_HEIGHT;
        put!(
            labels,
            "<text x=\"{x:.1}\" y=\"{y:.1}\" fill=\"{color}\" stroke=\"#fff\" stroke-width=\"3\" paint-order=\"stroke\">{}</text>\n",
            Escaped(line)
        );
    }
}

fn draw_block(svg: &mut String, block: &Block, place: &Place) {
    let ([x, mut y], [width, height], [fill, outline]) =
        (place.center, place.size, block.shape.colors());
    let (left, top) = (x - width / 2.0, y - height / 2.0);
    let radius = match block.shape {
        Shape::Logic | Shape::Simulation => 4,
        Shape::State => 10,
        Shape::Input | Shape::Output | Shape::Start | Shape::Any => 14,
    };
    put!(
        svg,
        "<rect x=\"{left:.1}\" y=\"{top:.1}\" width=\"{width:.1}\" height=\"{height}\" rx=\"{radius}\" fill=\"{fill}\" stroke=\"{outline}\" stroke-width=\"1.3\"/>\n"
    );
    if let Some(uri) = block.icon.as_ref().and_then(data_uri) {
        put!(
            svg,
            "<image x=\"{:.1}\" y=\"{:.1}\" width=\"{ICON_SIZE}\" height=\"{ICON_SIZE}\" href=\"{uri}\"/>\n",
            x - ICON_SIZE / 2.0,
            top + 7.0
        );
        y += ICON_SIZE / 2.0 + 2.0;
    }
    if let Some(detail) = &block.detail {
        put!(
            svg,
            "<text x=\"{x:.1}\" y=\"{:.1}\" fill=\"{WIRE_COLOR}\">{}</text>\n",
            y + 12.0,
            Escaped(detail)
        );
        y -= 7.0;
    }
    let weight = if block.shape.is_port() { 400 } else { 600 };
    put!(
        svg,
        "<text x=\"{x:.1}\" y=\"{:.1}\" font-size=\"13\" font-weight=\"{weight}\" fill=\"#1f2328\">{}</text>\n",
        y + 4.5,
        Escaped(&block.name)
    );
}

/// An icon as a data URI, if it is a picture. It goes in an `<image>`, where SVG runs no scripts.
fn data_uri(icon: &Icon) -> Option<String> {
    let mut bytes = Vec::new();
    match icon {
        Icon::Embedded(svg) => bytes.extend(svg.bytes()),
        Icon::File(path) => {
            _ = std::fs::File::open(path).ok()?.take(LARGEST_ICON).read_to_end(&mut bytes).ok()?
        }
    }
    let kind = match bytes[..] {
        [0x89, b'P', b'N', b'G', ..] => "png",
        [0xFF, 0xD8, ..] => "jpeg",
        [b'G', b'I', b'F', ..] => "gif",
        _ if memchr::memmem::find(&bytes, b"<svg").is_some() => "svg+xml",
        _ => return None,
    };
    ((bytes.len() as u64) < LARGEST_ICON)
        .then(|| format!("data:image/{kind};base64,{}", STANDARD.encode(bytes)))
}
