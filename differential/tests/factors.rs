//! The compiler's units against every unit of `uom` that it can spell.

use std::collections::BTreeSet;

use hwml::uom::si;
use hwml_compiler::unit_system::{Unit, named_units};

/// A unit of `uom`, and one of it in SI units.
struct Theirs {
    quantity: &'static str,
    name: String,
    abbreviation: &'static str,
    size: (f64, f32),
}

macro_rules! units_of {
    ($($module:ident $quantity:ident),* $(,)?) => {{
        let mut all = Vec::new();
        $(for unit in si::$module::units() {
            let one = format!("1 {}", unit.singular());
            all.push(Theirs {
                quantity: stringify!($quantity),
                name: format!("{unit:?}").split('(').next().unwrap().to_owned(),
                abbreviation: unit.abbreviation(),
                size: (one.parse::<si::f64::$quantity>().unwrap().value, one.parse::<si::f32::$quantity>().unwrap().value),
            });
        })*
        all
    }};
}

fn theirs() -> Vec<Theirs> {
    units_of! {
        absement Absement, acceleration Acceleration, action Action,
        amount_of_substance AmountOfSubstance, angle Angle, angular_absement AngularAbsement,
        angular_acceleration AngularAcceleration, angular_jerk AngularJerk,
        angular_velocity AngularVelocity, area Area, areal_heat_capacity ArealHeatCapacity,
        areal_mass_density ArealMassDensity, available_energy AvailableEnergy,
        capacitance Capacitance, catalytic_activity CatalyticActivity,
        compressibility_coefficient CompressibilityCoefficient, curvature Curvature,
        diffusion_coefficient DiffusionCoefficient, dynamic_viscosity DynamicViscosity,
        electric_charge ElectricCharge, electric_current ElectricCurrent,
        electric_dipole_moment ElectricDipoleMoment, electric_field ElectricField,
        electric_flux ElectricFlux, electric_permittivity ElectricPermittivity,
        electric_potential ElectricPotential, electric_quadrupole_moment ElectricQuadrupoleMoment,
        electrical_conductance ElectricalConductance,
        electrical_conductivity ElectricalConductivity, electrical_mobility ElectricalMobility,
        electrical_resistance ElectricalResistance, electrical_resistivity ElectricalResistivity,
        energy Energy, force Force, frequency Frequency, frequency_drift FrequencyDrift,
        heat_capacity HeatCapacity, heat_flux_density HeatFluxDensity, heat_transfer HeatTransfer,
        illuminance Illuminance, inductance Inductance, inverse_velocity InverseVelocity, jerk Jerk,
        length Length, linear_mass_density LinearMassDensity,
        linear_power_density LinearPowerDensity, luminous_intensity LuminousIntensity,
        magnetic_field_strength MagneticFieldStrength, magnetic_flux MagneticFlux,
        magnetic_flux_density MagneticFluxDensity, magnetic_moment MagneticMoment,
        magnetic_permeability MagneticPermeability, mass Mass, mass_density MassDensity,
        mass_flux MassFlux, mass_per_energy MassPerEnergy, mass_rate MassRate,
        molar_energy MolarEnergy, molar_flux MolarFlux, molar_heat_capacity MolarHeatCapacity,
        molar_mass MolarMass, molar_volume MolarVolume, moment_of_inertia MomentOfInertia,
        momentum Momentum, power Power, power_rate PowerRate, pressure Pressure,
        radioactivity Radioactivity, ratio Ratio, reciprocal_length ReciprocalLength,
        solid_angle SolidAngle, specific_area SpecificArea,
        specific_heat_capacity SpecificHeatCapacity, specific_power SpecificPower,
        specific_volume SpecificVolume, temperature_coefficient TemperatureCoefficient,
        temperature_gradient TemperatureGradient, temperature_interval TemperatureInterval,
        thermal_conductance ThermalConductance, thermal_conductivity ThermalConductivity,
        thermal_resistance ThermalResistance, thermodynamic_temperature ThermodynamicTemperature,
        time Time, torque Torque, velocity Velocity, volume Volume, volume_rate VolumeRate,
        volumetric_heat_capacity VolumetricHeatCapacity,
        volumetric_power_density VolumetricPowerDensity,
    }
}

