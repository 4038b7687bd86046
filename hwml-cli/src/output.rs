//! Writes results to standard output or a file. An existing file is replaced only on success.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{self, Path, PathBuf};

use hwml_compiler::source::Sources;
use hwml_sim::notice::{Notice, Topic};

use crate::console::{Console, Status};
use crate::spool::{Spool, WhenFull};

/// A stream or a file being written.
pub struct Output {
    sink: Sink,
    /// The name for messages.
    name: String,
}

enum Sink {
    /// A terminal, a pipe or a device.
    Stream(Box<dyn Write + Send>),
    /// A pipe that its reader has closed.
    Closed,
    /// A new file. If `replaces` names an existing one, this is renamed over it on success.
    File { file: File, path: PathBuf, replaces: Option<PathBuf> },
}

/// Whether `path` is `-`, which stands for standard input or standard output.
pub fn is_standard(path: &Path) -> bool {
    path.as_os_str() == "-"
}

fn cannot_write(target: &str, error: &io::Error) -> Notice {
    Notice::new(Topic::BadOutput, format!("cannot write {target}: {error}"))
}

/// Creates `out.partial.csv` beside `out.csv`, with a number if that exists too.
fn create_beside(path: &Path) -> io::Result<(File, PathBuf)> {
    let mut number = 1;
    loop {
        let mut name = path.file_stem().unwrap_or_default().to_owned();
        name.push(if number == 1 { ".partial".to_owned() } else { format!(".partial-{number}") });
        if let Some(extension) = path.extension() {
            name.extend([".".as_ref(), extension]);
        }
        let partial = path.with_file_name(name);
        match File::create_new(&partial) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => number += 1,
            created => return Ok((created?, partial)),
        }
    }
}

fn open(path: &Path) -> io::Result<Sink> {
    match fs::metadata(path) {
        Err(_) => {
            Ok(Sink::File { file: File::create(path)?, path: path.to_owned(), replaces: None })
        }
        // `/dev/stdout` is a plain file when the shell has redirected it.
        Ok(metadata)
            if !metadata.is_file()
                || path.starts_with("/dev/fd")
                || path.parent() == Some("/dev".as_ref()) =>
        {
            Ok(Sink::Stream(Box::new(File::options().append(true).open(path)?)))
        }
        Ok(metadata) => {
            // A rename would replace even a file that is read-only, so try to open it first.
            File::options().append(true).open(path)?;
            let existing =
                if path.is_symlink() { fs::canonicalize(path)? } else { path.to_owned() };
            let (file, path) = create_beside(&existing)?;
            // Not every file system has permissions.
            let _ = file.set_permissions(metadata.permissions());
            Ok(Sink::File { file, path, replaces: Some(existing) })
        }
    }
}

impl Output {
    pub fn stdout() -> Self {
        Self { sink: Sink::Stream(Box::new(io::stdout())), name: "to standard output".to_owned() }
    }

    /// Opens `path`; none, or `-`, is standard output.
    pub fn create(path: Option<&Path>) -> Result<Self, Notice> {
        let Some(path) = path.filter(|path| !is_standard(path)) else {
            return Ok(Self::stdout());
        };
        let name = format!("`{}`", path.display());
        let sink = open(path).map_err(|error| cannot_write(&name, &error))?;
        Ok(Self { sink, name })
    }

    /// Opens the file of a flag, if that was given.
    pub fn if_named(path: Option<&Path>) -> Result<Option<Self>, Notice> {
        path.map(|path| Self::create(Some(path))).transpose()
    }

    /// Writes all of a command's result, and finishes.
    pub fn write_whole(mut self, content: impl AsRef<[u8]>) -> Result<(), Notice> {
        self.write(content.as_ref())?;
        self.finish()
    }

    /// Writes `bytes` at once.
    pub fn write(&mut self, bytes: &[u8]) -> Result<(), Notice> {
        let written = match &mut self.sink {
            Sink::Stream(stream) => stream.write_all(bytes).and_then(|()| stream.flush()),
            Sink::File { file, .. } => file.write_all(bytes),
            Sink::Closed => Ok(()),
        };
        self.check(written)
    }

