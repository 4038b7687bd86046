//! Structs, arrays and strings as real Rust types.

use hwml::{FaultKind, Text};

mod model {
    hwml::hwml_include!("models/compound.hwml.yaml");
}
use model::{Axes, Inputs, Model, Tuning};

fn text(text: &str) -> Text {
    text.parse().unwrap()
}

#[test]
fn defaults_come_from_the_value_and_then_from_the_type() {
    let up: Axes = [0.0, 0.0, 1.0];
    assert_eq!(
        Tuning::default(),
        Tuning { gain_up: 2.0, weights: up, name: text("soft"), r#type: 0 }
    );
    assert_eq!(
        Inputs::default(),
        Inputs { tuning: Tuning { r#type: 7, ..Tuning::default() }, tilt: up, axis: 0 }
    );
}

#[test]
fn compound_values_pass_whole_through_conditions_and_state() {
    let mut model = Model::new();
    let mut inputs = Inputs { tilt: [1.0, 2.0, 1.5], axis: 2, ..Inputs::default() };
    let first = model.tick(&inputs).unwrap();
    assert_eq!((first.active, first.push, first.curve), (inputs.tuning, 3.0, 0.3));
    assert_eq!(first.history, [[1.0, 2.0, 1.5], Tuning::default().weights]);

    (inputs.tuning.name, inputs.tilt) = (text("auto"), [4.0, 5.0, 2.0]);
    let second = model.tick(&inputs).unwrap();
    assert_eq!((second.active.name.as_str(), second.active.r#type, second.push), ("firm", 0, 16.0));
    assert_eq!(second.history, [[4.0, 5.0, 2.0], [1.0, 2.0, 1.5]]);
}

#[test]
fn an_index_outside_its_array_faults() {
    for axis in [-1, 3, i64::MAX, i64::MIN] {
        let fault = Model::new().tick(&Inputs { axis, ..Inputs::default() }).unwrap_err();
        assert_eq!((fault.signal(), fault.kind()), ("push", FaultKind::IndexOutOfRange));
    }
}

#[test]
fn a_text_holds_32_bytes() {
    assert_eq!(text(&"é".repeat(16)).as_str().len(), 32);
    assert!(Text::new(&"x".repeat(33)).is_err());
}
