hwml::hwml_include!("type-mismatch.hwml.json");

fn main() {}
