//! Errors and warnings. Every stage reports them as data, and `render` alone turns them into text.

mod code;
mod collector;
mod fix;
mod limits;
mod lints;
mod render;
mod report;
mod wording;

pub use code::Code;
pub use collector::{Diagnostics, Instance};
pub use fix::{Change, Edit, Fix};
pub use limits::{too_many_signals, too_much_work};
pub use lints::{Level, Lints};
pub use render::Style;
pub use report::{Diagnostic, Severity};
pub use wording::{listed, near_miss, nearest, short};
