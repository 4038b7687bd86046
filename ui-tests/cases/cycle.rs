hwml::hwml_include!("cycle.hwml.json");

fn main() {}
