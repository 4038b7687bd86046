hwml::hwml_include!("limit.hwml.yaml");

fn main() {}
