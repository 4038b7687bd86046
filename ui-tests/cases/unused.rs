#![deny(deprecated)]

hwml::hwml_include!("unused.hwml.json");

fn main() {}
