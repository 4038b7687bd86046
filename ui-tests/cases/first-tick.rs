#![deny(deprecated)]

hwml::hwml_include!("first-tick.hwml.json");

fn main() {}
