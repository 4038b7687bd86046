//! Reads a unit's text.
//!
//! ```text
//! product := power (("*" | "·" | "." | "-" | " " | "/" | " per ") power)*    left to right
//! power   := (name | "1" | "(" product ")") (("^" | "**") exponent | superscript)?
//! ```

use std::fmt;

use super::{Exponent, Unit, table, words};

/// Why a text is not a unit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnitError {
    text: String,
    problem: &'static str,
}

impl fmt::Display for UnitError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}` is not a unit: {}", self.text, self.problem)
    }
}

impl std::error::Error for UnitError {}

type Parsed<T> = Result<T, &'static str>;

const LONGEST_TEXT: usize = 200;
const TOO_LARGE: &str = "it has too many parts, or an exponent is too large";
const TIMES: [char; 4] = ['*', '·', '⋅', '×'];
const SUPERSCRIPTS: [(char, char); 11] = [
    ('⁰', '0'),
    ('¹', '1'),
    ('²', '2'),
    ('³', '3'),
    ('⁴', '4'),
    ('⁵', '5'),
    ('⁶', '6'),
    ('⁷', '7'),
    ('⁸', '8'),
    ('⁹', '9'),
    ('⁻', '-'),
];

impl Unit {
    /// Reads a unit. An unknown name is no error but a dimension of its own: see [`Unit::unknown_names`].
    pub fn parse(text: &str) -> Result<Unit, UnitError> {
        read(text.trim()).map_err(|problem| UnitError {
            text: text.chars().take(LONGEST_TEXT).collect(),
            problem,
        })
    }
}

fn read(text: &str) -> Parsed<Unit> {
    // This also bounds the recursion on brackets.
    if text.len() > LONGEST_TEXT {
        return Err("it is too long");
    }
    let mut parser = Parser { rest: text, is_plain_at_ports: false };
    let unit = parser.product()?;
    if !parser.rest.is_empty() {
        return Err("a closing bracket has no opening one");
    }
    if !unit.scale().is_normal() {
        return Err(TOO_LARGE);
    }
    Ok(Unit { written: Some(text.into()), is_plain_at_ports: parser.is_plain_at_ports, ..unit })
}

struct Parser<'a> {
    rest: &'a str,
    is_plain_at_ports: bool,
}

impl<'a> Parser<'a> {
    fn eat(&mut self, any_of: &[char]) -> bool {
        self.rest = self.rest.trim_start();
        self.rest.strip_prefix(any_of).map(|rest| self.rest = rest).is_some()
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        self.take(self.rest.find(|c| !wanted(c)).unwrap_or(self.rest.len()))
    }

    fn product(&mut self) -> Parsed<Unit> {
        let mut unit = self.power()?;
        loop {
            let power = if self.eat(&['/']) || self.eat_per() {
                Exponent::MINUS_ONE
            } else if self.rest.is_empty() || self.rest.starts_with([')', ']']) {
                return Ok(unit);
            } else {
                if starts_with_joiner(self.rest) {
                    self.take(1);
                } else {
                    self.eat(&TIMES);
                }
                Exponent::ONE
            };
            unit = unit.times_power(&self.power()?, power).ok_or(TOO_LARGE)?;
        }
    }

    fn power(&mut self) -> Parsed<Unit> {
        let base = if self.eat(&['(', '[']) {
            let inner = self.product()?;
            self.eat(&[')', ']']).then_some(inner).ok_or("a bracket is not closed")?
        } else {
            self.name()?
        };
        match self.exponent()? {
            Some(exponent) => base.power(exponent).ok_or(TOO_LARGE),
            None => Ok(base),
        }
    }

    fn name(&mut self) -> Parsed<Unit> {
        let ends_name = |&(at, c): &(usize, char)| {
            c.is_whitespace()
                || "/^()[]".contains(c)
                || TIMES.contains(&c)
                || plain_digit(c).is_some()
                || starts_with_joiner(&self.rest[at..])
        };
        let length = self.rest.char_indices().find(ends_name).map_or(self.rest.len(), |(at, _)| at);
        Ok(match self.take(length) {
            "" => return Err("a name is missing; write units as in `mm/s^2`, `N*m` or `1/s`"),
            "1" => Unit::one(),
            name => {
                let symbol = self.symbol(name);
                Unit::named(self.temperature_scale(&symbol).unwrap_or(&symbol))
            }
        })
    }

    /// The symbol for a name, which may be a word.
    fn symbol(&mut self, name: &str) -> String {
        let row = table::find(name);
        let of_word = words::symbol(name).filter(|_| row.is_none());
        self.is_plain_at_ports |= of_word.is_some() || row.is_some_and(|row| row.is_plain_at_ports);
        of_word.unwrap_or_else(|| name.to_owned())
    }

    /// Reads the scale in `deg C` or `degrees Celsius`, which would else be an angle times a unit.
    fn temperature_scale(&mut self, symbol: &str) -> Option<&'static str> {
        let rest = self.rest.trim_start();
        let word = &rest[..rest.find(|c: char| !c.is_alphanumeric()).unwrap_or(rest.len())];
        let of_word = words::symbol(word);
        let scale = match (symbol, of_word.as_deref(), word) {
            ("deg" | "°" | "º", Some("degC"), _) | ("deg" | "°" | "º", _, "C") => "degC",
            ("deg" | "°" | "º", Some("degF"), _) | ("deg" | "°" | "º", _, "F") => "degF",
            ("deg" | "°" | "º", Some("K"), _) => "K",
            _ => return None,
        };
        self.is_plain_at_ports |= of_word.is_some();
        self.rest = &rest[word.len()..];
        Some(scale)
    }

    fn eat_per(&mut self) -> bool {
        let after = self.rest.strip_prefix("per ");
        after.map(|rest| (self.rest, self.is_plain_at_ports) = (rest, true)).is_some()
    }

    fn exponent(&mut self) -> Parsed<Option<Exponent>> {
        let raised: String =
            self.take_while(|c| plain_digit(c).is_some()).chars().filter_map(plain_digit).collect();
        let value = if !raised.is_empty() {
            raised.parse().ok()
        } else if self.eat(&['^']) {
            self.fraction()
        } else if self.rest.starts_with("**") {
            self.take(2);
            self.fraction()
        } else {
            return Ok(None);
        };
        let value = value.ok_or("an exponent is a number, as in `s^2`, `s^-1` or `Hz^(1/2)`")?;
        Exponent::near(value).map(Some).ok_or("an exponent is too large, or no simple fraction")
    }

    fn fraction(&mut self) -> Option<f64> {
        if !self.eat(&['(']) {
            return self.number();
        }
        let numerator = self.number()?;
        let denominator = if self.eat(&['/']) { self.number()? } else { 1.0 };
        self.eat(&[')']).then_some(numerator / denominator)
    }

    fn number(&mut self) -> Option<f64> {
        let sign = if self.eat(&['-', '−']) { -1.0 } else { 1.0 };
        Some(sign * self.take_while(|c| c.is_ascii_digit() || c == '.').parse::<f64>().ok()?)
    }
}

/// `lb-ft` and `N.m` are products; `s-1` and `0.1mm` are single, unknown names.
fn starts_with_joiner(text: &str) -> bool {
    text.strip_prefix(['-', '.']).is_some_and(|rest| rest.starts_with(char::is_alphabetic))
}

fn plain_digit(raised: char) -> Option<char> {
    SUPERSCRIPTS.iter().find(|pair| pair.0 == raised).map(|pair| pair.1)
}
