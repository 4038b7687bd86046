hwml::hwml_include!("exclusive.hwml.json");

fn main() {}
