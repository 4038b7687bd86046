//! A chain of 1,000 masses on springs: 10,000 signals.

use std::array::from_fn;

use hwml_sim::Value;

use crate::c;
use crate::contest::{Contest, wave};
use crate::hand::limited;
use crate::interpreters::enter_hwml;

include!(concat!(env!("OUT_DIR"), "/plant.rs"));

const LINKS: usize = 1_000;
const DT: f64 = 0.001;

#[derive(Clone)]
struct Chain {
    /// With the shaker before the first link and the wall after the last.
    position: [f64; LINKS + 2],
    speed: [f64; LINKS],
    heat: [f64; LINKS],
}

/// Two copies of the state take turns, so a fault leaves the old one as it was at no cost.
struct Hand {
    chains: [Chain; 2],
    current: bool,
    mass: [f64; LINKS],
    stiffness: [f64; LINKS],
    outside: [bool; LINKS],
    was_outside: bool,
}

impl Hand {
    fn new() -> Box<Self> {
        let chain = Chain { position: [0.0; LINKS + 2], speed: [0.5; LINKS], heat: [20.0; LINKS] };
        let (mass, stiffness) = (
            from_fn(|link| 1.25 + (link % 7) as f64 / 8.0),
            from_fn(|link| (900 + 10 * (link % 11)) as f64),
        );
        Box::new(Self {
            chains: [chain.clone(), chain],
            current: false,
            mass,
            stiffness,
            outside: [false; LINKS],
            was_outside: false,
        })
    }

    /// A fault gives the first link that has a NaN.
    #[inline(never)]
    fn checked(&mut self, shake: f64) -> Result<[f64; 2], usize> {
        let [even, odd] = &mut self.chains;
        let (old, new) = if self.current { (odd, even) } else { (even, odd) };
        old.position[0] = shake;
        let attention = advance(old, new, &self.mass, &self.stiffness);
        if attention || self.was_outside {
            if let Some(link) =
                (0..LINKS).find(|&link| new.position[link + 1].is_nan() || new.heat[link].is_nan())
            {
                return Err(link);
            }
            (self.outside, self.was_outside) =
                (new.heat.map(|heat| !(0.0..=120.0).contains(&heat)), attention);
        }
        self.current = !self.current;
        Ok([new.position[4], new.position[LINKS]])
    }

    #[inline(never)]
    fn unchecked(&mut self, shake: f64) -> [f64; 2] {
        let Chain { position, speed, heat } = &mut self.chains[0];
        position[0] = shake;
        for link in 0..LINKS {
            let pull = self.stiffness[link]
                * (position[link] - 2.0 * position[link + 1] + position[link + 2]);
            let drag = 0.05 * speed[link];
            speed[link] += (pull - drag) / self.mass[link] * DT;
            heat[link] += (drag * speed[link] - 0.1 * (heat[link] - 20.0)) * DT;
        }
        for link in 0..LINKS {
            position[link + 1] = limited(position[link + 1] + speed[link] * DT, -10.0, 10.0);
        }
        [position[4], position[LINKS]]
    }
}

/// Tells whether any link has a NaN or is too hot. A NaN anywhere reaches `heat`.
#[inline(never)]
fn advance(old: &Chain, new: &mut Chain, mass: &[f64; LINKS], stiffness: &[f64; LINKS]) -> bool {
    let mut attention = false;
    for link in 0..LINKS {
        let pull = stiffness[link]
            * (old.position[link] - 2.0 * old.position[link + 1] + old.position[link + 2]);
        let drag = 0.05 * old.speed[link];
        let speed = old.speed[link] + (pull - drag) / mass[link] * DT;
        let heat = old.heat[link] + (drag * speed - 0.1 * (old.heat[link] - 20.0)) * DT;
        (new.speed[link], new.heat[link]) = (speed, heat);
        new.position[link + 1] = limited(old.position[link + 1] + speed * DT, -10.0, 10.0);
        attention |= !(0.0..=120.0).contains(&heat);
    }
    attention
}

#[inline(never)]
fn generated(model: &mut Model, inputs: &Inputs) -> Result<Outputs, hwml::Fault> {
    model.tick(inputs)
}

pub fn run() -> f64 {
    let samples: Vec<Inputs> = (0..64).map(|tick| Inputs { shake: wave(4 * tick, 0) }).collect();
    let values: Vec<Vec<Value>> =
        samples.iter().map(|inputs| vec![Value::Double(inputs.shake)]).collect();

    let (mut model, mut checked, mut unchecked) =
        (Box::new(Model::new()), Hand::new(), Hand::new());
    let (mut state, mut contest) = (Box::new([0.0; 5003]), Contest::of(samples.len()));
    contest.enter(
        ("generated", 0.0),
        &samples,
        move |inputs| generated(&mut model, inputs),
        |out| out.map(|out| vec![out.near, out.far]).unwrap(),
    );
    contest.enter(
        ("Rust, same checks", 0.0),
        &samples,
        move |inputs| checked.checked(inputs.shake),
        |out| out.unwrap().to_vec(),
    );
    contest.enter(
        ("Rust, no checks", 0.0),
        &samples,
        move |inputs| unchecked.unchecked(inputs.shake),
        Vec::from,
    );
    contest.enter(
        ("C, no checks", 0.0),
        &samples,
        move |inputs| c::call(c::plant_tick, &mut *state, &inputs.shake),
        Vec::from,
    );
    enter_hwml(&mut contest, env!("OUT_DIR"), &values);
    println!("  size_of::<Model>() = {}", size_of::<Model>());
    contest.run()
}
