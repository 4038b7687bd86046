//! `--report`: one page with the plots, what went wrong, the diagram and a table of signals.
//!
//! The page is complete without its script, which adds the zoom and the read-out.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use hwml_compiler::program::Program;
use hwml_sim::Kind;
use hwml_sim::notice::Notice;
use hwml_sim::ports::{self, Column};

use super::history::{History, MOST_PLOTTED, Summary};
use super::panel::{FAULT_COLOR, Form, RANGE_COLOR, hex, panels};
use super::strip::{GAP, LEFT, RIGHT, WIDTH, strip};
use crate::diagram::Diagram;
use crate::markup::{Escaped, FONTS, Message, head, put, tail};
use crate::rounding::{counted, for_people, rounded};

// With the history's budget, these keep any page under 5 MB.
const MOST_EVENTS: usize = 200;
const MOST_ROWS: usize = 500;
const LARGEST_DIAGRAM: usize = 500_000;

/// The faults and warnings of a run.
#[derive(Default)]
pub struct Events {
    /// The first few events of each topic, with their times.
    first: Vec<(f64, Notice)>,
    errors: usize,
    warnings: usize,
}

impl Events {
    pub fn push(&mut self, time: f64, notice: &Notice) {
        let count = if notice.topic.is_error() { &mut self.errors } else { &mut self.warnings };
        *count += 1;
        let can_repeat = notice.topic.is_fault() || !notice.topic.is_error();
        // Only faults and range warnings are capped, so the error that ended the run is kept.
        if *count <= MOST_EVENTS / 2 || !can_repeat {
            self.first.push((time, notice.clone()));
        }
    }
}

/// The start of a page, up to the title in its open `<header>`. `style` adds to the shared styles.
pub fn opening(title: &str, style: &str) -> String {
    let title = Escaped(title);
    format!(
        "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:\">\n\
         <link rel=\"icon\" href=\"data:,\">\n<title>{title}</title>\n<style>\nhtml {{ font-family: {FONTS}; }}\n{}{style}</style>\n\
         <header>\n<h1>{title}</h1>\n",
        include_str!("report.css")
    )
}

pub fn report(title: &str, program: &Program, history: &History, events: &Events) -> String {
    let mut page = opening(title, "");
    facts(&mut page, program, history, events);
    page += "</header>\n";
    plots(&mut page, history);
    event_list(&mut page, events);
    let diagram = Diagram::new(program).svg().ok().filter(|svg| svg.len() <= LARGEST_DIAGRAM);
    let diagram = diagram.as_deref().unwrap_or("<p class=\"note\">The model is too large to draw here; <code>hwml graph</code> gives it as DOT.</p>");
    put!(
        page,
        "<section id=\"diagram\">\n<h2>Block diagram</h2>\n<div class=\"scroll\">{diagram}</div>\n</section>\n"
    );
    table(&mut page, program, history);
    let mut bytes = Vec::new();
    bytes.extend(history.times().flat_map(f64::to_le_bytes));
    bytes.extend(
        (0..history.series_count())
            .flat_map(|series| history.values(series))
            .flat_map(f64::to_le_bytes),
    );
    put!(page, "<script id=\"samples\" type=\"text/plain\">{}</script>\n", STANDARD.encode(bytes));
    put!(page, "<script>\n{}</script>\n</html>\n", include_str!("report.js"));
    page
}

fn facts(page: &mut String, program: &Program, history: &History, events: &Events) {
    let mut fact =
        |class: &str, text: String| put!(page, "<span class=\"fact {class}\">{text}</span>\n");
    fact("", counted(history.ticks, "tick"));
    fact("", format!("{} s", rounded(history.times().last().unwrap_or(0.0))));
    fact("", format!("{} Hz", rounded(program.settings.tick_rate)));
    fact("", format!("{}, {}", program.profile.real.name(), program.profile.int.name()));
    if program.settings.sim {
        fact("", "simulated".to_owned());
    }
    if events.errors > 0 {
        fact("error", counted(events.errors as u64, "error"));
    }
    if events.warnings > 0 {
        fact("warning", counted(events.warnings as u64, "range warning"));
    }
}

