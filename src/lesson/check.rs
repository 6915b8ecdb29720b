//! `--check-lesson`: takes a lesson as a student would, once rightly and once for each wrong answer.

use super::course::Course;
use super::exercise::Exercise;
use super::file::Expected;
use super::file::Lesson;
use super::record::Record;
use crate::answer::{Answer, Block, Content, LessonRequest, Prose, Request, Verdict, say};
use crate::commands;
use crate::reader::scan::{self, Statement};
use crate::session::Session;

/// Something wrong, and its line.
pub struct Finding {
    pub line: usize,
    pub message: Prose,
    pub evidence: Answer,
}

#[derive(Default)]
pub struct Report {
    pub findings: Vec<Finding>,
    /// The statements that got a warning, each with an answer that holds nothing else.
    pub doubted: Vec<(Statement, Answer)>,
    /// Each page's line and its answer, for measuring.
    pub pages: Vec<(usize, Answer)>,
    pub exercises: usize,
}

pub fn check(lesson: Lesson) -> Report {
    let mut course = Course::new(String::new(), String::new(), lesson, Record::default());
    let lesson = course.lesson.clone();
    let mut report = Report { exercises: lesson.exercises().count(), ..Report::default() };
    for (number, page) in lesson.pages.iter().enumerate() {
        let mut user = Session::default();
        let mut watch =
            |statement: &Statement, expected, answer: &Answer| report.watch(statement, expected, answer);
        let shown = course.turn_watching(number, &mut user, &mut watch).unwrap_or_else(Answer::from);
        for (part, exercise) in page.exercises().enumerate() {
            course.choose_part(part);
            let mistakes = exercise.mistakes().into_iter();
            report.findings.extend(mistakes.map(|mistake| Finding {
                line: mistake.0,
                message: mistake.1.into(),
                evidence: Answer::default(),
            }));
            report.findings.extend(faults(exercise, &mut course, &user));
        }
        report.pages.push((page.line, shown));
    }
    report
}

impl Report {
    /// Notes any warning, and an answer that is not what its block says.
    pub(super) fn watch(&mut self, statement: &Statement, expected: Expected, answer: &Answer) {
        if !answer.warnings.is_empty() {
            let warned = Answer {
                warnings: answer.warnings.clone(),
                labels: answer.labels.clone(),
                ..Answer::default()
            };
            self.doubted.push((statement.clone(), warned));
        }
        self.findings.extend(surprise(statement, expected, answer).map(|message| Finding {
            line: statement.line,
            message,
            evidence: Answer { error: None, warnings: Vec::new(), ..answer.clone() },
        }));
    }
}

/// How a statement's answer differs from what its block says of it.
fn surprise(statement: &Statement, expected: Expected, answer: &Answer) -> Option<Prose> {
    let is_refuted = statement.command().is_some_and(|(name, _)| name == "refute");
    match (expected, &answer.error, answer.verdict().filter(|_| !is_refuted)) {
        (Expected::Error, Some(_), _) => None,
        (Expected::Error, None, _) => Some("this statement is marked as an error, but it runs".into()),
        (_, Some(error), _) => Some(error.message.clone()),
        (Expected::Verdict(wanted), _, Some(found)) if found != wanted => {
            let word = found.word();
            Some(say!("the verdict is {}; if that is meant, open the block with `lam {}`", word, word))
        }
        (Expected::Hidden, _, Some(Verdict::Fails | Verdict::Unknown)) => {
            Some("this claim does not hold".into())
        }
        _ => None,
    }
}

fn faults(exercise: &Exercise, course: &mut Course, user: &Session) -> Vec<Finding> {
    let mut findings = Vec::new();
    // A handout has nothing to try.
    let Some(solution) = exercise.solution.as_ref().filter(|_| !exercise.is_written()) else {
        return findings;
    };
    let mut found = |message, evidence| findings.push(Finding { line: exercise.line, message, evidence });
    if exercise.hints.is_empty() {
        found("this exercise has no `hint:`".into(), Answer::default());
    }
    if exercise.wrong.is_empty() {
        found("this exercise has no `wrong:` answer to reject".into(), Answer::default());
    }
    if let Err(mut refusal) = attempt(exercise, solution, course, user.clone()) {
        refusal.blocks.splice(0..0, refusal.error.take().map(|error| Block::Paragraph(error.message)));
        found("this exercise does not accept its own solution".into(), *refusal);
    }
    for wrong in &exercise.wrong {
        match attempt(exercise, wrong, course, user.clone()) {
            Ok(()) => found(
                say!("this exercise accepts the wrong answer {}", Prose::code(wrong)),
                Answer::default(),
            ),
            Err(refusal)
                if !exercise.is_proof()
                    && refusal.error.as_ref().is_some_and(|error| error.span.is_some()) =>
            {
                found(
                    say!("the wrong answer {} is refused only because it cannot be read", Prose::code(wrong)),
                    Answer::default(),
                );
            }
            Err(_) => {}
        }
    }
    findings
}

/// Types an answer in. If that does not solve the exercise, gives the last thing that was said.
fn attempt(
    exercise: &Exercise,
    answer: &str,
    course: &mut Course,
    mut user: Session,
) -> Result<(), Box<Answer>> {
    course.record = Record::default();
    let mut last = Answer::default();
    for statement in exercise.typed(answer).iter().flat_map(|line| scan::statements(line)) {
        last = commands::run(&mut user, &statement);
        last = match last.content {
            Content::Request(Request::Lesson(LessonRequest::Answer(start))) => {
                course.answer(&statement, start, &mut user, true).unwrap_or_else(Answer::from)
            }
            _ => course.notice(last, &user),
        };
        if last.error.is_some() {
            return Err(Box::new(last));
        }
    }
    if std::mem::take(&mut course.record.solved).is_empty() { Err(Box::new(last)) } else { Ok(()) }
}
