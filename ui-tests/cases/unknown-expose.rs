hwml::hwml_include!("unknown-expose.hwml.json", expose = ["sped"]);

fn main() {}
