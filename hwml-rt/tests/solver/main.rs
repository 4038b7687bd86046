//! Interval arithmetic and the linkage search, against plain evaluation and brute force.

mod brute_force;
mod intervals;
mod large;
mod table;
