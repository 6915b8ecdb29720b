//! Marks a submission against a sheet.

use serde::{Deserialize, Serialize};

use super::exercise::{Exercise, Judged, Marks, Standing};
use super::file::Lesson;
use super::page::run_page;
use super::submission::{Number, Step, Submission};
use crate::answer::{Answer, Error};
use crate::commands;
use crate::reader::scan::Statement;
use crate::render::{Page, Place, Screen, paint};
use crate::session::Session;
use crate::settings::Settings;

pub struct Sheet {
    pub lesson: Lesson,
    /// The session that each page leaves.
    sessions: Vec<Session>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Mark {
    pub standing: Standing,
    pub marks: Marks,
    pub feedback: String,
}

const MOST_FEEDBACK_LINES: usize = 24;

impl Mark {
    pub(super) fn of(judged: &Judged, exercise: &Exercise, statement: &Statement) -> Self {
        let &Judged { standing, ref answer, part_marks, .. } = judged;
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
            Standing::Written => "The lecturer marks this.".into(),
            Standing::Begun if exercise.follow_up().is_some() => {
                said(&Error::new("the verdict needs its witness").into())
            }
            Standing::Begun => said(&Error::new("the proof is not finished").into()),
            // The tree is the student's own, and what matters is why it earns nothing.
            Standing::Wrong if let (None, Some(reason)) = (&answer.error, &judged.refusal) => {
                said(&Answer { labels: answer.labels.clone(), ..Answer::says(reason.clone()) })
            }
            Standing::Wrong | Standing::Undecided => said(answer),
        };
        Self { standing, marks: if standing.is_right() { exercise.marks } else { part_marks }, feedback }
    }
}

impl Sheet {
    pub fn new(lesson: Lesson, mut session: Session) -> Self {
        let run = |page: &super::file::Page| {
            run_page(page, &mut session, &mut |_, _, _| {});
            session.clone()
        };
        Self { sessions: lesson.pages.iter().map(run).collect(), lesson }
    }

    pub fn exercises(&self) -> impl Iterator<Item = (&Exercise, &Session)> {
        self.lesson.exercise_pages().map(|(page, exercise)| (exercise, &self.sessions[page]))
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
        Submission::read(script, &self.lesson)
    }

    /// Runs a step, and gives its mark if it is an answer.
    pub fn take(&self, step: &Step, student: &mut Session) -> Option<Mark> {
        let statement = &step.statement;
        let Some((Number(number), _)) = step.answers else {
            commands::run_definition(student, statement);
            return None;
        };
        let (exercise, lesson) = self.exercises().nth(number)?;
        Some(Mark::of(&step.judge(exercise, lesson, student), exercise, statement))
    }

    /// The exercises that refuse their own solutions.
    pub fn broken(&self) -> impl Iterator<Item = &Exercise> {
        self.lesson.exercises().filter(|exercise| !exercise.is_written()).filter(|exercise| {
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
