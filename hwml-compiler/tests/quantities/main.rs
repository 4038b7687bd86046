//! Units, fixed point and FMFL, from files to diagnostics and values.

mod connections;
mod damage;
mod fixed_point;
mod fmfl;
mod formulas;
mod libraries;
mod manual;
mod project;
