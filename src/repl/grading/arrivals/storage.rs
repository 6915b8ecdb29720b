//! Lists and reads folders and zips, within bounds. Nothing is unpacked to disk, and no link is followed.

use std::fs;
use std::io::{self, BufReader, Cursor, Read, Seek};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use zip::ZipArchive;

use crate::repl::files;
use crate::syntax::limits::{Limit, SCRIPT_BYTES};

/// In a class's folder or zip.
const MOST_ENTRIES: usize = 50_000;
const MOST_FOLDERS_DEEP: usize = 16;
/// For one student, with all that their own zips hold.
const MOST_FILES: usize = 200;
const MOST_BYTES: usize = 2 * SCRIPT_BYTES;
const MOST_ZIPS_DEEP: usize = 2;

pub struct File {
    /// From the top of the folder or the zip, with `/` between its parts. It is never used as a path.
    pub name: String,
    pub source: Source,
}

pub enum Source {
    Disk(PathBuf),
    Member(Arc<Mutex<ZipArchive<BufReader<fs::File>>>>, usize),
    /// It is not read, for this reason.
    Refused(&'static str),
    /// The disk would not give it, for this reason.
    Lost(String),
}

/// A file's name, and its bytes or why they were not read.
pub type Opened = (String, Result<Vec<u8>, String>);

/// What one student's files may still take. No one's files cost another student anything.
pub struct Allowance {
    files: usize,
    bytes: usize,
    zips: usize,
}

/// The files in a folder or a zip, if the path is one.
pub fn list(path: &Path, except: &[PathBuf]) -> Option<io::Result<Vec<File>>> {
    let path = files::as_stored(path);
    if path.is_dir() {
        let mut found = Vec::new();
        Some(path.canonicalize().and_then(|path| walk(&path, "", except, &mut found)).map(|()| found))
    } else if path.is_file() && is_zip(&path.to_string_lossy()) {
        Some(members(&path))
    } else {
        None
    }
}

fn walk(folder: &Path, above: &str, except: &[PathBuf], found: &mut Vec<File>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let (path, kind) = (entry.path(), entry.file_type()?);
        let name = format!("{above}{}", entry.file_name().to_string_lossy());
        if found.len() > MOST_ENTRIES {
            return Err(too_many());
        } else if is_litter(&name) || except.contains(&path) {
            continue;
        }
        let source = if kind.is_file() {
            Source::Disk(path)
        } else if !kind.is_dir() {
            Source::Refused("it is not an ordinary file")
        } else if name.matches('/').count() >= MOST_FOLDERS_DEEP {
            Source::Refused("it lies too many folders deep")
        } else {
            let before = found.len();
            match walk(&path, &format!("{name}/"), except, found) {
                Err(error) => Source::Lost(crate::classroom::reason(&error)),
                Ok(()) if found.len() == before && above.is_empty() => Source::Refused("the folder is empty"),
                Ok(()) => continue,
            }
        };
        found.push(File { name, source });
    }
    Ok(())
}

fn members(path: &Path) -> io::Result<Vec<File>> {
    let archive = ZipArchive::new(BufReader::new(fs::File::open(path)?))?;
    if archive.len() > MOST_ENTRIES {
        return Err(too_many());
    }
    let names = names_in(&archive);
    let archive = Arc::new(Mutex::new(archive));
    let file = |(index, name)| File { name, source: Source::Member(archive.clone(), index) };
    Ok(names.into_iter().map(file).collect())
}

/// Each file's index and name.
fn names_in(archive: &ZipArchive<impl Read + Seek>) -> Vec<(usize, String)> {
    let mut names = Vec::new();
    for (index, name) in archive.file_names().enumerate() {
        let name = name.map_or_else(|_| format!("file {index}"), |name| name.replace('\\', "/"));
        let parts: Vec<_> = name.split('/').filter(|part| !matches!(*part, "" | "." | "..")).collect();
        if !name.ends_with('/') && !parts.is_empty() && !parts.iter().any(|part| is_litter(part)) {
            names.push((index, parts.join("/")));
        }
    }
    names
}

