#![deny(deprecated)]

hwml::hwml_include!("implicit-state.hwml.json");

fn main() {}
