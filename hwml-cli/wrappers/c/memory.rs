//! The model, in memory that C owns.

use core::mem::MaybeUninit;

use crate::model::Model;

/// Any number but 0, which a `static` in C has before its first use.
const READY: u32 = u32::from_le_bytes(*b"hwml");

#[repr(C, align(8))]
pub struct Memory {
    /// [`READY`] once `model` is written. Zeroed memory would otherwise tick from a wrong state.
    marker: u32,
    model: MaybeUninit<Model>,
}

impl Memory {
    pub fn init(&mut self) {
        self.model.write(const { Model::new() });
        self.marker = READY;
    }

    pub fn model(&self) -> Option<&Model> {
        // SAFETY: only `init` sets the marker, and it has written the model by then.
        (self.marker == READY).then(|| unsafe { self.model.assume_init_ref() })
    }

    pub fn model_mut(&mut self) -> Option<&mut Model> {
        // SAFETY: as in `model`.
        (self.marker == READY).then(|| unsafe { self.model.assume_init_mut() })
    }
}
