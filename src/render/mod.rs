//! Answers as styled text and as JSON. Knows nothing of how they were found.

pub mod agda;
pub mod ascii;
mod boxes;
mod cases;
mod cells;
pub mod document;
pub mod export;
mod figure;
mod fitting;
pub mod json;
mod line;
mod notation;
mod page;
pub mod paper;
mod printer;
mod reduction;
mod scene;
mod selection;
mod theme;
mod tree;
mod typeset;
pub mod viewer;
mod words;

pub use line::{Line, Style};
pub use page::{Page, Pager, Place};
pub use theme::{look, paint};

use crate::settings::{Names, Notation, Settings};

/// What there is room for, and how things are spelled.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Screen {
    pub width: usize,
    pub height: usize,
    pub medium: Medium,
    pub ascii: bool,
    pub notation: Notation,
    pub names: Names,
    pub side_conditions: bool,
    /// The largest derivation that is drawn whole.
    pub nodes: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Medium {
    /// An answer must fit the height.
    Terminal,
    /// Only what is huge is cut.
    Pipe,
    /// Type of many widths. A column is half an em.
    Typeset,
}

impl Screen {
    /// The screen for which a lesson is written, and by which its parts are numbered.
    pub fn of_lessons(settings: &Settings) -> Self {
        Self::new(settings, Some((80, 24)))
    }

    /// `terminal` is its columns and rows, if there is one.
    pub fn new(settings: &Settings, terminal: Option<(usize, usize)>) -> Self {
        let (columns, rows) = terminal.unwrap_or((80, 24));
        Self {
            width: settings.width.unwrap_or(columns).max(10),
            height: settings.height.unwrap_or(rows).max(10),
            medium: if terminal.is_some() || settings.height.is_some() {
                Medium::Terminal
            } else {
                Medium::Pipe
            },
            ascii: settings.ascii,
            notation: settings.notation,
            names: settings.names,
            side_conditions: settings.order,
            nodes: settings.nodes,
        }
    }
}

/// A formula written out in full, with no names for its parts.
pub fn spelled(formula: &crate::answer::Formula, settings: &Settings) -> String {
    let labels = crate::answer::Labels::default();
    printer::Printer::new(Screen::new(settings, None), &labels)
        .whole(formula, usize::MAX)
        .map(|words| words.line().text())
        .unwrap_or_default()
}

/// The same in the plain notation, unless it has more than `most` characters.
pub fn spelled_within(formula: &crate::answer::Formula, most: usize) -> Option<String> {
    spelled_with(formula, &crate::answer::Labels::default(), most)
}

/// The same, with names for its parts.
pub fn spelled_with(
    formula: &crate::answer::Formula,
    labels: &crate::answer::Labels,
    most: usize,
) -> Option<String> {
    Some(
        printer::Printer::new(Screen::new(&Settings::default(), None), labels)
            .whole(formula, most)?
            .line()
            .text(),
    )
}

/// A judgement written out in full, with the user's names for its parts, unless it has more than `most` characters.
pub fn spelled_question(
    question: &crate::syntax::Question,
    labels: &crate::answer::Labels,
    settings: &Settings,
    most: usize,
) -> Option<String> {
    Some(
        printer::Printer::new(Screen::new(settings, None), labels)
            .whole_question(question, most)?
            .line()
            .text(),
    )
}
