//! A session's journal: what changed it and what it showed, each line added when its statement completes.
//!
//! A page ends its worker for Stop, and loses it on a reload. The journal brings that same session back, with
//! nothing of any other tab's, and gives the script of a link. Each statement is kept with the entries that it
//! used, so it means the same when it is run again.

mod link;

use std::rc::Rc;

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::ledger::{Entry, Forgetting};
use super::stored::Bookmark;
use super::{Classroom, Host};
use crate::answer::{Answer, Content, Labels, Role};
use crate::commands;
use crate::lesson::Stamp;
use crate::proof::names;
use crate::proof::state::goals::Proof;
use crate::proof::steps::{SideConditions, set_order, steps};
use crate::reader::scan::{self, Statement};
use crate::render::{Page, Place, Screen, spelled_question};
use crate::session::definitions::Definition;
use crate::session::{Call, Session};
use crate::settings::{SETTINGS, Setting, Settings};
use crate::syntax::{Name, deep};

const LONGEST_CLAIM: usize = 100_000;
/// The commands that may need the last drawing or the last result.
const LOOKING_BACK: [&str; 7] = ["all", "zoom", "export", "explore", "steps", "value", "set"];
/// These show nothing that is worth showing again.
const FLEETING: [&str; 7] = ["set", "model", "reset", "help", "env", "hint", "abort"];

#[derive(Clone, Serialize, Deserialize)]
pub(super) enum Line {
    Session(u32),
    Entry(Entry),
    Named(Stamp),
    Reset(Forgetting),
    Setting(String, String),
    Lesson {
        place: Option<Bookmark>,
        has_drawing: bool,
    },
    Signature(Option<String>),
    Proof(Option<Closed>),
    Shown(Closed, Leaves),
    /// How many trees have been drawn.
    Drawn(usize),
}

/// Statements, and the entries that they use.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Closed {
    text: String,
    uses: Vec<Stamp>,
    /// The number that a tree of theirs gets, and the screen that settles its parts.
    drawing: usize,
    size: (usize, usize),
    /// The first vertex of the path of `Dᶜ n`, in a proof about every number.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    path: Option<String>,
}

/// What a statement leaves for later ones.
#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum Leaves {
    Drawing,
    /// A part of the last drawing.
    Detail,
    Result,
    Nothing,
}

#[derive(Default)]
pub struct Journal {
    lines: Vec<Line>,
    entered: FxHashSet<Stamp>,
    /// The session as the lines so far leave it.
    settings: Settings,
    place: Option<Bookmark>,
    /// Where the last lesson was closed, if none is open.
    left: Option<Bookmark>,
    signature: Option<String>,
    proof: Option<Closed>,
    settings_of_proof: Settings,
    /// The last drawing or result has not been made again yet. That may be slow, so it waits until it is needed.
    lacks_drawing: bool,
    lacks_result: bool,
}

impl<H: Host> Classroom<H> {
    /// From now on the host is given a line for whatever happens.
    pub fn start_journal(&mut self) {
        self.journal = Some(Journal::default());
        self.write_down(Line::Session(self.ledger.clock.session));
    }

    /// Brings back the session that wrote these lines, and goes on with its journal. Gives its lesson's page.
    pub fn replay_journal(&mut self, lines: &str) -> Option<Answer> {
        let mut journal = Journal::default();
        for line in lines.lines().filter_map(|line| serde_json::from_str::<Line>(line).ok()) {
            match &line {
                Line::Session(session) => self.ledger.clock.session = *session,
                Line::Drawn(count) => self.session.drawings.count = *count,
                Line::Entry(entry) => drop(self.ledger.make(entry, &self.session)),
                Line::Named(stamp) => {
                    if let Some(definition) = self.ledger.definition(*stamp).cloned() {
                        self.ledger.name(&definition, 0);
                        self.session.definitions.insert(definition);
                    }
                }
                Line::Reset(whose) => {
                    self.ledger.forget(*whose);
                    self.session.definitions.clear();
                }
                _ => {}
            }
            journal.add(line);
            self.session.settings.fuel = journal.settings.fuel;
        }
        self.session.definitions.take_changes();
        self.ledger.count_as_stored();
        self.session.settings = journal.settings.clone();
        // A lesson that has been left can still be handed in.
        if let Some(Bookmark { key, page }) = &journal.left
            && self.open_lesson(key.as_ref(), Some(*page)).is_ok()
        {
            self.close_lesson();
        }
        let page = journal.place.clone().and_then(|place| self.return_to(&place));
        self.session.signature =
            journal.signature.as_deref().and_then(|text| scan::statements(text).next()).map(Rc::new);
        self.session.proof = journal
            .proof
            .as_ref()
            .and_then(|proof| self.run_closed(proof, journal.settings_of_proof.clone())?.proof);
        (journal.lacks_drawing, journal.lacks_result) = (true, true);
        (self.journal, self.stored_place, self.has_unstored_definitions) =
            (Some(journal), self.place(), true);
        page
    }

