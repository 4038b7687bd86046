//! A filter of 128 taps, against a ring buffer that is written by hand and against the `flaw` crate.

use flaw::SisoFirFilter;

use crate::contest::{Contest, wave};

hwml::hwml_include!("models/fir.hwml.yaml", units = false);

const TAPS: usize = 128;

struct Ring {
    taps: [f64; TAPS],
    past: [f64; TAPS],
    newest: usize,
}

impl Ring {
    fn new() -> Self {
        let tap =
            |i: usize| (std::f64::consts::PI * (i + 1) as f64 / (TAPS + 1) as f64).sin() / 64.0;
        Self { taps: std::array::from_fn(tap), past: [0.0; TAPS], newest: 0 }
    }

    #[inline(never)]
    fn tick(&mut self, x: f64) -> f64 {
        self.newest = (self.newest + TAPS - 1) % TAPS;
        self.past[self.newest] = x;
        let (older, newer) = self.past.split_at(self.newest);
        newer.iter().chain(older).zip(&self.taps).map(|(x, tap)| x * tap).sum()
    }
}

#[inline(never)]
fn generated(model: &mut Model, inputs: &Inputs) -> Result<Outputs, hwml::Fault> {
    model.tick(inputs)
}

#[inline(never)]
fn with_flaw(filter: &mut SisoFirFilter<TAPS, f64>, x: f64) -> f64 {
    filter.update(x)
}

pub fn run() -> f64 {
    let samples = Vec::from_iter((0..256).map(|tick| Inputs { x: wave(tick, 0) }));
    let (mut model, mut by_hand) = (Model::new(), Ring::new());
    // The taps are symmetric, so it does not matter that `flaw` takes them oldest first.
    let mut library = SisoFirFilter::new(&by_hand.taps);
    let mut contest = Contest::of(samples.len());
    let tick = |inputs: &Inputs| generated(&mut model, inputs);
    contest.enter(("generated", 0.0), &samples, tick, |outputs| vec![outputs.unwrap().y]);
    contest.enter(("ring buffer", 1e-12), &samples, |inputs| by_hand.tick(inputs.x), |y| vec![y]);
    contest.enter(
        ("flaw", 1e-12),
        &samples,
        |inputs| with_flaw(&mut library, inputs.x),
        |y| vec![y],
    );
    contest.run()
}
