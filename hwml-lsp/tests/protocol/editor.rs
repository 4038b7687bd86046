//! An editor's side of the protocol, and a project to work on.

use std::collections::HashMap;
use std::path::PathBuf;
use std::time::Duration;

use ls_types::Uri;
use lsp_server::{Connection, Message, Notification, Request};
use serde_json::{Value, json};
use tempfile::TempDir;

/// Only a test that fails waits this long.
const PATIENCE: Duration = Duration::from_secs(120);

pub const MAIN: &str = r#"_config: { tickRate: 100, simBindings: { door.closed: sim_door.shut } }
_types: { Gear: { enum: [park, drive] } }
_functions: { half(x): x / 2 }
gear: { input: user, type: Gear }
lever: { input: user, units: mm, range: [0, 80], desc: "Pulled by *hand* <b>" }
label: lever
door:
  closed: { input: hardware, type: bool }
  safe: { formula: closed && prev.closed, state: true }
_machines:
  mode:
    states:
      idle: [{ when: door.safe, to: running }]
      running: [{ when: "!door.safe", to: idle }]
_modules:
  slow:
    use: parts/ramp
    _schedule: { rate: 10 Hz }
    config: { top: 50 }
    bind: { goal: half(lever) }
  feed: { use: parts/ramp, count: 2, bind: { goal: lever } }
  smooth: { use: blocks.LowPass, config: { cutoff: 5 }, bind: { x: slow.now } }
gain:
  inputs: { u: { bind: "feed[1].now + sum(feed.now)" } }
  outputs: { y: {} }
  fmfl: gain.fmfl
out: { formula: "mode.running && prev.mode == 'running' ? smooth.y + gain.y : 0", output: hardware }
code: { formula: "match gear { park => 0, drive => 1 }", output: log }
sim_door: { shut: { formula: time > 1 } }
_assert: { stops: door.safe || out == 0 }
"#;

pub const RAMP: &str = r#"{
  "_params": { "top": { "default": 100 } },
  "goal": { "input": "parent", "units": "mm" },
  "now": { "formula": "lowpass(goal, prev.now, 0.5)", "units": "mm", "state": true, "clamp": [0, "top"] }
}
"#;

const PROJECT: [(&str, &str); 4] = [
    ("main.hwml.yaml", MAIN),
    ("parts/ramp.json", RAMP),
    ("gain.fmfl", "fmfl 0.1\nequations:\n  twice = 2 * u\n  y = twice + 1\n"),
    (
        "_tests.hwml.yaml",
        "pull: { ticks: 5, set: { lever: 10 }, vary: { slow.top: [1, 2] }, always: { low: slow.now <= lever } }\n",
    ),
];

pub struct Editor {
    folder: TempDir,
    connection: Connection,
    texts: HashMap<String, String>,
    shown: HashMap<String, Vec<Value>>,
    requests: i32,
    pub capabilities: Value,
}

impl Editor {
    pub fn with_project() -> Self {
        Self::start(&PROJECT, json!({}))
    }

