//! Where a new crate gets `hwml` from.

use std::fmt::{self, Display};
use std::path::Path;
use std::{env, fs};

use hwml_sim::notice::{Notice, quoted};
use serde_json::{Value, json};

#[derive(Debug, PartialEq)]
pub enum Source {
    /// A checkout, by its absolute path.
    Folder(String),
    Git {
        url: String,
        revision: Option<String>,
    },
    Version(String),
}

impl Source {
    /// The source that a user wrote.
    pub fn named(text: &str) -> Result<Self, Notice> {
        let is_version =
            text.split('.').count() <= 3 && text.split('.').all(|part| part.parse::<u32>().is_ok());
        if text.contains("://") {
            Ok(Self::git(text))
        } else if is_version && !Path::new(text).is_dir() {
            Ok(Self::Version(text.to_owned()))
        } else {
            Self::checkout(Path::new(text)).ok_or_else(|| {
                Notice::bad_input(format!("{} is no checkout of hwml", quoted(text))).help(
                    "give the folder of hwml's README, a URL such as `ssh://git@host/hwml`, or a version such as `0.1`",
                )
            })
        }
    }

    /// The repository that `cargo install` used, else the checkout that the command was built in, else its version.
    pub fn of_this_command() -> Self {
        let installed = env::current_exe().ok().and_then(|program| {
            Self::in_record(
                &fs::read_to_string(program.parent()?.with_file_name(".crates2.json")).ok()?,
            )
        });
        installed
            .or_else(|| Self::checkout(Path::new(env!("CARGO_MANIFEST_DIR")).parent()?))
            .unwrap_or_else(|| Self::Version(env!("CARGO_PKG_VERSION").to_owned()))
    }

    /// Reads cargo's record of what it installed, whose keys are like `hwml-cli 0.1.0 (git+URL?branch=b#COMMIT)`.
    fn in_record(record: &str) -> Option<Self> {
        let record: Value = serde_json::from_str(record).ok()?;
        let start = concat!(env!("CARGO_PKG_NAME"), " ", env!("CARGO_PKG_VERSION"), " (git+");
        let mut keys = record["installs"].as_object()?.keys();
        keys.find_map(|key| key.strip_prefix(start)?.strip_suffix(')')).map(Self::git)
    }

    fn git(text: &str) -> Self {
        let (url, revision) =
            text.split_once('#').map_or((text, None), |(url, at)| (url, Some(at)));
        let url = url.split_once('?').map_or(url, |(url, _branch)| url);
        Self::Git { url: url.to_owned(), revision: revision.map(str::to_owned) }
    }

    fn checkout(folder: &Path) -> Option<Self> {
        let manifest = fs::read_to_string(folder.join("Cargo.toml")).ok()?;
        let path = fs::canonicalize(folder).ok()?.into_os_string().into_string().ok()?;
        manifest.lines().any(|line| line == r#"name = "hwml""#).then_some(Self::Folder(path))
    }

    /// What follows `hwml =` in a manifest. TOML escapes its strings as JSON does.
    pub fn dependency(&self) -> String {
        match self {
            Self::Folder(path) => format!("{{ path = {} }}", json!(path)),
            Self::Git { url, revision: None } => format!("{{ git = {} }}", json!(url)),
            Self::Git { url, revision: Some(revision) } => {
                format!("{{ git = {}, rev = {} }}", json!(url), json!(revision))
            }
            Self::Version(version) => json!(version).to_string(),
        }
    }
}

impl Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Folder(place) | Self::Git { url: place, .. } => {
                write!(f, "the hwml at `{place}`")
            }
            Self::Version(version) => write!(f, "hwml {version} from crates.io"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_command_from_git_pins_its_commit() {
        let found = |id: &str| {
            let key = format!("hwml-cli {} ({id})", env!("CARGO_PKG_VERSION"));
            let record =
                json!({ "installs": { "other 1.0.0 (git+file:///other#1)": {}, key: {} } });
            Source::in_record(&record.to_string()).map(|source| source.dependency())
        };
        let pinned = r#"{ git = "file:///hwml", rev = "5a" }"#;
        assert_eq!(found("git+file:///hwml?branch=next#5a").as_deref(), Some(pinned));
        assert_eq!(found("path+file:///hwml/hwml-cli"), None);
    }
}
