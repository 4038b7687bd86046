//! The files that every exported crate has: the model, the runtime's source and the manifests.

use std::collections::BTreeMap;

/// Texts by their path from the crate's folder, with `/` between its parts.
pub type Files = BTreeMap<String, String>;

/// The version that hwml's tests compare `hwml run` with. Another might round differently.
const LIBM: &str = "0.2.16";

/// A crate whose `src` has `sources` beside the model's `code`. `sections` ends its manifest.
pub fn files(name: &str, sections: &str, code: &str, sources: &[(&str, &str)]) -> Files {
    let (version, rust) = (env!("CARGO_PKG_VERSION"), env!("CARGO_PKG_RUST_VERSION"));
    let package = |name: &str| {
        format!(
            "[package]\nname = \"{name}\"\nversion = \"{version}\"\nedition = \"2024\"\n\
             rust-version = \"{rust}\"\npublish = false\n"
        )
    };
    let manifest = format!(
        r#"# Written by `hwml export`. Edit the model, not this.

# The crate stands alone, even in a folder of another workspace.
[workspace]

{}
[dependencies]
hwml-rt = {{ path = "runtime" }}

{sections}"#,
        package(&format!("{name}-export"))
    );
    let runtime_manifest = format!(
        r#"{}license = "{}"

[dependencies]
libm = "={LIBM}"
static_assertions = "1.1"

# This copy leaves out the parts behind features.
[lints.rust]
unexpected_cfgs = "allow"
"#,
        package("hwml-rt"),
        env!("CARGO_PKG_LICENSE")
    );

    let common = [
        ("Cargo.toml", &*manifest),
        ("src/hwml.rs", include_str!("../../wrappers/hwml.rs")),
        ("src/model.rs", code),
        ("runtime/Cargo.toml", &runtime_manifest),
        ("runtime/LICENSE-APACHE", include_str!("../../LICENSE-APACHE")),
        ("runtime/LICENSE-MIT", include_str!("../../LICENSE-MIT")),
    ];
    let groups = [("", &common[..]), ("src/", sources), ("runtime/src/", hwml_rt::source::FILES)];
    let within = |(folder, files): (&str, &[(&str, &str)])| {
        Vec::from_iter(files.iter().map(|&(path, text)| ([folder, path].concat(), text.to_owned())))
    };
    groups.into_iter().flat_map(within).collect()
}

/// `text` as a name for C and for cargo, if it is one once `-`, `.` and spaces are `_`.
pub fn plain_name(text: &str) -> Option<String> {
    let name = text.replace(['-', '.', ' '], "_");
    let is_plain = name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    is_plain.then_some(name)
}

#[cfg(test)]
mod tests {
    #[test]
    fn libm_is_the_version_that_is_tested() {
        let lock = concat!(env!("CARGO_MANIFEST_DIR"), "/../Cargo.lock");
        let lock = std::fs::read_to_string(lock).unwrap().replace('\r', "");
        assert!(lock.contains(&format!("name = \"libm\"\nversion = \"{}\"", super::LIBM)));
    }
}
