//! How far a student has come in each lesson. It only ever grows, so two copies can be merged.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::{Course, Lesson, library};
use crate::answer::{Answer, Block, Prose, say};

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Progress {
    lessons: BTreeMap<String, Record>,
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
struct Record {
    /// The furthest page reached, from 1.
    page: usize,
    /// The ids of the exercises solved.
    solved: BTreeSet<String>,
}

impl Progress {
    pub fn solved(&self, key: &str) -> Vec<String> {
        self.lessons.get(key).map(|record| record.solved.iter().cloned().collect()).unwrap_or_default()
    }

    pub fn note(&mut self, course: &Course) {
        self.add(&course.key, course.page() + 1, &course.solved);
    }

    pub fn merge(&mut self, other: &Self) {
        other.lessons.iter().for_each(|(key, record)| self.add(key, record.page, &record.solved));
    }

    fn add<'a>(&mut self, key: &str, page: usize, solved: impl IntoIterator<Item = &'a String>) {
        let record = self.lessons.entry(key.into()).or_default();
        record.page = record.page.max(page);
        record.solved.extend(solved.into_iter().cloned());
    }

    /// The answer to a bare `:lesson`.
    pub fn listing(&self) -> Answer {
        let built_in = library::LESSONS.iter().filter_map(|(name, markdown)| {
            let lesson = Lesson::read(markdown).ok()?;
            Some(vec![Prose::code(*name), self.standing(name, &lesson), lesson.title.as_str().into()])
        });
        let files = self.lessons.iter().filter(|(key, _)| library::named(key).is_none()).take(20);
        let own = files.map(|(path, record)| {
            Block::Paragraph(say!(
                "{}: page {}, {} solved",
                Prose::code(path),
                record.page,
                record.solved.len()
            ))
        });
        let how = "`:lesson NAME` starts one, and `:lesson NAME 5` opens it at page 5. `:lesson FILE` runs your own; `:lesson stop` leaves.";
        Answer::of(
            [Block::Columns(built_in.collect())].into_iter().chain(own).chain([Block::Note(how.into())]),
        )
    }

    fn standing(&self, key: &str, lesson: &Lesson) -> Prose {
        let Some(record) = self.lessons.get(key) else { return "not started".into() };
        let solved = lesson.exercises().filter(|exercise| record.solved.contains(&exercise.id)).count();
        match (lesson.pages.len(), lesson.exercises().count()) {
            (pages, exercises) if record.page >= pages && solved == exercises => "✓ done".into(),
            (pages, exercises) => {
                say!("page {}/{}, {}/{} solved", record.page.min(pages), pages, solved, exercises)
            }
        }
    }
}
