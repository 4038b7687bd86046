#![deny(deprecated)]

hwml::hwml_include!("temperature-scale.hwml.json");

fn main() {}
