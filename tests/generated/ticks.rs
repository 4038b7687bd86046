//! `tick`, `tick_dt`, faults, warnings and the constants.

use hwml::{Direction, FaultKind, Value};

mod pump {
    hwml::hwml_include!("models/pump.hwml.json", expose = ["head"]);
}
mod simulated {
    hwml::hwml_include!("models/pump.hwml.json", sim = true, expose = ["level"]);
}
mod clock {
    hwml::hwml_include!("tests/generated/models/clock.hwml.json", units = false);
}
mod narrow_clock {
    hwml::hwml_include!(
        "models/clock.hwml.json",
        units = false,
        real = "f32",
        int = "i32",
        allow = ["saturates"]
    );
}
mod overflowing {
    hwml::hwml_include!("models/overflowing.hwml.yaml", units = false);
}

fn at_level(level: f64) -> pump::Inputs {
    pump::Inputs { level, ..Default::default() }
}

#[test]
fn a_tick_gives_outputs_and_keeps_state_until_a_reset() {
    let mut model = const { pump::Model::new() };
    assert_eq!(model.tick(&at_level(49.0)), Ok(pump::Outputs { dosed: 12, flow: 10.0, head: 7.0 }));
    assert_eq!(model.tick(&at_level(81.0)), Ok(pump::Outputs { dosed: 24, flow: 0.0, head: 9.0 }));
    model.reset();
    assert_eq!(model.tick(&at_level(0.0)).unwrap().dosed, 12);
}

#[test]
fn a_fault_names_its_origin_and_leaves_the_state() {
    let mut model = pump::Model::default();
    model.tick(&at_level(4.0)).unwrap();
    let faults = [at_level(-1.0), at_level(f64::NAN), pump::Inputs { strokes: 0, ..at_level(4.0) }]
        .map(|inputs| model.tick(&inputs).unwrap_err());
    assert_eq!(
        faults.map(|fault| (fault.tick(), fault.signal(), fault.kind())),
        [
            (1, "head", FaultKind::NotANumber),
            (2, "level", FaultKind::NotANumber),
            (3, "dosed", FaultKind::DivisionByZero)
        ]
    );
    assert_eq!(faults[2].to_string(), "tick 3: division by zero in `dosed`");
    assert_eq!(model.tick(&at_level(4.0)).unwrap().dosed, 24);
}

#[test]
fn warnings_are_those_of_the_last_tick() {
    let mut model = pump::Model::new();
    let mut after = |inputs: pump::Inputs| {
        let _ = model.tick(&inputs);
        model.warnings().collect::<Vec<_>>()
    };
    assert_eq!(after(pump::Inputs { wanted: -1.0, ..at_level(100.5) }), ["level", "wanted"]);
    assert!(after(at_level(100.0)).is_empty());
    assert_eq!(after(at_level(200.0)), ["level"]);
    assert!(after(at_level(-1.0)).is_empty(), "a faulted tick reports nothing");
}

#[test]
fn time_follows_the_rate_and_then_measured_steps() {
    let (mut model, inputs) = (clock::Model::new(), clock::Inputs::default());
    let fixed: Vec<_> = (0..4)
        .map(|_| model.tick(&inputs).unwrap())
        .map(|out| (out.number, out.now, out.step))
        .collect();
    assert_eq!(fixed, [(0, 0.0, 0.0), (1, 0.1, 0.1), (2, 0.2, 0.1), (3, 0.3, 0.1)]);
    assert_eq!(
        model.tick_dt(&inputs, 0.25),
        Ok(clock::Outputs { number: 4, now: 0.55, step: 0.25 })
    );
    for bad in [-0.1, f64::NAN, f64::INFINITY] {
        let fault = model.clone().tick_dt(&inputs, bad).unwrap_err();
        assert_eq!((fault.signal(), fault.kind(), fault.tick()), ("dt", FaultKind::BadStep, 5));
    }
    assert_eq!(model.tick(&inputs).unwrap().now, 0.55 + 0.1);
}

#[test]
fn time_does_not_drift_in_single_precision() {
    let (mut fixed, mut measured, inputs) =
        (narrow_clock::Model::new(), narrow_clock::Model::new(), Default::default());
    let last = (0..=1_000_000)
        .map(|_| (fixed.tick(&inputs), measured.tick_dt(&inputs, 0.125)))
        .last()
        .unwrap();
    assert_eq!((last.0.unwrap().now, last.1.unwrap().now), (100_000.0_f32, 125_000.0_f32));
}

#[test]
fn simulation_closes_the_loop_a_tick_late() {
    // Both modes have the same inputs, and the bound one is ignored.
    let inputs =
        simulated::Inputs { level: f64::NAN, strokes: 1, wanted: 64.0, sim_tank_leak: 1.0 };
    let _ = pump::Inputs { level: 0.0, strokes: 1, wanted: 64.0, sim_tank_leak: 1.0 };
    let mut model = simulated::Model::new();
    assert_eq!([(); 3].map(|()| model.tick(&inputs).unwrap().level), [16.0, 25.0, 34.0]);
}

#[test]
fn a_model_holds_only_what_it_reads() {
    // The tick count, one state and the warning bits; then the plant's state; then only a clock.
    assert_eq!(
        [size_of::<pump::Model>(), size_of::<simulated::Model>(), size_of::<clock::Model>()],
        [24, 32, 16]
    );
}

#[test]
fn constants_describe_the_model() {
    assert_eq!(pump::TICK_RATE_HZ, 50.0);
    let meta: Vec<_> = pump::META.iter().collect();
    let hall = ("site.hall", Value::Text("B"));
    assert_eq!(
        meta[..4],
        [
            ("name", Value::Text("Dosing pump")),
            ("version", Value::Int(3)),
            hall,
            ("site.bays[0]", Value::Int(4))
        ]
    );

    let paths: Vec<_> = pump::PORTS.iter().map(|port| port.path).collect();
    assert_eq!(paths, ["level", "strokes", "wanted", "sim_tank.leak", "dosed", "flow", "head"]);
    let (level, wanted, flow) = (pump::PORTS[0], pump::PORTS[2], pump::PORTS[5]);
    assert_eq!(
        (level.direction, level.type_name, level.source, level.range),
        (Direction::Input, "float", Some("hardware"), Some((0.0, 100.0)))
    );
    assert_eq!(
        (level.hw.get("bits"), level.hw.get("span[1]"), level.hw.get("span")),
        (Some(Value::Int(12)), Some(Value::Float(4.5)), None)
    );
    let read = |key: &str| {
        level.hw.get(key).map(|value| (value.as_int(), value.as_float(), value.as_bool()))
    };
    assert_eq!(
        [read("bits"), read("span[0]"), read("inverted")],
        [
            Some((Some(12), Some(12.0), None)),
            Some((None, Some(0.5), None)),
            Some((None, None, Some(false)))
        ]
    );
    assert_eq!(wanted.range, Some((0.0, f64::INFINITY)));
    assert_eq!(
        (flow.direction, flow.target, flow.hw.get("channel").and_then(Value::as_str)),
        (Direction::Output, Some("hardware"), Some("pwm1"))
    );
}

#[test]
fn a_nan_of_two_infinite_states_faults_although_the_inputs_are_finite() {
    let mut model = overflowing::Model::new();
    assert_eq!(model.tick(&overflowing::Inputs { x: 1e200, trim: 0.0 }).unwrap().gap, 0.0);
    let fault = model.tick(&overflowing::Inputs::default()).unwrap_err();
    assert_eq!((fault.kind(), fault.signal()), (FaultKind::NotANumber, "gap"));
}
