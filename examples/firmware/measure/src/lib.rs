//! The ticks that `.ci/firmware` measures and inspects, behind one interface.
#![no_std]

pub mod by_hand;
pub mod drive_by_hand;

use core::fmt::Debug;
use core::hint::black_box;

use hwml::fixed::types::I16F16;

/// One way to compute a tick.
pub trait Subject: Default {
    type Inputs;
    type Ticked: Debug;

    /// The ticks that pass before any is measured.
    const FIRST_MEASURED: u32 = 0;

    /// The inputs of tick `n`, made without floating-point arithmetic where the tick has none.
    fn inputs(n: u32) -> Self::Inputs;

    /// Never inlined, so that every subject pays for one call.
    fn run(&mut self, inputs: &Self::Inputs) -> Self::Ticked;
}

/// A sensor that warms up, wavers around 210 °C, and is lost for a moment.
pub fn counts(n: u32) -> i32 {
    if n == 900 { 0 } else { (100 + 8 * n).min(2700) as i32 + (n * 7 % 23) as i32 }
}

macro_rules! subject {
    ($module:ident, $model:literal, $real:literal, $int:literal, |$n:ident| $inputs:expr) => {
        pub mod $module {
            use super::*;

            hwml::hwml_include!($model, real = $real, int = $int, units = false);

            impl Subject for Model {
                type Inputs = Inputs;
                type Ticked = Result<Outputs, hwml::Fault>;

                fn inputs($n: u32) -> Inputs {
                    $inputs
                }

                #[inline(never)]
                fn run(&mut self, inputs: &Inputs) -> Self::Ticked {
                    self.tick(inputs)
                }
            }
        }
    };
}

macro_rules! nozzle {
    ($module:ident, $real:literal, $target:expr) => {
        subject!($module, "../main.hwml.json", $real, "i32", |n| Inputs {
            target: $target(n),
            sensor_counts: counts(n),
            guard_door_closed: !(700..740).contains(&n),
            guard_reset: n == 920,
        });
    };
}

macro_rules! everything {
    ($module:ident, $real:literal, $int:literal, $from_steps:expr) => {
        subject!($module, "everything.hwml.json", $real, $int, |n| Inputs {
            x: $from_steps((n * 7919 % 8192) as i16 - 4096),
            n: (n * n) as _,
            mode: hwml::Text::new(if n % 5 < 2 { "fast" } else { "slow" }).unwrap_or_default(),
        });
    };
}

macro_rules! arrays {
    ($module:ident, $real:literal, $int:literal, $from_steps:expr) => {
        subject!($module, "arrays.hwml.yaml", $real, $int, |n| Inputs {
            x: $from_steps((n * 7919 % 8192) as i16 - 4096),
            n: n as _,
            v: core::array::from_fn(|i| $from_steps(
                ((n + 97 * i as u32).pow(2) % 8192) as i16 - 4096
            )),
        });
    };
}

macro_rules! timed {
    ($module:ident, $real:literal, $int:literal, $from_steps:expr) => {
        pub mod $module {
            use super::*;

            hwml::hwml_include!("timed.hwml.yaml", real = $real, int = $int, units = false);

            impl Subject for Model {
                /// With an item to push first, on some ticks.
                type Inputs = (Inputs, Option<u16>);
                type Ticked = (bool, Result<Outputs, hwml::Fault>);

                fn inputs(n: u32) -> Self::Inputs {
                    let inputs = Inputs {
                        x: $from_steps((n * n * 31 % 8192) as i16 - 4096),
                        counter: n.wrapping_mul(0x0123_4567) as i32 as _,
                        gear: match n % 150 {
                            0..10 => Gear::Park,
                            10..100 => Gear::Forward,
                            _ => Gear::Reverse,
                        },
                    };
                    // The queue fills up in each burst, and the last items are too wide for it.
                    (inputs, (n % 100 < 6).then_some(n as u16 / 3))
                }

                #[inline(never)]
                fn run(&mut self, (inputs, item): &Self::Inputs) -> Self::Ticked {
                    let is_taken = item.is_some_and(|item| self.queue().push(item.into()).is_ok());
                    (is_taken, self.tick(inputs))
                }
            }
        }
    };
}

