# Each input comes back twice: with its unit, and as the number that the tick saw.
millimeter: { input: hardware, units: "mm" }
millimeter_out: { formula: millimeter, units: "mm" }
millimeter_raw: { formula: raw(millimeter) }
meter: { input: hardware, units: "m" }
meter_out: { formula: meter, units: "m" }
meter_raw: { formula: raw(meter) }
inch: { input: hardware, units: "in" }
inch_out: { formula: inch, units: "in" }
inch_raw: { formula: raw(inch) }
foot: { input: hardware, units: "ft" }
foot_out: { formula: foot, units: "ft" }
foot_raw: { formula: raw(foot) }
millimeter_per_second: { input: hardware, units: "mm/s" }
millimeter_per_second_out: { formula: millimeter_per_second, units: "mm/s" }
millimeter_per_second_raw: { formula: raw(millimeter_per_second) }
meter_per_second: { input: hardware, units: "m/s" }
meter_per_second_out: { formula: meter_per_second, units: "m/s" }
meter_per_second_raw: { formula: raw(meter_per_second) }
kilometer_per_hour: { input: hardware, units: "km/h" }
kilometer_per_hour_out: { formula: kilometer_per_hour, units: "km/h" }
kilometer_per_hour_raw: { formula: raw(kilometer_per_hour) }
millimeter_per_second_squared: { input: hardware, units: "mm/s²" }
millimeter_per_second_squared_out: { formula: millimeter_per_second_squared, units: "mm/s²" }
millimeter_per_second_squared_raw: { formula: raw(millimeter_per_second_squared) }
meter_per_second_squared: { input: hardware, units: "m/s²" }
meter_per_second_squared_out: { formula: meter_per_second_squared, units: "m/s²" }
meter_per_second_squared_raw: { formula: raw(meter_per_second_squared) }
newton: { input: hardware, units: "N" }
newton_out: { formula: newton, units: "N" }
newton_raw: { formula: raw(newton) }
pound_force: { input: hardware, units: "lbs" }
pound_force_out: { formula: pound_force, units: "lbs" }
pound_force_raw: { formula: raw(pound_force) }
kilogram: { input: hardware, units: "kg" }
kilogram_out: { formula: kilogram, units: "kg" }
kilogram_raw: { formula: raw(kilogram) }
pound: { input: hardware, units: "lbm" }
pound_out: { formula: pound, units: "lbm" }
pound_raw: { formula: raw(pound) }
newton_meter: { input: hardware, units: "Nm" }
newton_meter_out: { formula: newton_meter, units: "Nm" }
newton_meter_raw: { formula: raw(newton_meter) }
pound_force_foot: { input: hardware, units: "lb-ft" }
pound_force_foot_out: { formula: pound_force_foot, units: "lb-ft" }
pound_force_foot_raw: { formula: raw(pound_force_foot) }
joule: { input: hardware, units: "J" }
joule_out: { formula: joule, units: "J" }
joule_raw: { formula: raw(joule) }
kilowatt_hour: { input: hardware, units: "kWh" }
kilowatt_hour_out: { formula: kilowatt_hour, units: "kWh" }
kilowatt_hour_raw: { formula: raw(kilowatt_hour) }
degree: { input: hardware, units: "deg" }
degree_out: { formula: degree, units: "deg" }
degree_raw: { formula: raw(degree) }
radian: { input: hardware, units: "rad" }
radian_out: { formula: radian, units: "rad" }
radian_raw: { formula: raw(radian) }
revolution: { input: hardware, units: "rev" }
revolution_out: { formula: revolution, units: "rev" }
revolution_raw: { formula: raw(revolution) }
degree_per_second: { input: hardware, units: "deg/s" }
degree_per_second_out: { formula: degree_per_second, units: "deg/s" }
degree_per_second_raw: { formula: raw(degree_per_second) }
radian_per_second: { input: hardware, units: "rad/s" }
radian_per_second_out: { formula: radian_per_second, units: "rad/s" }
radian_per_second_raw: { formula: raw(radian_per_second) }
revolution_per_minute: { input: hardware, units: "rpm" }
revolution_per_minute_out: { formula: revolution_per_minute, units: "rpm" }
revolution_per_minute_raw: { formula: raw(revolution_per_minute) }
millisecond: { input: hardware, units: "ms" }
millisecond_out: { formula: millisecond, units: "ms" }
millisecond_raw: { formula: raw(millisecond) }
second: { input: hardware, units: "s" }
second_out: { formula: second, units: "s" }
second_raw: { formula: raw(second) }
hertz: { input: hardware, units: "Hz" }
hertz_out: { formula: hertz, units: "Hz" }
hertz_raw: { formula: raw(hertz) }
percent: { input: hardware, units: "%" }
percent_out: { formula: percent, units: "%" }
percent_raw: { formula: raw(percent) }
volt: { input: hardware, units: "V" }
volt_out: { formula: volt, units: "V" }
volt_raw: { formula: raw(volt) }
millivolt: { input: hardware, units: "mV" }
millivolt_out: { formula: millivolt, units: "mV" }
millivolt_raw: { formula: raw(millivolt) }
ampere: { input: hardware, units: "A" }
ampere_out: { formula: ampere, units: "A" }
ampere_raw: { formula: raw(ampere) }
milliampere: { input: hardware, units: "mA" }
milliampere_out: { formula: milliampere, units: "mA" }
milliampere_raw: { formula: raw(milliampere) }
psi: { input: hardware, units: "psi" }
psi_out: { formula: psi, units: "psi" }
psi_raw: { formula: raw(psi) }
bar: { input: hardware, units: "bar" }
bar_out: { formula: bar, units: "bar" }
bar_raw: { formula: raw(bar) }
milliliter: { input: hardware, units: "mL" }
milliliter_out: { formula: milliliter, units: "mL" }
milliliter_raw: { formula: raw(milliliter) }
liter_per_minute: { input: hardware, units: "L/min" }
liter_per_minute_out: { formula: liter_per_minute, units: "L/min" }
liter_per_minute_raw: { formula: raw(liter_per_minute) }
degree_celsius: { input: hardware, units: "degC" }
degree_celsius_out: { formula: degree_celsius, units: "degC" }
degree_celsius_raw: { formula: raw(degree_celsius) }
degree_fahrenheit: { input: hardware, units: "degF" }
degree_fahrenheit_out: { formula: degree_fahrenheit, units: "degF" }
degree_fahrenheit_raw: { formula: raw(degree_fahrenheit) }
