//! How far a student has come in each lesson. It only ever grows, so two copies can be merged.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::file::Lesson;
use super::library::{self, BuiltIn, LESSONS};
use super::record::Record;
use crate::answer::{Answer, Block, Prose, say};

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Progress {
    lessons: BTreeMap<String, Record>,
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

impl Progress {
    pub fn record(&self, key: &str) -> Record {
        self.lessons.get(key).cloned().unwrap_or_default()
    }

    pub fn merge(&mut self, other: &Self) {
        other.lessons.iter().for_each(|(key, record)| self.add(key, record));
    }

    pub fn add(&mut self, key: &str, more: &Record) {
        self.lessons.entry(key.into()).or_default().merge(more);
    }

    /// The key of a lesson that is a file.
    pub fn key_of(lesson: &Lesson) -> String {
        format!("sheet {}", lesson.identity)
    }

    /// A file's record, which adopts those that were made for it under another title, or by version 1 under its path.
    /// `identity_at` gives the identity of the lesson that is at a path now, if one is.
    pub fn gathered(
        &self,
        lesson: &Lesson,
        path: &str,
        mut identity_at: impl FnMut(&str) -> Option<String>,
    ) -> Record {
        let key = Self::key_of(lesson);
        let mut record = self.record(&key);
        let file_name = |path: &str| path.rsplit(['/', '\\']).next().map(String::from);
        for (other_key, other) in self.files().filter(|(other, _)| **other != key) {
            let is_same = match &other.edition {
                Some(edition) => {
                    let same =
                        lesson.exercises().filter(|own| edition.questions.get(&own.id) == Some(&own.digest));
                    2 * same.count() > lesson.exercises().count().max(edition.questions.len())
                }
                None if let Some(identity) = identity_at(other_key) => identity == lesson.identity,
                None => {
                    let is_asked = |id: &String| lesson.exercises().any(|own| own.id == *id);
                    file_name(other_key) == file_name(path) && other.ids().all(is_asked)
                }
            };
            if is_same {
                record.adopted.insert(other_key.clone());
            }
        }
        record
    }

    /// The records of lessons that are files, less those that a later one has adopted.
    fn files(&self) -> impl Iterator<Item = (&String, &Record)> {
        let is_adopted = |key: &String, record: &Record| {
            self.lessons.values().any(|other| other.adopted.contains(key) && other.edition > record.edition)
        };
        self.lessons
            .iter()
            .filter(move |(key, record)| library::named(key).is_none() && !is_adopted(key, record))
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
        let own = self.files().take(20).map(|(key, record)| {
            let path = record.edition.as_ref().map_or(key, |edition| &edition.path);
            let solved = record.tally(record.solved.iter(), None);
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
