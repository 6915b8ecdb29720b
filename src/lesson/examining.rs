//! What a lecturer needs beside a mark: the answer as it was given, and whether a person should look at it.

use serde::{Deserialize, Serialize};

use super::exercise::{Exercise, Marks, Standing};
use super::file::Lesson;
use super::marking::{Mark, Sheet};
use super::meaning::Meaning;
use super::submission::{Number, Step, fresh_scope};
use crate::answer::{Answer, Error};
use crate::commands;
use crate::reader::scan::{self, Statement};
use crate::reader::words::{shortened, words};
use crate::render::{Page, Place, Screen, paint};
use crate::session::Session;
use crate::settings::Settings;

/// In bytes.
const LONGEST_GIVEN: usize = 20_000;
const LONGEST_CAUSE: usize = 200;
const MOST_SLIPS: usize = 100;
/// An id with so many letters wrong still says which exercise to look at.
const MOST_TYPOS: usize = 2;

#[derive(Clone, Serialize, Deserialize)]
pub struct Finding {
    pub mark: Mark,
    /// The answer, and then the student's definitions that it rests on.
    pub given: String,
    pub meaning: Option<Meaning>,
    /// Why it is listed for review.
    pub cause: Option<String>,
}

/// Takes the steps of one submission.
pub struct Examiner<'a> {
    sheet: &'a Sheet,
    student: Session,
    slips: Vec<Slip>,
}

/// A definition that was refused, and not made again since.
struct Slip {
    name: String,
    cause: String,
}

impl Finding {
    pub fn unjudged(cause: &str) -> Self {
        let feedback = format!("This could not be marked: {cause}.");
        let mark = Mark { standing: Standing::Undecided, marks: Marks::default(), feedback };
        Self { mark, given: String::new(), meaning: None, cause: Some(cause.into()) }
    }

    /// Lists it for review, unless it is right or is listed already.
    pub fn doubt(&mut self, cause: &str) {
        if !self.mark.standing.is_right() && self.cause.is_none() {
            self.mark.feedback += &format!("\nThis is listed for review: {cause}.");
            self.cause = Some(cause.into());
        }
    }
}

impl<'a> Examiner<'a> {
    pub fn new(sheet: &'a Sheet) -> Self {
        Self { sheet, student: sheet.student(), slips: Vec::new() }
    }

    /// Runs a step, and says what it found if it is an answer.
    pub fn take(&mut self, step: &Step) -> Option<Finding> {
        let statement = &step.statement;
        let Some((Number(number), start)) = step.answers else {
            define(&mut self.student, statement, &mut self.slips);
            return None;
        };
        let (exercise, lesson) = self.sheet.exercises().nth(number)?;
        let judged = step.judge(exercise, lesson, &self.student);
        let mut mark = Mark::of(&judged, exercise, statement);
        let typed = statement.text.get(start..).unwrap_or_default().trim();
        if judged.standing == Standing::Written {
            let cause = Some("it is a written answer".into());
            return Some(Finding { mark, given: start_of(typed), meaning: None, cause });
        }
        let code = statement.code[start..].trim();
        let (mut sources, slip) = match step.scoped() {
            None => grounds(code, &self.student, &self.slips),
            Some(statements) if judged.standing.is_right() => {
                let sources = statements.iter().map(|statement| statement.text.trim().into());
                (sources.collect(), None)
            }
            Some(statements) => {
                let (mut scope, mut slips) = (fresh_scope(lesson, &self.student), Vec::new());
                statements.iter().for_each(|statement| define(&mut scope, statement, &mut slips));
                grounds(code, &scope, &slips)
            }
        };
        // A step that a proof refuses has been judged, and its error has no place in the text.
        let unread = judged.answer.error.as_ref().filter(|error| {
            error.heading == "error"
                && judged.meaning.is_none()
                && (error.span.is_some() || !exercise.is_proof())
        });
        let cause = match (judged.standing, slip, unread) {
            (Standing::Right(_), ..) => None,
            (_, Some(slip), _) => {
                mark.feedback = format!("This could not be marked: {slip}.");
                Some(slip)
            }
            (.., Some(error)) => {
                Some(format!("the answer on line {} could not be read: {}", statement.line, message(error)))
            }
            (Standing::Undecided, ..) => Some("a check could be neither proved nor refuted".into()),
            _ => None,
        };
        let wrong = judged.meaning.filter(|_| !judged.standing.is_right());
        sources.insert(0, typed.into());
        Some(Finding {
            mark,
            given: start_of(&sources.join("\n")),
            meaning: wrong.and_then(|phrase| Meaning::of(phrase, exercise, lesson)),
            cause,
        })
    }
}

