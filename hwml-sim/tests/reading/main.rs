//! Input files and arrays through the trace reader alone.

mod arrays;
mod logs;
mod oven;
mod tables;
mod timing;
mod workbooks;
