//! Runs in real time, against a board, sockets and a person at the keyboard.

mod args;
mod dashboard;
mod device;
mod keyboard;
mod messages;
mod serial;
mod udp;

use std::io::{self, IsTerminal};
use std::sync::Arc;

use hwml_compiler::program::Program;
use hwml_compiler::syntax::{Source, Target};
use hwml_rt::runner::Pacer;
use hwml_sim::notice::{Notice, listed};
use hwml_sim::ports::{self, InputPart};
use hwml_sim::trace::Inputs;
use hwml_sim::{Gauges, HeldInputs, Interpreter};

pub use args::LiveArgs;
pub use dashboard::Dashboard;

use crate::console::Console;
use crate::interrupt;
use crate::moment::Moment;
use device::Device;
use keyboard::Keyboard;
use messages::Messages;

/// A live run's links to the outside.
pub struct Live<'a> {
    console: &'a Console,
    hertz: f64,
    /// `None` until the first tick has its inputs.
    pacer: Option<Pacer>,
    clock: interrupt::WakefulClock,
    device: Option<Device<'a>>,
    listener: Option<udp::Listener<'a>>,
    sender: Option<udp::Sender>,
    keyboard: Option<Keyboard<'a>>,
}

/// The line that tells a person at a terminal what they can do.
pub fn hint(reads_keyboard: bool, inputs: &Inputs, parts: &[InputPart]) -> String {
    let typed = inputs
        .fields()
        .iter()
        .zip(parts)
        .filter(|(_, part)| keyboard::is_typed(part) && part.is_needed);
    let mut paths = typed.map(|(field, _)| field.path.as_str()).peekable();
    if reads_keyboard && io::stdin().is_terminal() && paths.peek().is_some() {
        format!("Ctrl-C stops. Type PATH = VALUE to set {}.", listed(paths).replace('`', ""))
    } else {
        "Ctrl-C stops.".to_owned()
    }
}

fn refuse_idle_links(
    args: &LiveArgs,
    program: &Program,
    parts: &[InputPart],
) -> Result<(), Notice> {
    let has_network_input =
        parts.iter().any(|part| part.source == Some(Source::Network) || part.is_item());
    let (message, help) = if args.device.is_some() && program.settings.sim {
        ("simulation is on, and a simulated run must not drive a device", "add `--no-sim`")
    } else if args.udp_in.is_some() && !has_network_input {
        (
            "`--udp-in` has nothing to set: the model has no `network` input",
            "declare one with \"input\": \"network\"",
        )
    } else if args.udp_out.is_some() && ports::outputs(program, Some(Target::Network)).is_empty() {
        (
            "`--udp-out` has nothing to send: the model has no `network` output",
            "declare one with \"output\": \"network\"",
        )
    } else {
        return Ok(());
    };
    Err(Notice::bad_input(message).help(help))
}

impl<'a> Live<'a> {
    pub fn new(
        args: &LiveArgs,
        reads_keyboard: bool,
        inputs: &'a Arc<Inputs>,
        parts: &'a [InputPart],
        interpreter: &Interpreter,
        console: &'a Console,
    ) -> Result<Self, Notice> {
        let program = interpreter.program();
        refuse_idle_links(args, program, parts)?;
        let messages =
            |origin: &str, source| Messages::new(origin.to_owned(), source, inputs, parts, console);
        let outputs = |target| Gauges::new(ports::outputs(program, Some(target)), interpreter);
        let (hertz, drives_board) = (program.settings.tick_rate, args.device.is_some());
        let listener = args
            .udp_in
            .map(|address| {
                udp::Listener::open(address, messages("UDP", Source::Network), drives_board)
            })
            .transpose()?;
        if let Some(listener) = &listener {
            console.note(&format!("listening on {}", listener.address));
        }
        let sender = args
            .udp_out
            .map(|address| udp::Sender::open(address, outputs(Target::Network), drives_board))
            .transpose()?;
        let device = args.device.as_deref().map(|name| {
            let messages = messages("the device", Source::Hardware);
            Device::open(name, args, hertz, messages, outputs(Target::Hardware), console)
        });
        let device = device.transpose()?;
        let keyboard =
            reads_keyboard.then(|| Keyboard::open(inputs, parts, console, drives_board)).flatten();
        Ok(Self {
            console,
            hertz,
            pacer: None,
            clock: Default::default(),
            device,
            listener,
            sender,
            keyboard,
        })
    }

