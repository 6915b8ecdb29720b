//! Start-up settings, and saving and restoring the interactive session.

use std::path::Path;

use super::stored::{Bookmark, Stored};
use super::{Classroom, Folder, Host};
use crate::answer::{Answer, Error, Role, say};
use crate::commands;
use crate::lesson::practice::Practice;
use crate::reader::scan;
use crate::render::Place;
use crate::session::{Answered, Session};

impl<H: Host> Classroom<H> {
    /// Applies the `:set` statements of the config file. A bad one costs a warning.
    pub fn configure(&mut self) {
        let path = self.host.folder(Folder::Config).map(|folder| folder.join("config.lam"));
        let Some(path) = path.filter(|path| self.host.find(path).is_some()) else { return };
        let script = match self.read(&path) {
            Ok(script) => script,
            Err(reason) => return self.complain("warning", &reason),
        };
        for statement in scan::statements(&script).filter(|statement| !statement.is_blank()) {
            let is_setting = statement.command().is_some_and(|(name, _)| matches!(name, "set" | "model"));
            if !is_setting || commands::run(&mut self.session, &statement).error.is_some() {
                self.complain(
                    "warning",
                    &format!(
                        "{}:{}: this line is ignored, because it is not a valid `:set NAME VALUE`",
                        path.display(),
                        statement.line
                    ),
                );
            }
        }
    }

    #[cfg(feature = "browser")]
    pub fn has_saved_session(&mut self) -> bool {
        self.store.session(&mut self.host).is_some()
    }

    /// `--resume`
    pub fn resume(&mut self, shows_page: bool) {
        let Some(saved) = self.store.session(&mut self.host) else {
            self.report_warnings();
            return self.complain("warning", "there is no saved session to resume");
        };
        let script = self.merged(saved.definitions, saved.earlier);
        let lost = replay(&mut self.session, &script);
        if lost > 0 {
            self.complain("warning", &format!("{lost} of the saved definitions could not be made again"));
        }
        if let Some(Bookmark { key, page }) = &saved.lesson {
            let page = match Practice::from_key(key) {
                Some(practice) => self.practise(practice),
                None => self
                    .open_lesson(Path::new(key), Some(*page))
                    .or_else(|_| self.open_lesson(Path::new(key), Some(1))),
            };
            match page {
                Ok(page) if shows_page => self.show(Answer { role: Role::Reply, ..page }, Place::NOWHERE),
                Ok(_) => {}
                Err(_) => self.complain("warning", &format!("the lesson {key} can no longer be opened")),
            }
        }
        self.saved = self.stamp();
    }

    /// If a text is a `progress.json` or a `session.json` from elsewhere, adds what it has to what is here.
    pub(super) fn take_in(&mut self, text: &str) -> Option<Answered> {
        Some(Ok(Answer::says(match Stored::read(text)? {
            Stored::TooNew => return Some(Err(Error::new("this file is from a later release"))),
            Stored::Progress(progress) => {
                self.progress.merge(&progress);
                self.store.keep_progress(&mut self.host, &mut self.progress);
                if let Some(course) = self.course.as_mut().filter(|course| course.practice.is_none()) {
                    course.record = self.progress.record(&course.key);
                }
                "That progress is added to yours; `:lesson` shows it.".into()
            }
            Stored::Session(saved) => {
                let script = self.merged(saved.definitions, saved.earlier);
                match replay(&mut self.session, &script) {
                    0 => "Those definitions are made again; `:env` shows them.".into(),
                    lost => {
                        return Some(Err(Error::new(say!(
                            "{} of those definitions could not be made again",
                            lost
                        ))));
                    }
                }
            }
        })))
    }

    /// One script for all the stored sessions, in which the latest meaning of a name counts. A session
    /// whose definitions do not all come back is also kept as a file.
    fn merged(&mut self, mut script: String, earlier: Vec<String>) -> String {
        let replayed = |script: &str| {
            let mut session = Session::default();
            replay(&mut session, script);
            session.definitions
        };
        self.store.superseded.push(script.clone());
        for older in earlier {
            let both = older.clone() + &script;
            let together = replayed(&both);
            let is_harmless = together.includes(&replayed(&script));
            if is_harmless {
                script = both;
            }
            if !is_harmless || !together.includes(&replayed(&older)) {
                let Some(path) = self.store.archive(&mut self.host, &older) else { continue };
                let message = format!(
                    "an earlier session used some of the same names; `:load {}` brings back its meanings",
                    path.display()
                );
                self.complain("warning", &message);
            }
            self.store.superseded.push(older);
        }
        script
    }

    /// Saves the definitions and the place in a lesson, if this is the REPL and either has changed.
    pub(super) fn keep_session(&mut self) {
        let stamp = self.stamp();
        if self.is_interactive && stamp != self.saved {
            let moved_to = (stamp.1 != self.saved.1).then(|| stamp.1.clone());
            self.store.keep_session(&mut self.host, self.session.definitions.script(), moved_to);
            self.saved = stamp;
        }
        self.report_warnings();
    }

    fn stamp(&self) -> (u64, Option<Bookmark>) {
        (
            self.session.definitions.revision,
            self.course.as_ref().map(|course| Bookmark { key: course.key.clone(), page: course.page() + 1 }),
        )
    }

    pub(super) fn report_warnings(&mut self) {
        for warning in std::mem::take(&mut self.store.warnings) {
            self.complain("warning", &warning);
        }
    }
}

/// Makes saved definitions again, and counts those that fail.
fn replay(session: &mut Session, script: &str) -> usize {
    scan::statements(script)
        .filter(|statement| commands::run_saved(session, statement).error.is_some())
        .count()
}
