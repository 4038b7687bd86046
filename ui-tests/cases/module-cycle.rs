hwml::hwml_include!("module-cycle/main.hwml.json");

fn main() {}
