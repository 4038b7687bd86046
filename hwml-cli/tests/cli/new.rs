//! `hwml new`. `tests/projects` at the root builds and runs the crate that it makes.

use crate::project::{Project, repository};

#[test]
fn a_new_crate_passes_its_test_and_depends_on_this_checkout() {
    let project = Project::empty();
    project.hwml("new belt").ok();
    assert_eq!(project.hwml("check belt --strict").fails(0, "").err, "");
    assert!(project.hwml("test belt").ok().contains("test jam ... ok"));
    let checkout = serde_json::json!(repository().canonicalize().unwrap());
    let manifest = project.read("belt/Cargo.toml");
    assert!(manifest.contains("name = \"belt\""), "{manifest}");
    assert!(manifest.contains(&format!("\nhwml = {{ path = {checkout} }}\n")), "{manifest}");
}

#[test]
fn a_flag_names_another_source() {
    let project = Project::empty().with("fork/Cargo.toml", "[package]\nname = \"hwml\"\n");
    let fork = serde_json::json!(project.path("fork").canonicalize().unwrap());
    for (name, source, dependency) in [
        ("a", "0.3", r#""0.3""#.to_owned()),
        ("b", "file:///hwml\"#v2", r#"{ git = "file:///hwml\"", rev = "v2" }"#.to_owned()),
        ("c", "fork", format!("{{ path = {fork} }}")),
    ] {
        project.hwml(&format!("new {name} --hwml {source}")).ok();
        let manifest = project.read(&format!("{name}/Cargo.toml"));
        assert!(manifest.contains(&format!("\nhwml = {dependency}\n")), "{manifest}");
    }
    project.hwml("new d --hwml a").fails(2, "`a` is no checkout of hwml");
    assert!(!project.path("d").exists());
}

#[test]
fn nothing_is_overwritten_and_a_bad_name_makes_nothing() {
    let project = Project::empty().with("mine/Cargo.toml", "kept").with("cloned/.git/HEAD", "");
    project.hwml("new mine").fails(2, "is not empty");
    project.hwml("new mine/Cargo.toml").fails(2, "cannot make");
    for name in ["3d", "hwml", "a\"b", "build"] {
        project.hwml(&format!("new {name}")).fails(2, "a crate cannot be called");
    }
    assert_eq!(project.names(), ["cloned", "mine"]);
    assert_eq!(project.read("mine/Cargo.toml"), "kept");
    project.hwml("new cloned").ok();
}

#[test]
fn a_crate_inside_a_workspace_stands_alone() {
    let project = Project::empty().with("all/Cargo.toml", "[workspace]\n");
    project.hwml("new all/crates/belt.v2").ok();
    let manifest = project.read("all/crates/belt.v2/Cargo.toml");
    assert!(manifest.contains("name = \"belt-v2\"") && manifest.ends_with("\n[workspace]\n"));
}
