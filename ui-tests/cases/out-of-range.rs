#![deny(deprecated)]

hwml::hwml_include!("out-of-range.hwml.json");

fn main() {}
