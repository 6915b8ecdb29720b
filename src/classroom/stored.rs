//! What the program remembers between runs: progress, and the definitions of interactive sessions.
//!
//! Files are replaced whole, under a lock, so two REPLs at once damage nothing. A file that cannot
//! be understood is never overwritten. If nothing can be written, that costs one warning.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::host::{Existing, Host, reason};
use crate::lesson::progress::Progress;

const PROGRESS: &str = "progress.json";
const SESSION: &str = "session.json";
/// The format of both files.
const VERSION: u64 = 1;

pub struct Store {
    /// `None` once it is known that nothing can be kept.
    folder: Option<PathBuf>,
    is_read_only: bool,
    /// The files that a later release wrote, which are left as they are.
    too_new: Vec<&'static str>,
    pub warnings: Vec<String>,
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct SavedSession {
    /// A script.
    pub definitions: String,
    pub lesson: Option<Bookmark>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Bookmark {
    /// A built-in lesson's name, or a file's whole path.
    pub key: String,
    /// From 1.
    pub page: usize,
}

#[derive(Serialize)]
struct Versioned<'a, T> {
    version: u64,
    #[serde(flatten)]
    content: &'a T,
}

impl Store {
    pub fn new(folder: Option<PathBuf>) -> Self {
        Self { folder, is_read_only: false, too_new: Vec::new(), warnings: Vec::new() }
    }

    pub fn progress(&mut self, host: &mut impl Host) -> Progress {
        self.read(host, PROGRESS).unwrap_or_default()
    }

    /// Adds to what is stored, which another REPL may have added to meanwhile.
    pub fn keep_progress(&mut self, host: &mut impl Host, progress: &mut Progress) {
        self.update(host, PROGRESS, |stored| {
            progress.merge(&stored.unwrap_or_default());
            progress.clone()
        });
    }

    pub fn session(&mut self, host: &mut impl Host) -> Option<SavedSession> {
        self.read(host, SESSION)
    }

    pub fn keep_session(&mut self, host: &mut impl Host, session: &SavedSession) {
        self.update(host, SESSION, |_| session.clone());
    }

    fn give_up(&mut self, folder: &Path, error: &io::Error) {
        if !std::mem::replace(&mut self.is_read_only, true) {
            let reason = reason(error);
            self.warnings.push(format!(
                "cannot write in {} ({reason}), so history, progress and definitions will not be kept",
                folder.display()
            ));
        }
    }

    fn update<T: Serialize + DeserializeOwned>(
        &mut self,
        host: &mut impl Host,
        name: &'static str,
        change: impl FnOnce(Option<T>) -> T,
    ) {
        let Some(folder) = self.folder.clone().filter(|_| !self.is_read_only) else { return };
        let written = host.lock(&folder).and_then(|()| {
            let content = change(self.read(host, name));
            if self.is_read_only || self.too_new.contains(&name) {
                return Ok(());
            }
            let text = serde_json::to_string_pretty(&Versioned { version: VERSION, content: &content })?;
            host.write(&folder.join(name), &(text + "\n"), Existing::Replace)
        });
        host.unlock();
        if let Err(error) = written {
            self.give_up(&folder, &error);
        }
    }

    fn read<T: DeserializeOwned>(&mut self, host: &mut impl Host, name: &'static str) -> Option<T> {
        let folder = self.folder.clone()?;
        let path = folder.join(name);
        let bytes = match host.read(&path, usize::MAX) {
            Ok(bytes) => bytes,
            Err(error) => {
                if !matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) {
                    self.give_up(&folder, &error);
                }
                return None;
            }
        };
        let json: Option<serde_json::Value> = serde_json::from_slice(&bytes).ok();
        let version = json.as_ref().and_then(|json| json.get("version")?.as_u64());
        if version.is_some_and(|version| version > VERSION) {
            if !self.too_new.contains(&name) {
                self.too_new.push(name);
                self.warnings.push(format!(
                    "{} is from a later release, so it is neither read nor changed",
                    path.display()
                ));
            }
            return None;
        }
        let content =
            json.filter(|_| version == Some(VERSION)).and_then(|json| serde_json::from_value(json).ok());
        if content.is_none() {
            self.set_aside(host, &folder, name);
        }
        content
    }

    fn set_aside(&mut self, host: &mut impl Host, folder: &Path, name: &str) {
        let Some(aside) = (1..)
            .map(|number| folder.join(format!("{name}.damaged-{number}")))
            .find(|aside| host.find(aside).is_none())
        else {
            return;
        };
        match host.rename(&folder.join(name), &aside) {
            Ok(()) => self
                .warnings
                .push(format!("{name} was damaged, and has been set aside as {}", aside.display())),
            Err(error) => self.give_up(folder, &error),
        }
    }
}
