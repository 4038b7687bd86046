//! Runs the nozzle until something fails, and prints each tick. It builds for a Cortex-M and for
//! the host, and prints the same on both.
#![cfg_attr(target_os = "none", no_std, no_main)]

#[cfg(target_os = "none")]
use cortex_m_semihosting::hprintln as println;
use firmware::nozzle::{Inputs, Model};
use firmware::rig::Rig;

fn control(mut wait_for_tick: impl FnMut()) {
    let rig = Rig::default();
    let mut board = rig.board();
    let mut model = Model::new();
    let mut inputs = Inputs { target: 210.0, ..Inputs::default() };
    loop {
        wait_for_tick();
        match model.step(&mut board, &mut inputs) {
            Ok(outputs) => println!("{:?}", outputs),
            Err(error) => return println!("{:?}; the heater's duty is {}", error, rig.duty()),
        }
    }
}

#[cfg(not(target_os = "none"))]
fn main() {
    control(|| {});
}

#[cfg(target_os = "none")]
mod target {
    use cortex_m::peripheral::syst::SystClkSource;
    use cortex_m_rt::{entry, exception};
    use cortex_m_semihosting::debug;
    use firmware::nozzle::TICK_RATE_HZ;
    use panic_semihosting as _;

    const CORE_HZ: f64 = if cfg!(target_abi = "eabihf") { 25e6 } else { 16e6 };

    #[entry]
    fn main() -> ! {
        let mut timer = cortex_m::Peripherals::take().unwrap().SYST;
        timer.set_clock_source(SystClkSource::Core);
        timer.set_reload((CORE_HZ / TICK_RATE_HZ) as u32 - 1);
        timer.enable_interrupt();
        timer.enable_counter();
        super::control(|| {
            while !timer.has_wrapped() {
                cortex_m::asm::wfi();
            }
        });
        loop {
            debug::exit(debug::EXIT_SUCCESS);
        }
    }

    /// Only wakes the core.
    #[exception]
    fn SysTick() {}
}
