//! A host whose files and screen are in memory.

use std::collections::BTreeMap;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use super::{Existing, Folder, Host, Output};
use crate::render::paint;
use crate::settings::Settings;

#[derive(Clone, Default)]
pub struct Memory {
    pub files: BTreeMap<PathBuf, Vec<u8>>,
    /// Answers and problems alike.
    pub shown: String,
    pub size: Option<(usize, usize)>,
}

impl Host for Memory {
    fn read(&mut self, path: &Path, most: usize) -> io::Result<Vec<u8>> {
        let bytes = self.files.get(path).ok_or(ErrorKind::NotFound)?;
        Ok(bytes[..most.min(bytes.len())].into())
    }

    fn write(&mut self, path: &Path, contents: &str, existing: Existing) -> io::Result<()> {
        if existing == Existing::Keep && self.is_file(path) {
            return Err(ErrorKind::AlreadyExists.into());
        } else if path.as_os_str().len() > 255 {
            return Err(ErrorKind::InvalidFilename.into());
        }
        self.files.insert(path.into(), contents.into());
        Ok(())
    }

    fn rename(&mut self, from: &Path, to: &Path) -> io::Result<()> {
        let bytes = self.files.remove(from).ok_or(ErrorKind::NotFound)?;
        self.files.insert(to.into(), bytes);
        Ok(())
    }

    fn find(&self, path: &Path) -> Option<PathBuf> {
        self.is_file(path).then(|| path.into())
    }

    fn is_file(&self, path: &Path) -> bool {
        self.files.contains_key(path)
    }

    fn folder(&self, folder: Folder) -> Option<PathBuf> {
        Some(if let Folder::Home = folder { "home" } else { "state" }.into())
    }

    fn size(&self) -> Option<(usize, usize)> {
        self.size
    }

    fn show(&mut self, output: Output, _: &Settings) {
        self.shown.extend(matches!(output, Output::Page { .. }).then_some('\n'));
        match output {
            Output::Answer(lines) | Output::Page { lines, .. } | Output::Problem(lines) => {
                self.shown.extend(lines.iter().map(|line| paint(line, None) + "\n"))
            }
            Output::Json(object) => self.shown.extend([object, "\n"]),
        }
    }
}
