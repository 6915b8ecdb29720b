//! `--check-lesson`: takes a lesson as a student would, once rightly and once for each wrong answer.

use super::file::{Expected, Item};
use super::{Course, Exercise, Lesson};
use crate::answer::{Answer, Block, LessonRequest, Prose, Request, Verdict, say};
use crate::session::Session;
use crate::syntax::scan;

/// Something wrong, and its line.
pub struct Finding {
    pub line: usize,
    pub message: Prose,
    pub evidence: Answer,
}

pub struct Report {
    pub findings: Vec<Finding>,
    /// Each page's line and its answer, for measuring.
    pub pages: Vec<(usize, Answer)>,
    pub exercises: usize,
}

pub fn check(lesson: Lesson) -> Report {
    let mut course = Course::new(String::new(), lesson, Vec::new());
    let lesson = course.lesson.clone();
    let mut report =
        Report { findings: Vec::new(), pages: Vec::new(), exercises: lesson.exercises().count() };
    for (number, page) in lesson.pages.iter().enumerate() {
        let mut user = Session::default();
        let shown = course.turn_to(number, &mut user).unwrap_or_else(Answer::from);
        let mut session = course.sessions[number].clone();
        for item in &page.items {
            let Item::Statements { statements, expected } = item else { continue };
            for statement in statements {
                let evidence = super::run_statement(statement, &mut session);
                let is_refuted = statement.command().is_some_and(|(name, _)| name == "refute");
                let message = match (*expected, &evidence.error, evidence.verdict.filter(|_| !is_refuted)) {
                    (Expected::Error, Some(_), _) => continue,
                    (Expected::Error, None, _) => "this statement is marked as an error, but it runs".into(),
                    (_, Some(error), _) => error.message.clone(),
                    (Expected::Verdict(wanted), _, Some(found)) if found != wanted => {
                        say!(
                            "the verdict is {}; if that is meant, open the block with `lam {}`",
                            found.word(),
                            found.word()
                        )
                    }
                    (Expected::Hidden, _, Some(Verdict::Fails | Verdict::Unknown)) => {
                        "this claim does not hold".into()
                    }
                    _ => continue,
                };
                report.findings.push(Finding {
                    line: statement.line,
                    message,
                    evidence: Answer { error: None, ..evidence },
                });
            }
        }
        if let Some(exercise) = page.exercise() {
            report.findings.extend(faults(exercise, &mut course, &user));
        }
        report.pages.push((page.line, shown));
    }
    report
}

fn faults(exercise: &Exercise, course: &mut Course, user: &Session) -> Vec<Finding> {
    let mut findings = Vec::new();
    let mut found = |message, evidence| findings.push(Finding { line: exercise.line, message, evidence });
    if exercise.hints.is_empty() {
        found("this exercise has no `hint:`".into(), Answer::default());
    }
    if exercise.wrong.is_empty() {
        found("this exercise has no `wrong:` answer to reject".into(), Answer::default());
    }
    if let Err(mut refusal) = attempt(exercise, &exercise.solution, course, user.clone()) {
        refusal.blocks.splice(0..0, refusal.error.take().map(|error| Block::Paragraph(error.message)));
        found("this exercise does not accept its own solution".into(), *refusal);
    }
    for wrong in &exercise.wrong {
        match attempt(exercise, wrong, course, user.clone()) {
            Ok(()) => found(
                say!("this exercise accepts the wrong answer {}", Prose::code(wrong)),
                Answer::default(),
            ),
            Err(refusal) if refusal.error.as_ref().is_some_and(|error| error.span.is_some()) => {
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
    course.solved.clear();
    let mut last = Answer::default();
    for statement in exercise.typed(answer).iter().flat_map(|line| scan::statements(line)) {
        last = user.run(&statement);
        last = match last.request {
            Some(Request::Lesson(LessonRequest::Answer(start))) => {
                course.answer(&statement, start, &mut user).unwrap_or_else(Answer::from)
            }
            _ => course.notice(last),
        };
        if last.error.is_some() {
            return Err(Box::new(last));
        }
    }
    if std::mem::take(&mut course.solved).is_empty() { Err(Box::new(last)) } else { Ok(()) }
}
