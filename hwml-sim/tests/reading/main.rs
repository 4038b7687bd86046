//! Input files through the trace reader alone.

mod logs;
mod oven;
mod tables;
mod timing;
mod workbooks;
