//! A lesson as its file states it. The manual's chapter on writing lessons gives the format.

use super::exercise::Exercise;
use super::fault::Fault;
use crate::answer::{Block, Verdict};
use crate::reader::scan::Statement;

pub struct Lesson {
    pub title: String,
    pub pages: Vec<Page>,
    /// Where it may not be shown as its author meant.
    pub doubts: Vec<Fault>,
}

pub struct Page {
    pub title: String,
    pub line: usize,
    pub items: Vec<Item>,
}

pub enum Item {
    Text(Vec<Block>),
    Statements { statements: Vec<Statement>, expected: Expected },
    Exercise(Box<Exercise>),
}

/// What a block of statements says of itself, after `lam`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Expected {
    Verdict(Verdict),
    Error,
    /// They hold, and are not shown.
    Hidden,
}

impl Page {
    pub fn exercise(&self) -> Option<&Exercise> {
        self.items
            .iter()
            .find_map(|item| if let Item::Exercise(exercise) = item { Some(exercise.as_ref()) } else { None })
    }
}

impl Lesson {
    pub fn exercises(&self) -> impl Iterator<Item = &Exercise> {
        self.pages.iter().filter_map(Page::exercise)
    }

    /// For an answer that starts `ID:`, the page of that exercise and the length of that start.
    pub fn addressed(&self, answer: &str) -> Option<(usize, usize)> {
        let found = self.pages.iter().enumerate().filter_map(|(number, page)| {
            let rest = answer.trim_start().strip_prefix(page.exercise()?.id.as_str())?;
            let rest = rest.trim_start().strip_prefix(':').filter(|rest| !rest.starts_with('='))?;
            Some((number, answer.len() - rest.len()))
        });
        found.max_by_key(|(_, length)| *length)
    }
}
