//! The lines typed at the prompt, in rustyline's file format.
//!
//! rustyline's own reader gives up at one bad byte, and its writer needs a lock. Here an entry is
//! appended in one write, which other REPLs cannot come between.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

use super::files;
use crate::classroom::Existing;

pub const MOST_ENTRIES: usize = 5000;
const HEADER: &str = "#V2\n";

/// The latest entries, oldest first. A file that has grown to twice that is cut back.
pub fn load(path: &Path) -> Vec<String> {
    let bytes = path.is_file().then(|| fs::read(path).ok()).flatten().unwrap_or_default();
    let text = String::from_utf8_lossy(&bytes);
    let lines: Vec<&str> = text.lines().filter(|line| !line.is_empty() && *line != HEADER.trim()).collect();
    let latest = &lines[lines.len().saturating_sub(MOST_ENTRIES)..];
    if lines.len() > 2 * MOST_ENTRIES {
        let _ = files::write(path, &format!("{HEADER}{}\n", latest.join("\n")), Existing::Replace);
    }
    let unescaped =
        |line: &&str| line.split("\\\\").map(|part| part.replace("\\n", "\n")).collect::<Vec<_>>().join("\\");
    latest.iter().map(unescaped).collect()
}

pub fn append(path: &Path, entry: &str) -> io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    let mut file = File::options().create(true).append(true).open(path)?;
    let header = if file.metadata()?.len() == 0 { HEADER } else { "" };
    file.write_all(format!("{header}{}\n", entry.replace('\\', "\\\\").replace('\n', "\\n")).as_bytes())
}
