#![deny(deprecated)]

hwml::hwml_include!("unreachable.hwml.json");

fn main() {}
