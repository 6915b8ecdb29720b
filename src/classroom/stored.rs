//! What the program remembers between runs: progress, and the definitions of interactive sessions.
//!
//! Files are replaced whole, under a lock, so two REPLs at once damage nothing. A file that cannot
//! be understood is never overwritten. If nothing can be written, that costs one warning.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::host::{Existing, Host, Lock, reason};
use crate::commands::SAVED_HEADER;
use crate::lesson::progress::Progress;

const PROGRESS: &str = "progress.json";
const SESSION: &str = "session.json";
/// The format of both files.
const VERSION: u64 = 1;
/// How many sessions `--resume` brings back. Older ones become scripts.
const MOST_SESSIONS: usize = 20;

pub struct Store {
    /// `None` once it is known that nothing can be kept.
    folder: Option<PathBuf>,
    is_read_only: bool,
    /// The files that a later release wrote, which are left as they are.
    too_new: Vec<&'static str>,
    has_met_lock: bool,
    /// The stored scripts that this session's definitions take the place of: its own, and those that it resumed.
    pub superseded: Vec<String>,
    pub warnings: Vec<String>,
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct SavedSession {
    /// The script of the latest session that has any definitions.
    pub definitions: String,
    pub lesson: Option<Bookmark>,
    /// Those of the sessions before it, latest first.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub earlier: Vec<String>,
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
        Self {
            folder,
            is_read_only: false,
            too_new: Vec::new(),
            has_met_lock: false,
            superseded: Vec::new(),
            warnings: Vec::new(),
        }
    }

    pub fn progress(&mut self, host: &mut impl Host) -> Progress {
        self.read(host, PROGRESS).unwrap_or_default()
    }

    /// Adds to what is stored, which another REPL may have added to meanwhile.
    pub fn keep_progress(&mut self, host: &mut impl Host, progress: &mut Progress) {
        self.update(host, PROGRESS, |_, stored| {
            progress.merge(&stored.unwrap_or_default());
            progress.clone()
        });
    }

    pub fn session(&mut self, host: &mut impl Host) -> Option<SavedSession> {
        self.read(host, SESSION)
    }

    /// Stores this session's definitions beside those of the others; and its place in a lesson, if that has moved.
    pub fn keep_session(
        &mut self,
        host: &mut impl Host,
        definitions: String,
        moved_to: Option<Option<Bookmark>>,
    ) {
        let superseded = std::mem::replace(&mut self.superseded, vec![definitions.clone()]);
        let folder = self.folder.clone().unwrap_or_default();
        self.update(host, SESSION, |host, stored| {
            let SavedSession { definitions: latest, lesson, earlier: mut scripts } =
                stored.unwrap_or_default();
            scripts.insert(0, latest);
            for old in superseded {
                scripts.iter().position(|script| *script == old).map(|index| scripts.remove(index));
            }
            scripts.insert(0, definitions);
            scripts.retain(|script| !script.is_empty());
            while scripts.len() > MOST_SESSIONS
                && scripts.last().is_some_and(|oldest| archive(host, &folder, oldest).is_ok())
            {
                scripts.pop();
            }
            let mut scripts = scripts.into_iter();
            let definitions = scripts.next().unwrap_or_default();
            SavedSession { definitions, lesson: moved_to.unwrap_or(lesson), earlier: scripts.collect() }
        });
    }

    /// Keeps a session's definitions for good, as a script of their own.
    pub fn archive(&self, host: &mut impl Host, definitions: &str) -> Option<PathBuf> {
        archive(host, self.folder.as_ref()?, definitions).ok()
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

    fn update<T: Serialize + DeserializeOwned, H: Host>(
        &mut self,
        host: &mut H,
        name: &'static str,
        change: impl FnOnce(&mut H, Option<T>) -> T,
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
            let content = change(host, stored);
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

fn archive(host: &mut impl Host, folder: &Path, definitions: &str) -> io::Result<PathBuf> {
    let script = format!("{SAVED_HEADER}\n{definitions}");
    let mut paths = (1_u64..).map(|number| folder.join(format!("earlier-{number}.lam")));
    let is_copy = |host: &mut dyn Host, path: &Path| {
        host.read(path, script.len() + 1).is_ok_and(|old| old == script.as_bytes())
    };
    let path =
        paths.find(|path| host.find(path).is_none() || is_copy(host, path)).ok_or(ErrorKind::StorageFull)?;
    host.write(&path, &script, Existing::Replace).map(|()| path)
}