    /// Hands all further writing to a spool. Its errors are for [`Output::check`].
    pub fn spool(&mut self, when_full: WhenFull) -> Result<Spool, Notice> {
        let sink: Box<dyn Write + Send> = match &mut self.sink {
            Sink::Stream(stream) => std::mem::replace(stream, Box::new(io::sink())),
            Sink::File { file, .. } => {
                Box::new(file.try_clone().map_err(|error| cannot_write(&self.name, &error))?)
            }
            Sink::Closed => Box::new(io::sink()),
        };
        Ok(Spool::new(sink, when_full))
    }

    /// Takes the result of a write. A closed pipe is no error.
    pub fn check(&mut self, written: io::Result<()>) -> Result<(), Notice> {
        match written {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => self.sink = Sink::Closed,
            Err(error) => return Err(cannot_write(&self.name, &error)),
            Ok(()) => {}
        }
        Ok(())
    }

    /// What follows "write" in a message.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether the reader has closed the pipe.
    pub fn is_closed(&self) -> bool {
        matches!(self.sink, Sink::Closed)
    }

    /// Ends a successful write: the new file replaces the existing one, if there was one.
    pub fn finish(mut self) -> Result<(), Notice> {
        if let Sink::File { file, path, replaces: Some(existing) } =
            std::mem::replace(&mut self.sink, Sink::Closed)
        {
            drop(file);
            fs::rename(&path, existing).map_err(|error| {
                cannot_write(&self.name, &error)
                    .help(format!("the result is in `{}`", path.display()))
            })?;
        }
        Ok(())
    }

    /// Keeps what a failed run wrote. If that went beside an existing file, a note says where.
    pub fn keep_partial(mut self, console: &Console) {
        let sink = std::mem::replace(&mut self.sink, Sink::Closed);
        if let Sink::File { path, replaces: Some(_), .. } = sink {
            let (name, path) = (&self.name, path.display());
            console.note(&format!("{name} is unchanged; this run's result so far is in `{path}`"));
        }
    }
}

/// Deletes the new file, unless `finish` or `keep_partial` was called. A panic keeps it too: a
/// recording is then the only trace of what the machine did.
impl Drop for Output {
    fn drop(&mut self) {
        if let Sink::File { file, path, .. } = std::mem::replace(&mut self.sink, Sink::Closed) {
            drop(file);
            if !path.is_symlink() && !std::thread::panicking() {
                let _ = fs::remove_file(path);
            }
        }
    }
}

/// Whether the shell has redirected standard output to a plain file.
pub fn stdout_is_file() -> bool {
    #[cfg(unix)]
    let handle = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned();
    #[cfg(windows)]
    let handle = std::os::windows::io::AsHandle::as_handle(&io::stdout()).try_clone_to_owned();
    handle.and_then(|handle| File::from(handle).metadata()).is_ok_and(|metadata| metadata.is_file())
}

/// Writes a command's result to standard output.
pub fn print(text: &str, console: &Console) -> Result<(), Status> {
    Output::stdout().write_whole(text).map_err(|notice| console.fail(&notice))
}

/// Fails if one of `files` would overwrite the model, one of `inputs` or another of them. Each comes
/// with the flag that named it.
pub fn refuse_overwrites<'a>(
    model: &Sources,
    inputs: &[PathBuf],
    files: impl IntoIterator<Item = (&'a str, &'a Path)>,
) -> Result<(), Notice> {
    let real = |path: &Path| fs::canonicalize(path).or_else(|_| path::absolute(path)).ok();
    let read = model.paths().map(|path| (path, "a file of the model"));
    let read =
        read.chain(inputs.iter().filter(|path| path.is_file()).map(|path| (&**path, "the input")));
    let mut taken: HashMap<_, _> = read.map(|(path, what)| (real(path), what.to_owned())).collect();
    for (flag, path) in files.into_iter().filter(|(_, path)| path.is_file() || !path.exists()) {
        if let Some(what) = taken.insert(real(path), format!("the file of `{flag}`")) {
            let message = format!("`{flag} {}` would overwrite {what}", path.display());
            return Err(Notice::bad_input(message).help("choose another file"));
        }
    }
    Ok(())
}
