//! Stand-ins for the peripherals, which an emulator does not have. A real board uses its HAL's.

use core::cell::Cell;
use core::convert::Infallible;

use embedded_hal::{digital, pwm, spi};

use crate::board::Board;

/// A nozzle whose door is opened for a while, and whose converter fails in the end.
#[derive(Default)]
pub struct Rig {
    samples: Cell<u32>,
    /// Above the room's temperature, in 1/256 of a count.
    heat: Cell<i32>,
    duty: Cell<u16>,
}

impl Rig {
    pub fn board(&self) -> Board<&Self, &Self, &Self, &Self> {
        Board { adc: self, door: self, heater: self, lamp: self }
    }

    /// The heater's duty, in thousandths.
    pub fn duty(&self) -> u16 {
        self.duty.get()
    }
}

impl spi::ErrorType for &Rig {
    type Error = spi::ErrorKind;
}

impl spi::SpiDevice for &Rig {
    fn transaction(
        &mut self,
        operations: &mut [spi::Operation<'_, u8>],
    ) -> Result<(), spi::ErrorKind> {
        let sample = self.samples.replace(self.samples.get() + 1);
        self.heat.update(|heat| heat + 4 * i32::from(self.duty.get()) - heat / 300);
        let counts = 110 + self.heat.get() / 256 + (sample * 7 % 5) as i32;
        match operations {
            [spi::Operation::Read([high, low])] if sample < 1200 => {
                [*high, *low] = (counts as u16).to_be_bytes();
                Ok(())
            }
            _ => Err(spi::ErrorKind::Other),
        }
    }
}

impl digital::ErrorType for &Rig {
    type Error = Infallible;
}

impl digital::InputPin for &Rig {
    fn is_high(&mut self) -> Result<bool, Infallible> {
        Ok((700..740).contains(&self.samples.get()))
    }

    fn is_low(&mut self) -> Result<bool, Infallible> {
        self.is_high().map(|is_high| !is_high)
    }
}

impl digital::OutputPin for &Rig {
    fn set_low(&mut self) -> Result<(), Infallible> {
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        Ok(())
    }
}

impl pwm::ErrorType for &Rig {
    type Error = Infallible;
}

impl pwm::SetDutyCycle for &Rig {
    fn max_duty_cycle(&self) -> u16 {
        1000
    }

    fn set_duty_cycle(&mut self, duty: u16) -> Result<(), Infallible> {
        self.duty.set(duty);
        Ok(())
    }
}
