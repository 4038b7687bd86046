//! `hwml bounds`: each signal's derived interval.

use std::collections::HashSet;
use std::sync::Arc;

use hwml_compiler::Expose;
use hwml_compiler::bounds::Bounds;
use hwml_compiler::design::{EnumType, Role};
use hwml_compiler::program::{IntervalText, Program, Signal};

use super::table::{Format, aligned, object};
use crate::console::{Console, Status};
use crate::model::ModelArgs;
use crate::output::print;

pub const EXAMPLES: &str = "\
Examples:
  hwml bounds main.hwml.json
  hwml bounds main.hwml.json --real f32 --format json

The intervals hold on every tick that does not fault, while each external input is inside its range.";

/// The arguments of `hwml bounds`.
#[derive(clap::Args, Debug)]
pub struct BoundsArgs {
    /// How the intervals are printed
    #[arg(long, value_name = "FORMAT", default_value = "table")]
    format: Format,
    #[command(flatten)]
    model: ModelArgs,
}

/// One scalar's line.
struct Row {
    path: String,
    unit: String,
    at_fixed_rate: IntervalText,
    with_measured_steps: Option<IntervalText>,
    choices: Option<Arc<EnumType>>,
}

impl Row {
    /// The names that lie in `interval`, if the scalar is an enum.
    fn names(&self, interval: &IntervalText) -> Option<Vec<&str>> {
        Some(interval.names_in(self.choices.as_ref()?))
    }

    fn spell(&self, interval: &IntervalText) -> String {
        self.names(interval).map_or_else(|| interval.to_string(), |names| names.join(" | "))
    }
}

/// Prints the intervals.
pub fn bounds(args: &BoundsArgs, console: &Console) -> Result<(), Status> {
    let program = args.model.load(Expose::default(), console)?.program;
    let rows = rows(&program);
    let text = match args.format {
        Format::Json => json(&rows),
        Format::Table => table(&rows) + &assertions(&program),
    };
    print(&text, console)
}

fn rows(program: &Program) -> Vec<Row> {
    let is_output = |signal: &&Signal| matches!(signal.role, Role::Output | Role::Result);
    let outputs: HashSet<&str> =
        (program.signals.iter().filter(is_output)).map(|signal| &*signal.path).collect();
    let is_shown = |signal: &&Signal| {
        // A node or an input that has the path of an output would give that path a second row.
        let is_hidden = !is_output(signal) && outputs.contains(&*signal.path);
        !(program.is_off(signal)
            || is_hidden
            || matches!(
                signal.role,
                Role::Assertion | Role::Standby | Role::Setting | Role::Helper
            ))
    };
    let shown = program.signals.iter().filter(is_shown);
    let bounds =
        Bounds::derive(program, shown.clone().flat_map(|signal| signal.parts.iter().copied()));
    let mut rows = Vec::new();
    for signal in shown {
        for (part, &node) in signal.ty.parts().into_iter().zip(signal.parts.iter()) {
            let unit = part.unit.or_else(|| Some(signal.decl.unit.as_ref()?.text.clone()));
            rows.extend(bounds.at_fixed_rate(node).map(|at_fixed_rate| Row {
                path: format!("{}{}", signal.path, part.suffix),
                unit: unit.as_deref().unwrap_or_default().to_owned(),
                at_fixed_rate,
                with_measured_steps: bounds.with_measured_steps(node),
                choices: part.choices,
            }));
        }
    }
    rows
}

fn json(rows: &[Row]) -> String {
    let pair = |interval: &IntervalText| {
        let [lo, hi] = interval.ends.each_ref().map(|end| end.as_deref().unwrap_or("null"));
        format!("[{lo}, {hi}]")
    };
    let numbers = || rows.iter().filter(|row| row.choices.is_none());
    let fixed = numbers().map(|row| (&row.path, pair(&row.at_fixed_rate)));
    let measured =
        numbers().filter_map(|row| Some((&row.path, pair(row.with_measured_steps.as_ref()?))));
    // Enums have a key of their own, so that the others hold only pairs of numbers.
    let names = rows.iter().filter_map(|row| {
        let names = row.names(row.with_measured_steps.as_ref().unwrap_or(&row.at_fixed_rate))?;
        Some((&row.path, serde_json::Value::from(names).to_string()))
    });
    let enums = rows.iter().any(|row| row.choices.is_some()).then(|| ("enums", object(names)));
    let keys = [("bounds", object(fixed)), ("withMeasuredSteps", object(measured))];
    object(keys.into_iter().chain(enums)) + "\n"
}

fn table(rows: &[Row]) -> String {
    let header = ["signal", "interval", "unit", "with measured steps"].map(String::from);
    let lines = rows.iter().map(|row| {
        let measured = row.with_measured_steps.as_ref().map(|interval| row.spell(interval));
        vec![
            row.path.clone(),
            row.spell(&row.at_fixed_rate),
            row.unit.clone(),
            measured.unwrap_or_default(),
        ]
    });
    aligned(&std::iter::once(header.to_vec()).chain(lines).collect::<Vec<_>>())
}

fn assertions(program: &Program) -> String {
    let mut lines = vec![vec!["assertion".to_owned(), "proven".to_owned()]];
    for (id, signal) in program.signals.entries() {
        if signal.role == Role::Assertion {
            let needs_rate = program.fixed_rate_assertions.binary_search(&id).is_ok();
            let when = if needs_rate { "at the fixed rate only" } else { "for any step" };
            lines.push(vec![signal.path.clone(), when.to_owned()]);
        }
    }
    if lines.len() > 1 { format!("\n{}", aligned(&lines)) } else { String::new() }
}
