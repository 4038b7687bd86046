//! Generated code, used as an application uses it.

mod adapters;
mod compound;
mod hygiene;
mod runner;
mod scenarios;
mod ticks;
mod timed;
