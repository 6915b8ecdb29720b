//! Marks a submission against a sheet.
//!
//! Only a submission's definitions and its last answer to each exercise are ever run, so it can reach
//! no file and no setting, and cannot end the marking.

use serde::{Deserialize, Serialize};

use super::exercise::{Attempt, Exercise, Judged, Standing};
use super::file::Lesson;
use super::page::run_page;
use crate::answer::{Answer, Error};
use crate::commands;
use crate::reader::scan::{self, Statement};
use crate::render::{Page, Place, Screen, paint};
use crate::session::{Call, Session};
use crate::settings::Settings;

pub struct Sheet {
    pub lesson: Lesson,
    /// The session that each page leaves.
    sessions: Vec<Session>,
}

/// An exercise's place among those of its sheet.
#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Number(pub usize);

/// What a submission has to run, in order, and what is passed over.
#[derive(Default)]
pub struct Submission {
    pub steps: Vec<Step>,
    pub notes: Vec<String>,
}

pub struct Step {
    pub statement: Statement,
    /// The exercise that it answers, and where the answer starts. Otherwise it may be a definition.
    pub answers: Option<(Number, usize)>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Mark {
    pub standing: Standing,
    pub feedback: String,
}

const MOST_NOTES: usize = 20;
const MOST_OPEN_COMMENTS: usize = 100;
const MOST_FEEDBACK_LINES: usize = 24;

impl Sheet {
    pub fn new(lesson: Lesson, mut session: Session) -> Self {
        let run = |page: &super::file::Page| {
            run_page(&page.items, &mut session, &mut |_, _, _| {});
            session.clone()
        };
        Self { sessions: lesson.pages.iter().map(run).collect(), lesson }
    }

    pub fn exercises(&self) -> impl Iterator<Item = (&Exercise, &Session)> {
        self.lesson
            .pages
            .iter()
            .zip(&self.sessions)
            .filter_map(|(page, session)| Some((page.exercise()?, session)))
    }

    /// A session for one student's definitions, over the sheet's.
    pub fn student(&self) -> Session {
        let mut student = Session::default();
        if let Some(last) = self.sessions.last() {
            student.definitions.use_lesson(Some(&last.definitions));
            student.settings = last.settings.clone();
        }
        student
    }

    pub fn read(&self, script: &str) -> Submission {
        let mut submission = Submission::default();
        let mut last_lines = vec![0; self.exercises().count()];
        for statement in statements(script) {
            let answers = match statement.command() {
                Some(("answer", end))
                    if let Some((page, length)) = self.lesson.addressed(&statement.code[end..]) =>
                {
                    let number =
                        self.lesson.pages[..page].iter().filter(|page| page.exercise().is_some()).count();
                    last_lines[number] = statement.line;
                    Some((Number(number), end + length))
                }
                Some(("answer", _)) => {
                    submission.note(statement.line, "this answer names no exercise; write `:answer ID: …`");
                    continue;
                }
                // How names are read belongs to the text, as its notation does.
                Some(("set", end)) if statement.code[end..].trim_start().starts_with("names ") => None,
                Some(("value" | "type" | "reset", _)) | None => None,
                Some((name, _)) => {
                    submission.note(statement.line, &format!("`:{name}` is not run in marking"));
                    continue;
                }
            };
            submission.steps.push(Step { statement, answers });
        }
        let end = last_lines.iter().copied().max().unwrap_or(0);
        submission.steps.retain(|Step { statement, answers }| {
            answers.map_or(statement.line < end, |(number, _)| last_lines[number.0] == statement.line)
        });
        submission
    }

    /// Runs a step, and gives its mark if it is an answer.
    pub fn take(&self, Step { statement, answers }: &Step, student: &mut Session) -> Option<Mark> {
        student.proof = None;
        let Some((Number(number), start)) = *answers else {
            commands::run_definition(student, statement);
            return None;
        };
        let (exercise, lesson) = self.exercises().nth(number)?;
        let given = Call::from(statement, start);
        let Judged { standing, answer } =
            exercise.judge(Attempt { given, lesson, student, has_verdict: false, wants_advice: false });
        let said = |answer: &Answer| {
            let page =
                Page::of(answer, Place { file: None, statement }, Screen::new(&Settings::default(), None));
            page.lines
                .iter()
                .take(MOST_FEEDBACK_LINES)
                .map(|line| paint(line, None))
                .collect::<Vec<_>>()
                .join("\n")
        };
        let feedback = match standing {
            Standing::Right(_) => "Right.".into(),
            Standing::Begun if exercise.follow_up().is_some() => {
                said(&Error::new("the verdict needs its witness").into())
            }
            Standing::Begun => said(&Error::new("the proof is not finished").into()),
            Standing::Wrong | Standing::Undecided => said(&answer),
        };
        Some(Mark { standing, feedback })
    }

    /// The exercises that refuse their own solutions.
    pub fn broken(&self) -> impl Iterator<Item = &Exercise> {
        self.lesson.exercises().filter(|exercise| {
            exercise.solution.as_ref().is_some_and(|solution| {
                let steps = self.read(&format!(":answer {}: {solution}", exercise.id)).steps;
                !steps
                    .iter()
                    .filter_map(|step| self.take(step, &mut self.student()))
                    .any(|mark| mark.standing.is_right())
            })
        })
    }
}

impl Submission {
    fn note(&mut self, line: usize, note: &str) {
        if self.notes.len() < MOST_NOTES {
            self.notes.push(format!("Line {line}: {}.", crate::reader::words::shortened(note, 100)));
        }
    }
}

/// A comment that is never closed ends with its line.
fn statements(script: &str) -> Vec<Statement> {
    let mut all: Vec<_> = scan::statements(script).filter(|statement| !statement.is_blank()).collect();
    for _ in 0..MOST_OPEN_COMMENTS {
        let Some(last) = all.last_mut() else { break };
        let Some(cut) =
            last.open_comment.and_then(|(start, _)| Some(start + last.text.get(start..)?.find('\n')?))
        else {
            break;
        };
        let (rest, before) = (last.text.split_off(cut + 1), last.line + last.text.matches('\n').count() - 1);
        last.code.truncate(last.code.floor_char_boundary(cut));
        let numbered = |statement: Statement| Statement { line: statement.line + before, ..statement };
        all.extend(scan::statements(&rest).filter(|statement| !statement.is_blank()).map(numbered));
    }
    all
}
