//! Every everyday unit goes in and comes out as its quantity, and whole numbers arrive exactly.

macro_rules! check_profile {
    ($real:ident, $name:literal: $($quantity:ident, $module:ident, $unit:ident, $out:ident, $raw:ident;)*) => {
        mod $real {
            use hwml::uom::si;

            hwml::hwml_include!("models/table.hwml.yaml", real = $name);

            #[test]
            fn whole_numbers_arrive_exactly_and_leave_as_they_came() {
                let mut model = Model::new();
                for whole in (-200..3000).chain([65_535, 1_000_000]) {
                    let number = whole as $real;
                    let inputs = Inputs { $($unit: si::$real::$quantity::new::<si::$module::$unit>(number),)* };
                    let outputs = model.tick(&inputs).unwrap();
                    $(
                        assert_eq!(outputs.$raw, number, stringify!($unit));
                        assert_eq!(outputs.$out, inputs.$unit, stringify!($unit));
                    )*
                }
            }
        }
    };
}

macro_rules! check {
    ($($rows:tt)*) => {
        check_profile!(f64, "f64": $($rows)*);
        check_profile!(f32, "f32": $($rows)*);
    };
}

check! {
    Length, length, millimeter, millimeter_out, millimeter_raw;
    Length, length, meter, meter_out, meter_raw;
    Length, length, inch, inch_out, inch_raw;
    Length, length, foot, foot_out, foot_raw;
    Velocity, velocity, millimeter_per_second, millimeter_per_second_out, millimeter_per_second_raw;
    Velocity, velocity, meter_per_second, meter_per_second_out, meter_per_second_raw;
    Velocity, velocity, kilometer_per_hour, kilometer_per_hour_out, kilometer_per_hour_raw;
    Acceleration, acceleration, millimeter_per_second_squared, millimeter_per_second_squared_out, millimeter_per_second_squared_raw;
    Acceleration, acceleration, meter_per_second_squared, meter_per_second_squared_out, meter_per_second_squared_raw;
    Force, force, newton, newton_out, newton_raw;
    Force, force, pound_force, pound_force_out, pound_force_raw;
    Mass, mass, kilogram, kilogram_out, kilogram_raw;
    Mass, mass, pound, pound_out, pound_raw;
    Torque, torque, newton_meter, newton_meter_out, newton_meter_raw;
    Torque, torque, pound_force_foot, pound_force_foot_out, pound_force_foot_raw;
    Energy, energy, joule, joule_out, joule_raw;
    Energy, energy, kilowatt_hour, kilowatt_hour_out, kilowatt_hour_raw;
    Angle, angle, degree, degree_out, degree_raw;
    Angle, angle, radian, radian_out, radian_raw;
    Angle, angle, revolution, revolution_out, revolution_raw;
    AngularVelocity, angular_velocity, degree_per_second, degree_per_second_out, degree_per_second_raw;
    AngularVelocity, angular_velocity, radian_per_second, radian_per_second_out, radian_per_second_raw;
    AngularVelocity, angular_velocity, revolution_per_minute, revolution_per_minute_out, revolution_per_minute_raw;
    Time, time, millisecond, millisecond_out, millisecond_raw;
    Time, time, second, second_out, second_raw;
    Frequency, frequency, hertz, hertz_out, hertz_raw;
    Ratio, ratio, percent, percent_out, percent_raw;
    ElectricPotential, electric_potential, volt, volt_out, volt_raw;
    ElectricPotential, electric_potential, millivolt, millivolt_out, millivolt_raw;
    ElectricCurrent, electric_current, ampere, ampere_out, ampere_raw;
    ElectricCurrent, electric_current, milliampere, milliampere_out, milliampere_raw;
    Pressure, pressure, psi, psi_out, psi_raw;
    Pressure, pressure, bar, bar_out, bar_raw;
    Volume, volume, milliliter, milliliter_out, milliliter_raw;
    VolumeRate, volume_rate, liter_per_minute, liter_per_minute_out, liter_per_minute_raw;
    ThermodynamicTemperature, thermodynamic_temperature, degree_celsius, degree_celsius_out, degree_celsius_raw;
    ThermodynamicTemperature, thermodynamic_temperature, degree_fahrenheit, degree_fahrenheit_out, degree_fahrenheit_raw;
}
