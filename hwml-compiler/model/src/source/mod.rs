//! Reads a model's files into trees of JSON or YAML values, each of which knows where it was written.

mod builder;
mod decode;
pub mod document;
mod files;
mod json;
mod limits;
mod number;
mod parse;
mod sources;
mod span;
mod strings;
mod text;
mod yaml;
mod yaml_errors;
mod yaml_scalars;

pub use decode::decode;
pub use files::{Disk, Files, InMemory, ReadError};
pub use limits::{MAX_ARRAY_WORK, MAX_DEPTH, MAX_FILE_BYTES, MAX_SIGNALS};
pub use parse::parse_document;
pub use sources::{Place, SourceFile, Sources};
pub use span::{FileId, Span};
pub use strings::{Quotes, YamlString};
pub use text::{Name, SourceStr};
