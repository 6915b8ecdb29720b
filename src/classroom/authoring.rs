//! For a lesson's author: `--check-lesson` and `--handout`.

use std::path::Path;

use super::{Classroom, Host};
use crate::answer::{Answer, Error, Prose, say};
use crate::lesson::{Fault, check, handout, library, markdown};
use crate::reader::scan::Statement;
use crate::render::{Page, Place, Screen};
use crate::settings::Settings;

/// A page shares 24 rows with the prompt.
const TALLEST_PAGE: usize = 23;

impl<H: Host> Classroom<H> {
    /// The text of a file, or else of the built-in lesson of that name.
    pub fn read_lesson(&mut self, path: &Path) -> Result<String, String> {
        let built_in = path.to_str().and_then(library::named).filter(|_| self.host.find(path).is_none());
        built_in.map_or_else(|| self.read(path), |lesson| Ok(lesson.markdown.into()))
    }

    /// What may look wrong gets a warning, and what is wrong an error.
    pub fn check_lesson(&mut self, name: &str, text: &str) {
        let mut lesson = match markdown::read(text) {
            Ok(lesson) => lesson,
            Err(fault) => return self.show_at(name, fault.0, Error::new(fault.1).into()),
        };
        let mut doubts = std::mem::take(&mut lesson.doubts);
        let report = check::check(lesson);
        let (is_sound, misread) = (report.findings.is_empty(), report.doubted.len());
        for (statement, warned) in report.doubted {
            self.show(warned, Place { file: Some(name), statement: &statement });
        }
        for finding in report.findings {
            self.show_at(
                name,
                finding.line,
                Answer { error: Some(Error::new(finding.message)), ..finding.evidence },
            );
        }
        let screen = Screen::new(&Settings::default(), None);
        for (line, page) in &report.pages {
            let height = Page::of(page, Place::NOWHERE, screen).lines.len();
            if height > TALLEST_PAGE {
                doubts.push(Fault(
                    *line,
                    format!(
                        "this page takes {height} lines, and an 80×24 screen has room for {TALLEST_PAGE}"
                    ),
                ));
            }
        }
        self.warn_of(name, &doubts);
        if is_sound {
            let but = if doubts.len() + misread > 0 { ", but see the warnings" } else { "" };
            let summary = say!(
                "{} is sound{}. Pages: {}. Exercises: {}.",
                Prose::code(name),
                but,
                report.pages.len(),
                report.exercises
            );
            self.show_at(name, 1, Answer::says(summary));
        }
    }

    /// The handout's text, unless the lesson has a fault.
    pub fn handout(&mut self, name: &str, text: &str) -> Option<String> {
        let made =
            handout::handout(text).map_err(|fault| self.show_at(name, fault.0, Error::new(fault.1).into()));
        let (handout, doubts) = made.ok()?;
        self.warn_of(name, &doubts);
        Some(handout)
    }

    fn warn_of(&mut self, name: &str, doubts: &[Fault]) {
        for Fault(line, doubt) in doubts {
            self.complain("warning", &format!("{name}:{line}: {doubt}"));
        }
    }

    fn show_at(&mut self, name: &str, line: usize, answer: Answer) {
        self.show(answer, Place { file: Some(name), statement: &Statement { line, ..Statement::default() } });
    }
}
