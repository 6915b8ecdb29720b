//! A student's page. It is made of what they wrote and what marking said, and so of no check or solution.

use super::{document, out_of, text};
use crate::lesson::Lesson;
use crate::repl::grading::results::{ABSENT, Results};

pub fn page(lesson: &Lesson, student: &Results) -> String {
    let (name, total, most) = (text(&student.name), student.total(), out_of(lesson));
    let mut body = format!("<p>{name}: <strong>{total} of {most}</strong></p>\n");
    for ((exercise, finding), score) in lesson.exercises().zip(&student.findings).zip(student.scores()) {
        let is_listed = finding.as_ref().is_some_and(|finding| finding.cause.is_some());
        let review = if is_listed { ", for the lecturer to review" } else { "" };
        body += &format!(
            "<h2>{} <small>{score} of {}{review}</small></h2>\n",
            text(&exercise.id),
            exercise.marks
        );
        let Some(finding) = finding else {
            body += &format!("<p>{ABSENT}</p>\n");
            continue;
        };
        if !finding.given.is_empty() {
            body += &format!("<pre class=\"given\">{}</pre>\n", text(&finding.given));
        }
        body += &format!("<pre>{}</pre>\n", text(&finding.mark.feedback));
    }
    if !student.notes.is_empty() {
        body += &format!("<h2>Passed over</h2>\n<pre>{}</pre>\n", text(&student.notes.join("\n")));
    }
    document(&lesson.title, &body)
}