nozzle!(nozzle_f32, "f32", |n| if n == 500 { f32::NAN } else { 210.0 });
nozzle!(nozzle_fixed, "I16F16", |_| I16F16::from_bits(210 << 16));
everything!(everything_f64, "f64", "i64", |steps| f64::from(steps) / 1024.0);
everything!(everything_f32, "f32", "i32", |steps| f32::from(steps) / 1024.0);
everything!(everything_fixed, "I16F16", "i32", |steps| I16F16::from_bits(i32::from(steps) << 6));
arrays!(arrays_f64, "f64", "i64", |steps| f64::from(steps) / 1024.0);
arrays!(arrays_f32, "f32", "i32", |steps| f32::from(steps) / 1024.0);
arrays!(arrays_fixed, "I16F16", "i32", |steps| I16F16::from_bits(i32::from(steps) << 6));
timed!(timed_f64, "f64", "i64", |steps| f64::from(steps) / 1024.0);
timed!(timed_f32, "f32", "i32", |steps| f32::from(steps) / 1024.0);
timed!(timed_fixed, "I16F16", "i32", |steps| I16F16::from_bits(i32::from(steps) << 6));

/// The motor drive of the examples, in `f32`.
pub mod drive_model {
    pub type Float = f32;

    hwml::hwml_include!("../../drive", real = "f32", int = "i32", units = false, sim = false);
}

macro_rules! drive {
    ($subject:ty, $fault:ty) => {
        impl Subject for $subject {
            type Inputs = drive_model::Inputs;
            type Ticked = Result<drive_model::Outputs, $fault>;

            /// The rotor is aligned by then, and the motor runs.
            const FIRST_MEASURED: u32 = 8100;

            fn inputs(n: u32) -> Self::Inputs {
                let mut inputs = drive_by_hand::inputs(n);
                match n {
                    8500 => inputs.sensed_beta = f32::NAN,
                    9090 => inputs.sensed_alpha = 25.0,
                    _ => {}
                }
                inputs
            }

            #[inline(never)]
            fn run(&mut self, inputs: &Self::Inputs) -> Self::Ticked {
                self.tick(inputs)
            }
        }
    };
}

drive!(drive_model::Model, hwml::Fault);
drive!(drive_by_hand::Drive, (&'static str, u64));

/// Computes nothing: what is left of a measurement without a tick.
#[derive(Default)]
pub struct Nothing;

impl Subject for Nothing {
    type Inputs = u32;
    type Ticked = ();

    fn inputs(n: u32) -> u32 {
        n
    }

    #[inline(never)]
    fn run(&mut self, _: &u32) {
        black_box(());
    }
}

/// Ticks for ever on inputs that the optimiser cannot know.
pub fn spin<S: Subject>() -> ! {
    let (mut subject, inputs) = (S::default(), S::inputs(0));
    loop {
        black_box(black_box(&mut subject).run(black_box(&inputs)));
    }
}

/// A whole program that does nothing but tick `$subject`. Its panic handler is kept only if
/// something can panic, and can then be found by its name.
#[macro_export]
macro_rules! only_ticks {
    ($subject:ty) => {
        #[cfg(not(target_os = "none"))]
        fn main() {
            $crate::spin::<$subject>()
        }

        #[cfg(target_os = "none")]
        #[cortex_m_rt::entry]
        fn main() -> ! {
            $crate::spin::<$subject>()
        }

        #[cfg(target_os = "none")]
        #[panic_handler]
        fn handler(_: &core::panic::PanicInfo) -> ! {
            #[inline(never)]
            fn can_panic() -> ! {
                cortex_m::asm::udf()
            }
            can_panic()
        }
    };
}
