//! What `hwml export` writes and refuses. `.ci/export` runs the results, with C compilers and FMPy.

use std::fs;
use std::io::Read;

use crate::project::{Ended, KILN, Project};

/// The workspace has fetched all that an export depends on.
fn export(project: &Project, arguments: &str) -> Ended {
    Ended::of(project.command(&format!("export {arguments}")).env("CARGO_NET_OFFLINE", "true"))
}

#[test]
fn a_header_has_the_models_facts_and_an_edit_to_it_is_kept() {
    let project = Project::new(KILN).with("out/notes.txt", "mine");
    export(&project, "c . --name my-kiln --real f32 -o out").ok();
    let header = project.read("out/my_kiln.h");
    let field = "/** `probe`, in degC, range 0.0 to 1200.0, no default. */\n    float probe;";
    assert!(header.contains(field), "{header}");
    assert!(header.contains("MY_KILN_CHECK(offsetof(my_kiln_outputs, is_hot) == 8 "), "{header}");

    let project = project.with("out/my_kiln.h", "edited");
    export(&project, "c . --name my-kiln -o out").fails(2, "edited since: `my_kiln.h`");
    assert!(project.read("out/src/bindings.rs").contains("probe: f32"));
    assert_eq!(project.read("out/my_kiln.h") + &project.read("out/notes.txt"), "editedmine");
}

#[test]
fn an_fmu_has_a_description_and_a_library() {
    let project = Project::new(KILN);
    export(&project, "fmu . -o kiln.fmu").ok();
    let mut fmu = zip::ZipArchive::new(fs::File::open(project.path("kiln.fmu")).unwrap()).unwrap();
    let mut text = String::new();
    fmu.by_name("modelDescription.xml").unwrap().read_to_string(&mut text).unwrap();
    let description = roxmltree::Document::parse(&text).unwrap();
    let goal = description.descendants().find(|node| node.attribute("name") == Some("goal"));
    let facts = ["causality", "unit", "start"].map(|name| goal.unwrap().attribute(name));
    assert_eq!(facts, ["input", "degC", "100.0"].map(Some));
    assert!(fmu.by_index(1).unwrap().size() > 0);
}

#[test]
fn a_missing_cargo_is_named_and_nothing_is_written() {
    let project = Project::new(KILN);
    for arguments in ["export c . -o out", "export fmu . -o kiln.fmu"] {
        let mut command = project.command(arguments);
        Ended::of(command.env_remove("CARGO").env("PATH", project.path("nowhere")))
            .fails(2, "`hwml export` needs cargo, and `cargo` was not found");
    }
    assert_eq!(project.names(), ["main.hwml.json"]);
}

#[test]
fn wrong_arguments_are_refused() {
    let project = Project::new(KILN).with("theirs.fmu", "from another tool");
    export(&project, "fmu . -o theirs.fmu").fails(2, "hwml did not write it");
    assert_eq!(project.read("theirs.fmu"), "from another tool");
    export(&project, "fmu . -o main.hwml.json").fails(2, "ends in `.fmu`");
    export(&project, "c . -o out --name 3d").fails(2, "`3d` cannot be a name in C");
    export(&project, "c . -o out --name ../x").fails(2, "cannot be a name in C");
    export(&project, "c . -o out --requests baud").fails(2, "cannot take requests");
    export(&project, "c . -o out --expose gaol").fails(1, "did you mean `goal`?");
    let project = Project::new(r#"{ "name": { "input": "user", "value": "a\u0000b" } }"#);
    export(&project, "c . -o out").fails(1, "holds a zero byte");
}

#[test]
fn names_that_only_c_confuses_are_located() {
    let project = Project::new(
        r#"{
  "_types": { "Door": { "enum": ["lockOpen"] }, "DoorLock": { "enum": ["open"] }, "Tick": { "enum": ["a"] } },
  "door": { "input": "user", "type": "Door" }, "lock": { "input": "user", "type": "DoorLock" },
  "phase": { "input": "user", "type": "Tick" },
  "int": { "input": "user" }, "int_": { "input": "user" }
}"#,
    );
    let ended = export(&project, "c . -o out --allow unused").fails(1, "main.hwml.json:2:");
    for message in [
        "`lockOpen` and `open` would both be `MAIN_DOOR_LOCK_OPEN` in C",
        "`Tick` would clash with the C header's own `main_tick`",
        "`int` and `int_` would both be `int_` in C",
    ] {
        assert!(ended.err.contains(message), "{}", ended.err);
    }
}
