//! Answers as styled text and as JSON. Knows nothing of how they were found.

mod ascii;
mod boxes;
pub mod export;
mod figure;
mod fitting;
pub mod json;
mod line;
mod notation;
mod page;
mod printer;
mod reduction;
mod selection;
mod theme;
mod tree;
mod walk;
mod words;

pub use line::{Line, Style};
pub use page::{Page, Place};
pub use theme::{look, paint};
pub use walk::Walk;

use crate::settings::{Names, Notation, Settings};

/// What there is room for, and how things are spelled.
#[derive(Clone, Copy)]
pub struct Screen {
    pub width: usize,
    pub height: usize,
    pub ascii: bool,
    pub notation: Notation,
    pub names: Names,
    pub side_conditions: bool,
    /// The largest derivation that is drawn whole.
    pub nodes: usize,
}

impl Screen {
    /// `terminal` is its columns and rows, if there is one.
    pub fn new(settings: &Settings, terminal: Option<(usize, usize)>) -> Self {
        let (columns, rows) = terminal.unwrap_or((80, 24));
        Self {
            width: settings.width.unwrap_or(columns).max(10),
            height: rows.max(12),
            ascii: settings.ascii,
            notation: settings.notation,
            names: settings.names,
            side_conditions: settings.order,
            nodes: settings.nodes,
        }
    }
}

/// A formula written out in full, with no names for its parts.
#[cfg(test)]
pub fn spelled(formula: &crate::answer::Formula, settings: &Settings) -> String {
    let labels = crate::answer::Labels::default();
    printer::Printer::new(Screen::new(settings, None), &labels)
        .whole(formula, usize::MAX)
        .unwrap()
        .line()
        .text()
}

/// A judgement written out in full, with the user's names for its parts.
#[cfg(test)]
pub fn spelled_question(
    question: &crate::syntax::Question,
    labels: &crate::answer::Labels,
    settings: &Settings,
) -> String {
    let mut printer = printer::Printer::new(Screen::new(settings, None), labels);
    printer.whole_question(question, usize::MAX).unwrap().line().text()
}
