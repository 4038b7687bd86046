//! FMF libraries, listed and built in.

use hwml_compiler::Options;
use hwml_compiler::design::Icon;

use crate::project::{Outcome, model, project};

#[rustfmt::skip]
pub const FILES: [(&str, &str); 5] = [
    ("main.hwml.json", r#"{"_config": {"libraries": ["libs/one"]},
"_modules": {"e": {"use": "kit.Gain", "bind": {"u": "3"}}}}"#),
    ("libs/one/libraryDescription.xml", r#"<LibraryDescription fmfVersion="0.1" name="kit" version="1">
<elements><Element id="Gain" path="gain/element.xml"/></elements></LibraryDescription>"#),
    ("libs/one/gain/element.xml", r#"<ElementDescription xmlns="urn:fmf" id="Gain" name="Gain"><Notes>any</Notes>
<Ports><Port kind="in" name="u"/><Port kind="out" name="y" type="real"/></Ports>
<Parameters><Parameter name="k" default="2"/></Parameters>
<Behavior><FMFL file="gain.fmfl"/><FMFL file="../twice.fmfl" profile="twice"/></Behavior>
<Graphics icon16="absent.svg"/></ElementDescription>"#),
    ("libs/one/gain/gain.fmfl", "equations:\n    y = k * u"),
    ("libs/one/twice.fmfl", "equations:\n    y = 2 * k * u"),
];

/// The project with each `(old, new)` replaced in all its files.
fn edited(edits: &[(&str, &str)]) -> Outcome {
    let edit =
        |text: &str| edits.iter().fold(text.to_owned(), |text, (old, new)| text.replace(old, new));
    project(&FILES.map(|(name, text)| (name, edit(text))), Options::default())
}

#[test]
fn parameters_and_profiles_belong_to_the_instance() {
    assert_eq!(edited(&[]).value("e.y"), 6.0);
    assert_eq!(edited(&[(r#""bind""#, r#""config": {"k": 0.5}, "bind""#)]).value("e.y"), 1.5);
    assert_eq!(
        edited(&[(r#""bind""#, r#""config": {"k": "1 + 1 / 2"}, "profile": "twice", "bind""#)])
            .value("e.y"),
        9.0
    );
    assert_eq!(edited(&[("<ElementD", "\n <?xml version=\"1.0\"?>\n<ElementD")]).value("e.y"), 6.0);
}

#[test]
fn every_file_that_was_read_is_watched() {
    assert_eq!(edited(&[]).0.sources.paths().count(), 4);
}

#[test]
fn a_listed_std_replaces_the_built_in_one() {
    let rename = (r#"name="kit""#, r#"name="std""#);
    assert_eq!(edited(&[rename, ("kit.Gain", "Gain")]).value("e.y"), 6.0);
    assert_eq!(edited(&[rename, ("kit.Gain", "std.Add")]).codes(), ["unknown-module"]);
}

#[test]
fn each_fault_is_one_error_at_its_place() {
    let deep = "<a>".repeat(100_000);
    for (old, new, expected) in [
        ("libs/one", "libs/two", "unknown-module main.hwml.json:1:29"),
        ("libs/one", "../one", "unknown-module main.hwml.json:1:29"),
        ("kit.Gain", "one.Gain", "unknown-module main.hwml.json:2:28"),
        ("kit.Gain", "kit.Gian", "unknown-module main.hwml.json:2:28"),
        (r#""bind""#, r#""profile": "fast", "bind""#, "unknown-module main.hwml.json:2:51"),
        (r#" default="2""#, "", "bad-param main.hwml.json:2:28"),
        (r#" name="kit""#, "", "schema libs/one/libraryDescription.xml:1:1"),
        ("gain/element", "gain/absent", "unknown-module libs/one/libraryDescription.xml:2:36"),
        ("</Ports>", "</Port>", "syntax libs/one/gain/element.xml:2:73"),
        ("any", &deep, "syntax libs/one/gain/element.xml:1:300066"),
        (r#"kind="in""#, r#"kind="inout""#, "schema libs/one/gain/element.xml:2:20"),
        (r#"type="real""#, r#"type="text""#, "schema libs/one/gain/element.xml:2:66"),
        (r#"name="k""#, r#"name="u""#, "schema libs/one/gain/element.xml:3:30"),
        (r#"default="2""#, r#"default="2,5""#, "schema libs/one/gain/element.xml:3:42"),
        (r#" profile="twice""#, "", "schema libs/one/gain/element.xml:4:35"),
        ("gain.fmfl", "/gain.fmfl", "unknown-module libs/one/gain/element.xml:4:23"),
        ("y = k", "z = k", "unknown-reference libs/one/gain/element.xml:2:57"),
    ] {
        assert_eq!(edited(&[(old, new)]).places(), [expected], "{new:.40}");
    }
}

#[test]
fn each_standard_element_computes_and_has_its_icon() {
    let elements = [
        ("Add", -4.0),
        ("Sub", -8.0),
        ("Mul", -12.0),
        ("Div", -3.0),
        ("Neg", 6.0),
        ("Abs", 6.0),
        ("Min", -6.0),
        ("Max", 2.0),
    ];
    for (name, value) in elements {
        let second = if ["Neg", "Abs"].contains(&name) { "" } else { r#", "in1": "2""# };
        let outcome = model(&format!(
            r#"{{"_modules": {{"e": {{"use": "{name}", "bind": {{"in0": "-6"{second}}}}}}}}}"#
        ));
        assert_eq!(outcome.value("e.out"), value, "{name}");
        let scopes = outcome.0.program.unwrap().scopes;
        let icon = scopes.iter().find_map(|scope| scope.element.as_ref()?.icon.clone());
        assert!(
            matches!(icon, Some(Icon::Embedded(svg)) if svg.contains("fill=\"#2468dc\" stroke=\"#16161c\""))
        );
    }
}

#[test]
fn units_pass_through_standard_elements() {
    let with = |name: &str| {
        model(&format!(
            r#"{{"a": {{"value": 1, "units": "mm"}}, "b": {{"value": 1, "units": "s"}}, "v": {{"formula": "e.out", "units": "mm/s"}},
                "_modules": {{"e": {{"use": "std.{name}", "bind": {{"in0": "a", "in1": "b"}}}}}}}}"#
        ))
    };
    assert_eq!(with("Div").codes(), [""; 0]);
    assert_eq!(with("Mul").codes(), ["unit-mismatch"]);
    assert_eq!(with("Add").places(), ["unit-mismatch main.hwml.json:2:83"]);
}
