hwml::hwml_include!("yaml-formula.hwml.yaml");

fn main() {}
