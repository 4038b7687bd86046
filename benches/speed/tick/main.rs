//! Each model's tick, against the same model written by hand in Rust and in C, and interpreted.
//!
//! Every contestant is a function that is not inlined, so the state goes through memory once a
//! tick as it does in a control loop. All must give the same numbers before any is timed.

mod attitude;
mod c;
mod contest;
mod drive;
mod filter;
mod fir;
mod hand;
mod interpreters;
mod kalman;
mod plant;
mod press;

fn main() {
    let wanted =
        std::env::args().skip(1).find(|argument| !argument.starts_with('-')).unwrap_or_default();
    let models: [(&str, Benchmark); 7] = [
        ("press", press::run),
        ("filter", filter::run),
        ("attitude", attitude::run),
        ("plant", plant::run),
        ("drive", drive::run),
        ("kalman", kalman::run),
        ("fir", fir::run),
    ];
    let mut ratios = Vec::new();
    for (name, run) in models.into_iter().filter(|(name, _)| name.contains(&wanted)) {
        println!("\n{name}");
        ratios.push(run());
    }
    let mean = ratios.iter().product::<f64>().powf(1.0 / ratios.len() as f64);
    println!("\ngenerated / hand-written Rust, in the geometric mean: {mean:.2}");
}

/// Gives generated code's time divided by that of hand-written Rust.
type Benchmark = fn() -> f64;
