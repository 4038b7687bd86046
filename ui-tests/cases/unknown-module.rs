hwml::hwml_include!("unknown-module/main.hwml.json");

fn main() {}
