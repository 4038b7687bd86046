#![deny(deprecated)]

hwml::hwml_include!("precedence.hwml.json");

fn main() {}