    pub(super) fn write_down(&mut self, line: Line) {
        if let Some(journal) = &mut self.journal {
            self.host.add_to_journal(&serde_json::to_string(&line).unwrap_or_default());
            if let Line::Setting(name, value) = &line {
                self.host.keep_setting(name, value);
            }
            journal.add(line);
        }
    }

    /// Writes down an entry, after those that it uses, unless that has been done.
    pub(super) fn enter(&mut self, stamp: Stamp) {
        let is_new = self.journal.as_ref().is_some_and(|journal| !journal.entered.contains(&stamp));
        if let Some(entry) = is_new.then(|| self.ledger.entry(stamp)).flatten() {
            for used in &entry.uses {
                deep(|| self.enter(*used));
            }
            self.write_down(Line::Entry(entry));
        }
    }

    /// Writes down how the settings, the place in a lesson, the signature and the proof have changed.
    pub fn note_state(&mut self) {
        let Some(journal) = &self.journal else { return };
        let changed = changed_settings(&journal.settings, &self.session.settings);
        let mut lines: Vec<Line> =
            changed.into_iter().map(|(name, value)| Line::Setting(name.into(), value)).collect();
        let (place, signature) =
            (self.place(), self.session.signature.as_ref().map(|signature| signature.code.clone()));
        if place != journal.place {
            lines.push(Line::Lesson {
                place,
                has_drawing: self.course.as_ref().is_some_and(|course| course.has_drawing()),
            });
        }
        if signature != journal.signature {
            lines.push(Line::Signature(signature));
        }
        if self.session.proof.is_none() && journal.proof.is_some() {
            lines.push(Line::Proof(None));
        }
        for line in lines {
            self.write_down(line);
        }
    }

    /// Writes down a statement that showed something, or the proof as a step has left it.
    pub(super) fn note_shown(&mut self, statement: &Statement, answer: &Answer) {
        if self.journal.is_none() {
            return;
        }
        let draws = answer.tree().is_some() || answer.table().is_some();
        let leaves = match answer.role {
            Role::Detail => Leaves::Detail,
            _ if draws && answer.error.is_none() || matches!(answer.content, Content::Carried(..)) => {
                Leaves::Drawing
            }
            _ if answer.content.result().is_some() => Leaves::Result,
            _ => Leaves::Nothing,
        };
        let is_fleeting = statement.command().is_some_and(|(name, _)| FLEETING.contains(&name));
        let is_refused = answer.error.is_some() && answer.verdict().is_none();
        let line = match answer.content {
            Content::OpenProof { .. } => {
                Line::Proof(self.session.proof.clone().and_then(|proof| self.closed_proof(&proof)))
            }
            Content::FinishedProof { .. } => {
                match self.session.finished_proof.clone().and_then(|proof| self.closed_proof(&proof)) {
                    Some(closed) => Line::Shown(closed, Leaves::Drawing),
                    None => return,
                }
            }
            _ if is_fleeting || is_refused || answer.role == Role::Receipt || answer.blocks.is_empty() => {
                return;
            }
            _ => Line::Shown(self.closed(statement.code.trim().into()), leaves),
        };
        self.write_down(line);
    }

    /// Makes the last drawing and the last result again, if this statement may need them and that is still to do.
    pub(super) fn catch_up(&mut self, statement: &Statement) {
        let looks_back = statement.command().is_some_and(|(name, _)| LOOKING_BACK.contains(&name));
        let is_setting = statement
            .command()
            .is_some_and(|(name, end)| name == "set" && !statement.code[end..].contains("view"));
        let Some(journal) = self.journal.as_mut().filter(|_| looks_back && !is_setting) else { return };
        let is_for_result = statement.command().is_some_and(|(name, _)| name == "all");
        let lacks = if is_for_result { &mut journal.lacks_result } else { &mut journal.lacks_drawing };
        if !std::mem::take(lacks) {
            return;
        }
        for (closed, settings) in journal.behind(if is_for_result { Leaves::Result } else { Leaves::Drawing })
        {
            let Some(scope) = self.run_closed(&closed, settings) else { continue };
            if is_for_result {
                self.session.result = scope.result;
            } else {
                self.session.drawings = scope.drawings;
            }
        }
    }

    fn closed(&mut self, text: String) -> Closed {
        let named = self.session.definitions.named_in(&text, self.session.settings.names);
        self.closed_with(text, named.into_iter().cloned().collect())
    }

