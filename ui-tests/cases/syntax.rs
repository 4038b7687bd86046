hwml::hwml_include!("syntax.hwml.json");

fn main() {}
