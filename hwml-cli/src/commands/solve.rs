//! `hwml solve`: the best configuration of a model's linkages.

use hwml_compiler::design::SignalId;
use hwml_compiler::program::{Miss, Program, Solved};
use hwml_compiler::{Asked, Expose, Ties};
use hwml_rt::linkage::Number;
use hwml_sim::notice::Notice;

use super::table::{Format, aligned, object};
use crate::console::{Console, Status};
use crate::model::ModelArgs;
use crate::output::print;

pub const EXAMPLES: &str = "\
Examples:
  hwml solve main.hwml.json
  hwml solve clocks.yaml --require 'baud := 115200' --count
  hwml solve clocks.yaml --all --format json

A file without .hwml in its name is read as one _linkages section.";

/// The arguments of `hwml solve`.
#[derive(clap::Args, Debug)]
pub struct SolveArgs {
    /// One more constraint, such as 'baud := 115200'; a later weak one outranks an earlier
    #[arg(long, value_name = "CONSTRAINT", allow_hyphen_values = true)]
    require: Vec<String>,
    /// Count the configurations that tie for best
    #[arg(long)]
    count: bool,
    /// Count them and list them
    #[arg(long)]
    all: bool,
    /// How the values are printed
    #[arg(long, value_name = "FORMAT", default_value = "table")]
    format: Format,
    #[command(flatten)]
    model: ModelArgs,
}

/// Prints the solved values.
pub fn solve(args: &SolveArgs, console: &Console) -> Result<(), Status> {
    let mut options = args.model.options(Expose::default());
    let ties = match (args.all, args.count) {
        (true, _) => Ties::List,
        (_, true) => Ties::Count,
        _ => Ties::Ignore,
    };
    options.linkages =
        Asked { plain_file: true, requirements: args.require.clone(), ties, ..options.linkages };
    let program =
        ModelArgs::accept(hwml_compiler::compile(&args.model.path, &options), console)?.program;
    if program.linkages.is_empty() {
        console.note("the model has no `_linkages`");
    }
    let mut counts = program.linkages.iter().map(|section| section.solutions.unwrap_or(1));
    let Some(solutions) = counts.try_fold(1, u128::checked_mul) else {
        return Err(console.fail(
            &Notice::bad_input("the count does not fit in 128 bits").help("leave out `--count`"),
        ));
    };
    let report = Report {
        program: &program,
        solutions: (ties > Ties::Ignore).then_some(solutions),
        lists: args.all,
    };
    print(&if args.format == Format::Json { report.json() } else { report.table() }, console)
}

struct Report<'a> {
    program: &'a Program,
    solutions: Option<u128>,
    lists: bool,
}

impl Report<'_> {
    fn name(&self, signal: SignalId) -> String {
        self.program.signals[signal].path.clone()
    }

    fn varying(&self, section: &Solved) -> Vec<String> {
        let varying = section.values.iter().filter(|value| value.node.is_some());
        varying.map(|value| self.name(value.signal)).collect()
    }

    fn json(&self) -> String {
        let sections = &self.program.linkages;
        let number = |value: Number| match value {
            Number::Int(value) => value.to_string(),
            Number::Real(value) => serde_json::Value::from(value).to_string(),
        };
        let list = |items: Vec<String>| format!("[{}]", items.join(", "));
        let values = sections.iter().flat_map(|section| &section.values);
        let miss = |miss: &Miss| {
            let name = miss.signal.map_or_else(|| miss.text.clone(), |signal| self.name(signal));
            object([
                ("name", serde_json::Value::from(name).to_string()),
                ("value", number(miss.value)),
                ("target", number(miss.target)),
                ("percent", serde_json::Value::from(miss.percent()).to_string()),
            ])
        };
        let mut entries = vec![
            ("values", object(values.map(|value| (self.name(value.signal), number(value.value))))),
            (
                "missed",
                list(sections.iter().flat_map(|section| &section.misses).map(miss).collect()),
            ),
        ];
        entries.extend(self.solutions.map(|count| ("solutions", count.to_string())));
        if self.lists {
            let rows = sections.iter().flat_map(|section| {
                let names = self.varying(section);
                (section.configurations.iter())
                    .map(move |row| object(names.iter().zip(row.iter().copied().map(number))))
            });
            entries.push(("configurations", list(rows.collect())));
        }
        object(entries) + "\n"
    }

    fn table(&self) -> String {
        let mut rows = vec![["name", "value", "weak target"].map(String::from).to_vec()];
        for section in &self.program.linkages {
            for value in &section.values {
                let misses = section.misses.iter().filter(|miss| miss.signal == Some(value.signal));
                let misses: Vec<String> = misses.map(Miss::describe).collect();
                rows.push(vec![
                    self.name(value.signal),
                    value.value.to_string(),
                    misses.join(", "),
                ]);
            }
            for miss in section.misses.iter().filter(|miss| miss.signal.is_none()) {
                rows.push(vec![miss.text.clone(), miss.value.to_string(), miss.describe()]);
            }
        }
        let mut text = aligned(&rows);
        match self.solutions {
            Some(1) => text += "\n1 configuration is best\n",
            Some(count) => text += &format!("\n{count} configurations tie for best\n"),
            None => {}
        }
        for section in self.program.linkages.iter().filter(|_| self.lists) {
            let rows = section
                .configurations
                .iter()
                .map(|row| row.iter().map(Number::to_string).collect());
            let header = self.varying(section);
            if !header.is_empty() {
                text += "\n";
                text += &aligned(&std::iter::once(header).chain(rows).collect::<Vec<_>>());
            }
        }
        text
    }
}
