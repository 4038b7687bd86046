//! The `std` library, embedded from `std-library/`.

macro_rules! files {
    ($($path:expr),* $(,)?) => {
        &[$(($path, include_str!(concat!("../../std-library/", $path)))),*]
    };
}

macro_rules! library {
    ($($folder:literal $stem:literal),*) => {
        files!("libraryDescription.xml", $(
            concat!($folder, "/element.xml"),
            concat!($folder, "/", $stem, ".fmfl"),
            concat!($folder, "/", $stem, "_16.svg"),
            concat!($folder, "/", $stem, "_32.svg"),
            concat!($folder, "/", $stem, "_64.svg"),
        )*)
    };
}

const FILES: &[(&str, &str)] = library!("Add" "add", "Sub" "sub", "Mul" "mul", "Div" "div", "Neg" "neg", "Abs" "abs", "Min" "min", "Max" "max");

/// The library's name.
pub const NAME: &str = "std";
/// The folder that diagnostics show for its files. No path in a project can spell it.
pub const FOLDER: &str = "builtin:std/";

/// The embedded file at `path`, which starts with [`FOLDER`].
pub fn file(path: &str) -> Option<&'static str> {
    let path = path.strip_prefix(FOLDER)?;
    FILES.iter().find(|(name, _)| *name == path).map(|&(_, text)| text)
}
