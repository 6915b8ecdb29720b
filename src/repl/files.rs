//! Reads scripts within the limit, and writes files whole or not at all.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::path::Path;

use crate::syntax::limits::{Limit, SCRIPT_BYTES};
use crate::syntax::text;

pub fn read(path: &Path) -> Result<String, String> {
    if path == Path::new("-") {
        return read_standard_input();
    }
    let text = File::open(path).map_err(|error| reason(&error)).and_then(read_text);
    text.map_err(|reason| format!("cannot read {}: {reason}", path.display()))
}

pub fn read_standard_input() -> Result<String, String> {
    read_text(io::stdin()).map_err(|reason| format!("cannot read standard input: {reason}"))
}

fn read_text(source: impl Read) -> Result<String, String> {
    let mut bytes = Vec::new();
    source.take(SCRIPT_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(|error| reason(&error))?;
    if bytes.len() > SCRIPT_BYTES { Err(Limit::Script.to_string()) } else { text::decode(&bytes) }
}

/// Writes a temporary file beside `path` and renames it, so that no one ever sees half a file.
pub fn write(path: &Path, contents: &str, overwrite: bool) -> io::Result<()> {
    // Write through a link, and never put a file in the place of a device or a folder.
    let path = &fs::canonicalize(path).unwrap_or_else(|_| path.into());
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
        return Err(io::Error::other("it is not an ordinary file"));
    }
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let create = |path: &Path| File::create_new(path);
    let mut file = tempfile::Builder::new().prefix(".lamden").make_in(folder, create)?;
    file.as_file_mut().write_all(contents.as_bytes())?;
    if let Some(existing) = existing {
        file.as_file().set_permissions(existing.permissions())?;
    }
    file.as_file().sync_data()?;
    if overwrite { file.persist(path) } else { file.persist_noclobber(path) }
        .map(drop)
        .map_err(|failure| failure.error)
}

/// An error without the system's number for it.
pub fn reason(error: &io::Error) -> String {
    match error.kind() {
        ErrorKind::NotFound => "there is no such file or folder".into(),
        ErrorKind::StorageFull => "the disk is full".into(),
        _ => error.to_string().split(" (os error").next().unwrap_or_default().to_lowercase(),
    }
}
