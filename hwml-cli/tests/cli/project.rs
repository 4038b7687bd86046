//! A scratch folder with a model, and the command run in it.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use serde_json::Value;
use tempfile::TempDir;

/// Only a test that is failing anyway waits this long.
pub const PATIENCE: Duration = Duration::from_secs(30);

/// A heater with an input of each source and an output of each target.
pub const KILN: &str = r#"{
  "_config": { "tickRate": 50 },
  "probe": { "input": "hardware", "units": "degC", "range": [0, 1200] },
  "goal": { "input": "user", "value": 100, "units": "degC" },
  "remote": { "input": "network", "value": 1 },
  "power": { "formula": "raw(goal - probe) * remote", "output": "hardware" },
  "energy": { "formula": "prev.energy + power * dt", "state": true, "output": "network" },
  "isHot": { "formula": "probe > goal", "output": "indicator" }
}"#;

/// The kiln, with `input` as its `in.csv`.
pub fn kiln(input: &str) -> Project {
    Project::new(KILN).with("in.csv", input)
}

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// Every file under `examples/`, build output aside.
pub fn example_files() -> Vec<PathBuf> {
    let (mut pending, mut files) = (vec![repository().join("examples")], Vec::new());
    while let Some(path) = pending.pop() {
        if path.is_file() {
            files.push(path);
        } else if !path.ends_with("target") {
            pending.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        }
    }
    files
}

pub struct Project(TempDir);

/// A command that has ended.
#[derive(Debug)]
pub struct Ended {
    pub status: Option<i32>,
    pub out: String,
    pub err: String,
}

impl Project {
    /// A folder whose `main.hwml.json` is `model`.
    pub fn new(model: &str) -> Self {
        Self::empty().with("main.hwml.json", model)
    }

    /// A folder whose `main.hwml.yaml` is `model`.
    pub fn yaml(model: &str) -> Self {
        Self::empty().with("main.hwml.yaml", model)
    }

    pub fn empty() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// `hwml` with `arguments`, which are split at spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = self.program();
        command.args(arguments.split(' '));
        command
    }

    /// `hwml` in this folder, with no arguments yet.
    pub fn program(&self) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_hwml"));
        command.current_dir(self.0.path());
        command.env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE").env("TERM", "xterm");
        command
    }

    pub fn hwml(&self, arguments: &str) -> Ended {
        Ended::of(&mut self.command(arguments))
    }

    /// Starts `hwml` with pipes on all three streams.
    pub fn start(&self, arguments: &str) -> Running {
        self.start_on(arguments, Stdio::piped(), Stdio::piped())
    }

    /// Starts `hwml` with this standard output and standard error. Only `Stdio::piped()` is read.
    pub fn start_on(&self, arguments: &str, out: Stdio, err: Stdio) -> Running {
        let mut command = self.command(arguments);
        let mut child = command.stdin(Stdio::piped()).stdout(out).stderr(err).spawn().unwrap();
        let (out, err) = (lines(child.stdout.take()), lines(child.stderr.take()));
        Running { stdin: child.stdin.take(), child, out, err, seen: String::new() }
    }
}

impl Ended {
    /// Runs `command` to its end.
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { status: output.status.code(), out, err }
    }

    /// Standard output of a command that must have succeeded.
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.status, Some(0), "{}", self.err);
        self.out
    }

    #[track_caller]
    pub fn fails(self, status: i32, words: &str) -> Self {
        assert_eq!(self.status, Some(status), "{}", self.err);
        assert!(self.err.contains(words), "{}", self.err);
        self
    }

    /// Standard error under `--message-format json`.
    pub fn messages(&self) -> Vec<Value> {
        self.err.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

fn lines(stream: Option<impl Read + Send + 'static>) -> Receiver<String> {
    let (sender, lines) = mpsc::sync_channel(64);
    let Some(stream) = stream else {
        return lines;
    };
    std::thread::spawn(move || {
        let mut stream = BufReader::new(stream);
        let mut line = String::new();
        while stream.read_line(&mut line).is_ok_and(|length| length > 0)
            && sender.send(std::mem::take(&mut line)).is_ok()
        {}
    });
    lines
}

/// A command that is still running.
pub struct Running {
    pub child: Child,
    pub stdin: Option<ChildStdin>,
    out: Receiver<String>,
    err: Receiver<String>,
    seen: String,
}

impl Running {
    /// Writes to standard input.
    pub fn send(&self, text: &str) {
        self.stdin.as_ref().unwrap().write_all(text.as_bytes()).unwrap();
    }

    /// Waits for a line of standard output that has `words`.
    #[track_caller]
    pub fn line_with(&mut self, words: &str) -> String {
        let deadline = std::time::Instant::now() + PATIENCE;
        loop {
            let line = self
                .out
                .recv_timeout(PATIENCE)
                .unwrap_or_else(|_| panic!("no `{words}` in {}", self.seen));
            self.seen += &line;
            if line.contains(words) {
                return line;
            }
            assert!(std::time::Instant::now() < deadline, "no `{words}` in {}", self.seen);
        }
    }

    /// Waits for a line of standard error that has `words`, and passes over those before it.
    #[cfg(unix)]
    #[track_caller]
    pub fn message_with(&self, words: &str) -> String {
        let mut lines = std::iter::from_fn(|| self.err.recv_timeout(PATIENCE).ok());
        lines.find(|line| line.contains(words)).unwrap_or_else(|| panic!("no `{words}`"))
    }

    /// Waits until the run says where `--udp-in` listens.
    #[cfg(unix)]
    #[track_caller]
    pub fn udp_address(&self) -> String {
        let note = self.message_with("listening on");
        note.trim().strip_prefix("note: listening on ").unwrap().to_owned()
    }

    #[cfg(unix)]
    pub fn signal(&self, signal: rustix::process::Signal) {
        let pid = rustix::process::Pid::from_child(&self.child);
        rustix::process::kill_process(pid, signal).unwrap();
    }

    /// Presses Ctrl-C.
    #[cfg(unix)]
    pub fn interrupt(self) -> Ended {
        self.signal(rustix::process::Signal::INT);
        self.wait()
    }

    pub fn wait(mut self) -> Ended {
        let rest = |lines: &Receiver<String>| {
            std::iter::from_fn(|| lines.recv_timeout(PATIENCE).ok()).collect::<String>()
        };
        let (out, err) = (self.seen.clone() + &rest(&self.out), rest(&self.err));
        let deadline = std::time::Instant::now() + PATIENCE;
        while self.child.try_wait().unwrap().is_none() {
            assert!(std::time::Instant::now() < deadline, "the command hangs: {err}");
            std::thread::sleep(Duration::from_millis(5));
        }
        Ended { status: self.child.wait().unwrap().code(), out, err }
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
