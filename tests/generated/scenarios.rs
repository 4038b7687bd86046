//! The examples' own `_tests`, on generated code.

mod press {
    hwml::hwml_test!("examples/press", runs = 10);
}

mod rover {
    hwml::hwml_test!("examples/rover", runs = 5, real = "f32");
}

mod clocks {
    hwml::hwml_test!("examples/clocks");
}
