#![deny(deprecated)]

hwml::hwml_include!("kg-as-force.hwml.json");

fn main() {}
