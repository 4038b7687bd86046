hwml::hwml_include!("unknown-function.hwml.json");

fn main() {}
