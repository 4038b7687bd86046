//! The option `derive`, with serde and defmt.

use hwml::uom::si::{f64::Length, force::pound_force, length::millimeter};
use serde::{Serialize, de::DeserializeOwned};
use serde_json::{Value, json};

macro_rules! models {
    ($($name:ident: $path:literal $(, $option:ident = $value:tt)*;)*) => {$(
        #[allow(deprecated)]
        mod $name {
            hwml::hwml_include!(
                $path,
                $($option = $value,)*
                derive = [serde::Serialize, serde::Deserialize, defmt::Format]
            );
        }
    )*};
}

models! {
    rig: "rig.hwml.yaml";
    plain: "rig.hwml.yaml", units = false;
    fixed: "rig.hwml.yaml", real = "I16F16", int = "i32";
    timed: "../../examples/firmware/measure/timed.hwml.yaml";
    battery: "../../examples/battery", sim = true, real = "f32";
    clocks: "../../examples/clocks", requests = ["usart1.baud"];
    press: "../../examples/press", sim = true;
    other_press: "../../examples/press", sim = true, real = "f32";
}

/// `value` after a trip through JSON and one through a binary format that has no names.
fn reloaded<T: Serialize + DeserializeOwned>(value: &T) -> T {
    let value: T = serde_json::from_str(&serde_json::to_string(value).unwrap()).unwrap();
    postcard::from_bytes(postcard::to_slice(&value, &mut vec![0; 1 << 20]).unwrap()).unwrap()
}

fn logged(value: &impl defmt::Format) -> Vec<u8> {
    defmt::export::fmt(value);
    defmt::export::fetch_bytes()
}

fn holds(bytes: &[u8], part: &[u8]) -> bool {
    bytes.windows(part.len()).any(|window| window == part)
}

/// Saves the model after 70 ticks, and checks that the copy then does what the model does.
macro_rules! assert_goes_on_alike {
    ($name:ident, $inputs:expr) => {{
        let mut model = $name::Model::new();
        (0..70).for_each(|tick| _ = model.tick(&$inputs(tick)));
        let mut copy = reloaded(&model);
        for tick in 70..140 {
            assert_eq!(copy.tick(&$inputs(tick)), model.tick(&$inputs(tick)));
        }
        assert_eq!(logged(&copy).len(), logged(&model).len());
        assert_eq!(format!("{copy:?}"), format!("{model:?}"));
    }};
}

fn timed_inputs(tick: i64) -> timed::Inputs {
    timed::Inputs { x: (tick % 7 - 2) as f64 * 0.7, counter: tick, gear: timed::Gear::Forward }
}

#[test]
fn a_saved_model_goes_on_where_it_was() {
    let grid = |tick| [[Length::new::<millimeter>(f64::from(tick) / 3.0); 33]; 2];
    assert_goes_on_alike!(rig, |tick| rig::Inputs { grid: grid(tick), ..Default::default() });
    let force = |tick: i32| hwml::fixed::types::I16F16::from_num(tick);
    assert_goes_on_alike!(fixed, |tick| fixed::Inputs { force: force(tick), ..Default::default() });
    assert_goes_on_alike!(timed, timed_inputs);
    assert_goes_on_alike!(battery, |_| battery::Inputs::default());
}

#[test]
fn buffers_and_requests_are_saved() {
    let mut model = timed::Model::new();
    assert!(model.queue().push(7).is_ok() && model.queue().push(256).is_err());
    let mut copy = reloaded(&model);
    let fault = copy.tick(&timed_inputs(1)).unwrap_err();
    assert_eq!(json!(fault), json!({ "signal": "queue", "tick": 0, "kind": "TooWide" }));
    assert!(holds(&logged(&fault), b"queue") && copy.queue().len() == 1);

    let mut model = clocks::Model::new();
    let slower = hwml::Constraint::AtMost(20_000.0);
    let (ticket, _) = model.request(clocks::Linkage::Usart1Baud, slower).unwrap();
    let mut copy = reloaded(&model);
    assert!(copy.linkages() == model.linkages() && copy.linkages() != clocks::Linkages::DEFAULT);
    copy.withdraw(reloaded(&ticket)).unwrap();
    assert_eq!(copy.linkages(), clocks::Linkages::DEFAULT);
}

