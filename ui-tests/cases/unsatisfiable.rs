hwml::hwml_include!("unsatisfiable.hwml.json");

fn main() {}
