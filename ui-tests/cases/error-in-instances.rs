hwml::hwml_include!("error-in-instances/main.hwml.json");

fn main() {}
