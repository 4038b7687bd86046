//! Prints how much memory C must set aside for the model, which only rustc knows.
#![allow(dead_code)]

mod hwml;
mod memory;
mod model;

fn main() {
    println!("{} {}", size_of::<memory::Memory>(), align_of::<memory::Memory>());
}
