hwml::hwml_include!("schema.hwml.json");

fn main() {}
