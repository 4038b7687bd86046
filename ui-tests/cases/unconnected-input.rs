hwml::hwml_include!("unconnected-input.hwml.json");

fn main() {}
