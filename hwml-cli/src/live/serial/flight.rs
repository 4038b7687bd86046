//! Works out when a line has reached the board, so that the next is not queued behind it.
//!
//! An adapter or a bridge takes bytes faster than it sends them on, so a finished write proves
//! nothing. A line counts as in flight for as long as its bytes take at the baud rate. A board with
//! native USB is faster than its baud rate, and can show that by answering sooner. That proof holds
//! only for a board that never speaks unasked.

use std::time::{Duration, Instant};

/// A start bit, eight data bits and a stop bit.
const BITS_A_BYTE: f64 = 10.0;
/// One slow answer may be the fault of this computer, but this many in a row are the line's.
const SLOW_ANSWERS: u32 = 4;

/// How long `bytes` take on the wire. A rate of 0 is not known, and sets no limit.
pub fn wire_time(bytes: usize, baud: u32) -> Duration {
    Duration::try_from_secs_f64(bytes as f64 * BITS_A_BYTE / f64::from(baud)).unwrap_or_default()
}

pub struct Flight {
    baud: u32,
    period: Duration,
    /// When the last line was sent, and its length.
    sent: (Instant, usize),
    lands: Instant,
    /// How many lines await their answer. `None` if the board may speak unasked.
    unanswered: Option<u32>,
    slow_answers: u32,
    excess: Option<usize>,
}

impl Flight {
    /// For a model whose ticks are `period` apart.
    pub fn new(baud: u32, period: Duration, now: Instant) -> Self {
        let sent = (now, 0);
        Self { baud, period, sent, lands: now, unanswered: None, slow_answers: 0, excess: None }
    }

    /// Takes the board's lines as answers from now on, until one comes unasked. The board
    /// must have answered the last line.
    pub fn trust_answers(&mut self) {
        self.lands = self.sent.0;
        self.unanswered = Some(0);
    }

    /// Takes note of a line that is being sent.
    pub fn launch(&mut self, length: usize, now: Instant) {
        let time = wire_time(length, self.baud);
        // A line that is never idle would never work off a backlog, so it gets a gap.
        let gap = if time > self.period { time / 8 } else { Duration::ZERO };
        self.sent = (now, length);
        self.lands = now + time + gap;
        self.unanswered = self.unanswered.map(|count| count.saturating_add(1));
    }

    /// Takes note of a tick's outputs. A line that does not fit in a period is too slow for certain
    /// if no answer can cut its flight short.
    pub fn offer(&mut self, length: usize) {
        if self.unanswered.is_none() && wire_time(length, self.baud) > self.period {
            self.excess = Some(length);
        }
    }

    /// Takes note of a line from the board.
    pub fn hear(&mut self, length: usize, now: Instant) {
        self.unanswered = self.unanswered.and_then(|count| count.checked_sub(1));
        if self.unanswered != Some(0) {
            return;
        }
        self.lands = now;
        let (sent_at, out) = self.sent;
        let both_ways = out + length;
        // The wire is to blame if it needs more than a period, and the answer took about that long.
        let is_slow = [out, both_ways].into_iter().any(|bytes| {
            let time = wire_time(bytes, self.baud);
            time > self.period && now - sent_at >= time.mul_f64(0.9)
        });
        self.slow_answers = if is_slow { self.slow_answers.saturating_add(1) } else { 0 };
        if self.slow_answers >= SLOW_ANSWERS {
            self.excess = Some(both_ways);
        }
    }

    /// How much longer the last line is in flight.
    pub fn remaining(&self, now: Instant) -> Duration {
        self.lands.saturating_duration_since(now)
    }

    /// The bytes that a tick needs, once it is clear that the line cannot carry them in a period.
    pub fn excess(&self) -> Option<usize> {
        self.excess
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const fn ms(count: u64) -> Duration {
        Duration::from_millis(count)
    }

    /// A byte takes 1 ms, and a tick 10 ms.
    fn flight() -> (Flight, Instant) {
        let start = Instant::now();
        (Flight::new(10_000, ms(10), start), start)
    }

    #[test]
    fn a_line_flies_for_its_time_on_the_wire_whatever_a_talkative_board_says() {
        let (mut flight, start) = flight();
        flight.offer(8);
        flight.launch(8, start);
        flight.hear(5, start + ms(1));
        assert_eq!((flight.remaining(start + ms(1)), flight.excess()), (ms(7), None));
        flight.offer(16);
        flight.launch(16, start);
        assert_eq!((flight.remaining(start), flight.excess()), (ms(18), Some(16)));
    }

    #[test]
    fn an_answer_lands_a_line_until_the_board_speaks_unasked() {
        let (mut flight, start) = flight();
        flight.trust_answers();
        flight.offer(80);
        flight.launch(80, start);
        flight.hear(5, start + ms(1));
        assert_eq!((flight.remaining(start + ms(1)), flight.excess()), (ms(0), None));
        flight.hear(5, start + ms(2));
        flight.launch(80, start + ms(10));
        flight.hear(5, start + ms(11));
        assert_eq!(flight.remaining(start + ms(11)), ms(89));
    }

    #[test]
    fn only_a_series_of_answers_at_the_pace_of_the_wire_blames_the_line() {
        let (mut flight, start) = flight();
        flight.trust_answers();
        for delay in [14, 14, 14, 1, 14, 14, 14, 14] {
            assert_eq!(flight.excess(), None);
            flight.launch(8, start);
            flight.hear(6, start + ms(delay));
        }
        assert_eq!(flight.excess(), Some(14));
    }
}
