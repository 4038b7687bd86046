//! The model's hardware ports on `embedded-hal` drivers.

use embedded_hal::digital::{InputPin, OutputPin};
use embedded_hal::pwm::SetDutyCycle;
use embedded_hal::spi::SpiDevice;

use crate::nozzle::{HardwareAdapter, HardwareInputs, HardwareOutputs};

/// The nozzle's peripherals.
pub struct Board<Adc, Door, Heater, Lamp> {
    /// A 12-bit converter that sends its result in the low bits of two bytes.
    pub adc: Adc,
    /// Low while the door is closed, so that a broken wire reads as open.
    pub door: Door,
    pub heater: Heater,
    pub lamp: Lamp,
}

/// The peripheral that failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failed {
    Adc,
    Door,
    Heater,
    Lamp,
}

impl<Adc: SpiDevice, Door: InputPin, Heater: SetDutyCycle, Lamp: OutputPin> HardwareAdapter
    for Board<Adc, Door, Heater, Lamp>
{
    type Error = Failed;

    fn read_inputs(&mut self) -> Result<HardwareInputs, Failed> {
        let mut bytes = [0; 2];
        self.adc.read(&mut bytes).map_err(|_| Failed::Adc)?;
        Ok(HardwareInputs {
            sensor_counts: (u16::from_be_bytes(bytes) & 0x0FFF).into(),
            guard_door_closed: self.door.is_low().map_err(|_| Failed::Door)?,
        })
    }

    fn write_outputs(&mut self, outputs: &HardwareOutputs) -> Result<(), Failed> {
        let duty = outputs.heater * f32::from(self.heater.max_duty_cycle());
        self.heater.set_duty_cycle(duty as u16).map_err(|_| Failed::Heater)?;
        self.lamp.set_state(outputs.ready.into()).map_err(|_| Failed::Lamp)
    }

    fn safe_state(&mut self) {
        // Each is tried, whether or not the other works.
        let _ = self.heater.set_duty_cycle_fully_off();
        let _ = self.lamp.set_low();
    }
}
