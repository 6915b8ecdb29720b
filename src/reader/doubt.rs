//! Input that has a legal reading, but probably not the one that was meant.

use crate::syntax::Span;

/// Says how something was read, and what to type instead.
#[derive(Clone, Debug)]
pub struct Doubt {
    pub message: String,
    pub span: Span,
}

/// More than this many would bury the answer.
const MOST_DOUBTS: usize = 3;

#[derive(Clone, Debug, Default)]
pub struct Doubts(Vec<Doubt>);

impl Doubts {
    pub const NONE: Self = Self(Vec::new());

    pub fn add(&mut self, span: Span, message: impl Into<String>) {
        let message = message.into();
        if self.0.len() < MOST_DOUBTS && self.0.iter().all(|doubt| doubt.message != message) {
            self.0.push(Doubt { message, span });
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = &Doubt> {
        self.0.iter()
    }
}
