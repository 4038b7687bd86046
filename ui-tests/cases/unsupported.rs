hwml::hwml_include!("unsupported.hwml.json");

fn main() {}
