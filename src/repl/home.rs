//! What the program remembers between runs: history, progress and the last session.
//!
//! Files are replaced whole, under a lock, so two REPLs at once damage nothing. A file that cannot
//! be understood is never overwritten. If nothing can be written, that costs one warning.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::files;
use crate::lesson::progress::Progress;

const PROGRESS: &str = "progress.json";
const SESSION: &str = "session.json";
/// The format of both files.
const VERSION: u64 = 1;

#[derive(Default)]
pub struct Home {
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

/// The file of start-up settings.
pub fn config_file() -> Option<PathBuf> {
    Some(chosen().or_else(|| Some(dirs::config_dir()?.join("lamden-repl")))?.join("config.lam"))
}

fn chosen() -> Option<PathBuf> {
    std::env::var_os("LAMDEN_HOME").filter(|folder| !folder.is_empty()).map(PathBuf::from)
}

impl Home {
    /// `LAMDEN_HOME`, or else the platform's state folder.
    pub fn standard() -> Self {
        let folder =
            chosen().or_else(|| Some(dirs::state_dir().or_else(dirs::data_local_dir)?.join("lamden-repl")));
        Self { folder, ..Self::default() }
    }

    pub fn history_file(&self) -> Option<PathBuf> {
        Some(self.folder.as_ref()?.join("history"))
    }

    pub fn progress(&mut self) -> Progress {
        self.read(PROGRESS).unwrap_or_default()
    }

    /// Adds to what is stored, which another REPL may have added to meanwhile.
    pub fn keep_progress(&mut self, progress: &mut Progress) {
        self.update(PROGRESS, |stored| {
            progress.merge(&stored.unwrap_or_default());
            progress.clone()
        });
    }

    pub fn session(&mut self) -> Option<SavedSession> {
        self.read(SESSION)
    }

    pub fn keep_session(&mut self, session: &SavedSession) {
        self.update(SESSION, |_| session.clone());
    }

    /// Does something that writes in the folder, unless that has failed before.
    pub fn write_with(&mut self, write: impl FnOnce(&mut Self, &Path) -> io::Result<()>) {
        let Some(folder) = self.folder.clone().filter(|_| !self.is_read_only) else { return };
        if let Err(error) = fs::create_dir_all(&folder).and_then(|()| write(self, &folder)) {
            self.give_up(&folder, &error);
        }
    }

    fn give_up(&mut self, folder: &Path, error: &io::Error) {
        if !std::mem::replace(&mut self.is_read_only, true) {
            let reason = files::reason(error);
            self.warnings.push(format!(
                "cannot write in {} ({reason}), so history, progress and definitions will not be kept",
                folder.display()
            ));
        }
    }

    fn update<T: Serialize + DeserializeOwned>(
        &mut self,
        name: &'static str,
        change: impl FnOnce(Option<T>) -> T,
    ) {
        self.write_with(|home, folder| {
            let lock = File::create(folder.join("lock"))?;
            // Where there are no locks, the rename still keeps the file whole.
            let _ = lock.lock();
            let content = change(home.read(name));
            if home.is_read_only || home.too_new.contains(&name) {
                return Ok(());
            }
            let text = serde_json::to_string_pretty(&Versioned { version: VERSION, content: &content })?;
            files::write(&folder.join(name), &(text + "\n"), true)
        });
    }

    fn read<T: DeserializeOwned>(&mut self, name: &'static str) -> Option<T> {
        let folder = self.folder.clone()?;
        let path = folder.join(name);
        let bytes = match fs::read(&path) {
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
            self.set_aside(&folder, name);
        }
        content
    }

    fn set_aside(&mut self, folder: &Path, name: &str) {
        let Some(aside) =
            (1..).map(|number| folder.join(format!("{name}.damaged-{number}"))).find(|aside| !aside.exists())
        else {
            return;
        };
        match fs::rename(folder.join(name), &aside) {
            Ok(()) => self
                .warnings
                .push(format!("{name} was damaged, and has been set aside as {}", aside.display())),
            Err(error) => self.give_up(folder, &error),
        }
    }
}
