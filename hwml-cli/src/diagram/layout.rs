//! Places blocks and routes wires from left to right, with dagre.

use console::measure_text_width;
use dagre::graph::{Graph, GraphOptions};
use dagre::layout::types::LabelPos;
use dagre::{EdgeLabel, LayoutOptions, NodeLabel, RankDir};

use super::{Block, Diagram, Shape, Wire};

pub const LINE_HEIGHT: f64 = 14.0;
pub const ICON_SIZE: f64 = 32.0;
/// The height of the loop that shows a block's own state.
pub const LOOP_HEIGHT: f64 = 14.0;
const START_SIZE: f64 = 14.0;

pub type Point = [f64; 2];

pub struct Place {
    pub center: Point,
    pub size: Point,
}

pub struct Route {
    pub points: Vec<Point>,
    pub label: Point,
}

pub struct Layout {
    pub size: Point,
    pub blocks: Vec<Place>,
    /// Each wire's route; `None` for a wire from a block to itself.
    pub wires: Vec<Option<Route>>,
}

/// Estimates the width of `text`, erring on the wide side, since there is no font to measure.
fn width(text: &str, font_size: f64) -> f64 {
    measure_text_width(text) as f64 * font_size * 0.6
}

pub fn label_size(lines: &[String]) -> Point {
    [
        lines.iter().map(|line| width(line, 11.0)).fold(0.0, f64::max),
        lines.len() as f64 * LINE_HEIGHT,
    ]
}

fn block_size(block: &Block) -> Point {
    if block.shape == Shape::Start {
        return [START_SIZE; 2];
    }
    let text =
        width(&block.name, 13.5).max(width(block.detail.as_deref().unwrap_or_default(), 11.0));
    let icon = if block.icon.is_some() { ICON_SIZE + 4.0 } else { 0.0 };
    [text.max(36.0) + 24.0, icon + if block.shape.is_port() { 38.0 } else { 46.0 }]
}

/// `0..count` in a repeatable shuffled order. Seed 0 leaves it unshuffled.
fn shuffled(count: usize, seed: u64) -> Vec<usize> {
    let mut order: Vec<_> = (0..count).collect();
    order.sort_by_key(|&id| {
        seed.wrapping_mul((id as u64 + 1).pow(2)).wrapping_mul(0x9E37_79B9_7F4A_7C15)
    });
    order
}

impl Layout {
    fn crossings(&self) -> usize {
        let pieces: Vec<_> =
            self.wires.iter().flatten().flat_map(|route| route.points.windows(2)).collect();
        let side = |line: &[Point], [x, y]: Point| {
            let [[x0, y0], [x1, y1]] = [line[0], line[1]];
            (x1 - x0) * (y - y0) - (y1 - y0) * (x - x0)
        };
        let parts =
            |line: &[Point], other: &[Point]| side(line, other[0]) * side(line, other[1]) < 0.0;
        let pairs = pieces
            .iter()
            .enumerate()
            .flat_map(|(position, a)| pieces[..position].iter().map(move |b| (a, b)));
        pairs.filter(|(a, b)| parts(a, b) && parts(b, a)).count()
    }
}

impl Diagram {
    /// dagre's result depends on the order of the blocks and wires, so a small diagram is laid out
    /// in several orders, and the layout with the fewest crossings wins.
    pub(super) fn layout(&self) -> Layout {
        let attempts = (20_000 / (self.blocks.len() + self.wires.len() + 1).pow(2)).clamp(1, 24);
        let backwards = self.closes_loop();
        let mut best = self.layout_in_order(0, &backwards);
        for attempt in 1..attempts as u64 {
            let crossings = best.crossings();
            if crossings == 0 {
                break;
            }
            let next = self.layout_in_order(attempt, &backwards);
            if next.crossings() < crossings {
                best = next;
            }
        }
        best
    }

