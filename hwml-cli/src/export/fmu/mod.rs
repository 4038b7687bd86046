//! `hwml export fmu`: an FMU for FMI 3.0 co-simulation.

mod archive;
mod bindings;
mod description;
mod variables;

use std::fs;
use std::path::Path;

use hwml_sim::notice::Notice;

use super::cargo::{Build, failure};
use super::interface::Interface;
use super::package;
use crate::console::Console;
use crate::model::Model;
use crate::output::Output;
use variables::Variables;

const MANIFEST_SECTIONS: &str = r#"[lib]
name = "fmu"
crate-type = ["cdylib"]

[profile.release]
strip = true
"#;

macro_rules! wrapper {
    ($($file:literal),*) => {
        &[$(($file, include_str!(concat!("../../../wrappers/fmu/", $file)))),*]
    };
}

const WRAPPER: &[(&str, &str)] = wrapper![
    "access.rs",
    "heap.rs",
    "instance.rs",
    "lib.rs",
    "pointers.rs",
    "saving.rs",
    "simulation.rs",
    "unsupported.rs",
    "value.rs"
];

pub fn export(model: &Model, code: &str, output: &Path, console: &Console) -> Result<(), Notice> {
    if output.extension().is_none_or(|extension| extension != "fmu") {
        let message =
            format!("the name of an FMU ends in `.fmu`, and `{}` does not", output.display());
        return Err(Notice::bad_input(message));
    }
    if output.symlink_metadata().is_ok() && !archive::is_export(output) {
        let message = format!("`{}` is there already, and hwml did not write it", output.display());
        return Err(Notice::bad_input(message).help("move it away, or choose another file"));
    }
    // Some importers expect the library to have the FMU's name.
    let stem = output.file_stem().and_then(|stem| package::plain_name(stem.to_str()?));
    let identifier = stem.unwrap_or_else(|| "model".to_owned());

    let interface = Interface::new(&model.program);
    let variables = Variables::new(&interface);
    let token = format!("hwml-{:08x}", crc32fast::hash(code.as_bytes()));
    let bindings = bindings::write(&interface, &variables, &token);
    let sources = [WRAPPER, &[("bindings.rs", &bindings)]].concat();
    let build = Build::new(&package::files("fmu", MANIFEST_SECTIONS, code, &sources), console)?;
    let platform = Platform::of(&build.host)?;
    let library = fs::read(build.release()?.join(platform.library))
        .map_err(|error| failure(format!("cannot read the library that cargo built: {error}")))?;

    let description = description::write(&interface, &variables, &identifier, &token);
    let extension = platform.library.rsplit('.').next().unwrap_or_default();
    let place = format!("binaries/{}/{identifier}.{extension}", platform.name);
    let fmu = archive::pack(&description, &place, &library)
        .map_err(|error| failure(format!("cannot pack the FMU: {error}")))?;
    Output::create(Some(output))?.write_whole(fmu)
}

#[derive(Debug, PartialEq)]
struct Platform {
    /// The standard's name for it.
    name: String,
    /// The file that cargo builds.
    library: &'static str,
}

impl Platform {
    fn of(host: &str) -> Result<Self, Notice> {
        let processor = match host.split('-').next().unwrap_or_default() {
            "i586" | "i686" => "x86",
            name if name.starts_with("arm") => "aarch32",
            name if name.starts_with("riscv64") => "riscv64",
            name => name,
        };
        let systems = [("linux", "libfmu.so"), ("darwin", "libfmu.dylib"), ("windows", "fmu.dll")];
        let (system, library) = systems
            .into_iter()
            .find(|(system, _)| host.contains(system))
            .ok_or_else(|| failure(format!("FMI has no name for the platform `{host}`")))?;
        Ok(Self { name: format!("{processor}-{system}"), library })
    }
}

#[cfg(test)]
mod tests {
    use super::Platform;

    #[test]
    fn platforms_have_the_standards_names() {
        for (host, name, library) in [
            ("x86_64-pc-windows-msvc", "x86_64-windows", "fmu.dll"),
            ("i686-pc-windows-gnu", "x86-windows", "fmu.dll"),
            ("aarch64-apple-darwin", "aarch64-darwin", "libfmu.dylib"),
            ("armv7-unknown-linux-gnueabihf", "aarch32-linux", "libfmu.so"),
        ] {
            assert_eq!(Platform::of(host), Ok(Platform { name: name.to_owned(), library }));
        }
        assert!(Platform::of("x86_64-unknown-freebsd").is_err());
    }
}
