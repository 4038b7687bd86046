//! The adapter and the model on the host, against mock peripherals.

use std::io::ErrorKind;

use embedded_hal_mock::eh1::digital::{self, State};
use embedded_hal_mock::eh1::{MockError, pwm, spi};
use firmware::board::{Board, Failed};
use firmware::nozzle::{Inputs, Model, Outputs};
use hwml::StepError;

/// One step towards `target`, which must use the peripherals exactly as given.
fn step(
    target: f32,
    adc: [u8; 2],
    door: digital::Transaction,
    heater: &[pwm::Transaction],
    lamp: State,
) -> Result<Outputs, StepError<Failed>> {
    let read = [
        spi::Transaction::transaction_start(),
        spi::Transaction::read_vec(adc.into()),
        spi::Transaction::transaction_end(),
    ];
    let mut board = Board {
        adc: spi::Mock::new(&read),
        door: digital::Mock::new(&[door]),
        heater: pwm::Mock::new(heater),
        lamp: digital::Mock::new(&[digital::Transaction::set(lamp)]),
    };
    let stepped = Model::new().step(&mut board, &mut Inputs { target, ..Inputs::default() });
    board.adc.done();
    board.door.done();
    board.heater.done();
    board.lamp.done();
    stepped
}

/// 1900 counts, which are 165 °C, under bits that the converter leaves undefined.
const WARM: [u8; 2] = [0xF7, 0x6C];

fn closed() -> digital::Transaction {
    digital::Transaction::get(State::Low)
}

fn duty(thousandths: u16) -> [pwm::Transaction; 2] {
    [pwm::Transaction::max_duty_cycle(1000), pwm::Transaction::set_duty_cycle(thousandths)]
}

#[test]
fn a_nozzle_just_below_its_target_is_heated_and_ready() {
    // 0.05 × 1 K, and 0.01 × 1 K × 0.05 s of integral.
    let outputs = step(166.0, WARM, closed(), &duty(50), State::High).unwrap();
    assert_eq!(outputs.sensor_temperature, 165.0);
}

#[test]
fn an_open_door_or_a_lost_sensor_turns_the_heater_off() {
    let open = digital::Transaction::get(State::High);
    assert!(!step(250.0, WARM, open, &duty(0), State::Low).unwrap().guard_tripped);
    assert!(step(250.0, [0, 3], closed(), &duty(0), State::Low).unwrap().guard_tripped);
}

#[test]
fn a_failed_read_and_a_fault_each_end_in_the_safe_state() {
    let off = [pwm::Transaction::set_duty_cycle(0)];
    let broken = closed().with_error(MockError::Io(ErrorKind::Other));
    assert!(matches!(
        step(250.0, WARM, broken, &off, State::Low),
        Err(StepError::Read(Failed::Door))
    ));
    let faulted = step(f32::NAN, WARM, closed(), &off, State::Low);
    assert!(matches!(faulted, Err(StepError::Fault(fault)) if fault.signal() == "target"));
}
