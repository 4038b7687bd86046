//! Decimal commas and thousands separators.
//!
//! Most numbers show which mark is the decimal one: `1,5`, `0.250`, `1.234,5`. But `1,234` is
//! ambiguous. It is read only if the file's other numbers, its delimiter or the user decide it.

use crate::notice::{Notice, quoted};

/// What stands between a number's whole part and its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecimalMark {
    /// 1,234.5
    Point,
    /// 1.234,5
    Comma,
}

use DecimalMark::{Comma, Point};

impl DecimalMark {
    fn character(self) -> char {
        if self == Point { '.' } else { ',' }
    }

    fn other(self) -> Self {
        if self == Point { Comma } else { Point }
    }
}

/// What a number's own text shows about its decimal mark.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Shape {
    /// It has neither point nor comma, or is no number.
    Silent,
    /// This is its decimal mark.
    Decimal(DecimalMark),
    /// This is its decimal mark, because the other one separates its thousands.
    Grouped(DecimalMark),
    /// This mark could be a decimal mark or a thousands separator, as in `1,234`.
    Either(DecimalMark),
}

fn is_gap(character: char) -> bool {
    matches!(character, ' ' | '\u{A0}' | '\u{202F}' | '\u{2009}' | '\'' | '’')
}

fn unsigned(text: &str) -> &str {
    text.strip_prefix(['-', '+', '−']).unwrap_or(text)
}

