//! Pushes to and pops from a buffer between two ticks, as an application does.

use super::Execution;
use crate::op::Op;
use crate::program::{Program, SharedBuffer};

impl Execution {
    /// The registers of a buffer's head, count and count of dropped items. They are up to date after this.
    fn counters(&mut self, program: &Program, buffer: &SharedBuffer) -> [usize; 3] {
        self.store_state();
        [buffer.head, buffer.count, buffer.dropped]
            .map(|state| self.code.kept(&program.states[state]) as usize)
    }

    /// Adds an item, given as a word for each of its scalars. Returns false if the buffer is full.
    pub fn push(&mut self, program: &Program, buffer: &SharedBuffer, item: &[u64]) -> bool {
        let [head, count, dropped] = self.counters(program, buffer);
        if self.registers[count] >= buffer.capacity as u64 {
            self.registers[dropped] = program.profile.apply(Op::IntAdd, self.registers[dropped], 1);
            return false;
        }
        let tail = self.registers[head] + self.registers[count];
        for (&ring, &word) in buffer.rings.iter().zip(item) {
            self.registers[self.code.ring(program, program.states[ring].read).at(tail) as usize] =
                word;
        }
        self.registers[count] += 1;
        true
    }

    /// Removes the oldest item, and returns a word for each of its scalars.
    pub fn pop(&mut self, program: &Program, buffer: &SharedBuffer) -> Option<Vec<u64>> {
        let [head, count, _] = self.counters(program, buffer);
        self.registers[count] = self.registers[count].checked_sub(1)?;
        let oldest = self.registers[head];
        self.registers[head] = (oldest + 1) % buffer.slots as u64;
        let rings =
            buffer.rings.iter().map(|&ring| self.code.ring(program, program.states[ring].read));
        Some(rings.map(|ring| self.read(ring.at(oldest))).collect())
    }
}
