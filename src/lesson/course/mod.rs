//! A lesson being taken.

mod answering;
mod handing_in;

use std::rc::Rc;

use super::exercise::Exercise;
use super::file::Lesson;
use super::page::{Watch, run_page};
use super::practice::Practice;
use super::record::Record;
use super::stamp::Stamp;
use super::submission::fresh_scope;
use crate::answer::{Answer, Block, Error, Precedence, Prose, Role, Verdict, say};
use crate::commands;
use crate::reader::scan::Statement;
use crate::session::{Answered, Session};
use crate::syntax::Claim;

pub struct Course {
    /// What opens it again: a built-in lesson's name, a file's whole path, or the place in some practice.
    pub origin: String,
    /// What its record is stored under.
    pub key: String,
    pub lesson: Rc<Lesson>,
    pub record: Record,
    /// What made the lesson up, if something did.
    pub practice: Option<Practice>,
    /// The stamp for whatever the running statement adds to the record.
    pub now: Stamp,
    /// From a `:scope` to its answer, statements run in this session.
    pub scope: Option<(Session, Precedence)>,
    page: usize,
    /// Which of the page's exercises is meant, from 0.
    part: usize,
    /// A page has been shown.
    is_begun: bool,
    /// The lesson's session at the start, and after each page that has been run.
    sessions: Vec<Session>,
    hints_given: usize,
    /// The right verdict, once it is given and only its witness is wanted.
    verdict: Option<Verdict>,
}

impl Course {
    pub fn new(origin: String, key: String, lesson: Lesson, record: Record) -> Self {
        Self {
            origin,
            key,
            lesson: Rc::new(lesson),
            record,
            practice: None,
            now: Stamp::default(),
            scope: None,
            page: 0,
            part: 0,
            is_begun: false,
            sessions: vec![Session::default()],
            hints_given: 0,
            verdict: None,
        }
    }

    pub fn is_file(&self) -> bool {
        self.origin != self.key
    }

    pub fn open_scope(&mut self, precedence: Precedence, user: &Session) -> Result<(), Error> {
        let last = self.session_after(self.lesson.pages.len() - 1, user)?;
        self.scope = Some((fresh_scope(&last, user), precedence));
        Ok(())
    }

    /// Whether turning to this page changes the user's last drawing.
    pub fn has_drawing(&self) -> bool {
        self.session().drawings.last.is_some()
    }

    /// From 0.
    pub fn page(&self) -> usize {
        self.page
    }

    pub fn is_on_last_page(&self) -> bool {
        self.page + 1 == self.lesson.pages.len()
    }

    /// Whether this page has an exercise that Enter does not pass.
    pub fn is_waiting(&self) -> bool {
        self.verdict.is_none() && self.exercise().is_ok_and(|exercise| !self.record.is_solved(&exercise.id))
    }

    pub fn is_handout(&self) -> bool {
        self.lesson.exercises().any(|exercise| exercise.is_from_handout())
    }

    /// Goes to a page, runs its statements, and lets the user use its definitions and its last drawing.
    pub fn turn_to(&mut self, page: usize, user: &mut Session) -> Answered {
        self.turn_watching(page, user, &mut |_, _, _| {})
    }

    pub(super) fn turn_watching(&mut self, page: usize, user: &mut Session, watch: &mut Watch) -> Answered {
        let lesson = self.lesson.clone();
        if page >= lesson.pages.len() {
            return Err(Error::new(say!("this lesson has {} pages", lesson.pages.len())));
        }
        let mut blocks = Vec::new();
        for number in page.min(self.sessions.len() - 1)..=page {
            blocks = self.run(number, user, watch)?;
        }
        self.leave_page(user);
        (self.page, self.is_begun) = (page, true);
        self.choose_part(
            lesson.pages[page].exercises().position(|own| !self.record.is_solved(&own.id)).unwrap_or(0),
        );
        self.record.page = self.record.page.max(page + 1);
        user.definitions.use_lesson(Some(&self.session().definitions));
        user.drawings.last = self.session().drawings.last.clone().or(user.drawings.last.take());
        let title = lesson.pages[page].title.as_str();
        let place = if self.practice.is_some() {
            title.into()
        } else {
            say!("{}  ({}/{})", title, page + 1, lesson.pages.len())
        };
        blocks.insert(0, Block::Heading(place));
        blocks.extend(self.answer_so_far().map(Block::Note));
        blocks.push(Block::Note(self.footer()));
        Ok(Answer { role: Role::Page, ..Answer::of(blocks) })
    }

    pub(super) fn choose_part(&mut self, part: usize) {
        (self.part, self.hints_given, self.verdict) = (part, 0, None);
    }

    /// Goes on to the page's next part that is not solved, if it has one.
    pub fn next_part(&mut self, user: &mut Session) -> Option<Answer> {
        let mut later = self.lesson.pages[self.page].exercises().enumerate().skip(self.part + 1);
        let part = later.find(|(_, exercise)| !self.record.is_solved(&exercise.id))?.0;
        drop(later);
        self.leave_page(user);
        self.choose_part(part);
        Some(Answer::of(self.answer_so_far().into_iter().chain([self.footer()]).map(Block::Note)))
    }

    fn part_that_asks_for(&self, claim: &Claim) -> Option<usize> {
        let asks = |exercise: &Exercise| exercise.is_proof() && exercise.asks_for(claim, self.session());
        if self.exercise().is_ok_and(asks) {
            Some(self.part)
        } else {
            self.lesson.pages[self.page].exercises().position(asks)
        }
    }

