//! Generated code beside awkward names, on both sides.

#[forbid(unsafe_code)]
#[deny(warnings, missing_docs, clippy::pedantic)]
#[no_implicit_prelude]
pub mod awkward {
    // The user's own names are no concern of the generated code.
    #[allow(unused_imports)]
    use ::hwml::uom::si::time::second;
    #[allow(dead_code, non_camel_case_types)]
    struct f64;
    #[allow(dead_code)]
    struct Ok;
    #[allow(dead_code)]
    mod core {}

    ::hwml::hwml_include!("models/awkward.hwml.json");
}

mod renamed {
    pub use hwml as library;
    pub type Result<T> = std::result::Result<T, hwml::Fault>;

    library::hwml_include!("models/pump.hwml.json", crate = crate::hygiene::renamed::library);

    pub fn flow() -> Result<f64> {
        Ok(Model::new().tick(&Inputs::default())?.flow)
    }
}

#[test]
fn awkward_names_become_fields() {
    let inputs = awkward::Inputs {
        r#type: 6.0,
        self_: 1.0,
        r#gen: 2.0,
        new: 3.0,
        inputs: 6.0,
        ..Default::default()
    };
    let out = awkward::Model::new().tick(&inputs).unwrap();
    assert_eq!((out.now, out.second, out.outputs, out.witnesses), (18.0, 36.0, 36.0, 6.0));
    assert_eq!(
        (out.http_port2_open, out.température, out.u1f431, out.__, out.negated),
        (true, 17.0, 16.0, 5, -18.0)
    );
    assert_eq!(out.verdict, awkward::Result { ok: 1.0, self_: 2.0 });
    assert_eq!(
        awkward::META.get("name"),
        Some(hwml::Value::Text("\"quoted\" */ \\ $real \u{202e}"))
    );
}

#[test]
fn the_crate_may_have_another_name() {
    assert_eq!(renamed::flow(), Ok(10.0));
}

#[test]
fn the_macro_works_inside_a_function() {
    hwml::hwml_include!("models/clock.hwml.json");
    assert_eq!(Model::new().tick(&Inputs {}).unwrap().number, 0);
}
