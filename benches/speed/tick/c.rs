//! The C baselines.
#![allow(unsafe_code)]

#[repr(C)]
pub struct PressInputs {
    pub setpoint: f64,
    pub counts: i64,
    pub position: f64,
    pub reset: bool,
}

#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct PressOutputs {
    pub force: f64,
    pub drive: f64,
    pub tripped: bool,
}

// Each function stays inside the arrays named here, for which zeroes are a valid start.
unsafe extern "C" {
    pub safe fn press_tick(state: &mut [f64; 4], inputs: &PressInputs, outputs: &mut PressOutputs);
    pub safe fn filter_tick(state: &mut [f64; 32], inputs: &f64, outputs: &mut f64);
    pub safe fn attitude_tick(state: &mut [f64; 3], inputs: &[f64; 6], outputs: &mut [f64; 3]);
    pub safe fn plant_tick(state: &mut [f64; 5003], inputs: &f64, outputs: &mut [f64; 2]);
}

/// Runs one of them, and gives its outputs.
#[inline(always)]
pub fn call<S, I, O: Default>(
    tick: extern "C" fn(&mut S, &I, &mut O),
    state: &mut S,
    inputs: &I,
) -> O {
    let mut outputs = O::default();
    tick(state, inputs, &mut outputs);
    outputs
}
