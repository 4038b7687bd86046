//! This package has no code. Its `Cargo.toml` says why it exists.
