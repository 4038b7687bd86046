//! The motor drive's tick as one would write it for speed, with the same checks and the same numbers.
//!
//! The benchmark on the host includes this file too, with `Float` as `f64`.

use libm::Libm;

use super::drive_model::{Float, Inputs, Mode, Outputs};

const DT: Float = 5e-5;
const SLOW_DT: Float = 0.001;
const TICKS_A_SLOW_RUN: u8 = 20;
const ALIGNING_TICKS: u16 = 8000;
const COUNTS_A_TURN: u16 = 4096;
const RADIANS_A_COUNT: Float = (8.0 * core::f64::consts::PI / COUNTS_A_TURN as f64) as Float;
static SIGNALS: [&str; 9] = [
    "wanted",
    "sensed.alpha",
    "sensed.beta",
    "rotor.d",
    "rotor.q",
    "dLoop._sum",
    "dLoop.y",
    "qLoop._sum",
    "qLoop.y",
];

#[derive(Default)]
pub struct Drive {
    tick: u64,
    phase: u8,
    mode: Mode,
    aligned: u16,
    counter: u16,
    position: u16,
    slow: Slow,
    d_sum: Float,
    q_sum: Float,
    /// A bit for each current, and one for the counter.
    pub outside: u8,
}

/// What changes once a millisecond.
#[derive(Clone, Copy, Default)]
struct Slow {
    counter: u16,
    speed: Float,
    sum: Float,
    current: Float,
}

/// `clamp`, in two instructions.
#[inline(always)]
fn limited(x: Float, low: Float, high: Float) -> Float {
    let x = if low > x { low } else { x };
    if high < x { high } else { x }
}

/// The sum and the output of a PI controller that does not wind up.
#[inline(always)]
fn control(sum: Float, direct: Float, step: Float, limit: Float) -> (Float, Float) {
    let (low, high) = (-limit - direct, limit - direct);
    let (low, high) = (if low < sum { low } else { sum }, if high > sum { high } else { sum });
    let sum = limited(sum + step, low, high);
    (sum, limited(direct + sum, -limit, limit))
}

#[cold]
#[inline(never)]
fn first_nan(values: &[Float; 9]) -> &'static str {
    // Unrolled, the search would take more flash.
    let (values, signals) = core::hint::black_box((&values[..], &SIGNALS[..]));
    values.iter().zip(signals).find(|(value, _)| value.is_nan()).map_or("", |(_, signal)| signal)
}

impl Drive {
    /// A fault gives the signal where the NaN began, and the tick.
    #[inline(always)]
    pub fn tick(&mut self, inputs: &Inputs) -> Result<Outputs, (&'static str, u64)> {
        let (tick, is_slow_run) = (self.tick, self.phase == 0);
        self.tick += 1;
        self.phase = if is_slow_run { TICKS_A_SLOW_RUN } else { self.phase } - 1;

        let (alpha, beta) = (inputs.sensed_alpha, inputs.sensed_beta);
        let mode = match self.mode {
            _ if alpha * alpha + beta * beta > 144.0 => Mode::Tripped,
            _ if !inputs.run => Mode::Stopped,
            Mode::Stopped => Mode::Aligning,
            Mode::Aligning if self.aligned >= ALIGNING_TICKS => Mode::Running,
            same => same,
        };
        let (is_aligning, is_running) = (mode == Mode::Aligning, mode == Mode::Running);
        let powered = is_aligning || is_running;

        let counter = inputs.encoder_counter as u16;
        let moved = self.position.wrapping_add(counter.wrapping_sub(self.counter));
        let position = if is_running { moved % COUNTS_A_TURN } else { 0 };
        let (sine, cosine) = Libm::<Float>::sincos(RADIANS_A_COUNT * Float::from(position));
        let (d, q) = (alpha * cosine + beta * sine, beta * cosine - alpha * sine);

        let mut slow = self.slow;
        if !is_running {
            (slow.sum, slow.current) = (0.0, 0.0);
        }
        if is_slow_run {
            let moved = Float::from(counter.wrapping_sub(slow.counter) as i16);
            let speed = moved * (60.0 / Float::from(COUNTS_A_TURN)) / SLOW_DT;
            (slow.counter, slow.speed) = (counter, slow.speed + 0.5 * (speed - slow.speed));
            let error = limited(inputs.wanted, -3000.0, 3000.0) - slow.speed;
            (slow.sum, slow.current) =
                control(slow.sum, 0.005 * error, 0.15 * error * SLOW_DT, 6.0);
        }

        let current_loop = |sum: Float, error: Float| {
            control(if powered { sum } else { 0.0 }, 2.0 * error, 4000.0 * error * DT, 16.0)
        };
        let (d_sum, d_volts) = current_loop(self.d_sum, if is_aligning { 3.0 } else { 0.0 } - d);
        let (q_sum, q_volts) =
            current_loop(self.q_sum, if is_running { slow.current } else { 0.0 } - q);
        if inputs.wanted.is_nan() || d_volts.is_nan() || q_volts.is_nan() {
            self.outside = 0;
            let values = [inputs.wanted, alpha, beta, d, q, d_sum, d_volts, q_sum, q_volts];
            return Err((first_nan(&values), tick));
        }

        self.outside = u8::from(alpha.abs() > 20.0)
            | u8::from(beta.abs() > 20.0) << 1
            | u8::from(!(0..=65535).contains(&inputs.encoder_counter)) << 2;
        self.aligned = if is_aligning { self.aligned + 1 } else { 0 };
        (self.mode, self.counter, self.position, self.slow) = (mode, counter, position, slow);
        (self.d_sum, self.q_sum) = (d_sum, q_sum);
        let (bridge_alpha, bridge_beta) = match powered {
            true => (d_volts * cosine - q_volts * sine, d_volts * sine + q_volts * cosine),
            false => (0.0, 0.0),
        };
        Ok(Outputs { mode, powered, tachometer_speed: slow.speed, bridge_alpha, bridge_beta })
    }
}

/// A motor that turns at about 1,500 rpm, with currents that wander inside their limit.
pub fn inputs(tick: u32) -> Inputs {
    let wander = |step: u32| Float::from(((tick * step % 1024) as i16 - 512).abs() - 256) / 64.0;
    Inputs {
        run: true,
        wanted: 1500.0,
        sensed_alpha: wander(7),
        sensed_beta: wander(11),
        encoder_counter: ((tick * 41 / 8) as u16).into(),
    }
}
