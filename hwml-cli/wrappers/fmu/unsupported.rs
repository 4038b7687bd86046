//! The rest of the standard's functions, which every FMU must have.
//!
//! Each declares only the arguments that it reads. In C's calling convention the caller cleans up,
//! so the others do no harm.

use std::ffi::{c_char, c_void};

use crate::instance::{Instance, Log, LogMessage, Status, call};

macro_rules! other_interfaces {
    ($($name:ident),*) => {$(
        #[unsafe(no_mangle)]
        extern "C" fn $name(
            _name: *const c_char,
            _token: *const c_char,
            _resources: *const c_char,
            _is_visible: bool,
            _is_logging: bool,
            environment: *mut c_void,
            callback: Option<LogMessage>,
        ) -> Option<Box<Instance>> {
            let log = Log { callback, environment, shows_warnings: false };
            log.error(stringify!($name), "this FMU is for co-simulation only");
            None
        }
    )*};
}

other_interfaces!(fmi3InstantiateModelExchange, fmi3InstantiateScheduledExecution);

macro_rules! absent_types {
    ($($name:ident),*) => {$(
        #[unsafe(no_mangle)]
        extern "C" fn $name(instance: Option<&mut Instance>, _: *const u32, count: usize) -> Status {
            call(instance, stringify!($name), |_| match count {
                0 => Ok(()),
                _ => Err("this FMU has no variable of that type".to_owned()),
            })
        }
    )*};
}

absent_types! {
    fmi3GetInt8, fmi3GetUInt8, fmi3GetInt16, fmi3GetUInt16, fmi3GetUInt32, fmi3GetUInt64,
    fmi3SetInt8, fmi3SetUInt8, fmi3SetInt16, fmi3SetUInt16, fmi3SetUInt32, fmi3SetUInt64,
    fmi3GetBinary, fmi3SetBinary, fmi3GetClock, fmi3SetClock
}

macro_rules! absent_capabilities {
    ($($name:ident),*) => {$(
        #[unsafe(no_mangle)]
        extern "C" fn $name(instance: Option<&mut Instance>) -> Status {
            call(instance, stringify!($name), |_| Err("this FMU does not support it".to_owned()))
        }
    )*};
}

absent_capabilities! {
    fmi3EnterEventMode, fmi3EnterStepMode, fmi3EnterConfigurationMode, fmi3ExitConfigurationMode,
    fmi3EvaluateDiscreteStates, fmi3UpdateDiscreteStates, fmi3ActivateModelPartition,
    fmi3GetNumberOfVariableDependencies, fmi3GetVariableDependencies,
    fmi3SerializedFMUStateSize, fmi3SerializeFMUState, fmi3DeserializeFMUState,
    fmi3GetDirectionalDerivative, fmi3GetAdjointDerivative, fmi3GetOutputDerivatives,
    fmi3GetIntervalDecimal, fmi3GetIntervalFraction, fmi3GetShiftDecimal, fmi3GetShiftFraction,
    fmi3SetIntervalDecimal, fmi3SetIntervalFraction, fmi3SetShiftDecimal, fmi3SetShiftFraction,
    fmi3EnterContinuousTimeMode, fmi3CompletedIntegratorStep, fmi3SetTime, fmi3SetContinuousStates,
    fmi3GetContinuousStateDerivatives, fmi3GetEventIndicators, fmi3GetContinuousStates,
    fmi3GetNominalsOfContinuousStates, fmi3GetNumberOfEventIndicators,
    fmi3GetNumberOfContinuousStates
}
