//! Each model's tick, against the same model written by hand in Rust and in C, and interpreted.
//!
//! Every contestant is a function that is not inlined, so the state goes through memory once a
//! tick as it does in a control loop. All must give the same numbers before any is timed.

mod attitude;
mod c;
mod contest;
mod filter;
mod hand;
mod interpreters;
mod plant;
mod press;

fn main() {
    let wanted =
        std::env::args().skip(1).find(|argument| !argument.starts_with('-')).unwrap_or_default();
    let models: [(&str, fn()); 4] = [
        ("press", press::run),
        ("filter", filter::run),
        ("attitude", attitude::run),
        ("plant", plant::run),
    ];
    for (name, run) in models.into_iter().filter(|(name, _)| name.contains(&wanted)) {
        println!("\n{name}");
        run();
    }
}
