//! What a scope costs on the ticks on which it does not run, and what the length of a delay costs.
//!
//! All the models take turns and each keeps its best round, so that other load on the machine
//! spoils neither the times nor their ratios.

use std::hint::black_box;
use std::time::Instant;

const TICKS: usize = 1000;
const ROUNDS: usize = 20_000;

/// Nanoseconds a tick.
#[inline(never)]
fn round<I, O>(inputs: &[I], mut tick: impl FnMut(&I) -> O) -> f64 {
    let start = Instant::now();
    for input in inputs {
        black_box(&tick(black_box(input)));
    }
    start.elapsed().as_secs_f64() * 1e9 / inputs.len() as f64
}

/// Times one round of a model, which keeps its state from round to round.
type Contestant = Box<dyn FnMut() -> f64>;

macro_rules! contestant {
    ($file:literal $(, $input:ident: $value:expr)?) => {{
        mod model {
            hwml::hwml_include!($file, units = false);
        }
        let forces = (0..TICKS).map(|tick| 150.0 + 40.0 * (tick as f64 / 50.0).sin());
        let inputs: Vec<_> = forces.map(|force| model::Inputs { force, $($input: $value)? }).collect();
        let mut model = model::Model::new();
        // A tick that faults would be timed without its work.
        assert!(inputs.iter().all(|inputs| model.tick(inputs).is_ok()));
        Box::new(move || round(&inputs, |inputs| black_box(&mut model).tick(inputs))) as Contestant
    }};
}

fn main() {
    let mut groups = [
        vec![
            ("no scope", contestant!("without_scope.hwml.yaml")),
            ("`when` is false", contestant!("conditional.hwml.yaml", surveying: false)),
            ("between slow runs", contestant!("slow.hwml.yaml")),
            ("`when` is true", contestant!("conditional.hwml.yaml", surveying: true)),
        ],
        vec![
            ("delay(x, 10)", contestant!("short_delay.hwml.yaml")),
            ("delay(x, 10000)", contestant!("long_delay.hwml.yaml")),
        ],
    ];
    for group in &mut groups {
        let mut best = vec![f64::MAX; group.len()];
        for _ in 0..ROUNDS {
            for ((_, contestant), best) in group.iter_mut().zip(&mut best) {
                *best = best.min(contestant());
            }
        }
        for ((name, _), time) in group.iter().zip(&best) {
            println!("{name:18} {time:6.2} ns a tick, {:5.2} times the first", time / best[0]);
        }
        println!();
    }
}
