//! The runner on the system's clock at 1 kHz: how far ticks drift, and how much they jitter.

use std::convert::Infallible;
use std::ops::ControlFlow;
use std::time::Instant;

hwml::hwml_include!("../../examples/press", units = false);

const TICKS: usize = 10_000;

/// Notes when each tick reads its inputs.
struct Stopwatch(Vec<Instant>);

impl HardwareAdapter for Stopwatch {
    type Error = Infallible;

    fn read_inputs(&mut self) -> Result<HardwareInputs, Infallible> {
        self.0.push(Instant::now());
        Ok(HardwareInputs { load_cell_counts: 1660, ram_position: 12.0 })
    }

    fn write_outputs(&mut self, _: &HardwareOutputs) -> Result<(), Infallible> {
        Ok(())
    }

    fn safe_state(&mut self) {}
}

fn main() -> Result<(), hwml::StepError<Infallible>> {
    let mut runner = hwml::Runner::new(Model::new(), Stopwatch(Vec::with_capacity(TICKS)));
    let mut left = 1..TICKS;
    let stats = runner
        .run(|_, _| left.next().map_or(ControlFlow::Break(()), |_| ControlFlow::Continue(())))?;
    let (_, Stopwatch(starts)) = runner.into_parts();

    // How long after the nearest deadline before it each tick began, in microseconds.
    let period = 1e6 / TICK_RATE_HZ;
    let delays: Vec<f64> =
        starts.iter().map(|start| (*start - starts[0]).as_secs_f64() * 1e6 % period).collect();
    let percentile = |delays: &[f64], share: f64| {
        let mut sorted = delays.to_vec();
        sorted.sort_by(f64::total_cmp);
        sorted[((sorted.len() - 1) as f64 * share) as usize]
    };
    let elapsed = (starts[TICKS - 1] - starts[0]).as_secs_f64() * 1e6;
    println!(
        "{} ticks, {} overruns, {} periods skipped",
        stats.ticks, stats.overruns, stats.skipped
    );
    println!(
        "last tick against its deadline: {:.0} µs",
        elapsed - (stats.ticks - 1 + stats.skipped) as f64 * period
    );
    println!(
        "median delay, first and last second: {:.0} and {:.0} µs",
        percentile(&delays[..1000], 0.5),
        percentile(&delays[TICKS - 1000..], 0.5)
    );
    println!(
        "delay: median {:.0} µs, 99% {:.0} µs, worst {:?}",
        percentile(&delays, 0.5),
        percentile(&delays, 0.99),
        stats.worst_delay
    );
    Ok(())
}
