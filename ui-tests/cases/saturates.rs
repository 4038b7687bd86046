#![deny(deprecated)]

hwml::hwml_include!("saturates.hwml.json", real = "I16F16");

fn main() {}
