//! How far a student has come in each lesson. It only ever grows, so two copies can be merged.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::file::Lesson;
use super::library::{self, BuiltIn, LESSONS};
use crate::answer::{Answer, Block, Prose, say};

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Progress {
    lessons: BTreeMap<String, Record>,
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Record {
    /// The furthest page reached, from 1.
    pub page: usize,
    /// The ids of the exercises solved.
    pub solved: BTreeSet<String>,
    /// The ids of those whose solution was shown before they were solved.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub shown: BTreeSet<String>,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    answers: BTreeMap<String, Kept>,
}

/// An answer to hand in. Of two, the greater is kept: a right one, and then the later.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
struct Kept {
    is_right: bool,
    attempt: u64,
    /// The `:answer`, after the definitions that it needs.
    script: String,
}

/// A built-in lesson's line in the list.
#[derive(Serialize)]
pub struct Entry {
    pub name: &'static str,
    pub title: String,
    pub is_optional: bool,
    pub standing: String,
    /// The page to go on from, if it is begun and not done.
    pub stopped_at: Option<usize>,
    pub is_done: bool,
}

/// The first line of a submission. `:submit` never overwrites another kind of file unasked.
pub const SUBMISSION_HEADER: &str = "-- Answers saved by lamden-repl";

impl Progress {
    pub fn record(&self, key: &str) -> Record {
        self.lessons.get(key).cloned().unwrap_or_default()
    }

    pub fn merge(&mut self, other: &Self) {
        other.lessons.iter().for_each(|(key, record)| self.add(key, record));
    }

    pub fn add(&mut self, key: &str, more: &Record) {
        let record = self.lessons.entry(key.into()).or_default();
        record.page = record.page.max(more.page);
        record.solved.extend(more.solved.iter().cloned());
        record.shown.extend(more.shown.iter().cloned());
        more.answers.iter().for_each(|(id, kept)| record.keep(id, kept.clone()));
    }

    pub fn entries(&self) -> impl Iterator<Item = Entry> {
        LESSONS.iter().filter_map(|built_in| self.entry(built_in))
    }

    /// The answer to a bare `:lesson`.
    pub fn listing(&self) -> Answer {
        let built_in = (1_usize..).zip(self.entries()).map(|(number, entry)| {
            let title = entry.title + if entry.is_optional { " (optional)" } else { "" };
            vec![
                say!("{} {}", format!("{number:2}"), Prose::code(entry.name)),
                title.into(),
                entry.standing.into(),
            ]
        });
        let files = self.lessons.iter().filter(|(key, _)| library::named(key).is_none()).take(20);
        let own = files.map(|(path, record)| {
            let solved = record.tally(record.solved.iter().collect(), None);
            Block::Paragraph(say!("{}: page {}, {}", Prose::code(path), record.page, solved))
        });
        let how = "`:lesson NAME` or `:lesson 2` starts one, and `:lesson NAME 5` opens it at page 5. `:lesson FILE` runs your own, and `:practice NAME` poses more exercises.";
        Answer::of(
            [Block::Columns(built_in.collect())].into_iter().chain(own).chain([Block::Note(how.into())]),
        )
    }

    /// Where to go on, for a student who has begun the course.
    pub fn welcome(&self) -> Option<Prose> {
        let last = LESSONS.iter().rposition(|lesson| self.lessons.contains_key(lesson.name))?;
        let in_turn = LESSONS[last..].iter().chain(&LESSONS[..last]);
        let next = in_turn.filter_map(|lesson| self.entry(lesson)).find(|entry| !entry.is_done);
        Some(match next {
            Some(Entry { name, title, stopped_at: Some(page), .. }) => {
                say!("You stopped in “{}”: `:lesson {} {}` goes on.", title, name, page)
            }
            Some(Entry { name, title, .. }) => say!("Your next lesson is “{}”: `:lesson {}`.", title, name),
            None => "You have done every lesson. `:practice` poses more exercises.".into(),
        })
    }

    fn entry(&self, built_in @ &BuiltIn { name, is_optional, .. }: &BuiltIn) -> Option<Entry> {
        let (lesson, record) = (built_in.lesson()?, self.record(name));
        let (pages, is_done) = (lesson.pages.len(), record.is_done(&lesson));
        let standing = match record.page.min(pages) {
            0 => "not started".into(),
            _ if is_done && record.shown.is_empty() => "✓ done".into(),
            _ if is_done => format!("✓ {}", record.tally_in(&lesson)),
            page => format!("page {page}/{pages}, {}", record.tally_in(&lesson)),
        };
        Some(Entry {
            name,
            is_optional,
            standing,
            stopped_at: record.stopped_at(&lesson),
            is_done,
            title: lesson.title.clone(),
        })
    }
}

impl Record {
    /// The furthest page, or if that is the last, the first with an exercise that is not solved.
    pub fn stopped_at(&self, lesson: &Lesson) -> Option<usize> {
        let mut unsolved = (1..)
            .zip(&lesson.pages)
            .filter(|(_, page)| page.exercise().is_some_and(|own| !self.solved.contains(&own.id)));
        let page = if self.page < lesson.pages.len() { self.page } else { unsolved.next()?.0 };
        (page > 0 && !self.is_done(lesson)).then_some(page)
    }

    /// `2/3 solved`, and how many of the lesson's solutions were shown.
    pub fn tally_in(&self, lesson: &Lesson) -> String {
        self.tally(
            lesson.exercises().map(|exercise| &exercise.id).collect(),
            Some(lesson.exercises().count()),
        )
    }

    pub fn keep_answer(&mut self, id: &str, script: String, is_right: bool) {
        let attempt = self.answers.get(id).map_or(1, |kept| kept.attempt.saturating_add(1));
        self.keep(id, Kept { is_right, attempt, script });
    }

    /// A script of the answers, and whether each exercise has one that was right.
    pub fn submission<'a>(&self, lesson: &'a Lesson) -> (String, Vec<(&'a str, Option<bool>)>) {
        let mut script = format!("{SUBMISSION_HEADER}, for “{}”.\n", lesson.title);
        let mut answered = Vec::new();
        for exercise in lesson.exercises() {
            let kept = self.answers.get(&exercise.id);
            script.extend(kept.map(|kept| format!("\n{}", kept.script)));
            answered.push((exercise.id.as_str(), kept.map(|kept| kept.is_right)));
        }
        (script, answered)
    }

    fn is_done(&self, lesson: &Lesson) -> bool {
        let last = lesson
            .pages
            .iter()
            .rposition(|page| page.exercise().is_some())
            .map_or(lesson.pages.len(), |page| page + 1);
        self.page >= last && lesson.exercises().all(|exercise| self.solved.contains(&exercise.id))
    }

    /// An exercise whose solution was shown counts as that, even once it is typed in.
    fn tally(&self, ids: Vec<&String>, total: Option<usize>) -> String {
        let solved = ids.iter().filter(|id| self.solved.contains(**id) && !self.shown.contains(**id)).count();
        let of = total.map(|total| format!("/{total}")).unwrap_or_default();
        match self.shown.len() {
            0 => format!("{solved}{of} solved"),
            shown => format!("{solved}{of} solved, {shown} shown"),
        }
    }

    fn keep(&mut self, id: &str, kept: Kept) {
        if self.answers.get(id).is_none_or(|old| *old < kept) {
            self.answers.insert(id.into(), kept);
        }
    }
}
