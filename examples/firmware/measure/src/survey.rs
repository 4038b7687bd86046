//! Runs each subject for a thousand ticks. Prints a digest of its results, which must be the same
//! on every target, its size, and under QEMU its instructions a tick.
//!
//! Several programs include this file, since all subjects together would not fit in 256 KB of flash.

use core::fmt::{self, Write};
use core::hint::black_box;

#[cfg(target_os = "none")]
use cortex_m_semihosting::hprintln as println;
use measure::{Nothing, Subject};

pub const TICKS: u32 = 1000;

/// FNV-1a of the results as `Debug` prints them, which tells any two numbers apart.
struct Digest(u64);

impl Write for Digest {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0 = text
            .bytes()
            .fold(self.0, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3));
        Ok(())
    }
}

/// The digest, and the instructions of all ticks and of the slowest, reading the clock included.
#[inline(never)]
fn run<S: Subject>() -> (u64, u32, u32) {
    let (mut subject, mut digest, mut total, mut most) =
        (S::default(), Digest(0xCBF2_9CE4_8422_2325), 0, 0);
    (0..S::FIRST_MEASURED).for_each(|n| _ = subject.run(&S::inputs(n)));
    for n in (S::FIRST_MEASURED..).take(TICKS as usize) {
        let inputs = S::inputs(n);
        let (subject, inputs) = black_box((&mut subject, &inputs));
        let start = target::clock();
        let ticked = subject.run(inputs);
        let instructions = target::instructions(start, target::clock());
        write!(digest, "{ticked:?}").unwrap();
        (total, most) = (total + instructions, most.max(instructions));
    }
    (digest.0, total, most)
}

pub fn report<S: Subject>(name: &str) {
    let ((digest, total, most), (_, idle, _)) = (run::<S>(), run::<Nothing>());
    let (mean, most) = ((total - idle + TICKS / 2) / TICKS, most - idle / TICKS);
    println!("{} {:016x} {} {} {}", name, digest, size_of::<S>(), mean, most);
}

/// The host counts no instructions.
#[cfg(not(target_os = "none"))]
mod target {
    pub fn clock() -> u32 {
        0
    }

    pub fn instructions(_: u32, _: u32) -> u32 {
        0
    }
}

#[cfg(target_os = "none")]
mod target {
    use cortex_m::peripheral::SYST;
    use cortex_m::peripheral::syst::SystClkSource;
    use cortex_m_semihosting::debug;
    use panic_semihosting as _;

    const PERIOD: u32 = 1 << 24;
    /// Under `-icount shift=10` an instruction takes 1024 ns, of a 25 MHz or a 16 MHz clock.
    const COUNTS_IN_1000_INSTRUCTIONS: u64 =
        if cfg!(target_abi = "eabihf") { 25_600 } else { 16_384 };

    pub fn clock() -> u32 {
        SYST::get_current()
    }

    pub fn instructions(start: u32, end: u32) -> u32 {
        let counts = u64::from(start.wrapping_sub(end) % PERIOD);
        ((counts * 1000 + COUNTS_IN_1000_INSTRUCTIONS / 2) / COUNTS_IN_1000_INSTRUCTIONS) as u32
    }

    #[cortex_m_rt::entry]
    fn main() -> ! {
        let mut timer = cortex_m::Peripherals::take().unwrap().SYST;
        timer.set_clock_source(SystClkSource::Core);
        timer.set_reload(PERIOD - 1);
        timer.enable_counter();
        crate::survey();
        loop {
            debug::exit(debug::EXIT_SUCCESS);
        }
    }
}
