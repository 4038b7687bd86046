hwml::hwml_include!("bad-param/main.hwml.json");

fn main() {}
