//! A clock tree solved at build time, and a UART whose baud rate changes at run time.
//!
//! `cargo run --example clocks`

use hwml::Constraint;

mod board {
    hwml::hwml_include!("main.hwml.yaml", requests = ["usart1.baud"]);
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
    Ok(())
}
