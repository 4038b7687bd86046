//! What a design keeps of an FMF library, for diagrams.

use std::path::PathBuf;

/// The library element that a scope is an instance of.
#[derive(Clone, Debug)]
pub struct Element {
    /// As in `std.Add`.
    pub name: String,
    /// The largest of its icons that exists.
    pub icon: Option<Icon>,
}

/// A picture of an element.
#[derive(Clone, Debug)]
pub enum Icon {
    /// The SVG text of an icon of the built-in library.
    Embedded(&'static str),
    /// A file inside the project. The compiler does not read it: a model does not depend on its icons.
    File(PathBuf),
}
