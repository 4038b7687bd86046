#![deny(deprecated)]

hwml::hwml_include!("unknown-key.hwml.json");

fn main() {}
