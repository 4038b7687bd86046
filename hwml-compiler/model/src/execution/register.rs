//! The layout of the registers. Each holds one scalar as a 64-bit word.

/// An index into the registers.
pub type Register = u32;

/// Stands for no register.
pub const UNUSED: Register = Register::MAX;

// These come first. After the inputs come constants and states, then each instruction's result.
pub const DT: usize = 0;
pub const TIME: usize = 1;
pub const TICK: usize = 2;
pub const IS_MEASURED: usize = 3;
pub const FIRST_INPUT: usize = 4;
