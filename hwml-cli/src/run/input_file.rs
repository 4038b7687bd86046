//! Opens `--input`.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;

use hwml_sim::notice::Notice;

use super::progress::Progress;
use crate::interrupt;
use crate::output::is_standard;

pub struct InputFile {
    pub name: String,
    /// Whether a read may wait for another program.
    pub is_pipe: bool,
    pub bytes: Box<dyn Read + Send>,
}

impl InputFile {
    pub fn open(path: &Path, progress: &Progress) -> Result<Self, Notice> {
        if is_standard(path) {
            return Ok(Self {
                name: "<stdin>".to_owned(),
                is_pipe: true,
                bytes: Box::new(Pipe::new(io::stdin())),
            });
        }
        let name = path.display().to_string();
        let opened = File::open(path).and_then(|file| Ok((file.metadata()?, file)));
        let (metadata, file) =
            opened.map_err(|error| Notice::bad_input(format!("cannot read `{name}`: {error}")))?;
        let is_pipe = !metadata.is_file();
        let bytes =
            if is_pipe { Box::new(Pipe::new(file)) } else { progress.follow(file, metadata.len()) };
        Ok(Self { name, is_pipe, bytes })
    }
}

/// A stream that is read on a thread of its own, so that Ctrl-C ends a wait for it.
struct Pipe {
    chunks: Receiver<io::Result<Vec<u8>>>,
    chunk: Cursor<Vec<u8>>,
}

impl Pipe {
    fn new(mut stream: impl Read + Send + 'static) -> Self {
        let (sender, chunks) = mpsc::sync_channel(2);
        thread::spawn(move || {
            let mut buffer = vec![0; 1 << 16];
            loop {
                let chunk = stream.read(&mut buffer).map(|length| buffer[..length].to_vec());
                if chunk.as_ref().is_ok_and(Vec::is_empty) || sender.send(chunk).is_err() {
                    break;
                }
            }
        });
        Self { chunks, chunk: Cursor::default() }
    }
}

impl Read for Pipe {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.chunk.position() == self.chunk.get_ref().len() as u64 {
            let received = self.chunks.recv_timeout(interrupt::PATIENCE);
            // Ctrl-C also stops the program that writes the pipe, perhaps in the middle of a row.
            // Fail, so that half a row is not read as the last one.
            if interrupt::was_caught() {
                return Err(io::Error::other("stopped"));
            }
            match received {
                Ok(chunk) => self.chunk = Cursor::new(chunk?),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return Ok(0),
            }
        }
        self.chunk.read(buffer)
    }
}