    /// Whether the lesson has turned this statement's command off. Naming a type is only a definition.
    pub fn withholds(&self, statement: &Statement, user: &Session) -> bool {
        if self.lesson.withheld.contains(&"check") && commands::is_claim(user, statement) {
            return true;
        }
        let is_definition = statement.may_define() && statement.code.contains(['=', '≡']);
        statement.command().is_some_and(|(name, _)| self.lesson.withheld.contains(&name)) && !is_definition
    }

    /// Whether what is typed is a written answer, in which no sign means anything.
    pub fn takes_as_words(&self, typed: &str) -> bool {
        let Some(rest) = typed.trim_start().strip_prefix(":answer ") else { return false };
        let named = self.lesson.addressed(rest).and_then(|(number, _)| self.lesson.exercises().nth(number));
        named.or(self.exercise().ok()).is_some_and(Exercise::is_written) && !rest.contains("\n:")
    }

    /// Runs a page, after those before it have been run.
    fn run(&mut self, page: usize, user: &Session, watch: &mut Watch) -> Result<Vec<Block>, Error> {
        let mut session = self.sessions[page].clone();
        session.interrupt = user.interrupt.clone();
        let blocks = run_page(&self.lesson.pages[page], &mut session, watch);
        if user.interrupt.is_raised() {
            return Err(Error::new("interrupted"));
        } else if self.sessions.len() == page + 1 {
            self.sessions.push(session);
        }
        Ok(blocks)
    }

    /// The lesson's session as a page leaves it.
    fn session_after(&mut self, page: usize, user: &Session) -> Result<Session, Error> {
        for number in self.sessions.len() - 1..=page {
            self.run(number, user, &mut |_, _, _| {})?;
        }
        Ok(self.sessions[page + 1].clone())
    }

    /// Ends the proof that this page's exercise opened, if it is still open. Its steps are in the record.
    pub fn leave_page(&self, user: &mut Session) {
        if self.is_begun && user.proof_goal().and_then(|goal| self.part_that_asks_for(goal)).is_some() {
            user.proof = None;
        }
    }

    pub fn hint(&mut self) -> Answered {
        let exercise = self.exercise()?;
        let hints = &exercise.hints;
        let index = self.hints_given.min(hints.len().saturating_sub(1));
        let hint = hints.get(index).ok_or_else(|| Error::new("this exercise has no hint"))?;
        let more = if index + 1 < hints.len() {
            Some("`:hint` again says more.")
        } else {
            exercise.solution.as_ref().map(|_| "`:solution` gives an answer.")
        };
        let hint = Block::Paragraph(say!("Hint {} of {}: {}", index + 1, hints.len(), hint.as_str()));
        self.hints_given += 1;
        Ok(Answer::of([hint].into_iter().chain(more.map(|more| Block::Note(more.into())))))
    }

    pub fn solution(&mut self) -> Answered {
        let lesson = self.lesson.clone();
        let exercise = lesson.pages[self.page].exercises().nth(self.part).ok_or_else(no_exercise)?;
        let solution = exercise.solution.as_ref().ok_or_else(|| {
            Error::new(if exercise.is_from_handout() {
                "this is a handout, and has no solutions"
            } else {
                "this exercise has no solution"
            })
        })?;
        let mut blocks = vec![Block::Paragraph("One solution:".into())];
        blocks.extend(exercise.typed(solution).into_iter().map(|line| Block::Point(Prose::code(line))));
        blocks.extend(exercise.moral.as_deref().map(|moral| Block::Paragraph(moral.into())));
        blocks.push(Block::Note("Type it in, or go on with `:next`.".into()));
        if !self.record.is_solved(&exercise.id) {
            self.record.shown.insert(exercise.id.clone());
        }
        Ok(Answer::of(blocks))
    }

    /// With several parts on the page, it starts with the one that is meant.
    fn footer(&self) -> Prose {
        match self.exercise() {
            Ok(exercise) if self.lesson.pages[self.page].exercises().count() > 1 => {
                say!("Part {}: {}", Prose::code(&exercise.id), self.choices())
            }
            _ => self.choices(),
        }
    }

    fn choices(&self) -> Prose {
        match self.exercise() {
            Ok(exercise) if self.is_waiting() => say!(
                "{} · `:hint` · {} · {}",
                if self.draft().is_some() {
                    "`:answer` goes on with your proof"
                } else {
                    exercise.how_to_answer()
                },
                if exercise.solution.is_some() { "`:solution`" } else { "`:submit`" },
                if self.practice.is_some() {
                    "`:next` · `:lesson stop`"
                } else {
                    "`:next` skips · `:back`"
                }
            ),
            Ok(exercise) if exercise.is_written() => {
                say!("Enter goes on · {} · `:back`", exercise.how_to_answer())
            }
            Ok(exercise) => say!("Solved before. Enter goes on · {} · `:back`", exercise.how_to_answer()),
            Err(_) => "Enter goes on · `:back` · or try any statement".into(),
        }
    }

    fn exercise(&self) -> Result<&Exercise, Error> {
        self.lesson.pages[self.page].exercises().nth(self.part).ok_or_else(no_exercise)
    }

    /// The lesson's session as the current page leaves it.
    fn session(&self) -> &Session {
        &self.sessions[(self.page + 1).min(self.sessions.len() - 1)]
    }
}

fn no_exercise() -> Error {
    Error::new("this page has no exercise").with_help("Enter or `:next` goes on".to_string())
}