    /// Waits until the model time `due`. With a device and `may_skip`, missed ticks are skipped;
    /// from the first skip on, this returns the step that the tick should use.
    pub fn wait(&mut self, due: f64, may_skip: bool) -> Option<f64> {
        let pacer = self.pacer.as_mut()?;
        if may_skip && self.device.is_some() {
            return pacer.wait_or_skip(&mut self.clock, due, interrupt::was_caught);
        }
        pacer.wait_or_catch_up(&mut self.clock, due, interrupt::was_caught);
        None
    }

    /// Waits until the model time `due`, and leaves it to [`Live::wait`] to deal with being late.
    pub fn linger(&mut self, due: f64) {
        if let Some(mut copy) = self.pacer {
            copy.wait_or_catch_up(&mut self.clock, due, interrupt::was_caught);
        }
    }

    /// Applies new values from the socket, the device and the keyboard. Before the first tick, it
    /// waits until their inputs have values.
    pub fn receive(
        &mut self,
        held: &mut HeldInputs,
        interpreter: &mut Interpreter,
    ) -> Result<(), Notice> {
        if let Some(listener) = &mut self.listener {
            listener.receive(held, interpreter)?;
            let mut has_told = false;
            while self.pacer.is_none() && !interrupt::was_caught() {
                let awaited: Vec<_> = held
                    .missing()
                    .filter(|&position| listener.messages.may_set(position))
                    .collect();
                if awaited.is_empty() {
                    break;
                }
                if !std::mem::replace(&mut has_told, true) {
                    let paths =
                        listed(awaited.iter().map(|&position| listener.messages.path(position)));
                    self.console.note(&format!("waiting for a datagram with {paths}"));
                }
                std::thread::sleep(interrupt::PATIENCE);
                listener.receive(held, interpreter)?;
            }
        }
        match &mut self.device {
            Some(device) if self.pacer.is_none() => device.connect(held, interpreter)?,
            Some(device) => device.receive(held, interpreter)?,
            None => {}
        }
        if let Some(keyboard) = &self.keyboard {
            keyboard.receive(held, interpreter)?;
        }
        self.pacer.get_or_insert_with(|| Pacer::start(&mut self.clock, self.hertz));
        Ok(())
    }

    /// Sends a tick's outputs; `interpreter` is `None` if it faulted.
    pub fn send(
        &mut self,
        moment: Moment,
        interpreter: Option<&Interpreter>,
    ) -> Result<(), Notice> {
        if let Some(device) = &mut self.device {
            device.send(interpreter);
        }
        match self.sender.as_mut().zip(interpreter) {
            Some((sender, interpreter)) => sender.send(moment.time, interpreter, self.console),
            None => Ok(()),
        }
    }

    /// Sends the board its safe state, and fails if that could not be sent.
    pub fn close(&self) -> Result<(), Notice> {
        self.device.as_ref().map_or(Ok(()), Device::close)
    }

    /// Counts what the run has left out.
    pub fn note_losses(&self) {
        let losses = [
            (
                self.pacer.as_ref().map(Pacer::skipped),
                "ticks were skipped, because the board or this computer was too slow",
            ),
            (
                self.device.as_ref().map(Device::unsent),
                "lines of outputs were not sent, because newer ones came before the line was free",
            ),
            (self.sender.as_ref().map(udp::Sender::unsent), "datagrams could not be sent"),
        ];
        for (count, what) in losses {
            if let Some(count @ 1..) = count {
                self.console.note(&format!("{count} {what}"));
            }
        }
    }
}
