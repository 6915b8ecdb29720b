//! What the program remembers between runs: progress, and the definitions of interactive sessions.
//!
//! Files are replaced whole, under a lock, so two REPLs at once damage nothing. A file that cannot
//! be understood is never overwritten. If nothing can be written, that costs one warning.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::host::{Existing, Host, Lock, reason};
use super::ledger::{Entry, Ledger, entries_of};
use crate::commands::SAVED_HEADER;
use crate::lesson::progress::Progress;

const PROGRESS: &str = "progress.json";
const SESSION: &str = "session.json";
/// The format of both files. Version 1 is still read.
const VERSION: u64 = 2;

pub struct Store {
    /// `None` once it is known that nothing can be kept.
    folder: Option<PathBuf>,
    is_read_only: bool,
    /// The files that a later release wrote, which are left as they are.
    too_new: Vec<&'static str>,
    has_met_lock: bool,
    pub warnings: Vec<String>,
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(from = "SessionFormat")]
pub struct SavedSession {
    /// Of every session, earliest first.
    pub entries: Vec<Entry>,
    pub lesson: Option<Bookmark>,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum SessionFormat {
    Version2 {
        entries: Vec<Entry>,
        lesson: Option<Bookmark>,
    },
    /// A script for the latest session, and then one for each before it.
    Version1 {
        definitions: String,
        lesson: Option<Bookmark>,
        #[serde(default)]
        earlier: Vec<String>,
    },
}

impl From<SessionFormat> for SavedSession {
    fn from(format: SessionFormat) -> Self {
        match format {
            SessionFormat::Version2 { entries, lesson } => Self { entries, lesson },
            SessionFormat::Version1 { definitions, lesson, earlier } => {
                Self { entries: entries_of(earlier.iter().rev().chain([&definitions])), lesson }
            }
        }
    }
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

/// One of the two files, brought from another machine or a browser.
pub enum Stored {
    Progress(Progress),
    Session(SavedSession),
    TooNew,
}

impl Stored {
    pub fn read(text: &str) -> Option<Self> {
        let json: serde_json::Value = serde_json::from_str(text).ok()?;
        if json.get("version")?.as_u64()? > VERSION {
            return Some(Self::TooNew);
        }
        Progress::deserialize(&json)
            .map(Self::Progress)
            .or_else(|_| SavedSession::deserialize(&json).map(Self::Session))
            .ok()
    }
}

impl Store {
    pub fn new(folder: Option<PathBuf>) -> Self {
        Self { folder, is_read_only: false, too_new: Vec::new(), has_met_lock: false, warnings: Vec::new() }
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

    /// Stores the changes to this session's definitions; and its place in a lesson, if that has moved.
    pub fn keep_session(
        &mut self,
        host: &mut impl Host,
        ledger: &mut Ledger,
        moved_to: Option<Option<Bookmark>>,
    ) {
        self.update(host, SESSION, |stored| {
            let SavedSession { mut entries, lesson } = stored.unwrap_or_default();
            ledger.update(&mut entries);
            SavedSession { entries, lesson: moved_to.unwrap_or(lesson) }
        });
    }

    /// Keeps some definitions for good, as a script of their own.
    pub fn archive(&self, host: &mut impl Host, definitions: &str) -> Option<PathBuf> {
        let (folder, script) = (self.folder.as_ref()?, format!("{SAVED_HEADER}\n{definitions}"));
        let mut paths = (1_u64..).map(|number| folder.join(format!("earlier-{number}.lam")));
        let is_copy = |host: &mut dyn Host, path: &Path| {
            host.read(path, script.len() + 1).is_ok_and(|old| old == script.as_bytes())
        };
        let path = paths.find(|path| host.find(path).is_none() || is_copy(host, path))?;
        host.write(&path, &script, Existing::Replace).ok().map(|()| path)
    }

    fn give_up(&mut self, folder: &Path, error: &io::Error) {
        if !std::mem::replace(&mut self.is_read_only, true) {
            let reason = reason(error);
            self.warnings.push(format!(
                "cannot write in {} ({reason}), so progress and definitions will not be kept",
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
        let written = host.lock(&folder).and_then(|lock| {
            if lock == Lock::Busy && !std::mem::replace(&mut self.has_met_lock, true) {
                let folder = folder.display();
                self.warnings.push(format!(
                    "another program holds the lock in {folder}, so saving goes on without it"
                ));
            }
            let stored = self.read(host, name);
            let content = change(stored);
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
        let content = json
            .filter(|_| matches!(version, Some(1..=VERSION)))
            .and_then(|json| serde_json::from_value(json).ok());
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
