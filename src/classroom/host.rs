//! All that the classroom asks of the world. A front end is a host and a source of text.

use std::hash::{BuildHasher, RandomState};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crate::answer::Answer;
use crate::render::json::Report;
use crate::render::viewer::Viewer;
use crate::render::{Line, Page};
use crate::settings::Settings;

pub trait Host {
    /// A file's bytes, or the first `most` of them.
    fn read(&mut self, path: &Path, most: usize) -> io::Result<Vec<u8>>;

    /// Writes a file whole, or leaves it as it was.
    fn write(&mut self, path: &Path, contents: &str, existing: Existing) -> io::Result<()>;

    fn rename(&mut self, from: &Path, to: &Path) -> io::Result<()>;

    /// The one whole path of whatever has this name, if anything has.
    fn find(&self, path: &Path) -> Option<PathBuf>;

    /// Whether it is an ordinary file, which can be read without waiting.
    fn is_file(&self, path: &Path) -> bool;

    fn folder(&self, folder: Folder) -> Option<PathBuf>;

    /// Makes a folder if need be, and tries to keep other programs out of it until [`Host::unlock`].
    fn lock(&mut self, _folder: &Path) -> io::Result<Lock> {
        Ok(Lock::Free)
    }

    fn unlock(&mut self) {}

    /// Whether no other session can be open on the same stored files.
    fn is_alone(&mut self) -> bool {
        true
    }

    /// A number that differs from one call to the next.
    fn seed(&mut self) -> u32 {
        RandomState::new().hash_one(()) as u32
    }

    /// In microseconds since 1970.
    fn now(&self) -> u64 {
        SystemTime::UNIX_EPOCH.elapsed().map_or(0, |time| time.as_micros() as u64)
    }

    fn add_to_journal(&mut self, _line: &str) {}

    /// A session that has a journal has changed a setting.
    fn keep_setting(&mut self, _name: &str, _value: &str) {}

    /// The screen's columns and rows, if answers go to one.
    fn size(&self) -> Option<(usize, usize)>;

    /// A statement starts. It ends with the next output.
    fn start_statement(&mut self) {}

    fn show(&mut self, output: Output, settings: &Settings);

    /// Whether it shows answers with [`Host::show_typeset`], and not as lines.
    fn typesets(&self) -> bool {
        false
    }

    fn show_typeset(&mut self, _html: String, _: &Answer) {}

    /// Whether no one reads the answers any more.
    fn is_closed(&self) -> bool {
        false
    }

    /// Gives a viewer the keys and the screen until it is closed, if there are any.
    fn view(&mut self, _: &mut Viewer, _: &Settings) -> io::Result<()> {
        Ok(())
    }

    fn has_keys(&self) -> bool {
        false
    }
}

/// What becomes of a file that is there already.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Existing {
    Keep,
    Replace,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lock {
    /// It is ours now, or there are no locks.
    Free,
    /// Another program held it for as long as we would wait.
    Busy,
}

#[derive(Clone, Copy)]
pub enum Folder {
    /// What `~` stands for.
    Home,
    Config,
    State,
}

#[derive(Clone, Copy)]
pub enum Output<'a> {
    Answer(&'a [Line]),
    /// A lesson's page, which starts at the top of the screen if it was asked for at the prompt.
    Page {
        lines: &'a [Line],
        is_typed: bool,
    },
    /// An error or a warning.
    Problem(&'a [Line]),
    /// An answer as data, and as it is laid out.
    Report(&'a Report, &'a Page),
}

/// An error without the system's number for it.
pub fn reason(error: &io::Error) -> String {
    match error.kind() {
        ErrorKind::NotFound => "there is no such file or folder".into(),
        ErrorKind::StorageFull => "the disk is full".into(),
        _ => error.to_string().split(" (os error").next().unwrap_or_default().to_lowercase(),
    }
}