    /// The wires that are marked `backwards` are laid out from their reader to their source.
    fn layout_in_order(&self, attempt: u64, backwards: &[bool]) -> Layout {
        let mut graph =
            Graph::with_options(GraphOptions { directed: true, multigraph: true, compound: true });
        let key = |id: usize| format!("n{id:04}");
        let sizes: Vec<_> = self.blocks.iter().map(block_size).collect();
        let mut room = sizes.clone();
        for wire in self.wires.iter().filter(|wire| wire.from == wire.to) {
            // Reserve as much room below the block as its loop needs above, because wires aim at
            // the middle.
            let ([width, height], room) = (label_size(&wire.label()), &mut room[wire.to]);
            *room = [room[0].max(width), room[1] + 2.0 * (height + LOOP_HEIGHT)];
        }
        for id in shuffled(room.len(), attempt) {
            let [width, height] = room[id];
            graph.set_node(key(id), Some(NodeLabel { width, height, ..NodeLabel::default() }));
        }
        let ends = |id: usize, wire: &Wire| {
            if backwards[id] { [wire.to, wire.from] } else { [wire.from, wire.to] }.map(key)
        };
        let wires = shuffled(self.wires.len(), attempt).into_iter().map(|id| (id, &self.wires[id]));
        for (id, wire) in wires.filter(|(_, wire)| wire.from != wire.to) {
            let ([from, to], [width, height]) = (ends(id, wire), label_size(&wire.label()));
            // The wire runs through the middle of the label's box, so double the height to fit the
            // text above it.
            let label = EdgeLabel {
                width,
                height: 2.0 * height,
                labelpos: LabelPos::Center,
                ..EdgeLabel::default()
            };
            graph.set_edge(from, to, Some(label), Some(&key(id)));
        }
        let options = LayoutOptions {
            rankdir: RankDir::LR,
            nodesep: 14.0,
            edgesep: 12.0,
            ranksep: 56.0,
            marginx: 14.0,
            marginy: 14.0,
            ..LayoutOptions::default()
        };
        if !self.blocks.is_empty() {
            dagre::layout(&mut graph, Some(options));
        }

        let center = |id| {
            graph
                .node(&key(id))
                .map_or([0.0; 2], |node| [node.x, node.y].map(Option::unwrap_or_default))
        };
        let blocks: Vec<_> = sizes
            .into_iter()
            .enumerate()
            .map(|(id, size)| Place { center: center(id), size })
            .collect();
        let route = |(id, wire): (usize, &Wire)| {
            let [from, to] = ends(id, wire);
            let edge = graph.edge(&from, &to, Some(&key(id)))?;
            let mut points: Vec<_> = edge.points.iter().map(|point| [point.x, point.y]).collect();
            if backwards[id] {
                points.reverse();
            }
            let label = [edge.x, edge.y].map(Option::unwrap_or_default);
            (points.len() > 2).then_some(Route { points, label })
        };
        let mut wires: Vec<_> = self.wires.iter().enumerate().map(route).collect();
        self.attach(&blocks, &mut wires);
        let size = graph
            .graph_label::<dagre::GraphLabel>()
            .map_or([0.0; 2], |label| [label.width, label.height]);
        Layout { size: size.map(|length| length.max(28.0).ceil()), blocks, wires }
    }

    /// For each wire, whether it is a delayed wire that closes a loop. Reversing those lets the
    /// flow within a tick run from left to right.
    fn closes_loop(&self) -> Vec<bool> {
        let leads_to = |start: usize, goal: usize| {
            let mut seen = vec![false; self.blocks.len()];
            let mut pending = vec![start];
            while let Some(block) = pending.pop() {
                if !std::mem::replace(&mut seen[block], true) {
                    pending.extend(
                        self.wires
                            .iter()
                            .filter(|wire| wire.from == block && !wire.is_delayed)
                            .map(|wire| wire.to),
                    );
                }
            }
            seen[goal]
        };
        self.wires.iter().map(|wire| wire.is_delayed && leads_to(wire.to, wire.from)).collect()
    }

    /// Moves the wires' ends to their blocks' left and right sides, spread out in the order in which they arrive.
    fn attach(&self, blocks: &[Place], routes: &mut [Option<Route>]) {
        let mut sides = vec![[Vec::new(), Vec::new()]; blocks.len()];
        for (id, (wire, route)) in self.wires.iter().zip(&*routes).enumerate() {
            let Some(Route { points, .. }) = route else {
                continue;
            };
            let last = points.len() - 1;
            for (block, end, [x, y]) in
                [(wire.from, 0, points[1]), (wire.to, last, points[last - 1])]
            {
                sides[block][usize::from(x > blocks[block].center[0])].push((y, id, end));
            }
        }
        for (Place { center, size }, sides) in blocks.iter().zip(&mut sides) {
            for (ends, direction) in sides.iter_mut().zip([-0.5, 0.5]) {
                ends.sort_by(|a, b| a.0.total_cmp(&b.0));
                let spacing = (0.75 * size[1] / ends.len() as f64).min(11.0);
                for (position, &(_, id, end)) in ends.iter().enumerate() {
                    let offset = (position as f64 - (ends.len() - 1) as f64 / 2.0) * spacing;
                    if let Some(route) = &mut routes[id] {
                        route.points[end] = [center[0] + direction * size[0], center[1] + offset];
                    }
                }
            }
        }
    }
}
