//! Models that once gave a wrong number in silence: each now warns, faults or is right, and each
//! edit that a diagnostic offers gives the number that it promises.

mod edits;
mod numbers;
mod project;
mod warnings;
