//! Random valid models, for tests that set hwml's back ends against each other.

pub mod generator;
