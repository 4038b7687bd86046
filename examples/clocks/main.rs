//! A clock tree solved at build time, a UART whose baud rate changes at run time, and a serial
//! transmitter made of a buffer and a pattern.
//!
//! `cargo run --example clocks`

use hwml::Constraint;

mod board {
    hwml::hwml_include!("main.hwml.yaml", requests = ["usart1.baud"]);
}

mod transmitter {
    hwml::hwml_include!("transmitter.hwml.yaml", requests = ["baud"], strict = true);
}

use board::linkages::{APB2_RATE, CORE, PLL_M, PLL_N, PLL_P, PLL_Q};
use board::{Inputs, Linkage, Model};

/// The dividers' bits in `RCC_PLLCFGR`.
const PLLCFGR: i64 = PLL_M | PLL_N << 6 | (PLL_P / 2 - 1) << 16 | PLL_Q << 24;

fn show(model: &mut Model) -> Result<(), hwml::Fault> {
    let sent = model.tick(&Inputs { queued: 4096 })?.send;
    let uart = model.linkages();
    println!("BRR {}: {:.0} baud, {sent} bytes a tick", uart.usart1_brr, uart.usart1_baud);
    Ok(())
}

/// The line's level on each tick, until all of `message` has been sent.
fn transmit(model: &mut transmitter::Model, message: &[u8]) -> Result<Vec<bool>, hwml::Fault> {
    let (mut unsent, mut levels) = (message.iter(), Vec::new());
    loop {
        if model.queue().len() < transmitter::QueueBuffer::CAPACITY
            && let Some(&byte) = unsent.next()
        {
            model.queue().push(byte.into()).expect("the queue has room for a byte");
        }
        let outputs = model.tick(&transmitter::Inputs::default())?;
        levels.push(outputs.line == 1);
        if !outputs.busy {
            return Ok(levels);
        }
    }
}

/// Decodes as a receiver set to `baud` would: from each start bit, it samples the middle of each bit.
fn receive(mut levels: &[bool], baud: f64) -> Vec<u8> {
    let middle = |bit: u8| ((f64::from(bit) + 0.5) * transmitter::TICK_RATE_HZ / baud) as usize;
    let mut bytes = Vec::new();
    while let Some(start) = levels.iter().position(|&is_high| !is_high) {
        let frame = &levels[start..];
        bytes.push((0..8).map(|bit| u8::from(frame[middle(bit + 1)]) << bit).sum());
        assert!(frame[middle(9)], "a frame has no stop bit");
        levels = &frame[middle(9)..];
    }
    bytes
}

fn send_at_two_rates() -> Result<(), Box<dyn std::error::Error>> {
    let message = b"Longer than the queue of 16 bytes";
    let mut model = transmitter::Model::new();
    for baud in [9600.0, 19_200.0] {
        let (ticket, _) = model.request(transmitter::Linkage::Baud, Constraint::Near(baud))?;
        let levels = transmit(&mut model, message)?;
        let received = receive(&levels, baud);
        println!(
            "{baud} baud in software, divisor {}: {:?} in {} ticks",
            model.linkages().divisor,
            String::from_utf8_lossy(&received),
            levels.len()
        );
        assert_eq!(received, message);
        model.withdraw(ticket)?;
    }
    Ok(())
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("PLLCFGR {PLLCFGR:#010x}: core {CORE} Hz, APB2 {APB2_RATE} Hz");
    let mut model = Model::new();
    show(&mut model)?;

    // No divisor of 84 MHz gives this rate, so the request is refused and changes nothing.
    if let Err(refusal) = model.request(Linkage::Usart1Baud, Constraint::Equal(921_600.0)) {
        println!("exactly 921600 baud: {refusal}");
    }

    let (ticket, changes) = model.request(Linkage::Usart1Baud, Constraint::Near(921_600.0))?;
    if let Some(brr) = changes.usart1_brr {
        println!("about 921600 baud: write {brr} to BRR");
    }
    show(&mut model)?;

    model.withdraw(ticket)?;
    show(&mut model)?;

    send_at_two_rates()
}
