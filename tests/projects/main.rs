//! Whole crates, built by cargo as a user builds them.

mod manual;
mod released;
mod workspace;

use workspace::Workspace;

const MODEL: &str = r#"{
  "_imports": ["parts/gain"],
  "type": { "input": "hardware", "desc": "Use:\n\n```\npanic!()\n```\n\n    panic!()\n\n[missing] <b> http://localhost" },
  "gen": { "formula": "parts/gain.k * type", "range": [0, 10], "output": "hardware", "desc": "    panic!()" }
}"#;

const MAIN: &str = r#"
fn main() {
    let inputs = rig::Inputs { r#type: 1.0 };
    print!("{} at {}", rig::Model::new().tick(&inputs).unwrap().r#gen, rig::TICK_RATE_HZ);
}"#;

const BY_MACRO: &str =
    r#"mod rig { hwml::hwml_include!("my model/main.hwml.json", units = false); }"#;
const BY_SCRIPT: &str = r#"mod rig { include!(concat!(env!("OUT_DIR"), "/main.rs")); }"#;
const SCRIPT: &str = r#"fn main() -> Result<(), hwml_build::Error> { hwml_build::Builder::new("my model").units(false).compile().map(drop) }"#;

fn with_model(name: &str, edition: u32, dependency: &str, files: &[(&str, &str)]) -> Workspace {
    let workspace = Workspace::new(
        name,
        edition,
        dependency,
        files.iter().any(|(file, _)| *file == "build.rs"),
    );
    workspace.write("my model/main.hwml.json", MODEL);
    workspace.write("my model/parts/gain.hwml.json", r#"{ "k": 2 }"#);
    files.iter().for_each(|(file, text)| workspace.write(file, text));
    workspace
}

/// Edits an imported file: to another value, to a warning, to an error, and back.
fn follows_edits(workspace: &Workspace) {
    assert_eq!(workspace.cargo(&["run"]).unwrap().stdout, "2 at 100");
    assert!(!workspace.cargo(&["build"]).unwrap().stderr.contains("Compiling"));

    workspace.write("my model/parts/gain.hwml.json", r#"{ "k": { "value": 3, "maker": "any" } }"#);
    let warned = workspace.cargo(&["run"]).unwrap();
    assert_eq!(warned.stdout, "3 at 100");
    assert!(
        warned.stderr.contains("[unknown-key]")
            && warned.stderr.contains("my model/parts/gain.hwml.json:1:23"),
        "{}",
        warned.stderr
    );

    workspace.write("my model/parts/gain.hwml.json", r#"{ "k": { "formula": "2 * k" } }"#);
    let refused = workspace.cargo(&["build"]).unwrap_err();
    for wanted in [
        "[cycle]",
        "my model/parts/gain.hwml.json:1:26",
        "^ `parts/gain.k` needs `parts/gain.k`",
        "help: use the value",
    ] {
        assert!(refused.stderr.contains(wanted), "{}", refused.stderr);
    }

    workspace.write("my model/parts/gain.hwml.json", r#"{ "k": 4 }"#);
    assert_eq!(workspace.cargo(&["run"]).unwrap().stdout, "4 at 100");
}

#[test]
fn the_macro_rebuilds_on_an_edit() {
    follows_edits(&with_model(
        "by-macro",
        2024,
        "hwml",
        &[("src/main.rs", &[BY_MACRO, MAIN].concat())],
    ));
}

#[test]
fn the_build_script_rebuilds_on_an_edit_and_on_a_new_file() {
    let workspace = with_model(
        "by-script",
        2021,
        "hwml",
        &[("src/main.rs", &[BY_SCRIPT, MAIN].concat()), ("build.rs", SCRIPT)],
    );
    follows_edits(&workspace);
    workspace.write("my model/_config.hwml.json", r#"{ "tickRate": 8 }"#);
    assert_eq!(workspace.cargo(&["run"]).unwrap().stdout, "4 at 8");
}

#[test]
fn the_build_script_gives_the_code_of_the_macro() {
    let options =
        r#"real = "f32", int = "i32", expose = ["parts/gain.k"], sim = true, units = false"#;
    let script = SCRIPT.replace(
        ".compile()",
        r#".real("f32").int("i32").expose(["parts/gain.k"]).sim(true).compile()"#,
    );
    let sources = [
        (BY_MACRO.replace("units = false", options), None),
        (BY_SCRIPT.to_owned(), Some(("build.rs", script.as_str()))),
    ];
    let [by_macro, by_script] = sources.map(|(source, script)| {
        let files: Vec<_> = [("src/lib.rs", source.as_str())].into_iter().chain(script).collect();
        let expanded = with_model("same-code", 2024, "hwml", &files).expanded();
        // Comments are no tokens, and only one of the two ways shows them.
        let code = expanded[expanded.find("pub use hwml_generated").unwrap()..].lines();
        code.filter(|line| !line.trim().starts_with("//") || line.trim().starts_with("///"))
            .flat_map(str::split_whitespace)
            .collect::<String>()
    });
    assert!(by_macro.contains("pubparts_gain_k:i32"));
    assert_eq!(by_macro, by_script);
}

#[test]
fn a_model_may_have_thousands_of_ports() {
    let cells = (0..4000).map(|index| format!(r#""i{index}": {{"input": "hardware"}}, "o{index}": {{"formula": "i{index} + {index}"}}"#));
    let model = format!("{{{}}}", cells.collect::<Vec<_>>().join(",\n"));
    let main = r#"fn main() {
        let tick = |i3999| rig::Model::new().tick(&rig::Inputs { i3999, ..Default::default() }).unwrap();
        assert!(tick(1.0) == tick(1.0).clone() && tick(1.0) != tick(2.0));
        print!("{:?}", tick(0.5));
    }"#;
    let files = [("src/main.rs", &*[BY_MACRO, main].concat()), ("my model/main.hwml.json", &model)];
    let printed = with_model("wide", 2024, "hwml", &files).cargo(&["run"]).unwrap().stdout;
    assert!(
        printed.starts_with("Outputs { o0: 0.0, o1: 1.0, ")
            && printed.ends_with(", o3999: 3999.5 }")
    );
}

#[test]
fn a_strict_no_std_library_in_edition_2021_renames_the_dependency() {
    let library = r#"
        //! A library.
        #![no_std]
        #![no_implicit_prelude]
        #![forbid(unsafe_code)]
        #![deny(warnings, missing_docs, clippy::pedantic)]

        /// By the macro.
        pub mod first { ::models::hwml_include!("my model/main.hwml.json", units = false, crate = ::models); }
        /// By build.rs, whose code the lints see in full.
        pub mod second { ::core::include!(::core::concat!(::core::env!("OUT_DIR"), "/main.rs")); }"#;
    let script = SCRIPT.replace(".compile()", r#".crate_path("::models").compile()"#);
    let workspace =
        with_model("strict", 2021, "models", &[("src/lib.rs", library), ("build.rs", &script)]);
    workspace.cargo(&["doc", "--no-deps"]).unwrap();
    assert!(workspace.cargo(&["test", "--doc"]).unwrap().stdout.contains("running 0 tests"));
    // A minimal toolchain has no clippy.
    if workspace.cargo(&["clippy", "--version"]).is_ok() {
        workspace.cargo(&["clippy", "--no-deps"]).unwrap();
    }
}
