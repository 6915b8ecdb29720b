//! A student's answer: a term, a value or a type, read in the lesson's session.

use crate::answer::{Error, Warning};
use crate::reader::parse::Reader;
use crate::session::definitions::Meaning;
use crate::session::{Call, Session, Written};
use crate::syntax::{Env, Form, Name, Question, Span, Term, Type, Value};

/// What an exercise's checks call the answer.
pub const ANSWER: &str = "answer";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sort {
    Term,
    Value,
    Type,
}

#[derive(Clone, PartialEq)]
pub enum Phrase {
    Term(Term),
    Value(Value),
    Type(Type),
}

impl Sort {
    pub fn named(name: &str) -> Option<Self> {
        [("value", Self::Value), ("term", Self::Term), ("type", Self::Type)]
            .into_iter()
            .find_map(|(own, sort)| (own == name).then_some(sort))
    }

    pub fn how_to_answer(self) -> &'static str {
        match self {
            Self::Value => "`:answer VALUE`",
            Self::Term => "`:answer TERM`",
            Self::Type => "`:answer TYPE`",
        }
    }

    pub fn how_it_groups(self) -> &'static str {
        match self {
            Self::Value => {
                "↦ groups to the right and binds tighter than ⊔, so a table that is an input, or a join that is an output, needs brackets."
            }
            Self::Term => "Application groups to the left, and a λ's body runs as far right as it can.",
            Self::Type => {
                "→ groups to the right, and ∧ binds tighter, so an arrow inside either needs brackets."
            }
        }
    }
}

/// Reads an answer, with its warnings. The `unknowns` stay unknowns, whatever has their names.
pub fn read_answer(
    scope: &Session,
    sort: Sort,
    given: &Call,
    unknowns: &[Name],
) -> (Result<Phrase, Error>, Vec<Warning>) {
    let scope = scope.with_unknowns(unknowns).into_owned();
    (read_phrase(&scope, sort, given), scope.take_warnings())
}

fn read_phrase(session: &Session, sort: Sort, call: &Call) -> Result<Phrase, Error> {
    Ok(match sort {
        Sort::Value => {
            let read = |reader: &mut Reader, span: Span| {
                let value = reader.read_value(span.clone())?;
                reader.doubt_row_without_braces(Some(&value), span);
                Ok(value)
            };
            Phrase::Value(session.read(call, read)?.0)
        }
        Sort::Type => Phrase::Type(session.read(call, |reader, span| reader.read_type(span))?.0),
        Sort::Term => {
            let (term, written) = session.read(call, |reader, span| reader.read_term(span))?;
            session.require_bound(
                &Question { env: Env::EMPTY, form: Form::Find(term.clone()) },
                &written,
                call,
            )?;
            Phrase::Term(term)
        }
    })
}

pub fn name_answer(session: &mut Session, phrase: Phrase) {
    let name = Name::new(ANSWER);
    let meaning = match phrase {
        Phrase::Term(term) => Meaning::Term(term),
        Phrase::Value(value) => Meaning::Value(value),
        Phrase::Type(ty) => Meaning::Type(ty),
    };
    session.definitions.add(name, meaning, String::new(), Written::default());
}
