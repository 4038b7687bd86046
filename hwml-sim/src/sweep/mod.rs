//! Runs a model's `_tests`.
//!
//! A [`Suite`] lists the tests, and prepares a [`Sweep`] for each. A sweep makes its runs on many
//! threads, and hands out [`Rows`] in the order of the runs. A [`Summary`] adds those up. Rows say
//! only which checks a run failed, and [`Sweep::explain`] finds the details by making it again alone.

mod alone;
mod explain;
mod judge;
mod parallel;
mod prepared;
mod rows;
mod stimulus;
mod suite;
mod summary;
mod variant;

pub use judge::{Judge, Miss};
pub use prepared::Sweep;
pub use rows::{Cause, Row, Rows};
pub use stimulus::Stimulus;
pub use suite::{Refusal, Settings, Suite};
pub use summary::{Spread, Summary};
pub use variant::Variant;