#[test]
fn ports_are_in_their_declared_units_with_and_without_uom() {
    let mut saved = json!(rig::Inputs::default());
    assert_eq!(saved, json!(plain::Inputs::default()));
    let read = ["/force", "/oven", "/tuning/inner/kp", "/tuning/type"].map(|at| saved.pointer(at));
    assert_eq!(json!(read), json!([800.0, 451.0, 0.12, "allWell"]));

    (saved["force"], saved["grid"][1][32]) = (json!(150), json!(0.7));
    let inputs: rig::Inputs = serde_json::from_value(saved).unwrap();
    assert_eq!(inputs.force, hwml::uom::si::f64::Force::new::<pound_force>(150.0));
    assert_eq!(inputs.grid[1][32], Length::new::<millimeter>(0.7));
    assert_eq!(reloaded(&inputs), inputs);
    let outputs = rig::Model::new().tick(&inputs).unwrap();
    assert!((json!(outputs)["sums"][1][32].as_f64().unwrap() - 0.7).abs() < 1e-15);

    let log = logged(&inputs);
    assert!(holds(&log, &150_f64.to_le_bytes()) && holds(&log, b"stock"));
    assert!(holds(&logged(&fixed::Inputs::default()), &451_f64.to_le_bytes()));
    assert_eq!(json!(fixed::Inputs::default())["oven"], json!({ "bits": 451 << 16 }));
}

#[test]
fn what_does_not_fit_is_refused() {
    let error = serde_json::from_value::<other_press::Model>(json!(press::Model::new()));
    assert!(error.unwrap_err().to_string().contains("saved by another model"));
    for (place, value, words) in [
        ("/tuning/name", json!("x".repeat(33)), "at most 32 bytes"),
        ("/tuning/type", json!("AllWell"), "unknown variant"),
        ("/grid/0", json!([1, 2]), "length 2"),
    ] {
        let mut saved = json!(rig::Inputs::default());
        *saved.pointer_mut(place).unwrap() = value;
        let error = serde_json::from_value::<rig::Inputs>(saved).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
}

/// Each state that `saved` becomes when one of its whole numbers is replaced by an extreme one.
fn damaged<T: DeserializeOwned>(saved: &Value) -> Vec<T> {
    let (mut pending, mut states) = (vec![String::new()], Vec::new());
    while let Some(place) = pending.pop() {
        match saved.pointer(&place).unwrap() {
            Value::Object(map) => pending.extend(map.keys().map(|key| format!("{place}/{key}"))),
            Value::Array(items) => {
                pending.extend((0..items.len()).map(|at| format!("{place}/{at}")))
            }
            number if number.is_i64() => {
                for extreme in [i64::MIN, -1, 1000, u32::MAX.into(), i64::MAX] {
                    let mut state = saved.clone();
                    *state.pointer_mut(&place).unwrap() = json!(extreme);
                    states.extend(serde_json::from_value(state).ok());
                }
            }
            _ => {}
        }
    }
    states
}

#[test]
fn a_damaged_state_does_not_panic() {
    let mut model = timed::Model::new();
    model.queue().push(7).unwrap();
    model.tick(&timed_inputs(3)).unwrap();
    model.queue().push(-1).unwrap_err();
    let models = damaged::<timed::Model>(&json!(model));
    assert!(models.len() > 100);
    for mut model in models {
        (1..20).for_each(|tick| _ = (model.queue().push(1), model.tick(&timed_inputs(tick))));
    }

    let mut model = clocks::Model::new();
    let near = hwml::Constraint::Near(9600.0);
    model.request(clocks::Linkage::Usart1Baud, near).unwrap();
    model.set_request_budget(1000);
    let models = damaged::<clocks::Model>(&json!(model));
    assert!(models.len() > 10);
    for mut model in models {
        _ = (model.request(clocks::Linkage::Usart1Baud, near), model.tick(&Default::default()));
    }
}

mod manual {
    include!("manual.rs");

    #[test]
    fn the_manuals_example_runs() {
        let example = include_str!("manual.rs").replace("../../", "");
        assert!(include_str!("../../docs/derive.md").contains(&example));
        main().unwrap();
    }
}
