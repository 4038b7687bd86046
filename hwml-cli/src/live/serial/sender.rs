//! The thread that writes to the board. However it ends, its last line is the safe state.

use std::io;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::flight::wire_time;
use super::port::Port;
use super::traffic::Traffic;
use crate::monitor::Monitor;

/// A signal's name cannot contain `-`, so the board never mistakes this key for an output.
const SAFE_STATE: &[u8] = b"{\"safe-state\":true}\n";
/// Once the run is ending, the board has this long to take a line, whatever `--timeout` says.
const CLOSING_TIMEOUT: Duration = Duration::from_millis(500);

pub struct Sender {
    port: Port,
    traffic: Arc<Monitor<Traffic>>,
    baud: u32,
    timeout: Duration,
    /// When the wire should be done with all that has been written.
    due: Instant,
}

impl Sender {
    pub fn new(port: Port, traffic: Arc<Monitor<Traffic>>, baud: u32, timeout: Duration) -> Self {
        Self { port, traffic, baud, timeout, due: Instant::now() }
    }

    pub fn run(mut self) {
        let is_whole = match self.send_lines() {
            Ok(()) => true,
            Err(error) => {
                self.traffic.update(|traffic| traffic.fail(error));
                false
            }
        };
        let mut closed = if is_whole { self.send_last(SAFE_STATE) } else { Ok(()) };
        if !is_whole || closed.is_err() {
            // Old outputs must not reach a board that wakes up later. Throwing them away may leave
            // half a line, which the line end in front closes.
            self.port.discard_unsent();
            self.due = Instant::now();
            closed = self.send_last(&[b"\n", SAFE_STATE].concat());
        }
        if closed.is_err() {
            // Closing a port waits for its queue, on Linux for 30 s.
            self.port.discard_unsent();
        }
        self.traffic.update(|traffic| traffic.closed = Some(closed));
    }

    fn send_lines(&mut self) -> io::Result<()> {
        while self.wait_for_turn() {
            let (traffic, timeout) = (Arc::clone(&self.traffic), self.timeout);
            let is_past = |due: Instant| {
                let late = due.elapsed();
                late > timeout || (late > CLOSING_TIMEOUT && traffic.lock().is_closing)
            };
            self.port.drain(|| is_past(self.due))?;
            // The line is chosen only now, so that it is the newest.
            if let Some(line) = self.take_line() {
                let due = Instant::now() + wire_time(line.len(), self.baud);
                self.due = due;
                self.port.write(&line, || is_past(due))?;
            }
        }
        Ok(())
    }

    /// Waits until there is a line to send and none in flight. False if no more will come.
    fn wait_for_turn(&self) -> bool {
        let has_news = |traffic: &Traffic| traffic.has_line_to_send() || traffic.is_closing;
        let remaining = |traffic: &Traffic| traffic.flight.remaining(Instant::now());
        let patience = remaining(&self.traffic.wait_for(Duration::MAX, has_news));
        let is_over = |traffic: &Traffic| traffic.is_closing && !traffic.has_line_to_send();
        let is_ready = |traffic: &Traffic| is_over(traffic) || remaining(traffic).is_zero();
        !is_over(&self.traffic.wait_for(patience, is_ready))
    }

    fn take_line(&self) -> Option<Vec<u8>> {
        let mut traffic = self.traffic.lock();
        let wants_safe_state = std::mem::take(&mut traffic.wants_safe_state);
        let line = if wants_safe_state { SAFE_STATE.to_vec() } else { traffic.outputs.take()? };
        traffic.flight.launch(line.len(), Instant::now());
        Some(line)
    }

    /// Writes `line` right behind the one in flight, and waits until the driver has sent both.
    fn send_last(&mut self, line: &[u8]) -> io::Result<()> {
        let due = self.due.max(Instant::now()) + wire_time(line.len(), self.baud);
        let is_overdue = || due.elapsed() > CLOSING_TIMEOUT;
        self.port.write(line, is_overdue)?;
        self.port.drain(is_overdue)
    }
}
