//! Runs the models and the commands in the README and under `docs/`.
//!
//! | a block's info string | what is done |
//! |---|---|
//! | `… file=NAME` | saved in the page's folder, for later blocks |
//! | `diff file=NAME` | applied to that file |
//! | `… shows=NAME` | must be the text of that file |
//! | `json` or `yaml` | must check without errors or warnings |
//! | `json error=CODE`, `json warning=CODE` | must raise just that |
//! | `console` | each `$ hwml …` must print what follows it; a line `...` skips lines |
//! | `sh` | must succeed in bash, with `path/to/hwml` as this checkout; a step of `.ci/run` is left to it |
//! | `sh checkout` | the same, in this checkout |
//! | `sh slow` | the same, but it builds or installs, so only `.ci/manual` runs it |
//! | `sh endless` | must print rows, and end well on Ctrl-C |
//! | `sh needs=WHAT` | nothing, since a test does not have that |

mod blocks;
mod links;
mod reader;
#[cfg(unix)]
mod shell;

use std::fs;
use std::path::PathBuf;

use crate::project::repository;
use blocks::{Block, blocks};
use reader::Reader;

/// What is wrong with `blocks`, each with its line.
fn faults(blocks: &[Block]) -> Vec<(usize, String)> {
    let mut reader = Reader::new();
    let runnable = blocks.iter().filter(|block| block.option("needs").is_none());
    // Without bash, the later blocks may lack the files that a shell block makes.
    let runnable = runnable.take_while(|block| cfg!(unix) || !block.is("sh"));
    runnable.filter_map(|block| Some((block.line, reader.follow(block).err()?))).collect()
}

/// Each page's path and text.
fn pages() -> impl Iterator<Item = (PathBuf, String)> {
    let folders = [repository().join("docs"), repository().to_owned()];
    let files = folders.into_iter().flat_map(|folder| folder.read_dir().unwrap());
    let pages = files.map(|entry| entry.unwrap().path());
    let pages = pages.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    pages.map(|path| (path.clone(), fs::read_to_string(path).unwrap()))
}

/// Follows the blocks of each page that `choose` leaves.
fn follow_pages(choose: fn(&mut Vec<Block>)) {
    let mut report = String::new();
    for (path, page) in pages() {
        let mut chosen = blocks(&page);
        choose(&mut chosen);
        for (line, fault) in faults(&chosen) {
            report += &format!("\n{}:{line}: {fault}", path.display());
        }
    }
    assert!(report.is_empty(), "{report}");
}

#[test]
fn every_page_is_true() {
    follow_pages(|blocks| blocks.retain(|block| !block.is("slow")));
}

#[test]
#[ignore = "it installs packages, so .ci/manual runs it"]
fn every_slow_command_succeeds() {
    follow_pages(|blocks| {
        let last = blocks.iter().rposition(|block| block.is("slow"));
        blocks.truncate(last.map_or(0, |last| last + 1));
    });
}

#[test]
#[cfg(unix)]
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
```
```diff file=main.hwml.yaml
-a: { formula: time }
```
```yaml shows=main.hwml.yaml
a: 1
```
```sh
hwml check missing
hwml check .
```"#;
    let lines: Vec<_> = faults(&blocks(page)).into_iter().map(|(line, _)| line).collect();
    assert_eq!(lines, [1, 4, 7, 18, 23, 26, 29]);
}
