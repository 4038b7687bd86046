//! An instance of the FMU: its simulation, its saved states and its log.

use std::collections::BTreeMap;
use std::ffi::{CStr, CString, c_char, c_void};

use crate::simulation::Simulation;

/// The values of `fmi3Status` that this FMU returns.
#[derive(Clone, Copy)]
#[repr(C)]
pub enum Status {
    Ok = 0,
    Warning = 1,
    Error = 3,
}

pub const WARNINGS: &CStr = c"logStatusWarning";
pub const ERRORS: &CStr = c"logStatusError";

pub type LogMessage = unsafe extern "C" fn(*mut c_void, Status, *const c_char, *const c_char);

pub struct Log {
    pub callback: Option<LogMessage>,
    pub environment: *mut c_void,
    /// Errors are logged in any case, as the standard advises.
    pub shows_warnings: bool,
}

impl Log {
    pub fn error(&self, function: &str, message: &str) {
        self.write(Status::Error, ERRORS, &format!("{function}: {message}"));
    }

    pub fn warning(&self, message: &str) {
        if self.shows_warnings {
            self.write(Status::Warning, WARNINGS, message);
        }
    }

    fn write(&self, status: Status, category: &CStr, message: &str) {
        // In a message, a single `#` would begin a value reference.
        let message = CString::new(message.replace('#', "##")).unwrap_or_default();
        if let Some(callback) = self.callback {
            // SAFETY: the importer gave this function and its environment for this purpose, and
            // both strings end in a zero and outlive the call.
            unsafe { callback(self.environment, status, category.as_ptr(), message.as_ptr()) };
        }
    }
}

pub struct Instance {
    pub simulation: Simulation,
    /// By the handle that the importer holds.
    pub saved: BTreeMap<usize, Simulation>,
    pub log: Log,
}

/// Runs the body of an FMI function. An error is logged, and ends the simulation.
pub fn call(
    instance: Option<&mut Instance>,
    function: &str,
    body: impl FnOnce(&mut Instance) -> Result<(), String>,
) -> Status {
    let Some(instance) = instance else { return Status::Error };
    let Err(message) = body(instance) else { return Status::Ok };
    instance.log.error(function, &message);
    instance.simulation.stop();
    Status::Error
}
