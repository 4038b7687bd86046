//! Does what a page's blocks say, in a scratch folder that has the examples.

use std::collections::BTreeSet;
use std::fs;
use std::io::Read;
use std::path::PathBuf;
use std::process::Stdio;

use super::blocks::Block;
use crate::project::{Ended, Project, example_files, repository};

pub struct Reader {
    pub project: Project,
    /// Where the last `cd` went.
    pub folder: PathBuf,
}

impl Reader {
    pub fn new() -> Self {
        let mut project = Project::empty();
        for path in example_files() {
            let name = path.strip_prefix(repository()).unwrap().to_str().unwrap();
            project = project.with(name, fs::read(&path).unwrap());
        }
        Self { folder: project.path(""), project }
    }

    pub fn follow(&mut self, block: &Block) -> Result<(), String> {
        if let Some(name) = block.option("shows") {
            let text = self.read(name);
            return if text == block.text { Ok(()) } else { Err(format!("the file is:\n{text}")) };
        }
        let has_claim = block.option("error").or(block.option("warning")).is_some();
        match (block.info.first().copied(), block.option("file")) {
            (Some("diff"), Some(name)) => {
                self.write(name, &block.applied_to(&self.read(name))?);
                Ok(())
            }
            (_, Some(name)) => {
                let path = self.write(name, &block.text);
                if has_claim { self.check_model(path, block) } else { Ok(()) }
            }
            (Some(language @ ("json" | "yaml")), None) => {
                self.check_model(self.write(&format!("model.hwml.{language}"), &block.text), block)
            }
            (Some("console"), None) => self.run_session(&block.text),
            #[cfg(unix)]
            (Some("sh"), None) => self.run_shell(block),
            _ => Ok(()),
        }
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.folder.join(name)).unwrap()
    }

    fn write(&self, name: &str, text: &str) -> PathBuf {
        let path = self.folder.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, text).unwrap();
        path
    }

    fn check_model(&self, path: PathBuf, block: &Block) -> Result<(), String> {
        let ended = Ended::of(self.project.command("check --message-format json").arg(path));
        let messages = ended.messages();
        let codes = |severity: &str| -> BTreeSet<_> {
            let chosen = messages.iter().filter(|message| message["severity"] == severity);
            chosen.map(|message| message["code"].as_str().unwrap()).collect()
        };
        let is_as_said = codes("error") == block.option("error").into_iter().collect()
            && (block.option("error").is_some()
                || codes("warning") == block.option("warning").into_iter().collect());
        if is_as_said {
            Ok(())
        } else {
            Err(format!("the model gives these diagnostics:\n{}", ended.err))
        }
    }

    fn run_session(&self, session: &str) -> Result<(), String> {
        for step in format!("\n{session}").split("\n$ ").skip(1) {
            let (line, expected) = step.split_once('\n').unwrap_or((step, ""));
            let words =
                shlex::split(line).filter(|words| words.first().is_some_and(|word| word == "hwml"));
            let words =
                words.ok_or(format!("`{line}` is no hwml command; put it in an `sh` block"))?;
            // Both streams go into one pipe, in the order in which a terminal would show them.
            let (mut reader, writer) = std::io::pipe().unwrap();
            let mut command = self.project.program();
            command
                .current_dir(&self.folder)
                .args(&words[1..])
                .stdin(Stdio::null())
                .stdout(writer.try_clone().unwrap())
                .stderr(writer);
            let mut child = command.spawn().unwrap();
            drop(command);
            let mut printed = String::new();
            reader.read_to_string(&mut printed).unwrap();
            child.wait().unwrap();
            if !matches(&trimmed_lines(expected), &trimmed_lines(&printed)) {
                return Err(format!(
                    "`{line}` prints:\n{}",
                    printed.chars().take(3000).collect::<String>()
                ));
            }
        }
        Ok(())
    }
}

fn matches(expected: &[&str], printed: &[&str]) -> bool {
    match expected {
        [] => printed.is_empty(),
        ["...", rest @ ..] => (0..=printed.len()).any(|skipped| matches(rest, &printed[skipped..])),
        [line, rest @ ..] => printed.first() == Some(line) && matches(rest, &printed[1..]),
    }
}

fn trimmed_lines(text: &str) -> Vec<&str> {
    text.trim_end().lines().map(str::trim_end).collect()
}
