hwml::hwml_include!("unproven.hwml.json");

fn main() {}
