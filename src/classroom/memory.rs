//! A host whose files and screen are in memory.

use std::collections::BTreeMap;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use super::{Existing, Folder, Host, Output};
use crate::answer::Answer;
use crate::render::json::Report;
use crate::render::{export, paint};
use crate::settings::{Settings, Theme};

/// How an answer's text is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Markup {
    /// Lines of plain text.
    #[default]
    Plain,
    /// Lines in a terminal's colours, as `:set theme` chooses them.
    Ansi,
    /// A fragment of HTML, for the style sheet of an HTML export.
    Html,
}

#[derive(Clone, Default)]
pub struct Memory {
    pub files: BTreeMap<PathBuf, Vec<u8>>,
    /// Answers and problems alike.
    pub shown: String,
    pub reports: Vec<Report>,
    pub markup: Markup,
    pub journal: String,
    /// Another session is open on the same files.
    pub has_company: bool,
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

    fn is_alone(&mut self) -> bool {
        !self.has_company
    }

    fn add_to_journal(&mut self, line: &str) {
        self.journal.extend([line, "\n"]);
    }

    fn size(&self) -> Option<(usize, usize)> {
        self.size
    }

    fn show(&mut self, output: Output, settings: &Settings) {
        let theme: Option<Theme> = (self.markup == Markup::Ansi).then_some(settings.theme);
        let painted = |lines: &[_]| lines.iter().map(|line| paint(line, theme) + "\n").collect::<String>();
        match output {
            Output::Answer(lines) | Output::Problem(lines) => self.shown += &painted(lines),
            Output::Page { lines, .. } => self.shown += &format!("\n{}", painted(lines)),
            Output::Report(report, page) => {
                let text = match self.markup {
                    Markup::Html => export::fragment(page),
                    Markup::Plain | Markup::Ansi => painted(&page.lines).trim_end().into(),
                };
                self.reports.push(Report { text, ..report.clone() });
            }
        }
    }

    fn typesets(&self) -> bool {
        self.markup == Markup::Html
    }

    fn show_typeset(&mut self, html: String, _: &Answer) {
        self.shown += &html;
    }
}
