#![deny(deprecated)]

hwml::hwml_include!("deprecated/main.hwml.json");

fn main() {}
