//! Runs the models and the commands in the README and under `docs/`.
//!
//! | a block's info string | what is done |
//! |---|---|
//! | `… file=NAME` | saved in the page's folder, for later blocks |
//! | `json` or `yaml` | must check without errors or warnings |
//! | `json error=CODE`, `json warning=CODE` | must raise just that |
//! | `console` | each `$ hwml …` must print what follows it; a line `...` skips lines |

use std::collections::BTreeSet;
use std::fs;
use std::io::Read;
use std::process::Stdio;

use crate::project::{Project, example_files, repository};

struct Block<'a> {
    line: usize,
    info: Vec<&'a str>,
    text: String,
}

impl Block<'_> {
    fn option(&self, name: &str) -> Option<&str> {
        self.info.iter().find_map(|word| word.strip_prefix(name)?.strip_prefix('='))
    }
}

fn blocks(page: &str) -> Vec<Block<'_>> {
    let mut lines = (1..).zip(page.lines());
    let mut blocks = Vec::new();
    while let Some((line, opening)) = lines.find(|(_, text)| text.trim_start().starts_with("```")) {
        let (indent, info) = opening.split_once("```").unwrap();
        let body = lines.by_ref().map(|(_, text)| text).take_while(|text| text.trim() != "```");
        let text =
            body.map(|text| text.strip_prefix(indent).unwrap_or(text).to_owned() + "\n").collect();
        blocks.push(Block { line, info: info.split_whitespace().collect(), text });
    }
    blocks
}

fn check_model(project: &Project, name: &str, block: &Block) -> Result<(), String> {
    let ended = project.hwml(&format!("check {name} --message-format json"));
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

fn run_session(project: &Project, session: &str) -> Result<(), String> {
    for step in format!("\n{session}").split("\n$ ").skip(1) {
        let (line, expected) = step.split_once('\n').unwrap_or((step, ""));
        let words =
            shlex::split(line).filter(|words| words.first().is_some_and(|word| word == "hwml"));
        let words = words.ok_or(format!("`{line}` is no hwml command; put it in an `sh` block"))?;
        // Both streams go into one pipe, in the order in which a terminal would show them.
        let (mut reader, writer) = std::io::pipe().unwrap();
        let mut command = project.program();
        command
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

/// What is wrong with the blocks of `page`, each with its line.
fn faults(page: &str) -> Vec<(usize, String)> {
    let mut project = Project::empty();
    for path in example_files() {
        let name = path.strip_prefix(repository()).unwrap().to_str().unwrap();
        project = project.with(name, fs::read(&path).unwrap());
    }
    let mut faults = Vec::new();
    for block in blocks(page) {
        let has_claim = block.option("error").or(block.option("warning")).is_some();
        let checked = match (block.info.first().copied(), block.option("file")) {
            (_, Some(name)) => {
                project = project.with(name, &block.text);
                if has_claim { check_model(&project, name, &block) } else { Ok(()) }
            }
            (Some(language @ ("json" | "yaml")), None) => {
                let name = format!("model.hwml.{language}");
                project = project.with(&name, &block.text);
                check_model(&project, &name, &block)
            }
            (Some("console"), None) => run_session(&project, &block.text),
            _ => Ok(()),
        };
        faults.extend(checked.err().map(|fault| (block.line, fault)));
    }
    faults
}

#[test]
fn every_page_is_true() {
    let docs = fs::read_dir(repository().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut report = String::new();
    for path in docs.chain(fs::read_dir(repository()).unwrap().map(|entry| entry.unwrap().path())) {
        if path.extension().is_some_and(|extension| extension == "md") {
            for (line, fault) in faults(&fs::read_to_string(&path).unwrap()) {
                report += &format!("\n{}:{line}: {fault}", path.display());
            }
        }
    }
    assert!(report.is_empty(), "{report}");
}

#[test]
fn a_page_that_is_wrong_is_caught() {
    let page = r#"```json
{ "a": { "formula": "b" } }
```
```json error=cycle
{ "a": 1 }
```
```json warning=unused
{ "a": 1 }
```
```yaml file=main.hwml.yaml
a: { formula: tick }
```
```console
$ hwml run . --ticks 3
...
2,0.02,2
```
```console
$ hwml run . --ticks 3
...
1,0.01,1
```"#;
    let lines: Vec<_> = faults(page).into_iter().map(|(line, _)| line).collect();
    assert_eq!(lines, [1, 4, 7, 18]);
}
