//! Small models, compiled and run: the numbers that they give, what they are warned of, and what
//! the edits of their diagnostics make of them.

mod arrays;
mod blocks;
mod edits;
mod functions;
mod numbers;
mod project;
mod sweeps;
mod time;
mod warnings;
