//! A pseudo-terminal, which stands in for a serial line or for a person's terminal.

use std::fs::File;
use std::io::{Read, Write};
use std::process::Stdio;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::io::{FdFlags, fcntl_setfd};
use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
use rustix::termios::{OptionalActions, Winsize, tcgetattr, tcsetattr, tcsetwinsize};

use crate::project::PATIENCE;

pub struct Pty {
    near: File,
    /// Held open, so that the near end can be read before and after the command has it.
    pub far: File,
    pub path: String,
    unread: Vec<u8>,
}

impl Pty {
    pub fn terminal() -> Self {
        // A child that another test starts must not inherit the near end, or it could never be unplugged.
        #[cfg(target_os = "linux")]
        let flags = OpenptFlags::CLOEXEC;
        #[cfg(not(target_os = "linux"))]
        let flags = OpenptFlags::empty();
        let near = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | flags).unwrap();
        fcntl_setfd(&near, FdFlags::CLOEXEC).unwrap();
        grantpt(&near).and_then(|()| unlockpt(&near)).unwrap();
        let path = ptsname(&near, Vec::new()).unwrap().into_string().unwrap();
        let flags =
            rustix::fs::OFlags::RDWR | rustix::fs::OFlags::NOCTTY | rustix::fs::OFlags::CLOEXEC;
        let far = File::from(rustix::fs::open(&path, flags, rustix::fs::Mode::empty()).unwrap());
        tcsetwinsize(&far, Winsize { ws_row: 24, ws_col: 100, ws_xpixel: 0, ws_ypixel: 0 })
            .unwrap();
        Self { near: near.into(), far, path, unread: Vec::new() }
    }

    pub fn serial_line() -> Self {
        let pty = Self::terminal();
        let mut mode = tcgetattr(&pty.far).unwrap();
        mode.make_raw();
        tcsetattr(&pty.far, OptionalActions::Now, &mode).unwrap();
        pty
    }

    pub fn send(&mut self, bytes: impl AsRef<[u8]>) {
        self.near.write_all(bytes.as_ref()).unwrap();
    }

    /// The far end, for one of a command's streams.
    pub fn end(&self) -> Stdio {
        self.far.try_clone().unwrap().into()
    }

    /// Sends `text` every millisecond, until the result is dropped.
    pub fn keep_sending(&self, text: &'static str) -> mpsc::Sender<()> {
        let (mut near, (handle, dropped)) = (self.near.try_clone().unwrap(), mpsc::channel());
        std::thread::spawn(move || {
            while dropped.recv_timeout(Duration::from_millis(1)) == Err(RecvTimeoutError::Timeout)
                && near.write_all(text.as_bytes()).is_ok()
            {}
        });
        handle
    }

    /// Everything up to and including the next `words`.
    #[track_caller]
    pub fn read_until(&mut self, words: &str) -> String {
        let deadline = Instant::now() + PATIENCE;
        loop {
            if let Some(start) = memchr::memmem::find(&self.unread, words.as_bytes()) {
                return String::from_utf8(self.unread.drain(..start + words.len()).collect())
                    .unwrap();
            }
            assert!(
                Instant::now() < deadline,
                "no {words:?} in {:?}",
                String::from_utf8_lossy(&self.unread)
            );
            let second = Timespec { tv_sec: 1, tv_nsec: 0 };
            if poll(&mut [PollFd::new(&self.near, PollFlags::IN)], Some(&second)) == Ok(1) {
                let mut buffer = [0; 4096];
                let length = self.near.read(&mut buffer).unwrap();
                self.unread.extend(&buffer[..length]);
            }
        }
    }
}
