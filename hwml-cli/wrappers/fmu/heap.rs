//! Keeps the model off the stack, which its delays and buffers could overflow.

use crate::model::Model;

static START: Model = Model::new();

pub struct OnHeap(pub Box<Model>);

impl OnHeap {
    pub fn new() -> Self {
        Self::copy_of(&START)
    }

    fn copy_of(model: &Model) -> Self {
        const { assert!(!std::mem::needs_drop::<Model>()) };
        let mut copy = Box::<Model>::new_uninit();
        // SAFETY: a model is plain data that owns nothing, so a copy of its bytes is a model. The
        // new box has room for one, and cannot overlap `model`.
        Self(unsafe {
            copy.as_mut_ptr().copy_from_nonoverlapping(model, 1);
            copy.assume_init()
        })
    }
}

impl Clone for OnHeap {
    fn clone(&self) -> Self {
        Self::copy_of(&self.0)
    }
}
