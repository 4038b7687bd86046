//! The ZIP file that an FMU is.

use std::fs::File;
use std::io::{Cursor, Write};
use std::path::Path;

use zip::result::ZipResult;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

const COMMENT: &str = "Written by hwml export fmu";

/// An FMU with `library` at the path `place`.
pub fn pack(description: &str, place: &str, library: &[u8]) -> ZipResult<Vec<u8>> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let options = SimpleFileOptions::DEFAULT.compression_method(CompressionMethod::Deflated);
    for (path, bytes) in [("modelDescription.xml", description.as_bytes()), (place, library)] {
        archive.start_file(path, options)?;
        archive.write_all(bytes)?;
    }
    archive.set_comment(COMMENT)?;
    Ok(archive.finish()?.into_inner())
}

/// Whether [`pack`] wrote the file, and nobody has added to it.
pub fn is_export(path: &Path) -> bool {
    let file = path.is_file().then(|| File::open(path).ok()).flatten();
    let archive = file.and_then(|file| ZipArchive::new(file).ok());
    archive.is_some_and(|archive| archive.comment() == COMMENT.as_bytes() && archive.len() == 2)
}
