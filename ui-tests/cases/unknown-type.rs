hwml::hwml_include!("unknown-type.hwml.json");

fn main() {}
