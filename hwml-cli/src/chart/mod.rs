//! Pictures of a run: `--plot` and `--report`.

mod figure;
mod history;
mod panel;
mod report;
mod states;
mod strip;

pub use figure::figure;
pub use history::History;
pub use report::{Events, report};
