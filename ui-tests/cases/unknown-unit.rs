#![deny(deprecated)]

hwml::hwml_include!("unknown-unit.hwml.json");

fn main() {}
