hwml::hwml_include!("unknown-reference.hwml.json");

fn main() {}
