//! Sentences with formulas in them.

use crate::kernel::Rule;
use crate::syntax::{Claim, Env, Integer, Name, Question, Term, Type, Value};

#[derive(Clone, Default, PartialEq)]
pub struct Prose(pub Vec<Piece>);

#[derive(Clone, PartialEq)]
pub enum Piece {
    /// Words. Those between backquotes are something to type.
    Text(String),
    /// Something to type, exactly as it is.
    Code(String),
    Strong(String),
    Rule(Rule),
    Formula(Formula),
    /// Just the start of a term, enough to know it by.
    Glimpse(Term),
    Judgement(Box<Question>),
    Picture(Box<Picture>),
}

/// A picture in a lesson.
#[derive(Clone, PartialEq)]
pub struct Picture {
    /// Where it is to be had, as its author wrote it; or for a document, as that refers to it.
    pub address: String,
    pub description: String,
    /// What stands for it where it cannot be shown.
    pub in_words: Prose,
}

/// Anything that may be too long to write out, and so may get a name.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Formula {
    Term(Term),
    Value(Value),
    Type(Type),
    Env(Env),
}

/// Like `format!`, for [`Prose`]: each `{}` takes the next term, value, claim or text.
macro_rules! say {
    ($template:literal $(, $argument:expr)* $(,)?) => {
        $crate::answer::Prose::fill($template, [$($crate::answer::Prose::from($argument)),*])
    };
}
pub(crate) use say;

impl Prose {
    pub fn fill<const N: usize>(template: &str, arguments: [Self; N]) -> Self {
        let mut arguments = arguments.into_iter();
        let mut prose = Self::default();
        for text in template.split("{}") {
            prose.0.push(Piece::Text(text.into()));
            prose.0.extend(arguments.next().unwrap_or_default().0);
        }
        prose
    }

    /// `a, b and c`. A long list keeps only its ends.
    pub fn list(items: impl IntoIterator<Item = impl Into<Self>>) -> Self {
        let mut items: Vec<Self> = items.into_iter().map(Into::into).collect();
        let is_long = items.len() > 6;
        if is_long {
            items.splice(2..items.len() - 1, ["…".into()]);
        }
        let mut prose = Self::default();
        let count = items.len();
        for (index, item) in items.into_iter().enumerate() {
            if index > 0 {
                prose.0.push(Piece::Text(if index + 1 == count && !is_long { " and " } else { ", " }.into()));
            }
            prose.0.extend(item.0);
        }
        prose
    }

    pub fn code(text: impl Into<String>) -> Self {
        Piece::Code(text.into()).into()
    }

    /// Without a space at its end.
    pub fn trimmed(mut self) -> Self {
        if let Some(Piece::Text(last)) = self.0.last_mut() {
            last.truncate(last.trim_end().len());
        }
        self
    }

    pub fn then(mut self, more: Self) -> Self {
        self.0.extend(more.0);
        self
    }
}

impl<P: Into<Piece>> From<P> for Prose {
    fn from(piece: P) -> Self {
        Self(vec![piece.into()])
    }
}

macro_rules! piece_from {
    ($($source:ty: $item:ident => $piece:expr;)*) => {$(
        impl From<$source> for Piece {
            fn from($item: $source) -> Self {
                $piece
            }
        }
    )*};
}

piece_from! {
    &str: text => Self::Text(text.into());
    String: text => Self::Text(text);
    usize: number => Self::Text(number.to_string());
    Rule: rule => Self::Rule(rule);
    &Claim: claim => Self::Judgement(Box::new(claim.into()));
    &Question: question => Self::Judgement(Box::new(question.clone()));
    Name: name => (&Term::var(name)).into();
    &Integer: n => (&Value::int(n.clone())).into();
    &Term: term => Self::Formula(Formula::Term(term.clone()));
    &Value: value => Self::Formula(Formula::Value(value.clone()));
    &Type: ty => Self::Formula(Formula::Type(ty.clone()));
    &Env: env => Self::Formula(Formula::Env(env.clone()));
}
