//! The summary that people read, in the form of `cargo test`.

use std::io;
use std::time::Duration;

use console::Style;
use hwml_sim::notice::{Notice, printable};

use super::outcome::{Outcome, Verdict};
use crate::console::{Console, has_color};
use crate::output::Output;
use crate::rounding::counted;

/// No more measures than this are listed for a test.
const MOST_SPREADS: usize = 40;

pub struct Text {
    /// Standard output, unless rows go there. The summary then goes to standard error.
    stdout: Option<Output>,
    has_color: bool,
}

impl Text {
    pub fn new(is_stdout_taken: bool) -> Self {
        let has_color =
            if is_stdout_taken { has_color(&io::stderr()) } else { has_color(&io::stdout()) };
        Self { stdout: (!is_stdout_taken).then(Output::stdout), has_color }
    }

    fn line(&mut self, line: &str, console: &Console) -> Result<(), Notice> {
        match &mut self.stdout {
            Some(stdout) => return stdout.write(format!("{line}\n").as_bytes()),
            None => console.remark(line),
        }
        Ok(())
    }

    fn verdict(&self, verdict: Verdict) -> String {
        let (word, style) = match verdict {
            Verdict::Failed => ("FAILED", Style::new().red()),
            Verdict::Passed => ("ok", Style::new().green()),
            Verdict::Stopped => ("stopped", Style::new().yellow()),
        };
        style.force_styling(self.has_color).apply_to(word).to_string()
    }

    pub fn begin(&mut self, count: usize, console: &Console) -> Result<(), Notice> {
        self.line(&format!("running {}", counted(count as u64, "test")), console)
    }

    pub fn outcome(&mut self, outcome: &Outcome, console: &Console) -> Result<(), Notice> {
        let verdict = self.verdict(outcome.verdict());
        let mut lines =
            format!("test {} ... {verdict}\n    {}", printable(outcome.name()), outcome.tally());
        let spreads = Vec::from_iter(outcome.spreads());
        for (name, spread) in spreads.iter().take(MOST_SPREADS) {
            lines += &format!("\n    {}", printable(&format!("{name}: {spread}")));
        }
        if let more @ 1.. = spreads.len().saturating_sub(MOST_SPREADS) {
            lines += &format!("\n    and {more} more, which `--format csv` shows");
        }
        self.line(&lines, console)
    }

    /// `all` is how many tests the model has.
    pub fn end(
        &mut self,
        outcomes: &[Outcome],
        all: usize,
        time: Duration,
        console: &Console,
    ) -> Result<(), Notice> {
        let [passed, stopped, failed] = [Verdict::Passed, Verdict::Stopped, Verdict::Failed]
            .map(|verdict| verdict.count(outcomes));
        let line = format!(
            "\ntest result: {}. {passed} passed; {failed} failed; {}{} filtered out; finished in {:.2}s",
            self.verdict(Verdict::of_all(outcomes)),
            if stopped > 0 { format!("{stopped} stopped; ") } else { String::new() },
            all - outcomes.len(),
            time.as_secs_f64(),
        );
        self.line(&line, console)
    }
}
