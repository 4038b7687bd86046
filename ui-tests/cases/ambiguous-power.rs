#![deny(deprecated)]

hwml::hwml_include!("ambiguous-power.hwml.json");

fn main() {}
