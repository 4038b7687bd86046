//! The functions of FMI 3.0 that make, run and end an instance.
//!
//! A pointer to one value arrives as an `Option` of a reference, so a null pointer is `None`. The
//! standard fixes the name of each exported function, and an importer loads each FMU on its own, so
//! no two symbols clash.
#![allow(non_snake_case)]

mod access;
mod bindings;
mod heap;
mod hwml;
mod instance;
mod model;
mod pointers;
mod saving;
mod simulation;
mod unsupported;
mod value;

use std::ffi::{c_char, c_void};
use std::mem::MaybeUninit;

use instance::{ERRORS, Instance, Log, LogMessage, Status, WARNINGS, call};
use simulation::Simulation;

#[unsafe(no_mangle)]
extern "C" fn fmi3GetVersion() -> *const c_char {
    c"3.0".as_ptr()
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fmi3InstantiateCoSimulation(
    _name: *const c_char,
    token: *const c_char,
    _resources: *const c_char,
    _is_visible: bool,
    is_logging: bool,
    uses_event_mode: bool,
    _allows_early_return: bool,
    _intermediate_variables: *const u32,
    _intermediate_count: usize,
    environment: *mut c_void,
    callback: Option<LogMessage>,
    _intermediate_update: *const c_void,
) -> Option<Box<Instance>> {
    let log = Log { callback, environment, shows_warnings: is_logging };
    // SAFETY: the standard says that the token is a string.
    let refusal = if unsafe { pointers::string(token) } != Ok(bindings::TOKEN) {
        "the instantiation token is not this library's, so the description is of another FMU"
    } else if uses_event_mode {
        "this FMU has no Event Mode"
    } else {
        let simulation = Simulation::new();
        return Some(Box::new(Instance { simulation, saved: Default::default(), log }));
    };
    log.error("fmi3InstantiateCoSimulation", refusal);
    None
}

#[unsafe(no_mangle)]
extern "C" fn fmi3FreeInstance(instance: Option<Box<Instance>>) {
    drop(instance);
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fmi3SetDebugLogging(
    instance: Option<&mut Instance>,
    is_logging: bool,
    count: usize,
    categories: *const *const c_char,
) -> Status {
    call(instance, "fmi3SetDebugLogging", |instance| {
        let mut is_about_warnings = count == 0;
        // SAFETY: the standard says that there are `count` categories.
        for &category in unsafe { pointers::array(categories, count) }? {
            // SAFETY: the standard says that each is a string.
            let category = unsafe { pointers::string(category) }?;
            if ![WARNINGS, ERRORS].contains(&category) {
                return Err(format!("there is no log category {category:?}"));
            }
            is_about_warnings |= category == WARNINGS;
        }
        if is_logging || is_about_warnings {
            instance.log.shows_warnings = is_logging && is_about_warnings;
        }
        Ok(())
    })
}

#[unsafe(no_mangle)]
extern "C" fn fmi3EnterInitializationMode(
    instance: Option<&mut Instance>,
    _has_tolerance: bool,
    _tolerance: f64,
    start: f64,
    has_stop: bool,
    stop: f64,
) -> Status {
    call(instance, "fmi3EnterInitializationMode", |instance| {
        instance.simulation.enter_initialization(start, has_stop.then_some(stop))
    })
}

#[unsafe(no_mangle)]
extern "C" fn fmi3ExitInitializationMode(instance: Option<&mut Instance>) -> Status {
    call(instance, "fmi3ExitInitializationMode", |instance| {
        instance.simulation.exit_initialization()
    })
}

#[unsafe(no_mangle)]
extern "C" fn fmi3DoStep(
    instance: Option<&mut Instance>,
    start: f64,
    size: f64,
    _never_goes_back: bool,
    has_event: Option<&mut MaybeUninit<bool>>,
    asks_to_terminate: Option<&mut MaybeUninit<bool>>,
    has_returned_early: Option<&mut MaybeUninit<bool>>,
    time_reached: Option<&mut MaybeUninit<f64>>,
) -> Status {
    for flag in [has_event, asks_to_terminate, has_returned_early].into_iter().flatten() {
        flag.write(false);
    }
    let mut has_warned = false;
    let status = call(instance, "fmi3DoStep", |Instance { simulation, log, .. }| {
        let stepped = simulation.step(start, size, &mut |warning| {
            has_warned = true;
            log.warning(warning);
        });
        if let Some(time) = time_reached {
            time.write(simulation.time());
        }
        stepped
    });
    match status {
        Status::Ok if has_warned => Status::Warning,
        _ => status,
    }
}

#[unsafe(no_mangle)]
extern "C" fn fmi3Terminate(instance: Option<&mut Instance>) -> Status {
    call(instance, "fmi3Terminate", |instance| instance.simulation.terminate())
}

#[unsafe(no_mangle)]
extern "C" fn fmi3Reset(instance: Option<&mut Instance>) -> Status {
    call(instance, "fmi3Reset", |instance| {
        instance.simulation = Simulation::new();
        Ok(())
    })
}
