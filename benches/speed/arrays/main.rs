//! A Kalman filter against `nalgebra`, and a long filter against a ring buffer that is written by hand.

#[path = "../tick/contest.rs"]
mod contest;

use contest::{Contest, wave};
use nalgebra::{SMatrix, SVector};

const TICKS: usize = 256;
const TAPS: usize = 128;

mod kalman {
    hwml::hwml_include!("kalman.hwml.yaml", units = false);
}

mod fir {
    hwml::hwml_include!("fir.hwml.yaml", units = false);
}

struct Kalman {
    f: SMatrix<f64, 9, 9>,
    h: SMatrix<f64, 3, 9>,
    q: SMatrix<f64, 9, 9>,
    r: SMatrix<f64, 3, 3>,
    x: SVector<f64, 9>,
    p: SMatrix<f64, 9, 9>,
}

impl Kalman {
    fn new() -> Self {
        let step = |i: usize, j: usize| match j.checked_sub(i) {
            Some(0) => 1.0,
            Some(3) => 0.01,
            Some(6) => 0.00005,
            _ => 0.0,
        };
        Self {
            f: SMatrix::from_fn(step),
            h: SMatrix::identity(),
            q: SMatrix::identity() * 0.01,
            r: (SMatrix::identity() * 0.4).add_scalar(0.1),
            x: SVector::zeros(),
            p: SMatrix::identity(),
        }
    }

    #[inline(never)]
    fn tick(&mut self, z: [f64; 3]) -> Option<[f64; 9]> {
        let (guess, spread) = (self.f * self.x, self.f * self.p * self.f.transpose() + self.q);
        let seen = self.h * spread;
        let gain =
            spread * self.h.transpose() * (seen * self.h.transpose() + self.r).try_inverse()?;
        self.x = guess + gain * (SVector::from(z) - self.h * guess);
        self.p = spread - gain * seen;
        Some(self.x.into())
    }
}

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
fn estimate(
    model: &mut kalman::Model,
    inputs: &kalman::Inputs,
) -> Result<kalman::Outputs, hwml::Fault> {
    model.tick(inputs)
}

#[inline(never)]
fn filter(model: &mut fir::Model, inputs: &fir::Inputs) -> Result<fir::Outputs, hwml::Fault> {
    model.tick(inputs)
}

fn main() {
    println!("kalman");
    let inputs = Vec::from_iter(
        (0..TICKS).map(|tick| kalman::Inputs { z: [0, 1, 2].map(|axis| wave(tick, axis)) }),
    );
    let (mut model, mut by_hand, mut contest) =
        (kalman::Model::new(), Kalman::new(), Contest::of(TICKS));
    contest.enter(
        ("generated", 0.0),
        &inputs,
        |inputs| estimate(&mut model, inputs),
        |outputs| outputs.unwrap().x.into(),
    );
    contest.enter(
        ("nalgebra", 1e-9),
        &inputs,
        |inputs| by_hand.tick(inputs.z),
        |x| x.unwrap().into(),
    );
    contest.run();

    println!("fir");
    let inputs = Vec::from_iter((0..TICKS).map(|tick| fir::Inputs { x: wave(tick, 0) }));
    let (mut model, mut by_hand, mut contest) =
        (fir::Model::new(), Ring::new(), Contest::of(TICKS));
    contest.enter(
        ("generated", 0.0),
        &inputs,
        |inputs| filter(&mut model, inputs),
        |outputs| vec![outputs.unwrap().y],
    );
    contest.enter(("ring buffer", 1e-12), &inputs, |inputs| by_hand.tick(inputs.x), |y| vec![y]);
    contest.run();
}
