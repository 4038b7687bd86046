//! A progress bar on standard error, which appears only if the work takes a while.

use std::io;
use std::time::Duration;

use hwml_sim::notice::printable;
use indicatif::{ProgressDrawTarget, ProgressStyle};

use crate::console::{Console, is_screen};

/// Shorter work shows no bar.
const DELAY: Duration = Duration::from_millis(400);

pub struct ProgressBar {
    pub bar: indicatif::ProgressBar,
    /// False if nobody is watching, or the bar would be in the way.
    pub is_wanted: bool,
}

impl ProgressBar {
    /// From now on, the messages of `console` are printed above the bar.
    pub fn new(length: Option<u64>, has_room: bool, console: &mut Console) -> Self {
        let bar = indicatif::ProgressBar::with_draw_target(length, ProgressDrawTarget::hidden());
        console.progress = bar.clone();
        Self { bar, is_wanted: has_room && console.is_human() && is_screen(&io::stderr()) }
    }

    /// Moves the bar to `position`, unless it follows a file by itself.
    pub fn show(&self, position: Option<u64>, message: impl FnOnce() -> String) {
        if !self.is_wanted {
            return;
        }
        if self.bar.is_hidden() && self.bar.elapsed() > DELAY {
            let template = if self.bar.length().is_some() {
                "[{wide_bar}] {percent:>3}%  {msg}  {eta} left"
            } else {
                "{msg}"
            };
            let style = ProgressStyle::with_template(template).expect("the templates are valid");
            self.bar.set_style(style.progress_chars("=> "));
            self.bar.set_draw_target(ProgressDrawTarget::stderr_with_hz(10));
        }
        position.into_iter().for_each(|position| self.bar.set_position(position));
        self.bar.set_message(printable(&message()));
    }
}

impl Drop for ProgressBar {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
