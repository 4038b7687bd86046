hwml::hwml_include!("formula-syntax.hwml.json");

fn main() {}
