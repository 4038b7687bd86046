#![deny(deprecated)]

hwml::hwml_include!("component-loop.hwml.json");

fn main() {}
