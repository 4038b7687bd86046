//! `hwml export c`: a header, and a `no_std` crate that builds the static library behind it.

mod bindings;
mod comment;
mod faults;
mod header;
mod layout;
mod names;

use std::path::Path;

use hwml_sim::notice::{Notice, quoted};

use super::cargo::{Build, failure};
use super::interface::Interface;
use super::{folder, package};
use crate::console::{Console, Status};
use crate::model::Model;
use layout::{Extent, Layout};
use names::Names;

const MEMORY: (&str, &str) = ("memory.rs", include_str!("../../../wrappers/c/memory.rs"));

pub fn export(
    model: &Model,
    code: &str,
    name: Option<&str>,
    output: &Path,
    console: &Console,
) -> Result<(), Status> {
    let fail = |notice| console.fail(&notice);
    let wanted = name.unwrap_or(&model.program.stem);
    let name = package::plain_name(wanted).ok_or_else(|| {
        let help =
            "give `--name` a word of ASCII letters, digits and `_` that begins with a letter";
        fail(Notice::bad_input(format!("{} cannot be a name in C", quoted(wanted))).help(help))
    })?;
    let interface = Interface::new(&model.program);
    let names = Names::new(&name, &interface);
    let clashes = names.clashes(&interface);
    if !clashes.is_empty() {
        console.diagnostics(&clashes, &model.sources);
        return Err(Status::BadModel);
    }

    let layout = Layout::new(&interface, &names, measure(code, console).map_err(fail)?);
    let sources = [
        ("bindings.rs", &*bindings::write(&interface, &names, &layout)),
        ("convert.rs", include_str!("../../../wrappers/c/convert.rs")),
        ("fault.rs", include_str!("../../../wrappers/c/fault.rs")),
        ("lib.rs", include_str!("../../../wrappers/c/lib.rs")),
        MEMORY,
    ];
    let mut files = package::files(&name, &manifest_sections(&name), code, &sources);
    files.insert(format!("{name}.h"), header::write(&interface, &names, &layout));
    folder::write(output, &files).map_err(fail)?;
    console.note(&format!(
        "wrote `{}`; `cargo build --release` in that folder makes its library",
        output.join(format!("{name}.h")).display()
    ));
    Ok(())
}

fn manifest_sections(name: &str) -> String {
    format!(
        r#"[lib]
name = "{name}"
crate-type = ["staticlib"]
test = false

# Link-time optimization hides Rust's own symbols, so that two models link into one program.
[profile.release]
codegen-units = 1
lto = true
panic = "abort"

[profile.dev]
codegen-units = 1
debug-assertions = false
lto = true
opt-level = 3
overflow-checks = false
panic = "abort"
"#
    )
}

/// The memory that the model takes on this computer. With narrower pointers it takes no more, and
/// the crate asserts that it fits.
fn measure(code: &str, console: &Console) -> Result<Extent, Notice> {
    let sources = [("main.rs", include_str!("../../../wrappers/c/measure.rs")), MEMORY];
    let files = package::files("measure", "[profile.dev]\ndebug = false\n", code, &sources);
    let printed = Build::new(&files, console)?.run()?;
    let numbers = Vec::from_iter(printed.split_whitespace().map(str::parse));
    match numbers[..] {
        [Ok(size), Ok(align)] => Ok(Extent { size, align }),
        _ => Err(failure(format!("cargo printed {}, not the model's size", quoted(&printed)))),
    }
}