fn too_many() -> io::Error {
    io::Error::other(format!("it has more than {MOST_ENTRIES} files"))
}

fn is_zip(name: &str) -> bool {
    name.to_lowercase().ends_with(".zip")
}

/// What a system leaves among someone's files.
fn is_litter(name: &str) -> bool {
    let name = name.rsplit('/').next().unwrap_or(name);
    name.starts_with("._") || matches!(name, "__MACOSX" | ".DS_Store" | ".git" | "Thumbs.db" | "desktop.ini")
}

impl File {
    /// Adds this file to `opened`, or if it is a zip those in it.
    pub fn open(&self, allowance: &mut Allowance, opened: &mut Vec<Opened>) -> io::Result<()> {
        if allowance.files == 0 {
            return Ok(());
        }
        let bytes = match &self.source {
            Source::Disk(path) if path != "-" && !fs::metadata(files::as_stored(path))?.is_file() => {
                return Err(io::Error::other("it is not an ordinary file"));
            }
            Source::Disk(path) => Ok(files::read(path, allowance.most_bytes())?),
            Source::Member(archive, index) => {
                let mut archive = archive.lock().unwrap_or_else(PoisonError::into_inner);
                allowance.unpack(&mut archive, *index)
            }
            Source::Refused(cause) => Err(cause.to_string()),
            Source::Lost(cause) => return Err(io::Error::other(cause.clone())),
        };
        allowance.admit(self.name.clone(), bytes, opened);
        Ok(())
    }
}

impl Allowance {
    pub fn of_a_student() -> Self {
        Self { files: MOST_FILES, bytes: MOST_BYTES, zips: MOST_ZIPS_DEEP }
    }

    /// One more than a file may have, so that a longer one shows.
    fn most_bytes(&self) -> usize {
        self.bytes.min(SCRIPT_BYTES) + 1
    }

    /// The size that a zip declares is not trusted.
    fn unpack(
        &mut self,
        archive: &mut ZipArchive<impl Read + Seek>,
        index: usize,
    ) -> Result<Vec<u8>, String> {
        let failure = |error: &dyn std::fmt::Display| format!("it cannot be unpacked: {error}");
        let member = archive.by_index(index).map_err(|error| failure(&error))?;
        let mut bytes = Vec::new();
        if let Err(error) = member.take(self.most_bytes() as u64).read_to_end(&mut bytes) {
            self.bytes = self.bytes.saturating_sub(bytes.len());
            return Err(failure(&error));
        }
        Ok(bytes)
    }

    pub(super) fn admit(&mut self, name: String, bytes: Result<Vec<u8>, String>, opened: &mut Vec<Opened>) {
        let (size, room) = (bytes.as_ref().map_or(0, Vec::len), self.bytes);
        (self.files, self.bytes) = (self.files - 1, room.saturating_sub(size));
        let bytes = match bytes {
            _ if self.files == 0 => {
                Err(format!("it and any after it are past the limit of {MOST_FILES} files"))
            }
            _ if size > SCRIPT_BYTES => Err(format!("it is too large: {}", Limit::Script)),
            _ if size > room => Err(format!("one student's files may have {} MiB in all", MOST_BYTES >> 20)),
            Ok(_) if is_zip(&name) && self.zips == 0 => Err("it lies too many zips deep".into()),
            Ok(bytes) if is_zip(&name) => match ZipArchive::new(Cursor::new(bytes)) {
                Ok(archive) if names_in(&archive).is_empty() => Err("the zip is empty".into()),
                Ok(archive) => return self.admit_all(&name, archive, opened),
                Err(error) => Err(format!("it cannot be unpacked: {error}")),
            },
            bytes => bytes,
        };
        opened.push((name, bytes));
    }

    fn admit_all(&mut self, zip: &str, mut archive: ZipArchive<Cursor<Vec<u8>>>, opened: &mut Vec<Opened>) {
        self.zips -= 1;
        for (index, name) in names_in(&archive) {
            if self.files == 0 {
                break;
            }
            let bytes = self.unpack(&mut archive, index);
            self.admit(format!("{zip}/{name}"), bytes, opened);
        }
        self.zips += 1;
    }
}
