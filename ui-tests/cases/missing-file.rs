hwml::hwml_include!("missing-file.hwml.json");

fn main() {}
