//! Times the two forms of the model in turns, and keeps the best round of each.

use std::hint::black_box;
use std::time::Instant;

const TICKS: i64 = 1000;
const ROUNDS: usize = 20_000;

macro_rules! form {
    ($name:ident, $file:literal) => {
        mod $name {
            include!($file);

            /// Nanoseconds a tick, and a sum of the outputs.
            #[inline(never)]
            pub fn round() -> (f64, i64) {
                let (mut model, mut sum) = (Model::new(), 0);
                let start = super::Instant::now();
                for tick in 0..super::TICKS {
                    let inputs = Inputs { demand: (tick % 500 - 250) as f64, current: tick * 5 };
                    let outputs = super::black_box(&mut model).tick(super::black_box(&inputs)).unwrap();
                    sum += outputs.coil_a + outputs.coil_b + outputs.period;
                }
                (start.elapsed().as_secs_f64() * 1e9 / super::TICKS as f64, sum)
            }
        }
    };
}

form!(kept, "kept.rs");
form!(dropped, "dropped.rs");

fn main() {
    let (mut with, mut without) = (f64::MAX, f64::MAX);
    for _ in 0..ROUNDS {
        let (kept, dropped) = (kept::round(), dropped::round());
        assert_eq!(kept.1, dropped.1);
        (with, without) = (with.min(kept.0), without.min(dropped.0));
    }
    println!("kept     {with:.2} ns a tick");
    println!("dropped  {without:.2} ns a tick, {:.2} times as long", without / with);
}