fn plots(page: &mut String, history: &History) {
    put!(
        page,
        "<section id=\"plots\" data-series=\"{}\" data-end=\"{}\" data-box=\"{LEFT} {} {GAP}\" data-marks=\"{} {} {} {}\">\n\
         <div class=\"bar\"><h2>Plots</h2><span class=\"note\">Drag or Ctrl+scroll to zoom, Shift+drag to pan, click a name to hide its line.</span>\
         <button id=\"reset\" disabled>Reset zoom</button></div>\n",
        history.series_count(),
        history.span()[1],
        WIDTH - RIGHT,
        history.excursions(),
        hex(RANGE_COLOR),
        history.faults(),
        hex(FAULT_COLOR),
    );
    for panel in panels(history) {
        let class = match panel.form {
            Form::Lines => "lines",
            Form::Lane => "lane",
            Form::States => "states",
            Form::Axis => "axis",
        };
        put!(
            page,
            "<div class=\"panel {class}\">\n<svg viewBox=\"0 0 {WIDTH} {}\">{}</svg>\n<div class=\"legend\">\n",
            panel.height(),
            strip(history, &panel)
        );
        match panel.form {
            Form::Lines => put!(
                page,
                "<b>{}</b>\n",
                Escaped(&head(panel.unit.as_deref().unwrap_or("no unit"), 40))
            ),
            Form::Axis => page.push_str(
                "<div class=\"entry\"><b>time (s)</b><output id=\"time\"></output></div>\n",
            ),
            Form::Lane | Form::States => {}
        }
        for series in &panel.series {
            let (tag, color, name) = (
                if panel.form == Form::Lines { "button" } else { "div" },
                hex(series.color),
                tail(&series.name, 200),
            );
            put!(
                page,
                "<{tag} class=\"entry\" data-id=\"{}\" data-color=\"{color}\" title=\"{}\"><i style=\"background:{color}\"></i><span>{}</span><output></output></{tag}>\n",
                series.id,
                Escaped(&name),
                Escaped(&tail(&name, 26)),
            );
        }
        page.push_str("</div>\n</div>\n");
    }
    if let Some(ticks) = history.thinning() {
        put!(
            page,
            "<p class=\"note\">Of every {} the plots keep each signal's lowest and highest value.</p>\n",
            counted(ticks, "tick")
        );
    }
    if history.is_cut_short {
        put!(
            page,
            "<p class=\"note\">Only the first {MOST_PLOTTED} signals are plotted; choose others with <code>--signals</code>.</p>\n"
        );
    }
    page.push_str("</section>\n");
}

fn event_list(page: &mut String, events: &Events) {
    if events.first.is_empty() {
        return;
    }
    page.push_str("<section id=\"events\">\n<h2>Faults and warnings</h2>\n<div class=\"list\">\n");
    for (time, notice) in &events.first {
        let class = if notice.topic.is_error() { "error" } else { "warning" };
        put!(
            page,
            "<button data-time=\"{time}\" title=\"Show in the plots\"><span class=\"fact {class}\">{}</span> ",
            notice.topic.code()
        );
        put!(page, "{}", Message(&head(&notice.message, 300)));
        page.push_str("</button>\n");
    }
    page.push_str("</div>\n");
    if let more @ 1.. = events.errors + events.warnings - events.first.len() {
        put!(page, "<p class=\"note\">And {more} more, which the plots mark too.</p>\n");
    }
    page.push_str("</section>\n");
}

fn table(page: &mut String, program: &Program, history: &History) {
    page.push_str(
        "<section id=\"signals\">\n<h2>Signals</h2>\n<div class=\"scroll\"><table>\n<tr><th>Path<th>Type<th>Unit<th>Port<th>Range\
         <th class=\"number\">Lowest<th class=\"number\">Highest<th class=\"number\">Last<th>Description\n",
    );
    for (Column { field, signal, .. }, Summary { low, high, last }) in
        history.columns.iter().zip(&history.summaries).take(MOST_ROWS)
    {
        let decl = &program.signals[*signal].decl;
        let port = match (decl.source, decl.target) {
            (_, Some(target)) => format!("to {}", target.name()),
            (Some(source), None) => format!("from {}", source.name()),
            (None, None) => String::new(),
        };
        let number = |value: f64| match field.kind {
            _ if value.is_nan() => String::new(),
            Kind::Bool => (value != 0.0).to_string(),
            Kind::I64 | Kind::I32 => value.to_string(),
            // Names have no order.
            Kind::Enum => String::new(),
            _ => rounded(value),
        };
        put!(
            page,
            "<tr><td><code>{}</code><td>{}<td>{}<td>{port}<td>{}<td class=\"number\">{}<td class=\"number\">{}<td class=\"number\">{}<td class=\"desc\">{}\n",
            Escaped(&tail(&field.path, 100)),
            Escaped(field.type_name()),
            Escaped(&head(field.unit.as_deref().unwrap_or_default(), 40)),
            ports::range_text(program, *signal).unwrap_or_default(),
            number(*low),
            number(*high),
            Escaped(&last.as_ref().map(|last| for_people(field, last)).unwrap_or_default()),
            Escaped(&head(decl.desc.as_deref().unwrap_or_default(), 200)),
        );
    }
    page.push_str("</table></div>\n");
    if let more @ 1.. = history.columns.len().saturating_sub(MOST_ROWS) {
        put!(page, "<p class=\"note\">And {more} more.</p>\n");
    }
    page.push_str("</section>\n");
}
