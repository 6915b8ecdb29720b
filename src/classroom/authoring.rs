//! For a lesson's author: `--check-lesson`, `--handout` and `--render`.

use std::path::Path;

use super::{Classroom, Host};
use crate::answer::{Answer, Error, Prose, say};
use crate::lesson::{Fault, check, library, markdown};
#[cfg(feature = "terminal")]
use crate::lesson::{handout, lecture::Audience, lecture::Lecture};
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
        let (lesson, remarks) = markdown::read_all(text);
        let mut doubts = remarks.doubts;
        let mut report = check::check(lesson);
        let is_sound = remarks.faults.is_empty() && report.findings.is_empty();
        let misread = report.doubted.len();
        self.refuse(name, remarks.faults);
        self.show_findings(name, &mut report);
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
            let standing = match (remarks.unrun, doubts.len() + misread) {
                (0, 0) => "sound",
                (0, _) => "sound, but see the warnings",
                _ => "only partly checked: see the warnings for what never ran",
            };
            let summary = say!(
                "{} is {}. Pages: {}. Exercises: {}.",
                Prose::code(name),
                standing,
                report.pages.len(),
                report.exercises
            );
            self.show_at(name, 1, Answer::says(summary));
        }
    }

    /// The handout's text, unless the lesson has a fault.
    #[cfg(feature = "terminal")]
    pub fn handout(&mut self, name: &str, text: &str) -> Option<String> {
        let made = handout::handout(text);
        let (handout, doubts) = made.map_err(|faults| self.refuse(name, faults)).ok()?;
        self.warn_of(name, &doubts);
        Some(handout)
    }

    /// Runs a lesson, unless it has a fault. An answer that is not what its block promises is an error, and is kept.
    #[cfg(feature = "terminal")]
    pub fn lecture(&mut self, name: &str, text: &str, audience: Audience) -> Option<Lecture> {
        let (lesson, mut remarks) = markdown::read_all(text);
        if audience == Audience::Students {
            match handout::handout(text) {
                Ok((_, doubts)) => {
                    // Of an exercise's lines, only the claim is printed.
                    let unprinted = || {
                        lesson.exercises().flat_map(|own| &own.fields).filter(|field| field.key != "claim")
                    };
                    remarks.doubts = doubts;
                    remarks.doubts.retain(|doubt| unprinted().all(|field| !field.lines.contains(&doubt.0)));
                }
                Err(faults) => remarks.faults = faults,
            }
        }
        if !remarks.faults.is_empty() {
            self.refuse(name, remarks.faults);
            return None;
        }
        remarks.doubts.retain(|doubt| !doubt.1.ends_with(markdown::NO_PICTURE));
        self.warn_of(name, &remarks.doubts);
        let (lecture, mut report) = Lecture::run(lesson, audience);
        self.show_findings(name, &mut report);
        Some(lecture)
    }

    fn show_findings(&mut self, name: &str, report: &mut check::Report) {
        for (statement, warned) in report.doubted.drain(..) {
            self.show(warned, Place { file: Some(name), statement: &statement });
        }
        for finding in report.findings.drain(..) {
            self.show_at(
                name,
                finding.line,
                Answer { error: Some(Error::new(finding.message)), ..finding.evidence },
            );
        }
    }

    fn refuse(&mut self, name: &str, faults: Vec<Fault>) {
        for Fault(line, fault) in faults {
            self.show_at(name, line, Error::new(fault).into());
        }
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
