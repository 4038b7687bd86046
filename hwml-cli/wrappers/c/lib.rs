//! The functions of the header, which documents them.
//!
//! A pointer from C arrives as an `Option` of a reference, so a null pointer is `None`. Each symbol
//! begins with the crate's name, which keeps it apart from those of other models.
#![no_std]

mod bindings;
mod convert;
mod fault;
mod hwml;
mod memory;
mod model;

use core::ffi::{c_char, c_int};
use core::mem::MaybeUninit;

use bindings::{CInputs, COutputs, Float};
use convert::Convert;
use memory::Memory;
use model::{Inputs, Model, Outputs};

#[unsafe(export_name = concat!(env!("CARGO_CRATE_NAME"), "_init"))]
extern "C" fn init(memory: Option<&mut Memory>) {
    if let Some(memory) = memory {
        memory.init();
    }
}

#[unsafe(export_name = concat!(env!("CARGO_CRATE_NAME"), "_default_inputs"))]
extern "C" fn default_inputs(inputs: Option<&mut MaybeUninit<CInputs>>) {
    if let Some(inputs) = inputs {
        inputs.write(bindings::inputs_to_c(&Inputs::default()));
    }
}

#[unsafe(export_name = concat!(env!("CARGO_CRATE_NAME"), "_tick"))]
extern "C" fn tick(
    memory: Option<&mut Memory>,
    inputs: Option<&CInputs>,
    outputs: Option<&mut MaybeUninit<COutputs>>,
) -> c_int {
    run(memory, inputs, outputs, Model::tick)
}

#[unsafe(export_name = concat!(env!("CARGO_CRATE_NAME"), "_tick_dt"))]
#[allow(deprecated)] // The header passes the warning on to C.
extern "C" fn tick_dt(
    memory: Option<&mut Memory>,
    inputs: Option<&CInputs>,
    dt: <Float as Convert>::C,
    outputs: Option<&mut MaybeUninit<COutputs>>,
) -> c_int {
    let Some(dt) = Float::from_c(&dt) else { return fault::bad_input("dt") };
    run(memory, inputs, outputs, |model, inputs| model.tick_dt(inputs, dt))
}

fn run(
    memory: Option<&mut Memory>,
    inputs: Option<&CInputs>,
    outputs: Option<&mut MaybeUninit<COutputs>>,
    tick: impl FnOnce(&mut Model, &Inputs) -> Result<Outputs, hwml_rt::Fault>,
) -> c_int {
    let model = memory.and_then(Memory::model_mut);
    let (Some(model), Some(inputs), Some(outputs)) = (model, inputs, outputs) else {
        return fault::bad_call();
    };
    match bindings::inputs_from_c(inputs).map(|inputs| tick(model, &inputs)) {
        Ok(Ok(results)) => {
            outputs.write(bindings::outputs_to_c(&results));
            0
        }
        Ok(Err(fault)) => fault::of_tick(fault),
        Err(path) => fault::bad_input(path),
    }
}

#[unsafe(export_name = concat!(env!("CARGO_CRATE_NAME"), "_fault_kind"))]
extern "C" fn fault_kind(fault: c_int) -> c_int {
    fault::kind(fault)
}

#[unsafe(export_name = concat!(env!("CARGO_CRATE_NAME"), "_fault_signal"))]
extern "C" fn fault_signal(fault: c_int) -> *const c_char {
    fault::signal(fault).as_ptr()
}

#[unsafe(export_name = concat!(env!("CARGO_CRATE_NAME"), "_fault_reason"))]
extern "C" fn fault_reason(fault: c_int) -> *const c_char {
    fault::reason(fault).as_ptr()
}

#[unsafe(export_name = concat!(env!("CARGO_CRATE_NAME"), "_warning_signal"))]
extern "C" fn warning_signal(memory: Option<&Memory>, index: usize) -> *const c_char {
    let path = memory.and_then(Memory::model).and_then(|model| model.warnings().nth(index));
    path.map_or(core::ptr::null(), |path| fault::c_path(path).as_ptr())
}

/// Rust demands this of every library without `std`. Nothing here panics, so the optimizer drops
/// it, and the library does not refer to `abort`.
#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    // SAFETY: this is the declaration of `abort` in the C standard.
    unsafe extern "C" {
        safe fn abort() -> !;
    }
    abort()
}

// Under an operating system, Rust's routines for `%` and the like refer to this symbol, which only
// `std` defines. It is weak, so that each model's library may have one.
// SAFETY: only unwinding would call it, and nothing unwinds through those routines.
#[cfg(all(unix, not(target_vendor = "apple")))]
core::arch::global_asm!(".weak rust_eh_personality", "rust_eh_personality:");
#[cfg(target_vendor = "apple")]
core::arch::global_asm!(
    ".globl _rust_eh_personality",
    ".weak_definition _rust_eh_personality",
    "_rust_eh_personality:"
);
