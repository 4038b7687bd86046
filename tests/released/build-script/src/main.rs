//! A thermostat whose model is compiled by build.rs.

use hwml::uom::si::f64::ThermodynamicTemperature;
use hwml::uom::si::thermodynamic_temperature::degree_celsius;

mod thermostat {
    include!(concat!(env!("OUT_DIR"), "/main.rs"));
}

fn main() -> Result<(), hwml::Fault> {
    let mut model = thermostat::Model::new();
    for celsius in [21.0, 19.8, 19.4, 20.2, 20.6] {
        let inputs = thermostat::Inputs {
            room: ThermodynamicTemperature::new::<degree_celsius>(celsius),
            ..Default::default()
        };
        let heater = if model.tick(&inputs)?.heater { "on" } else { "off" };
        println!("{celsius:.1} °C: heater {heater}");
    }
    Ok(())
}
