//! Runs a page's `sh` blocks.

use std::net::UdpSocket;
use std::path::Path;
use std::process::{Command, Stdio};
use std::{env, fs};

use super::blocks::Block;
use super::reader::Reader;
use crate::project::{Ended, repository};

impl Reader {
    pub fn run_shell(&mut self, block: &Block) -> Result<(), String> {
        if block.is("endless") {
            return self.run_and_interrupt(block.text.trim());
        }
        let ci = fs::read_to_string(repository().join(".ci/run")).unwrap();
        let is_step_of_ci = |line: &str| {
            let command = line.split('#').next().unwrap().trim();
            ci.lines().any(|step| step.strip_prefix("step ") == Some(command))
        };
        let lines = Vec::from_iter(block.text.lines().filter(|line| !is_step_of_ci(line)));
        let script = lines.join("\n").replace("path/to/hwml", r#""$CHECKOUT""#) + "\necho; pwd";

        let program_folder = Path::new(env!("CARGO_BIN_EXE_hwml")).parent().unwrap();
        let ended = Ended::of(
            Command::new("bash")
                .args(["-e", "-c", &script])
                .current_dir(if block.is("checkout") { repository() } else { &self.folder })
                .env("CHECKOUT", repository())
                .env("PATH", format!("{}:{}", program_folder.display(), env::var("PATH").unwrap()))
                .stdin(Stdio::null()),
        );
        if ended.status == Some(0) && !block.is("checkout") {
            self.folder = ended.out.lines().last().unwrap().into();
        }
        succeeded(ended)
    }

    /// Runs one `hwml run` until its second row. The UDP ports of the page become free ones.
    fn run_and_interrupt(&self, line: &str) -> Result<(), String> {
        let viewer = UdpSocket::bind("127.0.0.1:0").unwrap();
        let viewer_port = viewer.local_addr().unwrap().port().to_string();
        let arguments = line.strip_prefix("hwml ").unwrap().replace("9871", "0");
        let mut running = self.project.start(&arguments.replace("9870", &viewer_port));
        for words in ["tick,time", "0,", "1,"] {
            running.line_with(words);
        }
        succeeded(running.interrupt())
    }
}

fn succeeded(ended: Ended) -> Result<(), String> {
    match ended.status {
        Some(0) => Ok(()),
        _ => Err(format!("the commands fail:\n{}{}", ended.out, ended.err)),
    }
}
