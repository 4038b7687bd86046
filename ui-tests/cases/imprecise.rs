#![deny(deprecated)]

hwml::hwml_include!("imprecise.hwml.json", real = "I16F16");

fn main() {}