fn is_grouped(whole: &str, is_separator: impl Fn(char) -> bool) -> bool {
    let digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let mut groups = whole.split(is_separator);
    let first = groups.next().unwrap_or_default();
    (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && digits(first)
        && groups.all(|group| group.len() == 3 && digits(group))
}

fn shape(text: &str) -> Shape {
    let text = unsigned(text);
    let is_mark = |byte: u8| byte == b'.' || byte == b',';
    let Some(last) = text.bytes().rposition(is_mark) else {
        return Shape::Silent;
    };
    let mark = if text.as_bytes()[last] == b'.' { Point } else { Comma };
    let whole = &text[..last];
    let only_groups = is_grouped(text, |c| c == mark.character());
    match (whole.bytes().any(is_mark), only_groups) {
        (false, false) => Shape::Decimal(mark),
        (false, true) => Shape::Either(mark),
        (true, true) => Shape::Grouped(mark.other()),
        (true, false) if is_grouped(whole, |c| c == mark.other().character()) => {
            Shape::Grouped(mark)
        }
        (true, false) => Shape::Silent,
    }
}

/// What is known so far about a file's decimal mark.
#[derive(Debug)]
pub struct Convention {
    given: Option<DecimalMark>,
    /// The decimal mark that goes with the file's delimiter.
    usual: DecimalMark,
    seen_decimal: [bool; 2],
    seen_grouped: [bool; 2],
    /// The decimal mark that was assumed for an ambiguous number. Later numbers must agree.
    relied_on: Option<DecimalMark>,
}

impl Convention {
    pub fn new(given: Option<DecimalMark>, delimiter: u8) -> Self {
        let usual = if delimiter == b';' { Comma } else { Point };
        Self { given, usual, seen_decimal: [false; 2], seen_grouped: [false; 2], relied_on: None }
    }

    /// Whether the decimal mark is taken to be a point, so that Rust's own parser gives the right
    /// number.
    #[inline]
    pub fn is_plain(&self) -> bool {
        self.given.unwrap_or(self.usual) == Point && !self.seen_decimal[Comma as usize]
    }

    /// As [`Convention::observe`], but quicker, for a number that Rust's parser has read. A log
    /// with three decimals may never settle its mark, and then every cell comes here.
    #[inline]
    pub fn observe_plain(&mut self, text: &str) {
        if self.seen_decimal[Point as usize] {
            return;
        }
        match text.strip_prefix(['-', '+']).unwrap_or(text).as_bytes() {
            [b'1'..=b'9', middle @ .., b'.', b'0'..=b'9', b'0'..=b'9', b'0'..=b'9']
                if middle.len() <= 2 =>
            {
                self.relied_on = Some(Point)
            }
            bytes => self.seen_decimal[Point as usize] = bytes.contains(&b'.'),
        }
    }

    /// Records what `text` shows about the decimal mark.
    pub fn observe(&mut self, text: &str) {
        match shape(text) {
            Shape::Decimal(mark) => self.seen_decimal[mark as usize] = true,
            Shape::Grouped(mark) => {
                self.seen_decimal[mark as usize] = true;
                self.seen_grouped[mark as usize] = true;
            }
            Shape::Either(Point) if self.is_plain() => self.relied_on = Some(Point),
            Shape::Either(_) | Shape::Silent => {}
        }
    }

    /// Whether more of the file's numbers should be observed before `text` is read.
    pub fn wants_evidence(&self, text: &str) -> bool {
        self.given.is_none()
            && self.seen_decimal == [false; 2]
            && matches!(shape(text), Shape::Either(mark) if mark != self.usual)
    }

    fn settle(&self, mark: DecimalMark) -> Option<DecimalMark> {
        let other = mark.other();
        let settled = match (self.seen_decimal[mark as usize], self.seen_decimal[other as usize]) {
            (true, false) => Some(mark),
            (false, false) => (mark == self.usual).then_some(mark),
            // Take `mark` as a thousands separator only if the file has clearly used it as one.
            // Otherwise one stray `2,5` would turn every `1.000` into a thousand.
            (false, true) => self.seen_grouped[other as usize].then_some(other),
            (true, true) => None,
        };
        self.given.or(settled)
    }

    /// Rewrites the number `text` into `out` in Rust's syntax. Other text is copied unchanged.
    pub fn respell(&mut self, text: &str, out: &mut String) -> Result<(), Notice> {
        self.observe(text);
        let unsure = |message: String| {
            Notice::bad_input(message).help("say which with `--decimal point` or `--decimal comma`")
        };
        let mark = match shape(text) {
            Shape::Silent => Point,
            Shape::Either(mark) => {
                let settled = self.settle(mark).ok_or_else(|| {
                    let mark = mark.character();
                    unsure(format!(
                        "in {}, `{mark}` could be a decimal mark or a thousands separator",
                        quoted(text)
                    ))
                })?;
                self.relied_on = Some(settled);
                settled
            }
            Shape::Decimal(mark) | Shape::Grouped(mark) => {
                if self.given.or(self.relied_on) == Some(mark.other()) {
                    let (this, other) = (mark.character(), mark.other().character());
                    let message = format!(
                        "{} has the decimal mark `{this}`, but the file is being read with `{other}`",
                        quoted(text)
                    );
                    return Err(unsure(message));
                }
                mark
            }
        };
        out.clear();
        let (whole, fraction) = unsigned(text).rsplit_once(mark.character()).unzip();
        let whole = whole.unwrap_or(unsigned(text));
        let is_separator = |c| is_gap(c) || c == mark.other().character();
        if text.starts_with(['-', '−']) {
            out.push('-');
        }
        if whole.starts_with(['-', '+']) {
            // Both signs of `+-1` must stay, or it would be read as a number.
            out.push_str(text);
        } else if whole.contains(is_separator) && is_grouped(whole, is_separator) {
            out.extend(whole.split(is_separator));
        } else {
            out.push_str(whole);
        }
        out.extend(fraction.into_iter().flat_map(|fraction| [".", fraction]));
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use proptest::proptest;

    use super::*;

    proptest! {
        #[test]
        fn the_quick_look_at_a_plain_number_finds_what_the_full_one_does(
            text in "[-+]?[01]{0,4}(\\.[01]{0,4})?(e1)?"
        ) {
            let (mut quick, mut full) = (Convention::new(None, b','), Convention::new(None, b','));
            quick.observe_plain(&text);
            full.observe(&text);
            assert_eq!((quick.seen_decimal, quick.relied_on), (full.seen_decimal, full.relied_on));
        }
    }
}
