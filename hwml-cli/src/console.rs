//! Standard error: diagnostics and notices, for people or as JSON lines.

use std::cell::RefCell;
use std::io::{self, IsTerminal, Write};

use console::Style;
use hwml_compiler::diagnostic::{self, Diagnostic, Severity};
use hwml_compiler::source::Sources;
use hwml_sim::lints::Levels;
use hwml_sim::notice::{Notice, Topic, Warning, printable};
use hwml_sim::sweep::Refusal;
use indicatif::ProgressBar;

use crate::json_message;
use crate::spool::{Spool, WhenFull};

/// How a command failed: its exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// The model has errors.
    BadModel = 1,
    /// The arguments, an input file or an output file cannot be used.
    BadInput = 2,
    /// A tick faulted or a device failed.
    Fault = 3,
    /// A run of a test failed.
    TestFailed = 4,
    /// Tests were stopped before they could pass. Shells use this number for Ctrl-C.
    Interrupted = 130,
}

/// How messages are written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum MessageFormat {
    /// With source lines and help
    #[default]
    Human,
    /// One JSON object a line
    Json,
}

/// Whether colour is wanted on a stream.
pub fn has_color(stream: &impl IsTerminal) -> bool {
    is_screen(stream) && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

/// Whether a stream is a terminal that can be drawn on.
pub fn is_screen(stream: &impl IsTerminal) -> bool {
    stream.is_terminal() && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
}

/// Writes messages.
pub struct Console {
    format: MessageFormat,
    color: bool,
    /// The run's progress bar. Messages are printed above it.
    pub(crate) progress: ProgressBar,
    /// Which of a run's warnings are allowed or denied.
    pub(crate) lints: Levels,
    /// In a live run, this does the writing.
    spool: RefCell<Option<Spool>>,
}

impl Console {
    /// A console on standard error.
    pub fn new(format: MessageFormat) -> Self {
        Self {
            format,
            color: has_color(&io::stderr()),
            progress: ProgressBar::hidden(),
            lints: Levels::default(),
            spool: RefCell::default(),
        }
    }

    /// Queues all messages from now on, until [`Console::drain`].
    pub fn start_queueing(&self, when_full: WhenFull) {
        self.spool.replace(Some(Spool::new(io::stderr(), when_full)));
    }

    /// Queues every later message however full the queue is, so that a run's outcome is never
    /// dropped. Returns a warning if earlier ones were.
    pub fn stop_dropping(&self) -> Option<Notice> {
        let mut spool = self.spool.borrow_mut();
        let spool = spool.as_mut()?;
        spool.keep_all();
        let count = Some(spool.dropped()).filter(|&count| count > 0)?;
        let message = format!("standard error was read too slowly, and missed {count} messages");
        Some(Notice::warning(Warning::SlowReader, message))
    }

    /// Waits until the queued messages are written. After a signal, a stalled reader misses them.
    pub fn drain(&self) {
        if let Some(mut spool) = self.spool.take() {
            spool.wait_or_give_up();
        }
    }

    /// Whether a person reads it, and not a program.
    pub fn is_human(&self) -> bool {
        self.format == MessageFormat::Human
    }

    /// Shows a compilation's diagnostics.
    pub fn diagnostics(&self, diagnostics: &[Diagnostic], sources: &Sources) {
        let style = diagnostic::Style { color: self.color, root: &sources.root };
        for diagnostic in diagnostics {
            if self.is_human() {
                self.line(diagnostic.render(sources, style) + "\n");
            } else {
                self.line(json_message::of_diagnostic(diagnostic, sources));
            }
        }
    }

    /// Shows a warning unless it is allowed. A denied one is returned as an error instead.
    pub fn warn(&self, warning: Notice) -> Result<(), Notice> {
        self.lints.judge(warning).map(|shown| shown.iter().for_each(|warning| self.notice(warning)))
    }

    /// Shows a run-time error or warning as it is.
    pub fn notice(&self, notice: &Notice) {
        let Notice { topic, message, help, place } = notice;
        if !self.is_human() {
            return self.line(json_message::of_notice(notice));
        }
        let bold = Style::new().bold().force_styling(self.color);
        let (level, style) = if topic.is_error() {
            ("error", bold.clone().red())
        } else {
            ("warning", bold.clone().yellow())
        };
        let margin = bold.clone().blue();
        let title = style.apply_to(format!("{level}[{}]", topic.code()));
        let mut text = format!("{title}{}", bold.apply_to(format!(": {}", printable(message))));
        if let Some(file) = &place.file {
            let numbers = place.line.into_iter().chain(place.column.map(|column| column as u64));
            text += &format!("\n {} {}", margin.apply_to("-->"), printable(file));
            text.extend(numbers.map(|number| format!(":{number}")));
        }
        if let Some(help) = help {
            text += &format!(
                "\n  {} {}: {}",
                margin.apply_to("="),
                bold.apply_to("help"),
                printable(help)
            );
        }
        self.line(text);
    }

    /// Shows `notice`, and returns the exit status for it.
    pub fn fail(&self, notice: &Notice) -> Status {
        self.notice(notice);
        if notice.topic.is_fault() || notice.topic == Topic::Device {
            Status::Fault
        } else {
            Status::BadInput
        }
    }

    /// Shows why a test cannot run, and returns the exit status for it.
    pub fn refuse(&self, refusal: Refusal, sources: &Sources) -> Status {
        match refusal {
            Refusal::Input(notice) => self.fail(&self.as_user_knows(notice, sources)),
            Refusal::Model(mut compilation) => {
                compilation.diagnostics.retain(|found| found.severity == Severity::Error);
                self.diagnostics(&compilation.diagnostics, &compilation.sources);
                Status::BadModel
            }
        }
    }

    /// Rewrites the path in a notice about a file of the project. For people it starts at the working
    /// directory, and in JSON it stays relative to the project root.
    pub fn as_user_knows(&self, mut notice: Notice, sources: &Sources) -> Notice {
        if let Some(file) = notice.place.file.as_mut().filter(|_| self.is_human()) {
            *file = sources.root.join(&*file).display().to_string();
        }
        notice
    }

    /// Shows a note, unless messages are JSON.
    pub fn note(&self, text: &str) {
        self.remark(&format!("note: {}", printable(text)));
    }

    /// Shows `text` as it is, unless messages are JSON.
    pub fn remark(&self, text: &str) {
        if self.is_human() {
            self.line(text.to_owned());
        }
    }

    fn line(&self, text: String) {
        let line = text + "\n";
        match &mut *self.spool.borrow_mut() {
            Some(spool) => spool.write(line.as_bytes()),
            // With standard error gone there is nobody left to tell.
            None => _ = self.progress.suspend(|| io::stderr().write_all(line.as_bytes())),
        }
    }
}
