//! Traces: a model's inputs and outputs as rows of CSV, TSV or JSON Lines.
//!
//! [`Playback`] reads an input file and hands each row to its tick. It keeps no row after that, so
//! a file of any length fits in memory. [`Writer`] writes rows.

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
