//! `--report`: a page with each test's distributions, and the plots of one of its runs.

use std::ops::ControlFlow;

use hwml_compiler::Expose;
use hwml_sim::sweep::Sweep;
use hwml_sim::{Gauges, Timeline, ports};

use super::outcome::{Outcome, Verdict};
use crate::chart::{self, History, Samples};
use crate::interrupt;
use crate::markup::{Escaped, Message, head, put};
use crate::rounding::counted;

// These keep a test's part of the page near a megabyte.
const MOST_HISTOGRAMS: usize = 24;
const MOST_SCATTER_PLOTS: usize = 60;

pub fn page(title: &str, outcomes: &[Outcome]) -> String {
    let mut page = chart::opening(title, include_str!("report.css"));
    for (position, outcome) in outcomes.iter().enumerate() {
        let name = head(outcome.name(), 40);
        put!(
            page,
            "<a class=\"fact {}\" href=\"#test-{position}\">{}</a>\n",
            verdict(outcome).0,
            Escaped(&name)
        );
    }
    page += "</header>\n";
    for (position, outcome) in outcomes.iter().enumerate() {
        put!(page, "<section id=\"test-{position}\">\n");
        heading(&mut page, outcome);
        if let Some(samples) = outcome.samples.as_ref().filter(|_| outcome.summary.runs > 1) {
            distributions(&mut page, outcome, samples);
        }
        one_run(&mut page, outcome);
        page += "</section>\n";
    }
    page + "</html>\n"
}

/// A class of the style sheet, and a word.
fn verdict(outcome: &Outcome) -> (&'static str, &'static str) {
    match outcome.verdict() {
        Verdict::Failed => ("error", "failed"),
        Verdict::Passed => ("passed", "passed"),
        Verdict::Stopped => ("warning", "stopped"),
    }
}

fn heading(page: &mut String, outcome: &Outcome) {
    let (class, word) = verdict(outcome);
    put!(
        page,
        "<div class=\"bar\"><h2>{}</h2><span class=\"fact {class}\">{word}</span><span class=\"note\">{}, seed {}</span></div>\n",
        Escaped(&head(outcome.name(), 200)),
        outcome.tally(),
        outcome.sweep.seed(),
    );
    if let Some(desc) = &outcome.sweep.decl().desc {
        put!(page, "<p class=\"desc\">{}</p>\n", Escaped(&head(desc, 1000)));
    }
    for failure in &outcome.failures {
        let help = failure.help.as_deref().unwrap_or_default();
        put!(
            page,
            "<p class=\"failure\">{}<br><small>{}</small></p>\n",
            Message(&head(&failure.message, 1000)),
            Message(help)
        );
    }
    let row = |(name, spread): (&str, String)| {
        format!("<tr><td><code>{}</code><td>{}\n", Escaped(name), Escaped(&spread))
    };
    let rows: String = outcome.spreads().take(500).map(row).collect();
    if !rows.is_empty() {
        put!(
            page,
            "<div class=\"scroll\"><table class=\"measures\">\n<tr><th>Measure<th>Last value\n{rows}</table></div>\n"
        );
    }
}

fn distributions(page: &mut String, outcome: &Outcome, samples: &Samples) {
    let (varied, all) = (outcome.sweep.varied_count(), outcome.sweep.fields().len());
    let drawable = |columns: std::ops::Range<usize>| {
        Vec::from_iter(columns.filter(|&column| samples.has_values(column)))
    };
    let (varied, measures) = (drawable(0..varied), drawable(varied..all));
    let has_failed = outcome.verdict() == Verdict::Failed;
    let shown = measures.iter().chain(varied.iter().filter(|_| has_failed));
    let histograms = shown.map(|&column| chart::histogram(samples, column));
    gallery(page, "How the runs are spread", "histogram", histograms, MOST_HISTOGRAMS);
    let pairs =
        measures.iter().flat_map(|&measure| varied.iter().map(move |&varied| [varied, measure]));
    let scatters = pairs.map(|columns| chart::scatter(samples, columns));
    gallery(
        page,
        "Each measure against each varied value",
        "scatter",
        scatters,
        MOST_SCATTER_PLOTS,
    );
    if let Some(shown) = samples.thinning().filter(|_| !varied.is_empty() && !measures.is_empty()) {
        put!(
            page,
            "<p class=\"note\">The scatter plots show {shown}. The histograms count every run.</p>\n"
        );
    }
}

fn gallery(
    page: &mut String,
    title: &str,
    class: &str,
    mut figures: impl Iterator<Item = String>,
    most: usize,
) {
    let figure = |content| format!("<figure class=\"{class}\">{content}</figure>\n");
    let shown: String = figures.by_ref().take(most).map(figure).collect();
    if !shown.is_empty() {
        let [passed, failed] = chart::verdict_colors();
        put!(
            page,
            "<h3>{title}<span class=\"key\"><i style=\"background:{passed}\"></i>passed<i style=\"background:{failed}\"></i>failed</span></h3>\n\
             <div class=\"gallery\">\n{shown}</div>\n"
        );
    }
    if figures.next().is_some() {
        put!(
            page,
            "<p class=\"note\">Only the first {most} are drawn; <code>--format csv</code> has every value.</p>\n"
        );
    }
}

/// The first run that failed, or else the first of all.
fn one_run(page: &mut String, outcome: &Outcome) {
    let failed = outcome.summary.causes.values().map(|&(run, _)| run).min();
    let run = failed.unwrap_or(0);
    let Some(history) = history(outcome.sweep, run).filter(|_| outcome.summary.runs > 0) else {
        return;
    };
    let title = if failed.is_some() {
        format!("Run {run}, the first that failed")
    } else {
        format!("Run {run}")
    };
    put!(
        page,
        "<h3>{title}</h3>\n<div class=\"run\">{}</div>\n<p class=\"note\">{}. For plots that zoom, run <code>{} --report run.html</code></p>\n",
        chart::figure(&title, &history),
        counted(history.ticks, "tick"),
        Escaped(&outcome.sweep.replay_command(run)),
    );
}

/// `None` if the model does not compile for `run`.
fn history(sweep: &Sweep, run: u64) -> Option<History> {
    let (variant, mut interpreter) = sweep.replay(run, Expose::default()).ok()?;
    let mut gauges = Gauges::new(ports::of_replay(&variant.program), &interpreter);
    let mut history = History::new(gauges.columns().to_vec(), |_| true);
    let mut timeline = Timeline::new(variant.program.settings.tick_rate, None);
    let has_faulted = sweep.play(&variant, &mut interpreter, |step, interpreter| {
        history.push(timeline.advance(step), Some(gauges.read(interpreter)), false);
        // After Ctrl-C a short run is still drawn whole, and a long one is cut off.
        let stops = history.ticks >= 1 << 20 && interrupt::was_caught();
        if stops { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    if has_faulted {
        history.push(timeline.advance(None), None, false);
    }
    Some(history)
}
