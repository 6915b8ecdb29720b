//! Lessons: their files, their exercises, and a student's progress. Knows nothing of the terminal.
//!
//! A lesson runs in a session of its own, so it and the user cannot disturb each other's definitions.

pub mod check;
mod exercise;
mod fault;
mod file;
pub mod library;
mod phrase;
pub mod progress;

use crate::commands;
use std::rc::Rc;

use crate::answer::{Answer, Block, Content, Error, Example, Piece, Prose, Role, Verdict, say};
use crate::session::{Answered, Session};
use crate::syntax::scan::Statement;
use exercise::{Exercise, Judged};
pub use file::Lesson;
use file::{Expected, Item};

/// A lesson being taken.
pub struct Course {
    /// A built-in lesson's name, or a file's whole path.
    pub key: String,
    pub lesson: Rc<Lesson>,
    page: usize,
    /// The lesson's session at the start, and after each page that has been run.
    sessions: Vec<Session>,
    hints_given: usize,
    pub solved: Vec<String>,
}

/// Is told each statement that a page runs, what the page expects of it, and its answer.
type Watch<'a> = dyn FnMut(&Statement, Expected, &Answer) + 'a;

impl Course {
    pub fn new(key: String, lesson: Lesson, solved: Vec<String>) -> Self {
        Self {
            key,
            lesson: Rc::new(lesson),
            page: 0,
            sessions: vec![Session::default()],
            hints_given: 0,
            solved,
        }
    }

    /// From 0.
    pub fn page(&self) -> usize {
        self.page
    }

    pub fn is_on_last_page(&self) -> bool {
        self.page + 1 == self.lesson.pages.len()
    }

    /// Whether this page has an exercise that is not yet solved.
    pub fn is_waiting(&self) -> bool {
        self.exercise().is_ok_and(|exercise| !self.solved.contains(&exercise.id))
    }

    /// Goes to a page, runs its statements, and lets the user use its definitions and its last drawing.
    pub fn turn_to(&mut self, page: usize, user: &mut Session) -> Answered {
        self.turn_watching(page, user, &mut |_, _, _| {})
    }

    fn turn_watching(&mut self, page: usize, user: &mut Session, watch: &mut Watch) -> Answered {
        let lesson = self.lesson.clone();
        if page >= lesson.pages.len() {
            return Err(Error::new(say!("this lesson has {} pages", lesson.pages.len())));
        }
        let mut blocks = Vec::new();
        for number in page.min(self.sessions.len() - 1)..=page {
            let mut session = self.sessions[number].clone();
            session.interrupt = user.interrupt.clone();
            blocks = run_page(&lesson.pages[number].items, &mut session, watch);
            if user.interrupt.is_raised() {
                return Err(Error::new("interrupted"));
            }
            self.sessions.truncate(number + 1);
            self.sessions.push(session);
        }
        self.leave_page(user);
        (self.page, self.hints_given) = (page, 0);
        user.definitions.use_lesson(Some(&self.session().definitions));
        user.drawings.last = self.session().drawings.last.clone().or(user.drawings.last.take());
        let place = say!("{}  ({}/{})", lesson.pages[page].title.as_str(), page + 1, lesson.pages.len());
        blocks.insert(0, Block::Heading(place));
        blocks.push(Block::Note(self.footer()));
        Ok(Answer { role: Role::Page, ..Answer::of(blocks) })
    }

    /// Ends the proof that this page's exercise opened, if it is still open.
    pub fn leave_page(&self, user: &mut Session) {
        if self.is_proving(user) {
            user.proof = None;
        }
    }

    fn is_proving(&self, user: &Session) -> bool {
        self.sessions.len() > 1
            && user.proof_goal().is_some_and(|goal| {
                self.exercise().is_ok_and(|exercise| exercise.asks_for(goal, self.session()))
            })
    }

    /// Judges the text from `start` on as an answer to this page's exercise.
    pub fn answer(&mut self, statement: &Statement, start: usize, user: &mut Session) -> Answered {
        let lesson = self.lesson.clone();
        let exercise = lesson.pages[self.page].exercise().ok_or_else(no_exercise)?;
        Ok(match exercise.judge(statement, start, self.session(), user)? {
            Judged::Right(answer) => self.credit(answer),
            Judged::Other(answer) => answer,
        })
    }

