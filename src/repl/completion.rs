//! Tab, with the names of real files.

use std::path::Path;

use rustyline::completion::Pair;

use super::files;
use crate::classroom::completion::{self, Candidate, Completions};
use crate::session::Vocabulary;

/// Where the word before the cursor starts, and what it may become.
pub fn complete(typed: &str, vocabulary: &Vocabulary) -> (usize, Vec<Pair>) {
    let (start, found) = completion::complete(typed, vocabulary, |line| file_names(typed, line));
    (
        start,
        found.into_iter().map(|Candidate { display, replacement }| Pair { display, replacement }).collect(),
    )
}

/// A file name runs from the options to the end of the line, so nothing in it needs a backslash.
fn file_names(typed: &str, line: &str) -> Completions {
    let mut given = line;
    while let Some((word, rest)) = given.split_once(' ')
        && (given.len() == line.len() || word.is_empty() || word == "!" || word.starts_with("--"))
    {
        given = rest;
    }
    let quote = given.chars().next().filter(|first| ['"', '\''].contains(first));
    let path = given.strip_prefix(['"', '\'']).unwrap_or(given);
    let (folder, start) = path.split_at(path.rfind(std::path::is_separator).map_or(0, |at| at + 1));
    let from_home = folder.strip_prefix("~/").zip(dirs::home_dir()).map(|(rest, home)| home.join(rest));
    let entries = files::as_stored(&from_home.unwrap_or_else(|| Path::new(".").join(folder))).read_dir();
    let start = files::as_typed(start);
    let pair = |entry: std::fs::DirEntry| {
        let name = files::as_typed(entry.file_name().to_str()?);
        let is_wanted = name.starts_with(&start) && (!name.starts_with('.') || !start.is_empty());
        let is_folder = is_wanted && entry.path().is_dir();
        let whole = format!("{folder}{name}{}", if is_folder { "/" } else { "" });
        let is_misread = [" --", " #", " ! "].iter().any(|sign| format!(" {whole}").contains(sign))
            || whole.trim_matches([' ', ';', '"', '\'']) != whole;
        let quote = String::from_iter(is_misread.then_some('"').or(quote));
        let replacement = format!("{quote}{whole}{}", if is_folder { "" } else { &quote });
        is_wanted.then_some(Candidate { display: name, replacement })
    };
    let mut pairs: Vec<Candidate> = entries.into_iter().flatten().flatten().filter_map(pair).collect();
    pairs.sort_by(|a, b| a.display.cmp(&b.display));
    (typed.len() - given.len(), pairs)
}
