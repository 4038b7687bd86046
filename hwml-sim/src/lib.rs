//! Runs a model that `hwml-compiler` has checked. It is internal: use the `hwml` crate or the
//! `hwml` command. Nothing here is covered by their stability promise.
//!
//! An [`Interpreter`] runs a program one tick at a time. [`ports`] lists the program's inputs and
//! outputs, [`HeldInputs`] sets the inputs, and [`Gauges`] reads the outputs. [`trace`] reads and
//! writes them as CSV or JSON Lines. [`sweep`] runs a model's tests. Nothing here prints: errors
//! and warnings are returned as [`Fault`]s and [`Notice`](notice::Notice)s.
//!
//! ```
//! use std::sync::Arc;
//!
//! use hwml_sim::trace::Playback;
//! use hwml_sim::{Gauges, HeldInputs, Interpreter, Value, ports};
//!
//! # let folder = tempfile::tempdir()?;
//! # let path = folder.path().join("main.hwml.json");
//! let model = r#"{ "x": { "input": "user" }, "y": { "formula": "2 * x", "output": "log" } }"#;
//! std::fs::write(&path, model)?;
//! let compiled = hwml_compiler::compile(&path, &Default::default());
//! let program = Arc::new(compiled.program.expect("the model has no errors"));
//!
//! let mut interpreter = Interpreter::new(Arc::clone(&program));
//! let (inputs, parts) = ports::inputs(&program);
//! let mut held = HeldInputs::new(&parts);
//! let mut outputs = Gauges::new(ports::outputs(&program, None), &interpreter);
//! let csv = "x\n1.5\n4\n".as_bytes();
//! let hertz = program.settings.tick_rate;
//! let mut playback = Playback::open(csv, inputs, hertz, &Default::default())?;
//!
//! let mut ys = Vec::new();
//! loop {
//!     let step = playback.advance(|position, value| held.set(position, value, &mut interpreter))?;
//!     if step.past_end {
//!         break;
//!     }
//!     interpreter.tick(step.dt).expect("doubling a number cannot fault");
//!     ys.push(outputs.read(&interpreter)[0]);
//! }
//! assert_eq!(ys, [Value::Double(3.0), Value::Double(8.0)]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod gauges;
mod held;
mod interpreter;
mod lanes;
pub mod lints;
pub mod notice;
pub mod ports;
mod project;
pub mod sweep;
mod timeline;
pub mod trace;
mod value;
mod warning;
mod word;

pub use gauges::Gauges;
pub use held::HeldInputs;
pub use interpreter::{Fault, Interpreter, Probe};
pub use project::{Packed, Project};
pub use timeline::Timeline;
pub use value::{Field, Kind, Value};
