//! `--handout`: a lesson's own text, less what students may not see.

use super::exercise::{ALL_CHECKS, SOME_CHECKS};
use super::fault::Fault;
use super::markdown;
use super::marking::Sheet;
use crate::session::Session;

/// A shorter solution may well stand in the text by chance.
const SHORTEST_TELLING: usize = 8;

/// The handout, and the lines of the lesson that it may be wise to change first.
pub fn handout(lesson: &str) -> Result<(String, Vec<Fault>), Fault> {
    let mut sheet = Sheet::new(markdown::read(lesson)?, Session::default());
    let mut doubts = std::mem::take(&mut sheet.lesson.doubts);
    let mut lines: Vec<String> = markdown::tidied(lesson).split_inclusive('\n').map(String::from).collect();
    for (exercise, session) in sheet.exercises() {
        let has_secrets =
            exercise.is_partly_checked || exercise.fields.iter().any(|field| field.key == "secret");
        let letters: Vec<_> = exercise.letters(session).iter().map(|letter| letter.as_str()).collect();
        for field in &exercise.fields {
            let own = lines.get_mut(field.lines.start - 1..field.lines.end - 1).unwrap_or_default();
            if let (Some(line), "solution") = (own.first(), field.key.as_str()) {
                // In a list or a quotation, each line has a margin.
                let margin = line.split("solution").next().unwrap_or_default();
                let mut added =
                    format!("{margin}handout: {}\n", if has_secrets { SOME_CHECKS } else { ALL_CHECKS });
                added.extend(
                    (!letters.is_empty()).then(|| format!("{margin}unknowns: {}\n", letters.join(" "))),
                );
                own.fill(String::new());
                own[0] = added;
            } else if field.is_private {
                own.fill(String::new());
            }
        }
    }
    for (number, line) in (1..).zip(&lines) {
        if markdown::is_private(line) {
            return Err(Fault(
                number,
                "this line is in no `exercise` block, so the handout would give it away".into(),
            ));
        }
        let tells =
            |solution: &String| solution.chars().count() >= SHORTEST_TELLING && line.contains(solution);
        if let Some(exercise) =
            sheet.lesson.exercises().find(|exercise| exercise.solution.as_ref().is_some_and(tells))
        {
            doubts.push(Fault(number, format!("the handout keeps this line, which has the solution of `{}` in it; `secret:` hides a check", exercise.id)));
        }
    }
    Ok((lines.concat(), doubts))
}
