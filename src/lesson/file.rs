//! A lesson as its file states it. The manual's chapter on writing lessons gives the format.

use super::digest::Digest;
use super::exercise::Exercise;
use crate::answer::{Block, Piece, Prose, Verdict};
use crate::reader::scan::Statement;

pub struct Lesson {
    pub title: String,
    /// What progress is stored under, wherever the file is: the `id:` of its front matter, or else its title.
    pub identity: String,
    /// The commands that are refused while it is open.
    pub withheld: Vec<&'static str>,
    pub pages: Vec<Page>,
}

/// What `help: off` withholds: the commands that find a verdict, a value or a derivation. `hint` stands for the
/// engine's hints and advice; the lesson's own hints stay.
pub const HELP: [&str; 16] = [
    "derive",
    "walk",
    "explore",
    "zoom",
    "check",
    "assert",
    "refute",
    "table",
    "tables",
    "type",
    "steps",
    "optimize",
    "enumerate",
    "prove",
    "auto",
    "hint",
];

#[derive(Default)]
pub struct Page {
    pub title: String,
    pub line: usize,
    pub items: Vec<Item>,
    /// The lesson says `:zoom N` somewhere, so the parts of its drawings must have the same numbers on every screen.
    pub numbers_parts: bool,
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
    /// Its parts, if it has several.
    pub fn exercises(&self) -> impl Iterator<Item = &Exercise> {
        self.items.iter().filter_map(|item| {
            if let Item::Exercise(exercise) = item { Some(exercise.as_ref()) } else { None }
        })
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
                        let sets = |key: &str| {
                            !["hint", "otherwise", "marks", "worth", "partial", "handout", "unknowns"]
                                .contains(&key)
                        };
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

    pub fn note_any_zoom(&mut self) {
        let zooms = |statement: &Statement| {
            statement.command().is_some_and(|(name, _)| name == "zoom") && statement.code.trim() != ":zoom"
        };
        let has_zoom =
            |item: &Item| matches!(item, Item::Statements { statements, .. } if statements.iter().any(zooms));
        let is_needed = self.pages.iter().flat_map(|page| &page.items).any(has_zoom);
        self.pages.iter_mut().for_each(|page| page.numbers_parts = is_needed);
    }

    pub fn exercises(&self) -> impl Iterator<Item = &Exercise> {
        self.pages.iter().flat_map(Page::exercises)
    }

    /// Each exercise, after the number of its page from 0.
    pub fn exercise_pages(&self) -> impl Iterator<Item = (usize, &Exercise)> {
        self.pages
            .iter()
            .enumerate()
            .flat_map(|(number, page)| page.exercises().map(move |exercise| (number, exercise)))
    }

    /// For an answer that starts `ID:`, the number of that exercise from 0 and the length of that start. The case
    /// of the id counts only where two differ by nothing else.
    pub fn addressed(&self, answer: &str) -> Option<(usize, usize)> {
        let start = answer.trim_start();
        let found = self.exercises().enumerate().filter_map(|(number, exercise)| {
            let (id, rest) = start.split_at_checked(exercise.id.len())?;
            let rest = rest.trim_start().strip_prefix(':').filter(|rest| !rest.starts_with('='))?;
            let is_like = |other: &&Exercise| other.id.to_lowercase() == id.to_lowercase();
            let is_meant =
                id == exercise.id || is_like(&exercise) && self.exercises().filter(is_like).count() == 1;
            is_meant.then_some((number, answer.len() - rest.len()))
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
    let pieces = prose.into_iter().flat_map(|prose| &prose.0).flat_map(|piece| match piece {
        Piece::Picture(picture) => picture.in_words.0.as_slice(),
        other => std::slice::from_ref(other),
    });
    pieces.filter_map(|piece| match piece {
        Piece::Text(text) | Piece::Code(text) | Piece::Strong(text) => Some(text.as_str()),
        _ => None,
    })
}
