//! Pictures of runs: `--plot` and `--report`.

mod axes;
mod figure;
mod history;
mod panel;
mod report;
mod samples;
mod spread;
mod states;
mod strip;

pub use figure::figure;
pub use history::History;
pub use report::{Events, opening, report};
pub use samples::Samples;
pub use spread::{histogram, scatter, verdict_colors};
