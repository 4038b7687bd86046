//! The nozzle's tick as one would write it for speed, with the same checks and the same numbers.

use crate::Subject;
use crate::nozzle_f32::{self, Inputs, Outputs};

const DT: f32 = 0.05;
const COUNTS: [f32; 7] = [100.0, 400.0, 1000.0, 1900.0, 2800.0, 3500.0, 3900.0];
const DEGREES: [f32; 7] = [20.0, 65.0, 115.0, 165.0, 215.0, 270.0, 330.0];
static SIGNALS: [&str; 7] = [
    "target",
    "sensor.reading",
    "sensor.temperature",
    "sensor.rate",
    "control.error",
    "control.integral",
    "control.demand",
];

#[derive(Default)]
pub struct Nozzle {
    tick: u64,
    temperature: f32,
    integral: f32,
    tripped: bool,
    /// A bit for `target`, and one for the counts.
    pub outside: u8,
}

#[derive(Debug)]
pub struct NotANumber {
    pub signal: &'static str,
    pub tick: u64,
}

fn degrees(counts: f32) -> f32 {
    match COUNTS.iter().position(|&point| counts < point) {
        Some(0) => DEGREES[0],
        Some(i) => {
            DEGREES[i - 1]
                + (counts - COUNTS[i - 1]) / (COUNTS[i] - COUNTS[i - 1])
                    * (DEGREES[i] - DEGREES[i - 1])
        }
        None => DEGREES[6],
    }
}

#[cold]
#[inline(never)]
fn first_nan(values: &[f32; 7]) -> &'static str {
    // Unrolled, the search would take more flash.
    let (values, signals) = core::hint::black_box((&values[..], &SIGNALS[..]));
    values.iter().zip(signals).find(|(value, _)| value.is_nan()).map_or("", |(_, signal)| signal)
}

impl Subject for Nozzle {
    type Inputs = Inputs;
    type Ticked = Result<Outputs, NotANumber>;

    fn inputs(n: u32) -> Inputs {
        nozzle_f32::Model::inputs(n)
    }

    #[inline(never)]
    fn run(&mut self, inputs: &Inputs) -> Self::Ticked {
        let tick = self.tick;
        self.tick += 1;
        let reading = degrees(inputs.sensor_counts as f32);
        let (temperature, rate) = if tick == 0 {
            (reading, 0.0)
        } else {
            let temperature = self.temperature + 0.3 * (reading - self.temperature);
            (temperature, (temperature - self.temperature) / DT)
        };
        let error = inputs.target - temperature;
        let sum = if error.abs() < 20.0 { self.integral + 0.01 * error * DT } else { 0.0 };
        let integral = sum.clamp(0.0, 0.8);
        let demand = 0.05 * error + integral - 0.02 * rate;
        // A NaN anywhere reaches the demand.
        if demand.is_nan() {
            self.outside = 0;
            let signal =
                first_nan(&[inputs.target, reading, temperature, rate, error, sum, demand]);
            return Err(NotANumber { signal, tick });
        }
        let is_lost = !(20..=4075).contains(&inputs.sensor_counts);
        let tripped = is_lost || temperature > 290.0 || (self.tripped && !inputs.guard_reset);
        self.outside = u8::from(!(0.0..=280.0).contains(&inputs.target)) | u8::from(is_lost) << 1;
        (self.temperature, self.integral, self.tripped) = (temperature, integral, tripped);
        Ok(Outputs {
            sensor_temperature: temperature,
            guard_tripped: tripped,
            heater: if inputs.guard_door_closed && !tripped { demand.clamp(0.0, 1.0) } else { 0.0 },
            ready: error.abs() < 2.0 && !tripped,
        })
    }
}
