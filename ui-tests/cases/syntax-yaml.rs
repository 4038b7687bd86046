hwml::hwml_include!("syntax-yaml.hwml.yaml");

fn main() {}
