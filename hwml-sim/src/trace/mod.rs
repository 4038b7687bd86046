//! Traces: a model's inputs and outputs as rows of CSV, TSV or JSON Lines.
//!
//! [`Playback`] reads an input file and hands each row to its tick. It keeps no row after that, so
//! a text file of any length fits in memory. [`Columns`] does the same for arrays, and
//! [`Writer`] writes rows.
//!
//! A file is opened in these steps:
//!
//! 1. `workbook` turns a sheet into text, `encoding` decodes text, and `lines` splits it.
//! 2. `header` finds the layout and the header's line.
//! 3. `table_head` and `instruments` gather what the file says about each column.
//! 4. `plan` gives each column its use, by `legend` for names and `timing` for clocks.
//! 5. `table` or `objects` reads the rows.

mod assignment;
mod binding;
mod candidate;
mod cell;
mod census;
mod column;
mod columns;
pub mod counterexample;
mod dates;
mod decimal;
mod encoding;
mod header;
mod instruments;
mod items;
mod json;
mod labelled;
mod legend;
mod lines;
mod names;
mod objects;
mod options;
mod plan;
mod playback;
mod reader;
mod row;
mod skipped;
mod split;
mod spreadsheet;
mod stamp;
mod table;
mod table_head;
mod time_name;
mod timing;
mod units;
mod unnamed;
mod words;
mod workbook;
mod write;

pub use binding::Inputs;
pub use census::Census;
pub use columns::{Cells, Columns};
pub use decimal::DecimalMark;
pub use objects::Objects;
pub use options::ReadOptions;
pub use playback::{Playback, Step};
pub use row::Row;
pub use skipped::Skipped;
pub use units::read_seconds;
pub use write::{Format, Writer};