/// The compiler's unit for one of `uom`'s, where `lb` is a mass and `r` a turn.
fn ours(theirs: &Theirs) -> Option<Unit> {
    let text = theirs.abbreviation;
    let spellings = [
        text.replace(" · ", ""),
        text.to_owned(),
        text.replace("lb", "lbm").replace("lbmf", "lbf"),
        format!("{text}ev"),
    ];
    let is_interval = theirs.quantity == "TemperatureInterval";
    let is_same_quantity = |unit: &Unit| {
        unit.in_uom(is_interval).is_some_and(|uom| uom.quantity == Some(theirs.quantity))
    };
    spellings.iter().filter_map(|text| Unit::parse(text).ok()).find(is_same_quantity)
}

/// The units whose ports are plain numbers, and the differences, each as a multiple of one of `uom`'s.
#[rustfmt::skip]
const PLAIN_PORTS: &[(&str, f64, &str)] = &[
    ("gal", 1.0, "gallon"), ("kph", 1.0, "kilometer_per_hour"), ("mph", 1.0, "mile_per_hour"),
    ("knot", 1.0, "knot"), ("gn", 1.0, "standard_gravity"), ("krpm", 1e3, "revolution_per_minute"),
    ("ppm", 1.0, "part_per_million"), ("ppb", 1.0, "part_per_billion"), ("hp", 1.0, "horsepower"),
    ("atm", 1.0, "atmosphere"), ("torr", 1.0, "torr"), ("mmHg", 1.0, "millimeter_of_mercury"),
    ("inHg", 1.0, "inch_of_mercury"), ("deltaC", 1.0, "kelvin"), ("deltaF", 1.0, "degree_rankine"),
];

#[test]
fn factors_agree_to_seven_digits_and_ports_use_uom_s_own_where_they_differ() {
    let rare = ["yocto", "zepto", "atto", "femto", "tera", "peta", "exa", "zetta", "yotta"];
    let (all, mut compared) = (theirs(), BTreeSet::new());
    for theirs in &all {
        let Some(unit) = ours(theirs) else { continue };
        let port = unit.in_uom(theirs.quantity == "TemperatureInterval").unwrap();
        let size =
            ((1.0 + port.offset) * port.scale, (1.0 + port.offset as f32) * port.scale as f32);
        assert!((size.0 / theirs.size.0 - 1.0).abs() < 5e-7, "{} is {}", theirs.name, size.0);

        let own = |name| {
            all.iter()
                .find(|other| other.quantity == theirs.quantity && other.name == name)
                .unwrap()
                .size
        };
        if size != theirs.size && !rare.iter().any(|prefix| theirs.name.contains(prefix)) {
            assert_eq!(port.own_factor.map(own), Some(theirs.size), "{}", theirs.name);
        }
        compared.extend(unit.names().map(|(name, _)| name.to_owned()));
    }
    for &(ours, multiple, name) in PLAIN_PORTS {
        let theirs = all.iter().find(|theirs| theirs.name == name).expect(name);
        let ratio = Unit::named(ours).scale() / (multiple * theirs.size.0);
        assert!((ratio - 1.0).abs() < 5e-7, "{ours} is {ratio} {name}");
        compared.insert(ours.to_owned());
    }
    let is_missed = |names: &&[&str]| !names.iter().any(|name| compared.contains(*name));
    let missed: Vec<_> =
        named_units().map(|(names, _)| names).filter(is_missed).map(|names| names[0]).collect();
    // `uom` has no count, luminous flux or dose; each is 1 in SI units.
    assert_eq!(missed, ["count", "lm", "Gy", "Sv"]);
    assert!(missed.iter().all(|name| Unit::named(name).scale() == 1.0));
}