    /// Gives credit if a statement's answer is a finished proof of what this page asks for.
    pub fn notice(&mut self, mut answer: Answer) -> Answer {
        let Content::FinishedProof { ruling, used_auto } = &answer.content else { return answer };
        let (proved, used_auto) = (ruling.derivation(), *used_auto);
        if !proved.is_some_and(|proof| {
            self.exercise().is_ok_and(|exercise| exercise.asks_for(proof.claim(), self.session()))
        }) {
            return answer;
        }
        if let Some(rule) =
            proved.zip(self.exercise().ok()).and_then(|(proof, exercise)| exercise.unused_rule(proof))
        {
            answer.blocks.push(Block::Note(say!(
                "The exercise asks for a tree with {} in it. `:answer` starts it again.",
                rule
            )));
            return answer;
        }
        if used_auto {
            answer.blocks.push(Block::Note(
                "The exercise is to do it without `:auto`. `:answer` starts it again.".into(),
            ));
            return answer;
        }
        self.credit(answer)
    }

    pub fn hint(&mut self) -> Answered {
        let hints = &self.exercise()?.hints;
        let index = self.hints_given.min(hints.len().saturating_sub(1));
        let hint = hints.get(index).ok_or_else(|| Error::new("this exercise has no hint"))?;
        let more =
            if index + 1 < hints.len() { "`:hint` again says more." } else { "`:solution` gives an answer." };
        let answer = Answer::of([
            Block::Paragraph(say!("Hint {} of {}: {}", index + 1, hints.len(), hint.as_str())),
            Block::Note(more.into()),
        ]);
        self.hints_given += 1;
        Ok(answer)
    }

    pub fn solution(&self) -> Answered {
        let exercise = self.exercise()?;
        let mut blocks = vec![Block::Paragraph("One solution:".into())];
        blocks.extend(
            exercise.typed(&exercise.solution).into_iter().map(|line| Block::Point(Prose::code(line))),
        );
        blocks.extend(exercise.moral.as_deref().map(|moral| Block::Paragraph(moral.into())));
        blocks.push(Block::Note("Type it in, or go on with `:next`.".into()));
        Ok(Answer::of(blocks))
    }

    fn credit(&mut self, mut answer: Answer) -> Answer {
        if let Ok(exercise) = self.exercise() {
            let praise =
                say!("{} {}", Piece::Strong("Right.".into()), exercise.moral.as_deref().unwrap_or_default());
            answer.blocks.extend([Block::Paragraph(praise), Block::Note("Enter goes on.".into())]);
            let id = exercise.id.clone();
            self.solved.retain(|solved| *solved != id);
            self.solved.push(id);
        }
        answer
    }

    fn footer(&self) -> Prose {
        match self.exercise() {
            Ok(exercise) if self.is_waiting() => {
                say!("{} · `:hint` · `:solution` · `:next` skips · `:back`", exercise.how_to_answer())
            }
            Ok(exercise) => say!("Solved before. Enter goes on · {} · `:back`", exercise.how_to_answer()),
            Err(_) => "Enter goes on · `:back` · or try any statement".into(),
        }
    }

    fn exercise(&self) -> Result<&Exercise, Error> {
        self.lesson.pages[self.page].exercise().ok_or_else(no_exercise)
    }

    /// The lesson's session as the current page leaves it.
    fn session(&self) -> &Session {
        &self.sessions[(self.page + 1).min(self.sessions.len() - 1)]
    }
}

fn no_exercise() -> Error {
    Error::new("this page has no exercise").with_help("Enter or `:next` goes on".to_string())
}

fn run_page(items: &[Item], session: &mut Session, watch: &mut Watch) -> Vec<Block> {
    let mut blocks = Vec::new();
    for item in items {
        match item {
            Item::Text(text) => blocks.extend([Block::Blank].into_iter().chain(text.iter().cloned())),
            Item::Exercise(_) => {}
            Item::Statements { statements, expected } => {
                blocks.extend((*expected != Expected::Hidden).then_some(Block::Blank));
                for statement in statements {
                    let answer = run_statement(statement, session);
                    watch(statement, *expected, &answer);
                    if *expected != Expected::Hidden || answer.error.is_some() {
                        blocks.push(Block::Example(Box::new(Example {
                            statement: statement.clone(),
                            answer,
                            settings: session.settings.clone(),
                        })));
                    }
                }
            }
        }
    }
    session.proof = None;
    blocks.drain(..1.min(blocks.len()));
    blocks
}

/// A lesson's statement, with what a page has no room for left out of its answer.
fn run_statement(statement: &Statement, session: &mut Session) -> Answer {
    let mut answer = commands::run(session, statement);
    if matches!(answer.content, Content::Request(_)) || answer.role == Role::Walk {
        return Error::new("a lesson cannot run this command; it can ask the student to").into();
    }
    if answer.role == Role::Receipt {
        answer.blocks.clear();
    } else if let Some(Block::Tree(_)) = answer.blocks.first() {
        let is_evident =
            |block: &Block| matches!(block, Block::Verdict(headline) if headline.verdict() == Verdict::Holds);
        answer.blocks.retain(|block| !matches!(block, Block::Blank) && !is_evident(block));
    }
    answer
}
