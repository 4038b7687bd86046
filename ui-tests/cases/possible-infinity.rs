#![deny(deprecated)]

hwml::hwml_include!("possible-infinity.hwml.json");

fn main() {}
