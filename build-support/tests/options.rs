//! The builder's options reach the compiler, and wrong ones are refused.

use std::path::Path;

use hwml_build::Builder;

fn code(builder: Builder, name: &str) -> Result<String, String> {
    let file = builder.out_file(Path::new(env!("CARGO_TARGET_TMPDIR")).join(name)).compile();
    file.map(|file| std::fs::read_to_string(file).unwrap()).map_err(|error| format!("{error:?}"))
}

#[test]
fn a_profile_and_requests_shape_the_code() {
    let fixed = Builder::new("../examples/firmware").real("I16F16").int("i32");
    assert!(code(fixed, "fixed.rs").unwrap().contains("pub target: hwml::fixed::types::I16F16"));

    let clocks = Builder::new("../examples/clocks");
    assert!(!code(clocks.clone(), "constant.rs").unwrap().contains("pub fn request"));
    assert!(code(clocks.requests(["usart1.baud"]), "live.rs").unwrap().contains("pub fn request"));
}

#[test]
fn a_derive_reaches_the_code() {
    let press = Builder::new("../examples/press").derive(["serde::Serialize", "self::more::Diff"]);
    let code = code(press, "derived.rs").unwrap();
    assert!(code.contains("#[derive(serde::Serialize, super::more::Diff)]\n    pub struct Model"));
    assert!(code.contains("#[derive(super::more::Diff)]\n    pub struct Inputs"));
}

#[test]
fn a_struct_too_wide_to_deserialize_is_located() {
    let model = Path::new(env!("CARGO_TARGET_TMPDIR")).join("wide.hwml.yaml");
    let port = |number| format!("port{number}: {{ formula: tick, output: log }}\n");
    std::fs::write(&model, String::from_iter((1..=1001).map(port))).unwrap();
    assert!(code(Builder::new(&model).derive(["serde::Serialize"]), "wide.rs").is_ok());
    let error = code(Builder::new(&model).derive(["serde::Deserialize"]), "wide.rs").unwrap_err();
    assert!(error.contains("at most 1000 fields") && error.contains("yaml:1001:1"), "{error}");
}

#[test]
fn a_wrong_option_is_named() {
    let press = Builder::new("../examples/press");
    for (builder, wanted) in [
        (press.clone().real("f16"), "unknown number type `f16`"),
        (press.clone().allow(["unsued"]), "did you mean `unused`?"),
        (press.clone().expose(["ram.sped"]), "did you mean `ram.speed`?"),
        (press.clone().deny(["possible-nan"]), "error[possible-nan]"),
        (press.clone().derive(["Serialize"]), "with its crate, as in `serde::Serialize`"),
        (press.clone().derive(["a::B)] struct"]), "is not the path of a derive"),
        (press.crate_path("a; b"), "`a; b` is not the path of a crate"),
    ] {
        let error = code(builder, "refused.rs").unwrap_err();
        assert!(error.contains(wanted), "{error}");
    }
}
