hwml::hwml_include!("unit-mismatch.hwml.json");

fn main() {}
