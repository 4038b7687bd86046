hwml::hwml_include!("possible-nan.hwml.json", deny = ["possible-nan"]);

fn main() {}
