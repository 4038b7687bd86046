//! The size limits of a model. They keep any input from exhausting memory or the stack.

/// The most bytes in one file.
pub const MAX_FILE_BYTES: u64 = 64 << 20;

/// The most levels of nesting in a document, a formula, a type or modules.
pub const MAX_DEPTH: usize = 128;

/// The most signals in a model, each part of a compound value counted.
pub const MAX_SIGNALS: u64 = 1_000_000;

/// The most scalar operations that a model's arithmetic on arrays may become.
pub const MAX_ARRAY_WORK: u64 = 2_000_000;
