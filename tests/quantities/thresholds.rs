//! A `uom` port decides as the plain number in its unit does.

use hwml::uom::si::f64::{Angle, Length, ThermodynamicTemperature};
use hwml::uom::si::{angle, length, thermodynamic_temperature};

mod typed {
    hwml::hwml_include!("models/thresholds.hwml.yaml");
}

mod plain {
    hwml::hwml_include!("models/thresholds.hwml.yaml", units = false);
}

#[test]
fn written_numbers_decide_alike_with_and_without_units() {
    let (mut typed, mut plain) = (typed::Model::new(), plain::Model::new());
    let tenths = (-2000..2000).map(|tenths| f64::from(tenths) / 10.0);
    for x in tenths.chain([100.0 / 3.0, -100.0 / 3.0]) {
        let inputs = typed::Inputs {
            gap: Length::new::<length::millimeter>(x),
            stroke: Length::new::<length::inch>(x),
            tilt: Angle::new::<angle::degree>(x),
            oil: ThermodynamicTemperature::new::<thermodynamic_temperature::degree_fahrenheit>(x),
        };
        let found = typed.tick(&inputs).unwrap();
        let wanted = plain.tick(&plain::Inputs { gap: x, stroke: x, tilt: x, oil: x }).unwrap();
        assert_eq!(format!("{found:?}"), format!("{wanted:?}"), "at {x}");
    }
}