fn define(session: &mut Session, statement: &Statement, slips: &mut Vec<Slip>) {
    let answer = commands::run_definition(session, statement);
    let code = &statement.code[statement.command().map_or(0, |(_, end)| end)..];
    let line = code.trim_start().lines().next().unwrap_or_default();
    let Some((head, _)) = line.split_once(" : ").or(line.split_once(['=', '≡', '≔'])) else { return };
    let Some((_, name)) = words(head).find(|(_, word)| !["let", "rec"].contains(word)) else { return };
    let is_slip = |slip: &Slip| slip.name == name;
    match &answer.error {
        None => slips.retain(|slip| !is_slip(slip)),
        Some(error) if slips.len() < MOST_SLIPS && !slips.iter().any(is_slip) => {
            let cause = format!(
                "the definition of `{name}` on line {} was refused: {}",
                statement.line,
                message(error)
            );
            slips.push(Slip { name: name.into(), cause: shortened(&cause, LONGEST_CAUSE) });
        }
        Some(_) => {}
    }
}

/// The student's definitions that an answer rests on, and the first that it needed and was refused.
/// The sheet's may be hidden ones, and are left out.
fn grounds(answer: &str, session: &Session, slips: &[Slip]) -> (Vec<String>, Option<String>) {
    let mut sources = session.with_sources(answer);
    let is_named =
        |slip: &&Slip| sources.iter().flat_map(|text| words(text)).any(|(_, word)| word == slip.name);
    let slip = slips.iter().find(is_named).map(|slip| slip.cause.clone());
    sources.retain(|source| session.definitions.own().any(|own| own.source == *source));
    (sources, slip)
}

fn start_of(given: &str) -> String {
    let end = given.floor_char_boundary(LONGEST_GIVEN);
    given[..end].to_owned() + if end < given.len() { " …" } else { "" }
}

fn message(error: &Error) -> String {
    let screen = Screen { width: 2 * LONGEST_CAUSE, ..Screen::new(&Settings::default(), None) };
    let page = Page::of(&Answer::says(error.message.clone()), Place::NOWHERE, screen);
    let line = page.lines.first().map(|line| paint(line, None)).unwrap_or_default();
    shortened(line.trim_end_matches('.'), LONGEST_CAUSE)
}

/// The exercises that a script may have been meant to answer, in statements that are not taken as answers.
pub fn near_misses(script: &str, lesson: &Lesson, answered: &[Number]) -> Vec<(Number, String)> {
    let exercises = || lesson.exercises().enumerate().map(|(number, exercise)| (Number(number), exercise));
    let mut causes: Vec<Option<String>> = vec![None; lesson.exercises().count()];
    let unanswered: Vec<_> = exercises().filter(|(number, _)| !answered.contains(number)).collect();
    for statement in scan::statements(script) {
        let line = statement.line;
        let (meant, cause): (Vec<_>, _) = match statement.command() {
            Some(("answer", end)) if lesson.addressed(&statement.code[end..]).is_some() => continue,
            Some(("answer", end)) => {
                let id =
                    statement.code[end..].trim_start().split([':', ' ', '\n']).next().unwrap_or_default();
                let near: Vec<_> = exercises().filter(|(_, exercise)| is_near(id, exercise)).collect();
                let cause = format!("the answer on line {line} names no exercise; write `:answer ID: …`");
                match (near.is_empty(), unanswered.is_empty()) {
                    (false, _) => (near, cause),
                    (true, false) => (unanswered.clone(), cause),
                    (true, true) => (exercises().collect(), cause),
                }
            }
            _ => {
                let named = unanswered.iter().filter(|(_, exercise)| is_labelled(&statement.code, exercise));
                (named.copied().collect(), format!("line {line} names it, but is not `:answer ID: …`"))
            }
        };
        for (Number(number), _) in meant {
            causes[number].get_or_insert_with(|| cause.clone());
        }
    }
    causes.into_iter().enumerate().filter_map(|(number, cause)| Some((Number(number), cause?))).collect()
}

fn is_near(id: &str, exercise: &Exercise) -> bool {
    let typos = MOST_TYPOS.min(exercise.id.len() / 3);
    id.len() <= LONGEST_CAUSE
        && strsim::osa_distance(&id.to_lowercase(), &exercise.id.to_lowercase()) <= typos
}

/// As in `answer plus: …`, `:anwser plus: …` and `plus = …`.
fn is_labelled(code: &str, exercise: &Exercise) -> bool {
    let mut heads = code.split_inclusive([':', '=']).take(2).filter_map(|head| head.strip_suffix([':', '=']));
    heads.any(|head| {
        head.split_whitespace().last().is_some_and(|word| word.eq_ignore_ascii_case(&exercise.id))
    })
}
