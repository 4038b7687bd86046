#![deny(deprecated)]

hwml::hwml_include!("fan-in.hwml.json");

fn main() {}
