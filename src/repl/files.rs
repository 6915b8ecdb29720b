//! Finds, reads and writes real files.

use std::ffi::OsStr;
use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use crate::classroom::Existing;
use crate::reader::text;

/// The first `most` bytes of a file. `-` is standard input.
pub fn read(path: &Path, most: usize) -> io::Result<Vec<u8>> {
    let source: Box<dyn Read> =
        if path == "-" { Box::new(io::stdin()) } else { Box::new(File::open(as_stored(path))?) };
    let mut bytes = Vec::new();
    source.take(most as u64).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// A name as a statement has it, with its accents composed.
pub fn as_typed(name: &str) -> String {
    text::unify(name).replace('\u{a0}', " ")
}

/// The path as the disk spells it.
pub fn as_stored(typed: &Path) -> PathBuf {
    if typed.exists() {
        return typed.into();
    }
    typed.iter().fold(PathBuf::new(), |folder, name| {
        let exact = folder.join(name);
        if exact.exists() {
            exact
        } else {
            respelled(&folder, name).map_or(exact, |other| folder.join(other))
        }
    })
}

/// The entry of a folder that is typed as `name`. One in ASCII is typed only as itself.
fn respelled(folder: &Path, name: &OsStr) -> Option<String> {
    let entries = fs::read_dir(Path::new(".").join(folder)).ok()?.flatten();
    let mut names = entries.filter_map(|entry| entry.file_name().into_string().ok());
    names.find(|stored| !stored.is_ascii() && *name == *as_typed(stored))
}

/// Writes a file whole, or leaves it as it was.
pub fn write(path: &Path, contents: &str, existing: Existing) -> io::Result<()> {
    // Write through a link, and never put a file in the place of a device or a folder.
    let path = &as_stored(path);
    let path = &fs::canonicalize(path).unwrap_or_else(|_| path.into());
    match fs::metadata(path) {
        Err(_) => create(path, contents, existing),
        Ok(old) if !old.is_file() => Err(io::Error::other("it is not an ordinary file")),
        Ok(old) if old.permissions().readonly() => Err(io::Error::other("it is write-protected")),
        Ok(_) if existing == Existing::Keep => Err(ErrorKind::AlreadyExists.into()),
        Ok(old) => replace(path, contents, &old),
    }
}

/// An empty file claims the name first, since not every file system can rename without replacing.
fn create(path: &Path, contents: &str, existing: Existing) -> io::Result<()> {
    let draft = draft(path, contents)?;
    if existing == Existing::Keep {
        File::create_new(path)?;
    }
    draft.persist(path).map(drop).map_err(|failure| {
        let _ = (existing == Existing::Keep).then(|| fs::remove_file(path));
        failure.error
    })
}

/// A rename would ignore the file's own permissions, and part it from its other names.
fn replace(path: &Path, contents: &str, old: &Metadata) -> io::Result<()> {
    let file = File::options().write(true).open(path)?;
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::nlink(old) > 1 {
        return overwrite(file, contents.as_bytes(), old.len());
    }
    match draft(path, contents) {
        Err(error) if error.kind() == ErrorKind::PermissionDenied => {
            overwrite(file, contents.as_bytes(), old.len())
        }
        draft => {
            drop(file);
            let draft = draft?;
            let _ = draft.as_file().set_permissions(old.permissions());
            draft.persist(path).map(drop).map_err(|failure| failure.error)
        }
    }
}

/// The contents in a temporary file beside `path`.
fn draft(path: &Path, contents: &str) -> io::Result<tempfile::NamedTempFile> {
    let folder = path.parent().filter(|folder| *folder != "").unwrap_or(Path::new("."));
    let mut draft =
        tempfile::Builder::new().prefix(".lamden").make_in(folder, |path| File::create_new(path))?;
    draft.as_file_mut().write_all(contents.as_bytes())?;
    draft.as_file().sync_data()?;
    Ok(draft)
}

/// What lies past the old end is written first, so that a full disk is met while the old text is whole.
fn overwrite(mut file: File, contents: &[u8], old_length: u64) -> io::Result<()> {
    let (start, rest) = contents.split_at(contents.len().min(old_length as usize));
    file.seek(SeekFrom::End(0))?;
    file.write_all(rest).inspect_err(|_| drop(file.set_len(old_length)))?;
    file.rewind()?;
    file.write_all(start)?;
    file.set_len(contents.len() as u64)
}
