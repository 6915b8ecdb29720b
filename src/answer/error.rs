//! Why a statement could not be run, or was not met.

use super::Prose;
use crate::reader::parse::SyntaxError;
use crate::syntax::Span;

#[derive(Clone)]
pub struct Error {
    /// `error`, unless something gentler is called for.
    pub heading: &'static str,
    pub message: Prose,
    /// Where in the statement, if some part of it is to blame.
    pub span: Option<Span>,
    pub help: Option<String>,
}

/// Says how a statement was read, where that may not be what was meant.
#[derive(Clone)]
pub struct Warning {
    pub message: Prose,
    pub span: Span,
}

impl Error {
    pub fn new(message: impl Into<Prose>) -> Self {
        Self { heading: "error", message: message.into(), span: None, help: None }
    }

    pub fn at(self, span: Span) -> Self {
        Self { span: Some(span), ..self }
    }

    pub fn with_help(self, help: impl Into<Option<String>>) -> Self {
        Self { help: help.into(), ..self }
    }
}

impl From<SyntaxError> for Error {
    fn from(error: SyntaxError) -> Self {
        Self::new(error.message).at(error.span).with_help(error.help)
    }
}
