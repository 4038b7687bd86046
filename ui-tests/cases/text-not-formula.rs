#![deny(deprecated)]

hwml::hwml_include!("text-not-formula.hwml.json");

fn main() {}