    /// Writes `files` to disk, and opens none.
    pub fn start(files: &[(&str, &str)], capabilities: Value) -> Self {
        let (server, connection) = Connection::memory();
        let thread = std::thread::Builder::new().stack_size(8 << 20);
        thread.spawn(|| hwml_lsp::serve(server).is_ok()).unwrap();
        let folder = tempfile::Builder::new().prefix("a modèl ").tempdir().unwrap();
        let (texts, shown) = Default::default();
        let mut editor =
            Self { folder, connection, texts, shown, requests: 0, capabilities: Value::Null };
        files.iter().for_each(|(name, text)| editor.write(name, text));
        let answer = editor.ask("initialize", json!({ "capabilities": capabilities })).unwrap();
        editor.capabilities = answer["capabilities"].clone();
        editor.tell("initialized", json!({}));
        editor
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn write(&mut self, name: &str, text: &str) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), text).unwrap();
        self.texts.insert(name.to_owned(), text.to_owned());
    }

    pub fn text(&self, name: &str) -> &str {
        &self.texts[name]
    }

    pub fn document(&self, name: &str) -> Value {
        json!({ "uri": Uri::from_file_path(self.path(name)) })
    }

    fn name_of(&self, uri: &str) -> String {
        let path = uri.parse::<Uri>().unwrap().to_file_path().unwrap().into_owned();
        path.strip_prefix(self.folder.path()).unwrap().to_str().unwrap().replace('\\', "/")
    }

    pub fn tell(&self, method: &str, parameters: Value) {
        self.connection
            .sender
            .send(Notification::new(method.to_owned(), parameters).into())
            .unwrap();
    }

    pub fn open(&mut self, name: &str) -> &mut Self {
        let mut document = self.document(name);
        (document["text"], document["languageId"], document["version"]) =
            (self.text(name).into(), "yaml".into(), 0.into());
        self.tell("textDocument/didOpen", json!({ "textDocument": document }));
        self
    }

    /// Changes the text, and does not save it.
    pub fn edit(&mut self, name: &str, text: &str) {
        let mut document = self.document(name);
        document["version"] = 1.into();
        self.tell(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": [{ "text": text }] }),
        );
        self.texts.insert(name.to_owned(), text.to_owned());
    }

    pub fn replace(&mut self, name: &str, old: &str, new: &str) {
        assert!(self.text(name).contains(old), "{old}");
        self.edit(name, &self.text(name).replacen(old, new, 1));
    }

    fn receive(&mut self) -> Message {
        let message = self.connection.receiver.recv_timeout(PATIENCE).unwrap();
        if let Message::Notification(Notification { params, .. }) = &message {
            let name = self.name_of(params["uri"].as_str().unwrap());
            self.shown.insert(name, params["diagnostics"].as_array().unwrap().clone());
        }
        message
    }

    pub fn ask(&mut self, method: &str, parameters: Value) -> Result<Value, String> {
        self.requests += 1;
        let request = Request::new(self.requests.into(), method.to_owned(), parameters);
        self.connection.sender.send(request.into()).unwrap();
        loop {
            if let Message::Response(response) = self.receive() {
                return response.response_result.map_err(|error| error.message);
            }
        }
    }

    /// Asks about the place of the `^` in `marked`, which is otherwise a piece of the file.
    pub fn ask_at(
        &mut self,
        method: &str,
        name: &str,
        marked: &str,
        mut more: Value,
    ) -> Result<Value, String> {
        let (text, (head, tail)) = (self.text(name), marked.split_once('^').unwrap());
        let before = &text[..text.find(&[head, tail].concat()).expect(marked) + head.len()];
        let (line, last) = (before.matches('\n').count(), before.rsplit('\n').next().unwrap());
        more["position"] = json!({ "line": line, "character": last.encode_utf16().count() });
        more["textDocument"] = self.document(name);
        self.ask(&format!("textDocument/{method}"), more)
    }

    /// The diagnostics of a file, once the server has dealt with all that it was sent.
    pub fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        self.ask("workspace/symbol", json!({ "query": "?" })).unwrap();
        self.shown.get(name).cloned().unwrap_or_default()
    }

    pub fn codes(&mut self, name: &str) -> Vec<String> {
        let errors = self.diagnostics(name).into_iter().filter(|said| said["severity"] == 1);
        errors.map(|said| said["code"].as_str().unwrap().to_owned()).collect()
    }

    /// Waits for a diagnostic of the slow checks.
    pub fn wait_for(&mut self, name: &str, code: &str) -> Value {
        loop {
            if let Some(said) =
                self.shown.get(name).into_iter().flatten().find(|said| said["code"] == code)
            {
                return said.clone();
            }
            self.receive();
        }
    }

    fn offset(&self, name: &str, position: &Value) -> usize {
        let [line, column] =
            ["line", "character"].map(|key| position[key].as_u64().unwrap() as usize);
        let start: usize = self.text(name).split_inclusive('\n').take(line).map(str::len).sum();
        let units = Vec::from_iter(self.text(name)[start..].encode_utf16().take(column));
        start + String::from_utf16(&units).unwrap().len()
    }

    /// A location as `file:line:text`, with lines counted from 1.
    pub fn show(&self, location: &Value) -> String {
        let (name, range) = (self.name_of(location["uri"].as_str().unwrap()), &location["range"]);
        let text = &self.text(&name)
            [self.offset(&name, &range["start"])..self.offset(&name, &range["end"])];
        format!("{name}:{}:{text}", range["start"]["line"].as_u64().unwrap() + 1)
    }

    /// Applies a `WorkspaceEdit`, and tells how many places it has changed.
    pub fn apply(&mut self, edit: &Value) -> usize {
        let mut count = 0;
        for (uri, edits) in edit["changes"].as_object().unwrap() {
            let name = self.name_of(uri);
            let mut text = self.text(&name).to_owned();
            for edit in edits.as_array().unwrap().iter().rev() {
                let [start, end] =
                    ["start", "end"].map(|end| self.offset(&name, &edit["range"][end]));
                text.replace_range(start..end, edit["newText"].as_str().unwrap());
                count += 1;
            }
            self.open(&name).edit(&name, &text);
        }
        count
    }
}
