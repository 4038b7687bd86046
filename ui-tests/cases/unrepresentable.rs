hwml::hwml_include!("unrepresentable.hwml.json", real = "f32");

fn main() {}
