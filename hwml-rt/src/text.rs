//! The language's `string`.

use core::fmt;
use core::str::FromStr;

/// A `Copy` text of at most 32 bytes: what a `string` port holds.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Text {
    // Zero beyond `length`, so that the derived comparison is right.
    bytes: [u8; Self::CAPACITY],
    length: u8,
}

impl Text {
    /// The most bytes of UTF-8 that a text holds.
    pub const CAPACITY: usize = 32;

    /// The empty text.
    pub const EMPTY: Self = Self { bytes: [0; Self::CAPACITY], length: 0 };

    /// Copies `text`.
    ///
    /// # Errors
    /// If `text` is longer than [`Text::CAPACITY`].
    pub const fn new(text: &str) -> Result<Self, TextTooLong> {
        let mut bytes = [0; Self::CAPACITY];
        match bytes.split_at_mut_checked(text.len()) {
            Some((used, _)) => used.copy_from_slice(text.as_bytes()),
            None => return Err(TextTooLong),
        }
        Ok(Self { bytes, length: text.len() as u8 })
    }

    /// For generated constants, whose length the compiler has checked.
    #[doc(hidden)]
    pub const fn literal(text: &str) -> Self {
        match Self::new(text) {
            Ok(text) => text,
            Err(TextTooLong) => Self::EMPTY,
        }
    }

    /// The text.
    pub fn as_str(&self) -> &str {
        let used = self.bytes.get(..self.length.into()).unwrap_or_default();
        str::from_utf8(used).unwrap_or_default()
    }
}

impl AsRef<str> for Text {
    fn as_ref(&self) -> &str {
        self.as_str()
    }
}

impl FromStr for Text {
    type Err = TextTooLong;

    fn from_str(text: &str) -> Result<Self, TextTooLong> {
        Self::new(text)
    }
}

impl TryFrom<&str> for Text {
    type Error = TextTooLong;

    fn try_from(text: &str) -> Result<Self, TextTooLong> {
        Self::new(text)
    }
}

impl PartialEq<&str> for Text {
    fn eq(&self, other: &&str) -> bool {
        self.as_str() == *other
    }
}

impl fmt::Debug for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self.as_str(), f)
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

/// A text did not fit in [`Text::CAPACITY`] bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TextTooLong;

impl fmt::Display for TextTooLong {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a string holds at most {} bytes", Text::CAPACITY)
    }
}

impl core::error::Error for TextTooLong {}
