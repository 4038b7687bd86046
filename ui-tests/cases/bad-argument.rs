#![deny(deprecated)]

hwml::hwml_include!("bad-argument.hwml.json");

fn main() {}
