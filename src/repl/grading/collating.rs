//! Puts what was found in each of a student's files together, so that nothing unread passes for a 0.

use std::io;

use super::arrivals::{Contents, Student};
use super::markers::{Marked, Markers};
use super::results::Results;
use crate::classroom::reason;
use crate::lesson::examining::Finding;

const NO_ANSWER: &str = "it has no line that starts `:answer ID:`";
const TRANSCRIPT: &str = "it is copied from the screen, and may have tries that were taken back";

/// With an error, everything is listed for review.
pub fn mark(student: &Student, markers: &mut Markers) -> (Results, io::Result<()>) {
    let (name, account) = (student.name.clone(), student.account.clone());
    let mut results = Results { name, account, findings: vec![None; markers.exercises], notes: Vec::new() };
    let outcome = collate(student, markers, &mut results);
    if let Err(error) = &outcome {
        results.findings.fill(Some(Finding::unjudged(&reason(error))));
    }
    (results, outcome)
}

fn collate(student: &Student, markers: &mut Markers, results: &mut Results) -> io::Result<()> {
    // Why an exercise may have an answer that was not read: each for itself, and then any that has none.
    let (mut doubts, mut unread) = (Vec::new(), Vec::new());
    let mut has_text = false;
    for (file, contents) in student.read()? {
        let in_file =
            |cause: &str| if file == student.name { cause.into() } else { format!("{file}: {cause}") };
        has_text |= !contents.is_blank;
        let marked = if contents.has_answers() { Some(mark_file(&contents, markers)?) } else { None };
        let damage = contents.damage.as_deref();
        let is_stray = marked.as_ref().is_some_and(|marked| marked.findings.iter().all(Option::is_none));
        if is_stray || marked.is_none() && (damage.is_some() || !contents.script.trim().is_empty()) {
            unread.push(in_file(damage.unwrap_or(NO_ANSWER)));
        } else if let Some(damage) = damage {
            doubts.extend((0..markers.exercises).map(|number| (number, in_file(damage))));
        }
        let Some(marked) = marked else { continue };
        doubts.extend(marked.near_misses.iter().map(|(number, cause)| (number.0, in_file(cause))));
        results.notes.extend(marked.notes);
        for (kept, finding) in results.findings.iter_mut().zip(marked.findings) {
            let Some(mut finding) = finding else { continue };
            if contents.is_transcript {
                finding.doubt(TRANSCRIPT);
            }
            finding.cause = finding.cause.as_deref().map(in_file);
            *kept = Some(match kept.take() {
                Some(other) => one_of(other, finding, &file),
                None => finding,
            });
        }
    }
    if has_text && results.findings.iter().all(Option::is_none) {
        unread.push(NO_ANSWER.into());
    }
    for (number, cause) in doubts {
        results.findings[number].get_or_insert_with(|| Finding::unjudged(&cause)).doubt(&cause);
    }
    if let Some(cause) = unread.first() {
        for finding in &mut results.findings {
            finding.get_or_insert_with(|| Finding::unjudged(cause));
        }
    }
    Ok(())
}

fn mark_file(contents: &Contents, markers: &mut Markers) -> io::Result<Marked> {
    let mut marked = markers.mark(contents.script.clone())?;
    if let Some(literal) = &contents.literal {
        for (kept, other) in marked.findings.iter_mut().zip(markers.mark(literal.clone())?.findings) {
            let marks = |finding: &Option<Finding>| finding.as_ref().map(|finding| finding.mark.marks);
            if marks(&other) > marks(kept) {
                *kept = other;
            }
        }
    }
    Ok(marked)
}

/// To take the better of two answers would reward a file for each guess, and files have no order.
fn one_of(first: Finding, second: Finding, file: &str) -> Finding {
    if first.given == second.given {
        return first;
    }
    let given = format!("{}\n\n-- In {file}:\n{}", first.given, second.given);
    if first.mark.marks == second.mark.marks {
        Finding { given, cause: first.cause.or(second.cause), ..first }
    } else {
        Finding { given, ..Finding::unjudged(&format!("{file} and another file answer it differently")) }
    }
}
