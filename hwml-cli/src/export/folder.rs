//! Writes an export into a folder without harming what else is there.
//!
//! A list in the folder has the checksum of each file that the last export wrote. A file is
//! replaced or removed only while it still has that checksum.

use std::collections::BTreeMap;
use std::path::{Component, Path};
use std::{fs, io};

use hwml_sim::notice::{Notice, Topic, listed};

use super::package::Files;

const LIST: &str = ".hwml-export";
const HEADING: &str = "# The files that `hwml export` wrote here, each after its checksum.";

/// Git may change the line endings, which is no edit.
fn checksum(bytes: &[u8]) -> u32 {
    let mut hasher = crc32fast::Hasher::new();
    bytes.split(|&byte| byte == b'\r').for_each(|piece| hasher.update(piece));
    hasher.finalize()
}

/// What is at a path.
enum Found {
    Nothing,
    File(Vec<u8>),
    /// A folder, a link or a device.
    Other,
}

fn find(path: &Path) -> io::Result<Found> {
    match fs::symlink_metadata(path) {
        Ok(metadata) if metadata.is_file() => fs::read(path).map(Found::File),
        Ok(_) => Ok(Found::Other),
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(Found::Nothing),
        Err(error) => Err(error),
    }
}

/// The checksums by path, or `None` if `text` is no such list.
fn parse_list(text: &[u8]) -> Option<BTreeMap<String, u32>> {
    let mut lines = str::from_utf8(text).ok()?.lines();
    let entry = |line: &str| {
        let (sum, path) = line.split_once(' ')?;
        let is_inside = Path::new(path).components().all(|it| matches!(it, Component::Normal(_)));
        Some((path.to_owned(), u32::from_str_radix(sum, 16).ok().filter(|_| is_inside)?))
    };
    (lines.next()? == HEADING).then(|| lines.filter_map(entry).collect())
}

/// Makes `folder` hold `files`. If a file that is not the last export's is in the way, nothing changes.
pub fn write(folder: &Path, files: &Files) -> Result<(), Notice> {
    let cannot_write = |path: &str, error: io::Error| {
        let message = format!("cannot write `{}`: {error}", folder.join(path).display());
        Notice::new(Topic::BadOutput, message)
    };
    let found = |path: &str| find(&folder.join(path)).map_err(|error| cannot_write(path, error));
    if folder.exists() && !folder.is_dir() {
        return Err(Notice::bad_input(format!("`{}` is no folder", folder.display())));
    }

    let (mut changed, mut foreign) = (Vec::new(), Vec::new());
    let earlier = match found(LIST)? {
        Found::Nothing => Some(BTreeMap::new()),
        Found::File(text) => parse_list(&text),
        Found::Other => None,
    };
    foreign.extend(earlier.is_none().then_some(LIST));
    let earlier = earlier.unwrap_or_default();
    let is_ours = |path: &str, bytes: &[u8]| earlier.get(path) == Some(&checksum(bytes));
    for (path, text) in files {
        match found(path)? {
            // Left alone, it keeps its date, and cargo and make build nothing again.
            Found::File(bytes) if bytes == text.as_bytes() => {}
            Found::File(bytes) if is_ours(path, &bytes) => changed.push((&**path, &**text)),
            Found::Nothing => changed.push((path, text)),
            Found::File(_) | Found::Other => foreign.push(path),
        }
    }
    if !foreign.is_empty() {
        let message = format!(
            "`{}` has files that hwml did not write, or that were edited since: {}",
            folder.display(),
            listed(foreign)
        );
        return Err(Notice::bad_input(message).help("move them away, or choose another folder"));
    }

    for path in earlier.keys().filter(|path| !files.contains_key(*path)) {
        if matches!(found(path)?, Found::File(bytes) if is_ours(path, &bytes)) {
            fs::remove_file(folder.join(path)).map_err(|error| cannot_write(path, error))?;
        }
    }
    let entries =
        files.iter().map(|(path, text)| format!("{:08x} {path}\n", checksum(text.as_bytes())));
    let list = format!("{HEADING}\n{}", String::from_iter(entries));
    for (path, text) in changed.into_iter().chain([(LIST, &*list)]) {
        let file = folder.join(path);
        let written = file.parent().map_or(Ok(()), fs::create_dir_all);
        written.and_then(|()| fs::write(&file, text)).map_err(|error| cannot_write(path, error))?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn files(entries: &[(&str, &str)]) -> Files {
        entries.iter().map(|&(path, text)| (path.to_owned(), text.to_owned())).collect()
    }

    #[test]
    fn only_the_last_exports_files_are_replaced_or_removed() {
        let folder = tempfile::tempdir().unwrap();
        let read = |path| fs::read_to_string(folder.path().join(path)).ok();
        let put = |path, text: &str| fs::write(folder.path().join(path), text).unwrap();
        put("notes", "mine");
        write(folder.path(), &files(&[("a.h", "1\n"), ("b.h", "1"), ("src/x", "1\n")])).unwrap();
        put("b.h", "edited");
        put("src/x", "1\r\n");
        write(folder.path(), &files(&[("c.h", "2"), ("src/x", "2")])).unwrap();
        let expected = [None, Some("edited"), Some("2"), Some("2"), Some("mine")];
        let all = || ["a.h", "b.h", "c.h", "src/x", "notes"].map(read);
        assert_eq!(all(), expected.map(|text| text.map(str::to_owned)));

        let before = all();
        for taken in ["b.h", "notes", "src"] {
            let error = write(folder.path(), &files(&[("c.h", "3"), (taken, "3")])).unwrap_err();
            assert!(error.message.ends_with(&format!("`{taken}`")), "{error}");
            assert_eq!(all(), before);
        }
    }

    #[test]
    fn a_list_reaches_nothing_outside_its_folder() {
        let list = format!("{HEADING}\n0 ../a\n0 /b\n1f c/d\n");
        assert_eq!(parse_list(list.as_bytes()), Some(BTreeMap::from([("c/d".to_owned(), 31)])));
        assert_eq!(parse_list(b"my own notes"), None);
    }
}
