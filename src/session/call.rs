//! The text that a command is given.

use crate::answer::{Error, Prose};
use crate::reader::scan::Statement;
use crate::syntax::Span;

/// A statement, and the part of it after the command.
#[derive(Clone)]
pub struct Call<'a> {
    pub statement: &'a Statement,
    pub argument: Span,
}

impl<'a> Call<'a> {
    pub fn from(statement: &'a Statement, start: usize) -> Self {
        Self { statement, argument: 0..0 }.narrowed(start..statement.code.len())
    }

    /// The same statement with another argument, less its spaces.
    pub fn narrowed(&self, span: Span) -> Self {
        let text = &self.statement.code[span.clone()];
        let start = span.end - text.trim_start().len();
        Self { statement: self.statement, argument: start..start + text.trim().len() }
    }

    pub fn text(&self) -> &'a str {
        &self.statement.code[self.argument.clone()]
    }

    /// The argument's first word, and the rest.
    pub fn split(&self) -> (Self, Self) {
        let middle = self.argument.start + self.text().find(char::is_whitespace).unwrap_or(self.text().len());
        (self.narrowed(self.argument.start..middle), self.narrowed(middle..self.argument.end))
    }

    /// From the argument to the end, with any comments.
    pub fn as_typed(&self) -> &'a str {
        let end = self.statement.code[..self.argument.start].trim_end().len();
        self.statement.text.get(end..).unwrap_or_default().trim()
    }

    pub fn on_one_line(&self) -> String {
        self.text().split_whitespace().collect::<Vec<_>>().join(" ")
    }

    /// The whole statement on one line, without comments.
    pub fn source(&self) -> String {
        self.statement.code.split_whitespace().collect::<Vec<_>>().join(" ")
    }

    pub fn error(&self, message: impl Into<Prose>) -> Error {
        Error::new(message).at(self.argument.clone())
    }
}
