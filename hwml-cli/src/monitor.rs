//! State that threads share and wait on.

use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// A mutex with its condition variable. It ignores poisoning, because a board must still get its
/// safe state after another thread has panicked. No thread may hold the lock during I/O.
#[derive(Default)]
pub struct Monitor<T> {
    state: Mutex<T>,
    changed: Condvar,
}

impl<T> Monitor<T> {
    pub fn new(state: T) -> Self {
        Self { state: Mutex::new(state), changed: Condvar::new() }
    }

    /// Locks the state, to read it or to make a change that no thread waits for.
    pub fn lock(&self) -> MutexGuard<'_, T> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Changes the state, and wakes the threads that wait on it.
    pub fn update<R>(&self, change: impl FnOnce(&mut T) -> R) -> R {
        let result = change(&mut self.lock());
        self.changed.notify_all();
        result
    }

    /// Locks the state once it `is_ready`, or after `patience` even if it is not.
    pub fn wait_for(&self, patience: Duration, is_ready: impl Fn(&T) -> bool) -> MutexGuard<'_, T> {
        let waited =
            self.changed.wait_timeout_while(self.lock(), patience, |state| !is_ready(state));
        waited.unwrap_or_else(PoisonError::into_inner).0
    }
}
