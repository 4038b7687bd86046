hwml::hwml_include!("name-collision.hwml.json");

fn main() {}
