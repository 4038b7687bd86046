//! A program's regions in lanes. A region runs for all lanes if it runs for one, and only what it
//! stores is masked.

use hwml_compiler::op::Op;
use hwml_compiler::program::{RegionId, RegionKind};

use super::Translator;
use crate::lanes::instruction::{Action, Register};

/// A region whose instructions are being added.
pub struct Open {
    region: RegionId,
    start: usize,
    /// True in the lanes for which it runs.
    active: Register,
}

impl Translator<'_> {
    /// True in the lanes for which the instructions being added run.
    pub(super) fn active(&self) -> Register {
        self.open.last().map_or(self.always, |open| open.active)
    }

    /// Closes the open regions that do not hold `region`, and opens those that do.
    pub(super) fn move_to(&mut self, region: RegionId) {
        let path = self.program.regions_to(region);
        let shared =
            self.open.iter().zip(&path).take_while(|(open, wanted)| open.region == **wanted);
        let shared = shared.count();
        while self.open.len() > shared {
            self.close();
        }
        for &region in &path[shared..] {
            let mut active = self.active();
            if let RegionKind::When(condition) = self.program.regions[region].kind {
                active = self.where_active(self.registers[condition]);
                self.push(Action::Skip(0), active, &[active]);
            }
            self.open.push(Open { region, start: self.draft.code.tick.len(), active });
        }
    }

    fn where_active(&mut self, condition: Register) -> Register {
        match self.active() {
            active if active == self.always => condition,
            active => self.compute(Action::Apply(Op::And), &[condition, active]),
        }
    }

    fn close(&mut self) {
        let Some(&Open { region, start, active }) = self.open.last() else { return };
        let program = self.program;
        if let RegionKind::Repeat { count, stop } = program.regions[region].kind {
            if program.nodes[stop].constant().is_none() && self.live[stop] {
                let (stops, faulted) =
                    (self.where_active(self.registers[stop]), self.draft.code.faulted);
                self.push(Action::Apply(Op::Or), faulted, &[stops, faulted]);
            }
            for state in program.states.iter().filter(|state| state.home == region) {
                let [kept, next] = [state.read, state.next].map(|id| self.registers[id]);
                if self.live[state.read] && state.ring.is_none() {
                    self.push(Action::Select, kept, &[active, next, kept]);
                }
            }
            let counter = self.kept(true, false);
            self.push(Action::Repeat { start, count: count.into() }, counter, &[counter]);
        } else {
            self.draft.code.tick[start - 1].action = Action::Skip(self.draft.code.tick.len());
        }
        self.open.pop();
    }
}
