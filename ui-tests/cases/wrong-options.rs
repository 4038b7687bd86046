mod no_path {
    hwml::hwml_include!(units = false);
}

mod misspelt {
    hwml::hwml_include!("unused.hwml.json", unit = false);
}

mod profile {
    hwml::hwml_include!("unused.hwml.json", real = "f16");
}

mod lint {
    hwml::hwml_include!("unused.hwml.json", allow = ["cycle"], deny = ["unsued"]);
}

mod shape {
    hwml::hwml_include!("unused.hwml.json", expose = "speed");
}

fn main() {}
