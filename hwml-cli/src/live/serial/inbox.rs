//! Splits a board's bytes into lines, and keeps them until a tick takes them.

use std::collections::VecDeque;

const LONGEST_LINE: usize = 1 << 16;
/// Past this, the oldest lines make room for the newest.
const MOST_BYTES: usize = 1 << 20;

#[derive(Default)]
pub struct Inbox {
    lines: VecDeque<Vec<u8>>,
    bytes: usize,
    /// The start of a line whose end has not come.
    open: Vec<u8>,
    /// Whether the start of the open line was thrown away.
    is_cut: bool,
}

impl Inbox {
    /// Adds bytes from the board, and passes each line that they complete to `heard`.
    pub fn add(&mut self, bytes: &[u8], mut heard: impl FnMut(&[u8])) {
        for &byte in bytes {
            if byte == b'\n' || byte == b'\r' || self.open.len() == LONGEST_LINE {
                self.end_line(&mut heard);
            }
            if !(self.open.is_empty() && byte.is_ascii_whitespace()) {
                self.open.push(byte);
            }
        }
    }

    fn end_line(&mut self, heard: impl FnOnce(&[u8])) {
        let line = std::mem::take(&mut self.open);
        let is_tail = std::mem::take(&mut self.is_cut) && !line.starts_with(b"{");
        if line.is_empty() || is_tail {
            return;
        }
        heard(&line);
        self.bytes += line.len();
        self.lines.push_back(line);
        while self.bytes > MOST_BYTES {
            self.bytes -= self.lines.pop_front().map_or(0, |oldest| oldest.len());
        }
    }

    pub fn has_lines(&self) -> bool {
        !self.lines.is_empty()
    }

    pub fn has_open_line(&self) -> bool {
        !self.open.is_empty()
    }

    pub fn take_lines(&mut self) -> VecDeque<Vec<u8>> {
        self.bytes = 0;
        std::mem::take(&mut self.lines)
    }

    /// Throws away all that has come. If that cuts a line in two, its tail goes as well.
    pub fn clear(&mut self) {
        *self = Self { is_cut: self.has_open_line(), ..Self::default() };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tail_of_a_line_that_was_cleared_is_no_line() {
        let mut inbox = Inbox::default();
        inbox.add(b"{\"a\":1}\n{\"a\"", |_| {});
        inbox.clear();
        inbox.add(b":2}\r\n  {\"a\":3}\r\nboot\n", |_| {});
        assert_eq!(inbox.take_lines(), [&b"{\"a\":3}"[..], b"boot"]);
    }

    #[test]
    fn a_flood_pushes_out_the_oldest_lines() {
        let mut inbox = Inbox::default();
        inbox.add(&vec![b'x'; 2 * MOST_BYTES], |_| {});
        inbox.add(b"\nnewest\n", |_| {});
        let lines = inbox.take_lines();
        assert!(lines.iter().map(Vec::len).sum::<usize>() <= MOST_BYTES);
        assert_eq!(lines.back().unwrap(), b"newest");
    }
}
