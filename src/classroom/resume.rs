//! Start-up settings, and saving and restoring the interactive session.

use std::collections::BTreeMap;
use std::path::Path;
use std::rc::Rc;

use indexmap::IndexMap;

use super::journal::Line;
use super::ledger::{Entry, Forgetting, Ledger};
use super::stored::{Bookmark, Stored};
use super::{Classroom, Folder, Host};
use crate::answer::{Answer, Block, Error, Prose, Role, say};
use crate::commands;
use crate::lesson::Stamp;
use crate::lesson::practice::Practice;
use crate::reader::scan;
use crate::render::Place;
use crate::session::definitions::{Change, Definition};
use crate::session::{Answered, Script, Session};

/// Stored entries, made again.
#[derive(Default)]
struct Remade {
    /// The latest of each name, in the order in which they were made.
    latest: Vec<Rc<Definition>>,
    /// The others, which several sessions at once can leave.
    earlier: Vec<(Stamp, Rc<Definition>)>,
    lost: usize,
}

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
        let Remade { latest, earlier, lost } = remade(&saved.entries, &mut self.ledger, &self.session);
        for definition in latest {
            self.session.definitions.insert(definition);
        }
        if lost > 0 {
            self.complain("warning", &format!("{lost} of the saved definitions could not be made again"));
        }
        self.note_changes();
        self.has_unstored_definitions = !earlier.is_empty();
        if let Some(message) = self.set_aside(earlier) {
            self.warn(say!("an earlier session used some of the same names; {}", message));
        }
        if let Some(page) = saved.lesson.and_then(|place| self.return_to(&place)).filter(|_| shows_page) {
            self.show(Answer { role: Role::Reply, ..page }, Place::NOWHERE);
        }
        self.stored_place = self.place();
        self.note_state();
    }

    /// Opens a lesson again, and gives its page.
    pub(super) fn return_to(&mut self, Bookmark { key, page }: &Bookmark) -> Option<Answer> {
        let page = match Practice::from_key(key) {
            Some(practice) => self.practise(practice),
            None => self
                .open_lesson(Path::new(key), Some(*page))
                .or_else(|_| self.open_lesson(Path::new(key), Some(1))),
        };
        if page.is_err() {
            self.complain("warning", &format!("the lesson {key} can no longer be opened"));
        }
        page.ok()
    }

    /// If a text is a `progress.json` or a `session.json` from elsewhere, adds what it has to what is here.
    pub(super) fn take_in(&mut self, text: &str) -> Option<Answered> {
        Some(match Stored::read(text)? {
            Stored::TooNew => Err(Error::new("this file is from a later release")),
            Stored::Progress(progress) => {
                self.progress.merge(&progress);
                self.store.keep_progress(&mut self.host, &mut self.progress);
                let added = "That progress is added to yours; `:lesson` shows it. Of two answers the later counts, and `:submit` lists both.";
                self.refresh_course().map(|()| Answer::says(added.into()))
            }
            Stored::Session(saved) => self.take_in_definitions(&saved.entries),
        })
    }

    /// They become this session's own, as a script's would.
    fn take_in_definitions(&mut self, entries: &[Entry]) -> Answered {
        let Remade { latest, mut earlier, lost } = remade(entries, &mut Ledger::default(), &self.session);
        let (mut replaced, now) = (Vec::new(), self.ledger.tick(self.host.now()));
        for definition in latest {
            let old = self
                .session
                .definitions
                .get(definition.key())
                .filter(|old| self.session.definitions.is_own(old));
            if let Some(old) = old.filter(|old| !old.means_the_same(&definition)) {
                replaced.push(Prose::code(old.name.as_str()));
                earlier.push((now, old.clone()));
            }
            self.session.definitions.insert(definition);
        }
        let mut answer = Answer::says("Those definitions are made again; `:env` shows them.".into());
        if !replaced.is_empty() {
            answer.blocks.push(Block::Paragraph(say!("They replace your {}.", Prose::list(replaced))));
        }
        answer.blocks.extend(self.set_aside(earlier).map(Block::Note));
        answer.error =
            (lost > 0).then(|| Error::new(say!("{} of those definitions could not be made again", lost)));
        Ok(answer)
    }

    /// Keeps definitions that have lost their names, as a script for each session that made them, and says where.
    fn set_aside(&mut self, definitions: Vec<(Stamp, Rc<Definition>)>) -> Option<Prose> {
        let mut by_session: BTreeMap<u32, Vec<_>> = BTreeMap::new();
        for (stamp, definition) in definitions {
            let is_same = |own: &Rc<Definition>| own.means_the_same(&definition);
            if self.session.definitions.get(definition.key()).is_some_and(is_same) {
                self.ledger.drop_entry(stamp);
            } else {
                by_session.entry(stamp.session).or_default().push((stamp, definition));
            }
        }
        let mut loads = Vec::new();
        for own in by_session.into_values() {
            let path = self
                .store
                .archive(&mut self.host, &Script::of(own.iter().map(|(_, definition)| definition)))?;
            loads.push(say!("`{}`", Prose::code(format!(":load {}", path.display()))));
            for (stamp, _) in own {
                self.ledger.drop_entry(stamp);
            }
        }
        (!loads.is_empty()).then(|| say!("{} can bring the other meanings back.", Prose::list(loads)))
    }

    /// Enters the definitions that have been made or forgotten. Gives what there is to say of that.
    pub(super) fn note_changes(&mut self) -> Option<Block> {
        let (changes, mut note) = (self.session.definitions.take_changes(), None);
        for change in changes.into_iter().filter(|_| self.is_interactive).collect::<Vec<_>>() {
            self.has_unstored_definitions = true;
            match change {
                Change::Added(definition) => {
                    let stamp = self.ledger.name(&definition, self.host.now());
                    self.enter(stamp);
                    self.write_down(Line::Named(stamp));
                }
                Change::Cleared => note = self.forget().map(Block::Note),
            }
        }
        note
    }

    /// `:reset` takes another session's work out of the store only if that session cannot still be open.
    fn forget(&mut self) -> Option<Prose> {
        let whose = if self.host.is_alone() { Forgetting::All } else { Forgetting::Own };
        let others = self.ledger.forget(whose);
        self.write_down(Line::Reset(whose));
        if others.is_empty() {
            None
        } else if whose == Forgetting::Own {
            Some("Another session is open, so the definitions that this one did not make stay stored.".into())
        } else {
            let path = self.store.archive(&mut self.host, &Script::of(&others))?;
            Some(say!(
                "`{}` brings back those of earlier sessions.",
                Prose::code(format!(":load {}", path.display()))
            ))
        }
    }

    /// Saves the definitions and the place in a lesson, if this is the REPL and either has changed.
    pub(super) fn keep_session(&mut self) {
        let place = self.place();
        let moved_to = (place != self.stored_place).then(|| place.clone());
        if self.is_interactive && (self.has_unstored_definitions || moved_to.is_some()) {
            self.store.keep_session(&mut self.host, &mut self.ledger, moved_to);
            (self.stored_place, self.has_unstored_definitions) = (place, false);
        }
        self.report_warnings();
    }

    /// Merges this session's work into the stored files again, for a host whose write may have been lost.
    #[cfg(feature = "browser")]
    pub fn keep_again(&mut self) {
        self.store.keep_progress(&mut self.host, &mut self.progress);
        self.has_unstored_definitions = true;
        self.keep_session();
    }

    pub(super) fn place(&self) -> Option<Bookmark> {
        self.course.as_ref().map(|course| Bookmark { key: course.origin.clone(), page: course.page() + 1 })
    }

    pub(super) fn report_warnings(&mut self) {
        for warning in std::mem::take(&mut self.store.warnings) {
            self.complain("warning", &warning);
        }
    }
}

fn remade(entries: &[Entry], ledger: &mut Ledger, like: &Session) -> Remade {
    let (mut remade, mut latest) = (Remade::default(), IndexMap::new());
    for entry in entries {
        match ledger.make(entry, like) {
            _ if entry.name.is_none() => {}
            Some(definition) => {
                remade.earlier.extend(latest.insert(definition.key(), (entry.made, definition)))
            }
            None => remade.lost += 1,
        }
    }
    remade.latest = latest.into_values().map(|(_, definition)| definition).collect();
    remade
}
