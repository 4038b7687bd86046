//! Network ports as JSON datagrams. The sockets are non-blocking, so the system's buffers are their
//! bounded queues.

use std::io;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, ToSocketAddrs, UdpSocket};

use hwml_sim::notice::{Notice, Topic, Warning};
use hwml_sim::trace::{Format, Writer};
use hwml_sim::{Gauges, HeldInputs, Interpreter, Value};

use super::messages::{Messages, refuse_non_finite};
use crate::console::Console;

/// A flood must not keep a tick from running.
const MOST_DATAGRAMS_A_TICK: usize = 256;
const MOST_BYTES_A_TICK: usize = 1 << 18;
/// What UDP over IPv4 can carry.
const LARGEST_DATAGRAM: usize = 65_507;
/// The key that PlotJuggler can take its time axis from.
const TIME_KEY: &str = "timestamp";

/// Reads `9870`, which is on loopback, or `host:9870`.
pub fn address(text: &str) -> Result<SocketAddr, String> {
    if let Ok(port) = text.strip_prefix(':').unwrap_or(text).parse() {
        return Ok((Ipv4Addr::LOCALHOST, port).into());
    }
    let found =
        text.to_socket_addrs().map_err(|error| format!("expected PORT or HOST:PORT ({error})"))?;
    found.min_by_key(SocketAddr::is_ipv6).ok_or_else(|| "the host has no address".to_owned())
}

fn failed(action: &str, address: SocketAddr, error: &io::Error) -> Notice {
    Notice::new(Topic::Device, format!("cannot {action} {address}: {error}"))
}

fn bind(address: SocketAddr) -> io::Result<UdpSocket> {
    let socket = UdpSocket::bind(address)?;
    socket.set_nonblocking(true)?;
    Ok(socket)
}

/// Whether `error` is temporary. Windows gives `ConnectionReset` when an earlier datagram was
/// refused.
fn is_passing(error: &io::Error) -> bool {
    matches!(
        error.kind(),
        io::ErrorKind::WouldBlock | io::ErrorKind::Interrupted | io::ErrorKind::ConnectionReset
    )
}

pub struct Listener<'a> {
    socket: UdpSocket,
    pub address: SocketAddr,
    pub messages: Messages<'a>,
    buffer: Vec<u8>,
    drives_board: bool,
}

impl<'a> Listener<'a> {
    pub fn open(
        address: SocketAddr,
        messages: Messages<'a>,
        drives_board: bool,
    ) -> Result<Self, Notice> {
        let bound = bind(address).and_then(|socket| Ok((socket.local_addr()?, socket)));
        let (address, socket) = bound.map_err(|error| failed("listen on", address, &error))?;
        Ok(Self { socket, address, messages, buffer: vec![0; 1 << 16], drives_board })
    }

    /// Applies the datagrams that have come.
    pub fn receive(
        &mut self,
        held: &mut HeldInputs,
        interpreter: &mut Interpreter,
    ) -> Result<(), Notice> {
        let mut bytes = 0;
        for _ in 0..MOST_DATAGRAMS_A_TICK {
            let length = match self.socket.recv(&mut self.buffer) {
                Ok(length) => length,
                Err(error) if is_passing(&error) => break,
                Err(error) => return Err(failed("listen on", self.address, &error)),
            };
            let content = self.messages.read(&self.buffer[..length])?.and_then(|values| {
                for (position, value) in &values {
                    refuse_non_finite(self.messages.path(*position), value, self.drives_board)?;
                }
                Ok(values)
            });
            match content {
                Ok(values) => held.set_all(&values, interpreter),
                Err(flaw) => self.messages.dropped(&flaw)?,
            }
            bytes += length;
            if bytes >= MOST_BYTES_A_TICK {
                break;
            }
        }
        Ok(())
    }
}

pub struct Sender {
    socket: UdpSocket,
    address: SocketAddr,
    outputs: Gauges,
    writer: Writer,
    has_time: bool,
    drives_board: bool,
    unsent: u64,
}

impl Sender {
    pub fn open(address: SocketAddr, outputs: Gauges, drives_board: bool) -> Result<Self, Notice> {
        let own: IpAddr = match address.ip() {
            ip if ip.is_loopback() => ip,
            IpAddr::V4(_) => Ipv4Addr::UNSPECIFIED.into(),
            IpAddr::V6(_) => Ipv6Addr::UNSPECIFIED.into(),
        };
        let socket = bind((own, 0).into()).map_err(|error| failed("send to", address, &error))?;
        let has_time = outputs.paths().all(|path| path != TIME_KEY);
        let writer = Writer::of_fields(
            Format::Jsonl,
            has_time.then_some(TIME_KEY).as_slice(),
            outputs.fields(),
        );
        Ok(Self { socket, address, outputs, writer, has_time, drives_board, unsent: 0 })
    }

    /// Sends a tick's outputs. A datagram that cannot be sent never ends a run that drives a board.
    pub fn send(
        &mut self,
        time: f64,
        interpreter: &Interpreter,
        console: &Console,
    ) -> Result<(), Notice> {
        let time = self.has_time.then_some(Value::Double(time));
        let mut datagram = Vec::new();
        self.writer.row(time.iter().chain(self.outputs.read(interpreter)).map(Some), &mut datagram);
        let Err(error) = self.socket.send_to(&datagram, self.address) else {
            return Ok(());
        };
        self.unsent += 1;
        let mut notice = failed("send to", self.address, &error);
        if datagram.len() > LARGEST_DATAGRAM {
            notice = notice.help(format!(
                "the datagram has {} bytes, and UDP carries at most {LARGEST_DATAGRAM}; declare \
                fewer `network` outputs",
                datagram.len()
            ));
        }
        if !self.drives_board && !is_passing(&error) {
            return Err(notice);
        }
        if self.unsent > 1 {
            return Ok(());
        }
        console.warn(Notice { topic: Topic::Warning(Warning::BadMessage), ..notice })
    }

    /// How many datagrams could not be sent.
    pub fn unsent(&self) -> u64 {
        self.unsent
    }
}
