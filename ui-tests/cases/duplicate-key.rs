hwml::hwml_include!("duplicate-key.hwml.json");

fn main() {}
