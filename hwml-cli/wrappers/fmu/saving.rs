//! The functions that save and restore an instance's state.
//!
//! The importer's `fmi3FMUState` is a number and no address, so one that is stale, or is from
//! another instance, gives an error.

use std::sync::atomic::{AtomicUsize, Ordering};

use crate::instance::{Instance, Status, call};
use crate::pointers::NULL;

/// The handle of no state, which is a null pointer in C.
const NONE: usize = 0;
const UNKNOWN: &str = "this instance has not saved that state, or has freed it";

static NEXT_HANDLE: AtomicUsize = AtomicUsize::new(NONE + 1);

#[unsafe(no_mangle)]
extern "C" fn fmi3GetFMUState(
    instance: Option<&mut Instance>,
    handle: Option<&mut usize>,
) -> Status {
    call(instance, "fmi3GetFMUState", |instance| {
        let handle = handle.ok_or(NULL)?;
        if *handle == NONE {
            *handle = NEXT_HANDLE.fetch_add(1, Ordering::Relaxed);
        } else if !instance.saved.contains_key(handle) {
            return Err(UNKNOWN.to_owned());
        }
        instance.saved.insert(*handle, instance.simulation.clone());
        Ok(())
    })
}

#[unsafe(no_mangle)]
extern "C" fn fmi3SetFMUState(instance: Option<&mut Instance>, handle: usize) -> Status {
    call(instance, "fmi3SetFMUState", |instance| {
        instance.simulation = instance.saved.get(&handle).ok_or(UNKNOWN)?.clone();
        Ok(())
    })
}

#[unsafe(no_mangle)]
extern "C" fn fmi3FreeFMUState(
    instance: Option<&mut Instance>,
    handle: Option<&mut usize>,
) -> Status {
    call(instance, "fmi3FreeFMUState", |instance| {
        if let Some(handle) = handle.filter(|handle| **handle != NONE) {
            instance.saved.remove(handle).ok_or(UNKNOWN)?;
            *handle = NONE;
        }
        Ok(())
    })
}
