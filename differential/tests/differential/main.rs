//! The back ends against each other, and the interpreter against the language's rules.

mod arrays;
mod back_ends;
mod harness;
mod lanes;
mod reference;
mod rules;
mod running;
mod samples;
mod schedules;
mod timing;
