//! Traces: a model's inputs and outputs as rows of CSV, TSV or JSON Lines.
//!
//! Bytes become `lines`, lines become [`Row`]s through `table` or `json`, and [`Playback`]
//! hands rows to ticks. Nothing is kept of a row once its tick has run.

mod assignment;
mod binding;
mod cell;
mod decimal;
mod header;
mod json;
mod lines;
mod names;
mod playback;
mod reader;
mod row;
mod split;
mod spreadsheet;
mod stamp;
mod table;
mod write;

pub use binding::Inputs;
pub use cell::read_seconds;
pub use decimal::DecimalMark;
pub use json::Objects;
pub use playback::{Playback, Step};
pub use row::Row;
pub use write::{Format, Writer};
