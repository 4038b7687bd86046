//! Generated code with `uom` and `fixed` ports, used as an application uses it.

#[cfg(feature = "fixed")]
mod fixed_point;
mod ports;
mod table;
mod thresholds;
