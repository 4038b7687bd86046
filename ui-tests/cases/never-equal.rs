#![deny(deprecated)]

hwml::hwml_include!("never-equal.hwml.json");

fn main() {}
