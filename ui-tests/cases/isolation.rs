hwml::hwml_include!("isolation.hwml.json");

fn main() {}
