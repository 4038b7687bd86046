//! A Kalman filter with nine states and three measurements, against `nalgebra`.

use nalgebra::{SMatrix, SVector};

use crate::contest::{Contest, wave};

hwml::hwml_include!("models/kalman.hwml.yaml", units = false);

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
            r: SMatrix::from_fn(|i, j| if i == j { 0.5 } else { 0.1 }),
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

#[inline(never)]
fn generated(model: &mut Model, inputs: &Inputs) -> Result<Outputs, hwml::Fault> {
    model.tick(inputs)
}

pub fn run() -> f64 {
    let samples =
        Vec::from_iter((0..256).map(|tick| Inputs { z: [0, 1, 2].map(|axis| wave(tick, axis)) }));
    let (mut model, mut by_hand) = (Model::new(), Kalman::new());
    let mut contest = Contest::of(samples.len());
    let tick = |inputs: &Inputs| generated(&mut model, inputs);
    contest.enter(("generated", 0.0), &samples, tick, |outputs| outputs.unwrap().x.into());
    contest.enter(
        ("nalgebra", 1e-9),
        &samples,
        |inputs| by_hand.tick(inputs.z),
        |x| x.unwrap().into(),
    );
    contest.run()
}
