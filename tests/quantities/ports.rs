//! Which type each kind of port has, and what it carries.

use hwml::uom::si::f64::{
    ElectricCurrent, Force, Length, MassRate, TemperatureInterval, Time, Torque, Velocity,
};
use hwml::uom::si::{force, length, temperature_interval, time, velocity};

mod typed {
    hwml::hwml_include!("models/ports.hwml.yaml");
}

mod plain {
    hwml::hwml_include!("models/ports.hwml.yaml", units = false);
}

fn assert_near(found: f64, expected: f64) {
    assert!((found / expected - 1.0).abs() < 1e-14, "{found} is not {expected}");
}

#[test]
fn a_force_goes_in_and_a_velocity_comes_out() {
    let inputs =
        typed::Inputs { push: Force::new::<force::pound_force>(800.0), ..Default::default() };
    let mut model = typed::Model::new();
    let speed: Velocity = model.tick(&inputs).unwrap().speed;
    assert_eq!(model.warnings().count(), 0);

    let inputs = plain::Inputs { push: 800.0, ..Default::default() };
    let number: f64 = plain::Model::new().tick(&inputs).unwrap().speed;
    assert_near(number, 800.0 * 4.448_221_615_260_5 / 4.0);
    assert_near(speed.get::<velocity::millimeter_per_second>(), number);
}

#[test]
fn defaults_and_the_ends_of_a_range_arrive_exactly() {
    let mut model = typed::Model::new();
    assert!(model.tick(&Default::default()).unwrap().exact);
    for (gap, warnings) in [(0.3, 0), (12.7, 0), (0.299_999_999, 1), (12.700_000_001, 1)] {
        let gap = Length::new::<length::millimeter>(gap);
        model.tick(&typed::Inputs { gap, ..Default::default() }).unwrap();
        assert_eq!(model.warnings().count(), warnings, "{gap:?}");
    }
}

#[test]
fn a_difference_of_temperatures_is_an_interval() {
    let rise: TemperatureInterval = typed::Model::new().tick(&Default::default()).unwrap().rise;
    assert_near(rise.get::<temperature_interval::kelvin>(), 10.0);
}

#[test]
fn compounds_are_quantities_and_counts_are_numbers() {
    let inputs = typed::Inputs {
        damping: MassRate::default(),
        winding: Torque::default() / ElectricCurrent::default(),
        pose: typed::Pose { x: Length::default(), gain: 1.0_f64 },
        corners: [Length::new::<length::foot>(1.0); 2],
        push: Force::new::<force::newton>(1.0),
        noise: 1.0_f64,
        edges: 1.0_f64,
        bolts: 1.0_f64,
        steps: 1_i64,
        ..Default::default()
    };
    assert_near(typed::Model::new().tick(&inputs).unwrap().far.get::<length::inch>(), 12.0);
}

#[test]
fn a_measured_step_is_a_time() {
    let (mut model, step) = (typed::Model::new(), Time::new::<time::millisecond>(2.5));
    model.tick_dt(&Default::default(), step).unwrap();
    assert_near(
        model.tick_dt(&Default::default(), step).unwrap().elapsed.get::<time::millisecond>(),
        2.5,
    );
}

#[test]
fn a_quantity_that_is_nan_faults() {
    let push = Force::new::<force::newton>(f64::from_bits(u64::MAX));
    let fault =
        typed::Model::new().tick(&typed::Inputs { push, ..Default::default() }).unwrap_err();
    assert_eq!((fault.signal(), fault.kind()), ("push", hwml::FaultKind::NotANumber));
}
