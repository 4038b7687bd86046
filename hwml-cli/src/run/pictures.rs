//! Collects a run's values for `--report` and `--plot`, and writes those files.

use hwml_compiler::program::Program;
use hwml_sim::notice::Notice;
use hwml_sim::ports::Column;

use super::args::RunArgs;
use crate::chart::{self, Events, History};
use crate::output::Output;

pub struct Pictures {
    pub history: History,
    pub events: Events,
    title: String,
    report: Option<Output>,
    plot: Option<Output>,
}

impl Pictures {
    /// Opens the files now, so that a wrong path does not cost a whole run. `None` if neither is wanted.
    pub fn new(
        args: &RunArgs,
        program: &Program,
        columns: &[Column],
    ) -> Result<Option<Self>, Notice> {
        if args.plot.as_ref().and_then(|path| path.extension()).is_some_and(|extension| {
            ["png", "pdf", "jpg"].iter().any(|other| extension.eq_ignore_ascii_case(other))
        }) {
            return Err(Notice::bad_input("`--plot` writes SVG only")
                .help("give a name that ends in `.svg`"));
        }
        let report = Output::if_named(args.report.as_deref())?;
        let plot = Output::if_named(args.plot.as_deref())?;
        // Among all signals, a constant's flat line is only clutter. One that is named, or an output, is wanted.
        let is_wanted = |column: &Column| {
            !args.shows_all()
                || program.nodes[column.node].constant().is_none()
                || program.signals[column.signal].decl.target.is_some()
        };
        Ok((report.is_some() || plot.is_some()).then(|| Self {
            history: History::new(columns.to_vec(), is_wanted),
            events: Events::default(),
            title: args.model.title(Some(program)),
            report,
            plot,
        }))
    }

    /// Draws and writes the pictures. The caller finishes the outputs that this returns.
    pub fn draw(self, program: &Program) -> impl Iterator<Item = Result<Output, Notice>> {
        let write =
            |mut output: Output, text: String| output.write(text.as_bytes()).map(|()| output);
        let report = self.report.map(|output| {
            write(output, chart::report(&self.title, program, &self.history, &self.events))
        });
        let plot = self.plot.map(|output| write(output, chart::figure(&self.title, &self.history)));
        report.into_iter().chain(plot)
    }
}
