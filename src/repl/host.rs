//! The classroom's host on a real machine.

use std::fs::{self, File, TryLockError};
use std::io::{self, IsTerminal, stdin};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::output::{State, Streams};
use super::signals::Activity;
use super::{files, keys};
use crate::classroom::{Existing, Folder, Host, Lock, Output};
use crate::render::viewer::Viewer;
use crate::settings::Settings;

const PRESENCE: &str = "open";

pub struct Machine {
    pub streams: Streams,
    pub activity: Activity,
    lock: Option<File>,
    /// Every program that has stored anything holds a shared lock on this file until it ends.
    presence: Option<File>,
    /// How long to wait for the lock. Another REPL holds it only for a moment.
    patience: Duration,
}

impl Machine {
    pub fn new(json: bool) -> Self {
        Self {
            streams: Streams::standard(json),
            activity: Activity::default(),
            lock: None,
            presence: None,
            patience: Duration::from_secs(1),
        }
    }
}

impl Host for Machine {
    fn read(&mut self, path: &Path, most: usize) -> io::Result<Vec<u8>> {
        files::read(path, most)
    }

    fn write(&mut self, path: &Path, contents: &str, existing: Existing) -> io::Result<()> {
        files::write(path, contents, existing)
    }

    fn rename(&mut self, from: &Path, to: &Path) -> io::Result<()> {
        fs::rename(from, to)
    }

    fn find(&self, path: &Path) -> Option<PathBuf> {
        files::as_stored(path).canonicalize().ok()
    }

    fn is_file(&self, path: &Path) -> bool {
        files::as_stored(path).is_file()
    }

    fn folder(&self, folder: Folder) -> Option<PathBuf> {
        let chosen = std::env::var_os("LAMDEN_HOME").filter(|folder| !folder.is_empty()).map(PathBuf::from);
        let own = |parent: Option<PathBuf>| Some(parent?.join("lamden-repl"));
        match folder {
            Folder::Home => dirs::home_dir(),
            Folder::Config => chosen.or_else(|| own(dirs::config_dir())),
            Folder::State => chosen.or_else(|| own(dirs::state_dir().or_else(dirs::data_local_dir))),
        }
    }

    fn lock(&mut self, folder: &Path) -> io::Result<Lock> {
        fs::create_dir_all(folder)?;
        if self.presence.is_none() {
            self.presence =
                File::create(folder.join(PRESENCE)).ok().filter(|file| file.try_lock_shared().is_ok());
        }
        // Where there are no locks, the rename still keeps each file whole.
        self.lock = File::create(folder.join("lock")).ok();
        let start = Instant::now();
        while let Some(Err(TryLockError::WouldBlock)) = self.lock.as_ref().map(File::try_lock) {
            if start.elapsed() > self.patience {
                self.patience = Duration::from_millis(20);
                return Ok(Lock::Busy);
            }
            std::thread::sleep(Duration::from_millis(2));
        }
        Ok(Lock::Free)
    }

    fn unlock(&mut self) {
        self.lock = None;
    }

    fn is_alone(&mut self) -> bool {
        // The next write takes the shared lock again.
        self.presence = None;
        let file = self.folder(Folder::State).and_then(|folder| File::create(folder.join(PRESENCE)).ok());
        !matches!(file.as_ref().map(File::try_lock), Some(Err(TryLockError::WouldBlock)))
    }

    fn size(&self) -> Option<(usize, usize)> {
        self.streams.size()
    }

    fn start_statement(&mut self) {
        self.activity.start();
    }

    fn show(&mut self, output: Output, settings: &Settings) {
        self.activity.stop();
        self.streams.show(output, settings);
    }

    fn is_closed(&self) -> bool {
        self.streams.state != State::Open
    }

    fn view(&mut self, viewer: &mut Viewer, settings: &Settings) -> io::Result<()> {
        self.activity.stop();
        keys::view(viewer, settings, self.streams.theme(settings))
    }

    fn has_keys(&self) -> bool {
        self.streams.takes_cursor_codes() && stdin().is_terminal()
    }
}
