//! `--handout`: what a lesson shows, written out afresh with the open fields of its exercises.

use super::exercise::{ALL_CHECKS, Exercise, SOME_CHECKS};
use super::fault::Fault;
use super::file::{Item, Lesson};
use super::markdown::{self, COMMENTS, Filling, Lines, PRIVATE_KEYS, Written};
use super::marking::Sheet;
use crate::reader::scan;
use crate::session::Session;

/// A shorter solution may well stand in the text by chance.
const SHORTEST_TELLING: usize = 8;
/// Besides an exercise's private keys, the words that start a note, before a colon.
const PRIVATE_LABELS: &[&str] =
    &["answers", "model answer", "solutions", "todo", "fixme", "private", "note to self"];

/// The handout, and the lines of the lesson that it may be wise to change first.
pub fn handout(text: &str) -> Result<(String, Vec<Fault>), Vec<Fault>> {
    let (lesson, remarks) = markdown::read_all(text);
    if !remarks.faults.is_empty() {
        return Err(remarks.faults);
    }
    let (sheet, mut doubts) = (Sheet::new(lesson, Session::default()), remarks.doubts);
    let lines = markdown::written(text, &sheet);
    let mut faults = Vec::new();
    for (number, line) in &lines {
        if markdown::is_private(line) {
            let fault = "this line is in no `exercise` block, so the handout would give it away";
            faults.push(Fault(*number, fault.into()));
        } else if let Some(why) = telling(line, &sheet.lesson) {
            doubts.push(Fault(*number, format!("the handout keeps this line, which {why}")));
        }
    }
    let handout: String = lines.iter().flat_map(|(_, line)| [line, "\n"]).collect();
    faults.extend(difference(&sheet.lesson, &markdown::read_all(&handout).0));
    doubts.sort_by_key(|doubt| doubt.0);
    if faults.is_empty() { Ok((handout, doubts)) } else { Err(faults) }
}

impl Filling for Sheet {
    fn block(&self, item: &Item) -> Option<Written> {
        if let Item::Exercise(exercise) = item {
            Some(Written::Code("exercise", open_fields(exercise, self)))
        } else {
            None
        }
    }
}

fn open_fields(exercise: &Exercise, sheet: &Sheet) -> Lines {
    let open = exercise.fields.iter().filter(|field| !field.is_private);
    let mut lines: Lines =
        open.map(|field| (field.lines.start, format!("{}: {}", field.key, field.text))).collect();
    let has = |key| exercise.fields.iter().any(|field| field.key == key);
    if has("handout") {
        return lines;
    }
    lines.push((exercise.line, format!("handout: {}", if has("secret") { SOME_CHECKS } else { ALL_CHECKS })));
    if let Some((_, session)) = sheet.exercises().find(|(own, _)| own.id == exercise.id) {
        let letters: Vec<_> = exercise.letters(session).iter().map(|letter| letter.as_str()).collect();
        lines.extend(
            (!letters.is_empty()).then(|| (exercise.line, format!("unknowns: {}", letters.join(" ")))),
        );
    }
    lines
}

/// Why a line looks private, if it does.
fn telling(line: &str, lesson: &Lesson) -> Option<String> {
    let tells = |solution: &String| solution.chars().count() >= SHORTEST_TELLING && line.contains(solution);
    if let Some(exercise) = lesson.exercises().find(|exercise| exercise.solution.as_ref().is_some_and(tells))
    {
        return Some(format!("has the solution of `{}` in it; `secret:` hides a check", exercise.id));
    }
    let mut signs =
        COMMENTS.iter().map(|(opener, _)| *opener).chain(["{%", "{{<", "{:", "]{", "[//]:", ":::"]);
    if let Some(sign) = signs.find(|sign| line.contains(sign)) {
        return Some(format!("has `{}` in it, as a hidden note might", sign.trim()));
    }
    let lower = line.to_lowercase().replace('*', "");
    if let Some(label) =
        PRIVATE_KEYS.iter().chain(PRIVATE_LABELS).find(|label| lower.contains(&format!("{label}:")))
    {
        return Some(format!("has `{label}:` in it, as a private note might"));
    }
    let (_, checked) = line.split_once("check: ").or(line.split_once("claim: "))?;
    let has_comment = scan::statements(checked)
        .any(|statement| statement.text.trim_end_matches([';', ' ', '\n']) != statement.code.trim_end());
    has_comment.then(|| "has a comment in it".into())
}

/// Where the handout would not read back as the same lesson, so that work on it would not count.
fn difference(master: &Lesson, handout: &Lesson) -> Option<Fault> {
    let mut copies = handout.exercises();
    let changed = master
        .exercises()
        .find(|own| copies.next().is_none_or(|copy| copy.id != own.id || copy.digest != own.digest));
    let is_same = master.identity == handout.identity && master.pages.len() == handout.pages.len();
    let line = changed.map(|exercise| exercise.line).or((!is_same).then_some(1))?;
    Some(Fault(
        line,
        "the handout would not read as this page does; look for stray HTML or marks on it".into(),
    ))
}
