//! The press of the examples: a PI controller with a latching guard.

use hwml_sim::Value;

use crate::c;
use crate::contest::wave;
use crate::hand::{Computed, Law, limited, rust_contest};
use crate::interpreters::{Script, assignments, enter_fee, enter_hwml};

const MODEL: &str = "../../examples/press";
hwml::hwml_include!("../../examples/press", units = false);

#[derive(Default)]
struct Press {
    force: f64,
    position: f64,
    integral: f64,
    tripped: bool,
}

impl Law for Press {
    type Inputs = Inputs;
    type Outputs = Outputs;

    #[inline(always)]
    fn compute(
        &self,
        inputs: &Inputs,
        tick: u64,
        mut see: impl FnMut(&'static str, f64),
    ) -> Computed<Self, Outputs> {
        let Inputs {
            setpoint,
            load_cell_counts: counts,
            ram_position: position,
            guard_reset: reset,
        } = *inputs;
        let force = self.force + 0.25 * (counts.saturating_sub(410) as f64 * 0.32 - self.force);
        let (dt, speed) =
            if tick == 0 { (0.0, 0.0) } else { (0.001, (position - self.position) / 0.001) };
        let tripped = force > 1000.0 || position > 60.0 || (self.tripped && !reset);
        let error = setpoint - force;
        let integral =
            limited(if force > 15.0 { self.integral + 1.1 * error * dt } else { 0.0 }, -80.0, 80.0);
        let demand = 0.12 * error + integral - 0.5 * speed;
        let signals = [
            ("setpoint", setpoint),
            ("ram.position", position),
            ("ram.speed", speed),
            ("control.integral", integral),
            ("control.demand", demand),
        ];
        signals.into_iter().for_each(|(path, value)| see(path, value));
        Computed {
            state: Self { force, position, integral, tripped },
            outputs: Outputs {
                load_cell_force: force,
                ram_drive: if tripped { 0.0 } else { limited(demand, -100.0, 100.0) },
                guard_tripped: tripped,
            },
            has_nan: position.is_nan() || demand.is_nan(),
            outside: u8::from(!(0.0..=900.0).contains(&setpoint))
                | u8::from(!(0..=4095).contains(&counts)) << 1,
        }
    }
}

#[inline(never)]
fn generated(model: &mut Model, inputs: &Inputs) -> Result<Outputs, hwml::Fault> {
    model.tick(inputs)
}

pub fn run() -> f64 {
    let sample = |tick: usize| c::PressInputs {
        setpoint: 400.0,
        counts: 1660 + (900.0 * wave(tick, 0)) as i64,
        position: 12.0 + wave(tick, 1),
        reset: false,
    };
    let in_c: Vec<c::PressInputs> = (0..1024).map(sample).collect();
    let in_rust = in_c.iter().map(|row| Inputs {
        setpoint: row.setpoint,
        load_cell_counts: row.counts,
        ram_position: row.position,
        guard_reset: row.reset,
    });
    let samples: Vec<Inputs> = in_rust.collect();
    let values = in_c.iter().map(|row| {
        vec![
            Value::Double(row.setpoint),
            Value::Int(row.counts),
            Value::Double(row.position),
            Value::Bool(row.reset),
        ]
    });
    let values: Vec<Vec<Value>> = values.collect();

    let numbers = |out: Outputs| vec![out.load_cell_force, out.ram_drive, out.guard_tripped.into()];
    let (mut model, mut state) = (Model::new(), [0.0; 4]);
    let mut contest =
        rust_contest::<Press>(&samples, move |inputs| generated(&mut model, inputs), numbers);
    let tick = move |inputs: &c::PressInputs| c::call(c::press_tick, &mut state, inputs);
    contest.enter(("C, no checks", 0.0), &in_c, tick, |out| {
        vec![out.force, out.drive, out.tripped.into()]
    });
    enter_hwml(&mut contest, MODEL, &values);
    let script = assignments(&[
        ("force", "force + 0.25 * ((counts - 410) * 0.32 - force)"),
        ("speed", "pick(dt, (position - last) / dt, 0)"),
        ("last", "position"),
        ("tripped", "force > 1000 || position > 60 || (tripped && !reset)"),
        ("error", "setpoint - force"),
        ("integral", "clamp(pick(force > 15, integral + 1.1 * error * dt, 0), -80, 80)"),
        ("drive", "pick(tripped, 0, clamp(0.12 * error + integral - 0.5 * speed, -100, 100))"),
        ("dt", "0.001"),
    ]);
    let script = Script {
        inputs: &["setpoint", "counts", "position", "reset"],
        assignments: script,
        outputs: &["force", "drive", "tripped"],
    };
    enter_fee(&mut contest, script, &values);
    println!("  size_of::<Model>() = {}", size_of::<Model>());
    contest.run()
}
