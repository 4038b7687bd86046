//! A serial port on which no call waits without a limit.

use std::io::{self, Read, Write};
use std::thread;
use std::time::Duration;

use serialport::{ClearBuffer, SerialPort, SerialPortBuilder};

use crate::interrupt::PATIENCE;

const BETWEEN_POLLS: Duration = Duration::from_micros(500);

pub struct Port(Box<dyn SerialPort>);

/// A board with native USB, such as a Pico or a Leonardo, sends nothing until DTR is raised. Linux
/// raises it on opening a port, but Windows does not.
fn settings(name: &str, baud: u32) -> SerialPortBuilder {
    serialport::new(name, baud).dtr_on_open(true).timeout(PATIENCE)
}

/// `serialport` only waits until a write can begin. The write itself then blocks until all of it
/// fits, unless the port is non-blocking.
#[cfg(unix)]
fn open_bounded(settings: SerialPortBuilder, _: Duration) -> io::Result<Box<dyn SerialPort>> {
    use nix::fcntl::{FcntlArg, OFlag, fcntl};
    use std::os::fd::AsRawFd;

    let port = settings.open_native()?;
    fcntl(port.as_raw_fd(), FcntlArg::F_SETFL(OFlag::O_NONBLOCK))?;
    Ok(Box::new(port))
}

/// Windows cancels a write that times out, so the limit must allow for a whole line.
#[cfg(not(unix))]
fn open_bounded(settings: SerialPortBuilder, limit: Duration) -> io::Result<Box<dyn SerialPort>> {
    Ok(settings.timeout(limit).open()?)
}

/// Counts a call that only timed out or was interrupted as one that moved no bytes.
fn or_nothing(error: io::Error) -> io::Result<usize> {
    use io::ErrorKind::{Interrupted, TimedOut, WouldBlock};
    if matches!(error.kind(), TimedOut | Interrupted | WouldBlock) { Ok(0) } else { Err(error) }
}

impl Port {
    /// Opens a port on which writing one line may take up to `longest_write`.
    pub fn open(name: &str, baud: u32, longest_write: Duration) -> io::Result<Self> {
        let mut port = open_bounded(settings(name, baud), longest_write)?;
        // With DTR alone, an ESP32 board holds its boot pin low. A pseudo-terminal has no such lines.
        let _ = port.write_request_to_send(true);
        port.clear(ClearBuffer::Input)?;
        Ok(Self(port))
    }

    pub fn try_clone(&self) -> io::Result<Self> {
        Ok(Self(self.0.try_clone()?))
    }

    /// Reads what has arrived. Returns 0 if nothing does for a short while.
    pub fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // On Windows, a read that waits would hold up the other thread's writes.
        if cfg!(windows) && self.0.bytes_to_read()? == 0 {
            thread::sleep(BETWEEN_POLLS);
            return Ok(0);
        }
        match self.0.read(buffer) {
            Ok(0) => Err(io::ErrorKind::UnexpectedEof.into()),
            read => read.or_else(or_nothing),
        }
    }

    /// Hands all of `bytes` to the driver, unless that `is_overdue` first.
    pub fn write(&mut self, mut bytes: &[u8], is_overdue: impl Fn() -> bool) -> io::Result<()> {
        loop {
            bytes = &bytes[self.0.write(bytes).or_else(or_nothing)?..];
            if bytes.is_empty() {
                return Ok(());
            }
            pause(&is_overdue)?;
        }
    }

    /// Waits until the driver has sent all that it holds, unless that `is_overdue` first.
    pub fn drain(&self, is_overdue: impl Fn() -> bool) -> io::Result<()> {
        while self.0.bytes_to_write().is_ok_and(|count| count > 0) {
            pause(&is_overdue)?;
        }
        Ok(())
    }

    /// Throws away what the driver has not sent yet.
    pub fn discard_unsent(&self) {
        // This fails only on a port that is gone, which the next write reports.
        let _ = self.0.clear(ClearBuffer::Output);
    }
}

fn pause(is_overdue: impl Fn() -> bool) -> io::Result<()> {
    if is_overdue() {
        return Err(io::ErrorKind::TimedOut.into());
    }
    thread::sleep(BETWEEN_POLLS);
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A pseudo-terminal has no DTR to look at, so this looks at the request.
    #[test]
    fn opening_raises_dtr() {
        let settings = settings("COM3", 9600);
        assert_eq!(settings, settings.clone().dtr_on_open(true));
    }
}
