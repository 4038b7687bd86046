//! A serial line, with a thread that reads it and a thread that writes it. The thread that ticks
//! only takes the lines that have come, and leaves its newest outputs to be sent.

mod flight;
mod inbox;
mod port;
mod sender;
mod traffic;

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::{Duration, Instant};
use std::{io, thread};

use crate::interrupt::{self, Machine};
use crate::monitor::Monitor;
use flight::Flight;
use port::Port;
use sender::Sender;
use traffic::Traffic;

pub use flight::wire_time;

/// An adapter or a board may hand over its old bytes for this long after the port is opened.
const SETTLING: Duration = Duration::from_millis(50);

/// How a line is set up.
#[derive(Clone, Copy)]
pub struct Settings {
    pub baud: u32,
    /// How much longer than its time on the wire the board may take over a line.
    pub timeout: Duration,
    /// The time between two ticks.
    pub period: Duration,
    /// About the most bytes that a line of outputs can have.
    pub longest_line: usize,
}

/// An open line. It ends with the safe state, even if it is dropped or a signal comes.
pub struct Line {
    traffic: Arc<Monitor<Traffic>>,
    opened: Instant,
}

fn listen(mut port: Port, traffic: &Monitor<Traffic>) {
    let mut buffer = [0; 4096];
    while traffic.lock().closed.is_none() {
        match port.read(&mut buffer) {
            Ok(0) => {}
            Ok(length) => traffic.update(|Traffic { inbox, flight, .. }| {
                inbox.add(&buffer[..length], |line| {
                    // Anything else is the board's chatter, and no answer.
                    if line.starts_with(b"{") {
                        flight.hear(line.len() + 1, Instant::now());
                    }
                });
            }),
            Err(error) => return traffic.update(|traffic| traffic.fail(error)),
        }
    }
}

impl Line {
    pub fn open(name: &str, settings: Settings) -> io::Result<Self> {
        let Settings { baud, timeout, period, longest_line } = settings;
        let port = Port::open(name, baud, timeout + wire_time(longest_line, baud))?;
        let (reader, opened) = (port.try_clone()?, Instant::now());
        let traffic = Arc::new(Monitor::new(Traffic::new(Flight::new(baud, period, opened))));
        let sender = Sender::new(port, Arc::clone(&traffic), baud, timeout);
        let heard = Arc::clone(&traffic);
        thread::spawn(move || sender.run());
        thread::spawn(move || listen(reader, &heard));
        interrupt::guard(traffic.clone());
        Ok(Self { traffic, opened })
    }

    /// Throws away what the board has said so far, which may be of any age.
    pub fn discard_received(&self) {
        thread::sleep(SETTLING.saturating_sub(self.opened.elapsed()));
        self.traffic.lock().inbox.clear();
    }

    /// Takes the lines that have come, after waiting up to `patience` for one.
    pub fn receive(&self, patience: Duration) -> io::Result<VecDeque<Vec<u8>>> {
        let has_news = |traffic: &Traffic| traffic.inbox.has_lines() || traffic.failure.is_some();
        let mut traffic = self.traffic.wait_for(patience, has_news);
        traffic.failure.take().map_or_else(|| Ok(traffic.inbox.take_lines()), Err)
    }

    /// Whether bytes have come that no line end has followed.
    pub fn has_open_line(&self) -> bool {
        self.traffic.lock().inbox.has_open_line()
    }

    /// Says that the board speaks only when it is spoken to, so that an answer proves delivery.
    pub fn trust_answers(&self) {
        self.traffic.update(|traffic| traffic.flight.trust_answers());
    }

    /// Leaves a line of outputs to be sent, or with `None` the safe state. Either replaces outputs
    /// that are still waiting.
    pub fn send(&self, outputs: Option<Vec<u8>>) {
        self.traffic.update(|traffic| {
            if traffic.is_closing {
                return;
            }
            match &outputs {
                Some(line) => traffic.flight.offer(line.len()),
                None => traffic.wants_safe_state = true,
            }
            let waiting = std::mem::replace(&mut traffic.outputs, outputs);
            traffic.replaced += u64::from(waiting.is_some());
        });
    }

    /// The bytes that a tick needs, once it is clear that the line is too slow for them.
    pub fn excess(&self) -> Option<usize> {
        self.traffic.lock().flight.excess()
    }

    /// How many lines of outputs were replaced before they could be sent.
    pub fn replaced(&self) -> u64 {
        self.traffic.lock().replaced
    }

    /// Sends what is waiting and then the safe state, and tells whether the safe state got out.
    pub fn close(&self) -> io::Result<()> {
        self.traffic.update(|traffic| traffic.is_closing = true);
        self.traffic.wait_until_safe();
        let mut traffic = self.traffic.lock();
        let closed = traffic.closed.replace(Ok(())).filter(|_| !traffic.has_stalled);
        closed.unwrap_or_else(|| Err(io::ErrorKind::TimedOut.into()))
    }
}

impl Drop for Line {
    fn drop(&mut self) {
        self.traffic.make_safe();
        self.traffic.wait_until_safe();
    }
}