    fn closed_with(&mut self, text: String, named: Vec<Rc<Definition>>) -> Closed {
        let (own, now) = (named.iter().filter(|own| !own.is_prelude), self.host.now());
        let uses: Vec<Stamp> = own.map(|definition| self.ledger.stamp(definition, now)).collect();
        for used in &uses {
            self.enter(*used);
        }
        let (screen, drawing) = (self.screen(), self.session.drawings.count + 1);
        Closed { text, uses, drawing, size: (screen.width, screen.height), path: None }
    }

    /// The claim has the user's names for its parts, if those still read as it.
    fn closed_proof(&mut self, proof: &Proof) -> Option<Closed> {
        let (question, scope) = (proof.conclusion().into(), names::scope(&self.session, proof).into_owned());
        let spelled =
            |labels: &Labels| spelled_question(&question, labels, &Settings::default(), LONGEST_CLAIM);
        let reads_back = |text: &String| {
            let read = |statement| scope.read_question(&Call::from(&statement, 0)).ok();
            scan::statements(text).next().and_then(read).is_some_and(|(read, _)| read == question)
        };
        let mut named = names::kept(proof);
        let claim = match spelled(&proof.labels).filter(reads_back) {
            Some(claim) => {
                let more = scope.definitions.named_in(&claim, scope.settings.names).into_iter().cloned();
                named = more
                    .filter(|own| named.iter().all(|kept| kept.serial != own.serial))
                    .chain(named.clone())
                    .collect();
                claim
            }
            None => spelled(&Labels::default())?,
        };
        let mut closed =
            Closed { path: proof.path.map(|first| first.to_string()), ..self.closed_with(claim, named) };
        let order = self.session.settings.order;
        let mut steps = steps(proof, order, SideConditions::Routine)?;
        if steps.iter().any(|step| step.starts_with(":set")) {
            steps.push(set_order(order));
        }
        closed.text = steps.iter().fold(format!(":prove {}", closed.text), |text, step| text + "\n" + step);
        Some(closed)
    }

    /// Runs statements unseen, in a session of their own that has this one's drawings.
    fn run_closed(&self, closed: &Closed, settings: Settings) -> Option<Session> {
        let mut scope = self.ledger.scope(&closed.uses, &self.session)?;
        (scope.settings, scope.drawings) = (settings, self.session.drawings.clone());
        scope.path = closed.path.as_deref().map(Name::new);
        for statement in scan::statements(&closed.text) {
            let answer = commands::run(&mut scope, &statement);
            scope.drawings.count = closed.drawing.saturating_sub(1);
            let screen = Screen { width: closed.size.0, height: closed.size.1, ..self.screen() };
            let page = Page::after(&scope.drawings.naming_for(&answer), &answer, Place::NOWHERE, screen);
            scope.drawings.remember(&answer, page, screen);
            scope.drawings.count = self.session.drawings.count;
        }
        Some(scope)
    }
}

impl Journal {
    fn add(&mut self, line: Line) {
        match &line {
            Line::Entry(entry) => drop(self.entered.insert(entry.made)),
            Line::Setting(name, value) => set(&mut self.settings, name, value),
            Line::Lesson { place, .. } => {
                self.left = self.place.take().filter(|_| place.is_none());
                self.place = place.clone();
            }
            Line::Signature(signature) => self.signature = signature.clone(),
            Line::Proof(proof) => {
                (self.proof, self.settings_of_proof) = (proof.clone(), self.settings.clone())
            }
            Line::Shown(_, Leaves::Drawing) => self.lacks_drawing = false,
            Line::Shown(_, Leaves::Result) => self.lacks_result = false,
            _ => {}
        }
        self.lines.push(line);
    }

    /// The statements that left the last result, or the last drawing and its parts, each with its settings.
    fn behind(&self, wanted: Leaves) -> Vec<(Closed, Settings)> {
        let (mut found, mut settings) = (Vec::new(), Settings::default());
        for line in &self.lines {
            match (line, wanted) {
                (Line::Setting(name, value), _) => set(&mut settings, name, value),
                (Line::Shown(closed, leaves), _) if *leaves == wanted => {
                    found = vec![(closed.clone(), settings.clone())]
                }
                (Line::Shown(closed, Leaves::Detail), Leaves::Drawing) => {
                    found.push((closed.clone(), settings.clone()))
                }
                (Line::Reset(_) | Line::Lesson { has_drawing: true, .. }, Leaves::Drawing) => found.clear(),
                _ => {}
            }
        }
        found
    }
}

fn set(settings: &mut Settings, name: &str, value: &str) {
    if let Some(setting) = Setting::named(name) {
        // The value was shown by the setting itself.
        let _ = setting.set(settings, value);
    }
}

/// Each setting that differs, with the value that is wanted.
fn changed_settings(old: &Settings, wanted: &Settings) -> Vec<(&'static str, String)> {
    let differs = |setting: &&Setting| (setting.show)(old) != (setting.show)(wanted);
    SETTINGS.iter().filter(differs).map(|setting| (setting.name, (setting.show)(wanted))).collect()
}
