//! The `hwml` command.

fn main() {}
