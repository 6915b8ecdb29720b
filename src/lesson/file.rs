//! A lesson as its file states it. The manual's chapter on writing lessons gives the format.

use super::digest::Digest;
use super::exercise::Exercise;
use super::fault::Fault;
use crate::answer::{Block, Piece, Prose, Verdict};
use crate::reader::scan::Statement;

pub struct Lesson {
    pub title: String,
    /// What progress is stored under, wherever the file is: the `id:` of its front matter, or else its title.
    pub identity: String,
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
    /// Gives each exercise the digest of all that sets its question: the statements up to it, the words on its
    /// page, and its open checks.
    pub fn digest_questions(&mut self) {
        let mut statements = Digest::default();
        for page in &mut self.pages {
            let mut question = String::new();
            for item in &page.items {
                match item {
                    Item::Statements { statements: more, .. } => {
                        statements =
                            more.iter().fold(statements, |digest, statement| digest.and(&statement.code))
                    }
                    Item::Text(blocks) => question.extend(blocks.iter().flat_map(words_of)),
                    Item::Exercise(exercise) => {
                        let sets =
                            |key: &str| !["hint", "otherwise", "marks", "handout", "unknowns"].contains(&key);
                        let open =
                            exercise.fields.iter().filter(|field| !field.is_private && sets(&field.key));
                        question.extend(open.flat_map(|field| [field.key.as_str(), &field.text]));
                    }
                }
            }
            for item in &mut page.items {
                if let Item::Exercise(exercise) = item {
                    exercise.digest = statements.and(&question);
                }
            }
        }
    }

    pub fn exercises(&self) -> impl Iterator<Item = &Exercise> {
        self.pages.iter().filter_map(Page::exercise)
    }

    /// Each exercise, after the number of its page from 0.
    pub fn exercise_pages(&self) -> impl Iterator<Item = (usize, &Exercise)> {
        self.pages.iter().enumerate().filter_map(|(number, page)| Some((number, page.exercise()?)))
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

fn words_of(block: &Block) -> impl Iterator<Item = &str> {
    let prose: Vec<&Prose> = match block {
        Block::Paragraph(prose) | Block::Indented(_, prose) => vec![prose],
        Block::Columns(rows) => rows.iter().flatten().collect(),
        _ => Vec::new(),
    };
    prose.into_iter().flat_map(|prose| &prose.0).filter_map(|piece| match piece {
        Piece::Text(text) | Piece::Code(text) | Piece::Strong(text) => Some(text.as_str()),
        _ => None,
    })
}
