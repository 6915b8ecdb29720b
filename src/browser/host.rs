//! The classroom's host in a web page's worker. Files are in memory, and the page is told of each change.

use std::collections::BTreeMap;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use serde::Serialize;
use wasm_bindgen::prelude::*;

use crate::answer::{Answer, Role};
use crate::classroom::{Existing, Folder, Host, Output};
use crate::lesson::submission;
use crate::settings::Settings;

const STATE: &str = "/state";

#[wasm_bindgen(raw_module = "./host.js")]
extern "C" {
    fn emit(event: &str);
    fn seed() -> u32;
    fn now() -> f64;
    #[wasm_bindgen(js_name = isAlone)]
    fn is_alone() -> bool;
    #[wasm_bindgen(js_name = startStatement)]
    fn start_statement();
}

/// `web/src/messages.ts` has the same shapes.
#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "camelCase", rename_all_fields = "camelCase")]
enum Event<'a> {
    Answer {
        html: String,
        role: &'static str,
        verdict: Option<&'static str>,
        is_error: bool,
    },
    /// A line of the session's journal.
    Journal {
        line: &'a str,
    },
    /// With no text, it is gone.
    Stored {
        path: &'a Path,
        text: Option<&'a str>,
    },
    Download {
        name: &'a Path,
        text: &'a str,
    },
}

#[derive(Default)]
pub struct Worker {
    pub files: BTreeMap<PathBuf, Vec<u8>>,
    pub size: (usize, usize),
}

fn tell(event: &Event) {
    emit(&serde_json::to_string(event).unwrap_or_default());
}

impl Worker {
    /// The value that a setting was last given, in any tab.
    pub fn setting(&self, name: &str) -> Option<&str> {
        self.stored(&format!("settings/{name}"))
    }

    /// The last submission that was downloaded with this first line.
    pub fn submission(&self, heading: &str) -> Option<&str> {
        self.stored(&format!("submitted/{heading}"))
    }

    fn stored(&self, name: &str) -> Option<&str> {
        str::from_utf8(self.files.get(&Path::new(STATE).join(name))?).ok()
    }

    fn store(&mut self, path: PathBuf, text: &str) {
        tell(&Event::Stored { path: &path, text: Some(text) });
        self.files.insert(path, text.into());
    }
}

impl Host for Worker {
    fn read(&mut self, path: &Path, most: usize) -> io::Result<Vec<u8>> {
        let missing = || match path.starts_with(STATE) {
            true => ErrorKind::NotFound.into(),
            false => io::Error::other("a page has only the files that you drop on it, or choose with “open”"),
        };
        self.files.get(path).map(|bytes| bytes[..most.min(bytes.len())].into()).ok_or_else(missing)
    }

    /// A download replaces nothing on the user's disk, so it is never refused.
    fn write(&mut self, path: &Path, text: &str, _: Existing) -> io::Result<()> {
        if path.starts_with(STATE) {
            self.store(path.into(), text);
            return Ok(());
        }
        tell(&Event::Download { name: path, text });
        self.files.insert(path.into(), text.into());
        if let Some(heading) = text.lines().next().filter(|line| line.starts_with(submission::HEADER)) {
            self.store(Path::new(STATE).join(format!("submitted/{heading}")), text);
        }
        Ok(())
    }

    fn rename(&mut self, from: &Path, to: &Path) -> io::Result<()> {
        let bytes = self.files.remove(from).ok_or(ErrorKind::NotFound)?;
        self.write(to, &String::from_utf8_lossy(&bytes), Existing::Replace)?;
        tell(&Event::Stored { path: from, text: None });
        Ok(())
    }

    fn find(&self, path: &Path) -> Option<PathBuf> {
        self.is_file(path).then(|| path.into())
    }

    fn is_file(&self, path: &Path) -> bool {
        self.files.contains_key(path)
    }

    fn folder(&self, folder: Folder) -> Option<PathBuf> {
        matches!(folder, Folder::State).then(|| STATE.into())
    }

    fn is_alone(&mut self) -> bool {
        is_alone()
    }

    fn seed(&mut self) -> u32 {
        seed()
    }

    fn now(&self) -> u64 {
        now() as u64
    }

    fn add_to_journal(&mut self, line: &str) {
        tell(&Event::Journal { line });
    }

    fn keep_setting(&mut self, name: &str, value: &str) {
        self.store(Path::new(STATE).join(format!("settings/{name}")), value);
    }

    fn size(&self) -> Option<(usize, usize)> {
        Some(self.size)
    }

    fn start_statement(&mut self) {
        start_statement();
    }

    /// Only JSON and the pager send lines, and a page has neither.
    fn show(&mut self, _: Output, _: &Settings) {}

    fn typesets(&self) -> bool {
        true
    }

    fn show_typeset(&mut self, html: String, answer: &Answer) {
        let role = match answer.role {
            Role::Page => "page",
            Role::Walk => "walk",
            Role::Explore => "explore",
            Role::Reply | Role::Detail | Role::Receipt => "reply",
        };
        if !html.is_empty() {
            let verdict = answer.verdict().map(|verdict| verdict.word());
            tell(&Event::Answer { html, role, verdict, is_error: answer.error.is_some() });
        }
    }
}
