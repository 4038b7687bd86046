//! The outputs of a live run, redrawn in place at the top of the terminal.
//!
//! The lines below are a scrolling region for typing and messages. The terminal stays in its
//! ordinary mode, so line editing and Ctrl-C work as they always do.

use std::collections::VecDeque;
use std::io::{self, Write as _};
use std::sync::Arc;
use std::thread;
use std::time::Duration;

use console::{Alignment, Style, Term, measure_text_width, pad_str, truncate_str};
use hwml_sim::notice::printable;
use hwml_sim::{Field, Value};

use crate::console::has_color;
use crate::markup::put;
use crate::moment::Moment;
use crate::monitor::Monitor;
use crate::rounding::for_people;
use crate::spool::STALL;

const FRAME: Duration = Duration::from_millis(100);
const HISTORY: usize = 40;
const LINES_FOR_TYPING: usize = 6;

#[derive(Default)]
struct Latest {
    moment: Option<Moment>,
    values: Vec<Value>,
    is_over: bool,
    /// Whether the last frame has been drawn.
    is_drawn: bool,
}

/// Draws on a thread of its own: a terminal that stalls must not stall the ticks.
pub struct Dashboard(Arc<Monitor<Latest>>);

fn paint(mut screen: Screen, shared: &Monitor<Latest>) -> io::Result<()> {
    loop {
        let latest = shared.wait_for(FRAME, |latest| latest.is_over);
        let (moment, values, is_over) = (latest.moment, latest.values.clone(), latest.is_over);
        drop(latest);
        let mut frame = moment.map(|moment| screen.frame(moment, &values)).unwrap_or_default();
        if is_over && moment.is_some() {
            frame += "\x1B7\x1B[r\x1B8\r\x1B[K";
        }
        let mut stdout = io::stdout().lock();
        stdout.write_all(frame.as_bytes())?;
        stdout.flush()?;
        if is_over {
            return Ok(());
        }
    }
}

impl Dashboard {
    /// Shows `fields` under `title`, with `hint` above the place for typing.
    pub fn new(title: String, hint: String, fields: Vec<Field>) -> Self {
        let history = vec![VecDeque::new(); fields.len()];
        let screen = Screen { title, hint, fields, history, size: None };
        let latest = Arc::new(Monitor::default());
        let shared = Arc::clone(&latest);
        thread::spawn(move || {
            // A terminal that is gone needs no more frames.
            let _ = paint(screen, &shared);
            shared.update(|latest| latest.is_drawn = true);
        });
        Self(latest)
    }

    pub fn show(&self, moment: Moment, values: &[Value]) {
        let mut latest = self.0.lock();
        latest.moment = Some(moment);
        values.clone_into(&mut latest.values);
    }
}

/// Gives the terminal back. If that has stalled, the run's files do not wait for it.
impl Drop for Dashboard {
    fn drop(&mut self) {
        self.0.update(|latest| latest.is_over = true);
        drop(self.0.wait_for(STALL, |latest| latest.is_drawn));
    }
}

struct Screen {
    title: String,
    hint: String,
    fields: Vec<Field>,
    history: Vec<VecDeque<f64>>,
    size: Option<(u16, u16)>,
}

impl Screen {
    fn frame(&mut self, moment: Moment, values: &[Value]) -> String {
        let size = Term::stdout().size();
        let (height, width) = (usize::from(size.0), usize::from(size.1));
        let lines = self.lines(moment, values, height.saturating_sub(LINES_FOR_TYPING + 3).max(1));
        let mut frame = String::new();
        if self.size.replace(size) != Some(size) {
            // What was on the screen scrolls into the terminal's history and is not lost.
            let below = lines.len() + 1;
            put!(
                frame,
                "\x1B7\x1B[r\x1B8{}\x1B[{below};{height}r\x1B[{below};1H",
                "\n".repeat(height.saturating_sub(1))
            );
        }
        frame += "\x1B7";
        for (number, line) in (1..).zip(&lines) {
            put!(
                frame,
                "\x1B[{number};1H{}\x1B[K",
                truncate_str(line, width.saturating_sub(1), "")
            );
        }
        frame + "\x1B8"
    }

    fn lines(&mut self, moment: Moment, values: &[Value], room: usize) -> Vec<String> {
        let plain = Style::new().force_styling(has_color(&io::stdout()));
        let (bold, dim, cyan) = (plain.clone().bold(), plain.clone().dim(), plain.cyan());
        let fields = &self.fields[..self.fields.len().min(room)];
        let unit = |field: &Field| printable(field.unit.as_deref().unwrap_or_default());
        let name_width =
            fields.iter().map(|field| measure_text_width(&field.path)).max().unwrap_or(0);
        let unit_width =
            fields.iter().map(|field| measure_text_width(&unit(field))).max().unwrap_or(0);

        let mut lines = vec![format!(
            "{}  {:.1} s  tick {}",
            bold.apply_to(printable(&self.title)),
            moment.time,
            moment.tick
        )];
        for ((field, value), history) in fields.iter().zip(values).zip(&mut self.history) {
            history.push_back(value.to_f64());
            history.drain(..history.len().saturating_sub(HISTORY));
            let text = printable(&for_people(field, value));
            lines.push(format!(
                "  {} {} {}  {}",
                pad_str(&printable(&field.path), name_width, Alignment::Left, None),
                bold.apply_to(format!("{text:>12}")),
                pad_str(&unit(field), unit_width, Alignment::Left, None),
                cyan.apply_to(sparkline(history)),
            ));
        }
        lines.push(match self.fields.len() - fields.len() {
            0 => String::new(),
            more => format!("  and {more} more; choose with --signals"),
        });
        lines.push(dim.apply_to(printable(&self.hint)).to_string());
        lines
    }
}

fn sparkline(history: &VecDeque<f64>) -> String {
    const BARS: [char; 8] = ['▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];
    let finite = history.iter().copied().filter(|value| value.is_finite());
    let (low, high) = (finite.clone().fold(f64::MAX, f64::min), finite.fold(f64::MIN, f64::max));
    // Flatten changes that are too small to show in the number beside the sparkline.
    let span = (high - low).max(high.abs() * 1e-5);
    let bar = |&value: &f64| {
        if value.is_finite() {
            BARS[(((value - low) / span * 7.0).round() as usize).min(7)]
        } else {
            ' '
        }
    };
    history.iter().map(bar).collect()
}
