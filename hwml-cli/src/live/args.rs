//! The flags of `hwml run` that make a run live.

use std::net::SocketAddr;

use clap::ValueHint::FilePath;
use hwml_sim::trace::read_seconds;

use super::udp;

/// On macOS, 0 leaves the speed alone, which a pseudo-terminal needs. Elsewhere it hangs up.
const LOWEST_BAUD: i64 = if cfg!(target_os = "macos") { 0 } else { 1 };

#[derive(clap::Args, Clone, Debug)]
pub struct LiveArgs {
    /// Tick at the model's rate; implied by a device, UDP, or no input and no length
    #[arg(long, help_heading = "Live")]
    realtime: bool,
    /// Exchange the hardware ports with a board on this serial port
    #[arg(long, value_name = "PORT", value_hint = FilePath, help_heading = "Live")]
    pub device: Option<String>,
    /// The serial port's speed
    #[arg(long, value_name = "N", default_value_t = 115_200, requires = "device", value_parser = clap::value_parser!(u32).range(LOWEST_BAUD..), help_heading = "Live")]
    pub baud: u32,
    /// How long the board may take to read a line, or to answer
    #[arg(long, value_name = "TIME", default_value = "500ms", requires = "device", value_parser = read_seconds, help_heading = "Live")]
    pub timeout: f64,
    /// Take network inputs from JSON datagrams; a bare port means loopback
    #[arg(long, value_name = "ADDR", value_parser = udp::address, help_heading = "Live")]
    pub udp_in: Option<SocketAddr>,
    /// Send network outputs as a JSON datagram a tick; a bare port means loopback
    #[arg(long, value_name = "ADDR", value_parser = udp::address, help_heading = "Live")]
    pub udp_out: Option<SocketAddr>,
}

impl LiveArgs {
    /// Whether any flag asks for a run in real time.
    pub fn is_requested(&self) -> bool {
        self.realtime || self.has_links()
    }

    /// Whether a board or another program counts on the ticks coming in time.
    pub fn has_links(&self) -> bool {
        self.device.is_some() || self.udp_in.is_some() || self.udp_out.is_some()
    }
}
