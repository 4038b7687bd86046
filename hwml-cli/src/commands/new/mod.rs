//! `hwml new`.

mod source;

use std::path::{Path, PathBuf};
use std::{fs, io};

use hwml_sim::notice::{Notice, Topic, quoted};

use crate::console::{Console, Status};
use source::Source;

pub const EXAMPLES: &str = "\
Examples:
  hwml new conveyor
  hwml new conveyor --hwml ../hwml";

#[derive(clap::Args, Debug)]
pub struct NewArgs {
    /// A folder that is empty or does not exist. It gives the crate its name
    dir: PathBuf,
    /// Where the crate gets `hwml`: a checkout's folder, a git URL (with #REVISION, if you like) or a
    /// version [default: where this command came from]
    #[arg(long, value_name = "SOURCE")]
    hwml: Option<String>,
}

pub fn new(args: &NewArgs, console: &Console) -> Result<(), Status> {
    let source = create(args).map_err(|notice| console.fail(&notice))?;
    console.note(&format!(
        "made `{}`, with {source}; in it, try `hwml test .` and `cargo run`",
        args.dir.display()
    ));
    Ok(())
}

fn create(args: &NewArgs) -> Result<Source, Notice> {
    let source =
        args.hwml.as_deref().map_or_else(|| Ok(Source::of_this_command()), Source::named)?;
    let cannot_write = |error: io::Error| {
        Notice::new(Topic::BadOutput, format!("cannot make `{}`: {error}", args.dir.display()))
    };
    let is_free = match fs::read_dir(&args.dir) {
        // A repository that was just made or cloned is as good as empty.
        Ok(mut entries) => {
            entries.all(|entry| entry.is_ok_and(|entry| entry.file_name() == ".git"))
        }
        Err(error) if error.kind() == io::ErrorKind::NotFound => true,
        Err(error) => return Err(cannot_write(error)),
    };
    if !is_free {
        return Err(Notice::bad_input(format!("`{}` is not empty", args.dir.display())).help(
            "name a new folder; to add a model to a crate, see `cargo add hwml` in the README",
        ));
    }
    let folder = fs::canonicalize(&args.dir).or_else(|_| std::path::absolute(&args.dir));
    let folder = folder.map_err(cannot_write)?;
    let files = [
        ("Cargo.toml", &*manifest(&folder, &source)?),
        (".gitignore", "/target\n"),
        ("main.hwml.yaml", include_str!("../../../template/main.hwml.yaml")),
        ("src/main.rs", include_str!("../../../template/main.rs")),
    ];
    fs::create_dir_all(folder.join("src")).map_err(cannot_write)?;
    for (path, text) in files {
        fs::write(folder.join(path), text).map_err(cannot_write)?;
    }
    Ok(source)
}

fn manifest(folder: &Path, source: &Source) -> Result<String, Notice> {
    let name = crate_name(folder)?;
    let mut manifest = format!(
        "[package]\nname = \"{name}\"\nversion = \"0.1.0\"\nedition = \"2024\"\n\n\
         [dependencies]\nhwml = {}\n",
        source.dependency()
    );
    if folder.ancestors().skip(1).any(is_workspace) {
        manifest += "\n# To join the workspace around it, remove this and list the crate in its `members`.\n[workspace]\n";
    }
    Ok(manifest)
}

fn is_workspace(folder: &Path) -> bool {
    let manifest = fs::read_to_string(folder.join("Cargo.toml")).unwrap_or_default();
    manifest.lines().any(|line| line.trim_start().starts_with("[workspace"))
}

fn crate_name(folder: &Path) -> Result<String, Notice> {
    /// The dependency's name, and those that cargo refuses for a program.
    const TAKEN: [&str; 5] = ["hwml", "build", "deps", "examples", "incremental"];
    let given = folder.file_name().unwrap_or_default().to_string_lossy();
    let name = given.replace([' ', '.'], "-");
    let is_valid = hwml_compiler::syntax::is_identifier(&name.replace('-', "_"))
        && !name.starts_with('-')
        && !TAKEN.contains(&&*name);
    is_valid.then_some(name).ok_or_else(|| {
        Notice::bad_input(format!("a crate cannot be called {}", quoted(&given)))
            .help("choose another name of letters, digits, `-` and `_`, with a letter first")
    })
}
