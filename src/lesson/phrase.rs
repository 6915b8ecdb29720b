//! A student's answer: a term, a value or a type, read in the lesson's session.

use crate::answer::{Error, Warning};
use crate::session::definitions::Meaning;
use crate::session::{Call, Session, Written};
use crate::syntax::parse::Reader;
use crate::syntax::scan::Statement;
use crate::syntax::{Env, Features, Form, Name, Question, Span, Term, Value, valof};

#[derive(Clone, Copy)]
pub enum Sort {
    Term,
    Value,
    /// An intersection type, which is kept as its value.
    Type,
}

#[derive(Clone, PartialEq)]
pub enum Phrase {
    Term(Term),
    Value(Value),
}

impl Session {
    /// Reads a student's answer, with its warnings. The lesson's names and `unknowns` come before the student's.
    pub fn read_answer(
        &self,
        sort: Sort,
        (statement, start): (&Statement, usize),
        student: &Self,
        unknowns: &[Name],
    ) -> (Result<Phrase, Error>, Vec<Warning>) {
        let mut both = self.clone();
        both.definitions.fall_back_on(&student.definitions);
        both.settings.names = student.settings.names;
        let both = both.with_unknowns(unknowns);
        (both.read_phrase(sort, &Call::from(statement, start)), both.take_warnings())
    }

    fn read_phrase(&self, sort: Sort, call: &Call) -> Result<Phrase, Error> {
        Ok(match sort {
            Sort::Value => {
                let read = |reader: &mut Reader, span: Span| {
                    let value = reader.read_value(span.clone())?;
                    reader.doubt_row_without_braces(Some(&value), span);
                    Ok(value)
                };
                Phrase::Value(self.read(call, read)?.0)
            }
            Sort::Type => match self.read(call, |reader, span| reader.read_type(span))?.0 {
                ty if ty.features().contains(Features::TYPED) => {
                    return Err(call.error("expected an intersection type, such as `(1 → 2) ∧ ⊤`"));
                }
                ty => Phrase::Value(valof(&ty)),
            },
            Sort::Term => {
                let (term, written) = self.read(call, |reader, span| reader.read_term(span))?;
                self.require_bound(
                    &Question { env: Env::EMPTY, form: Form::Find(term.clone()) },
                    &written,
                    call,
                )?;
                Phrase::Term(term)
            }
        })
    }

    pub fn name(&mut self, name: Name, phrase: Phrase) {
        let meaning = match phrase {
            Phrase::Term(term) => Meaning::Term(term),
            Phrase::Value(value) => Meaning::Value(value),
        };
        self.definitions.add(name, meaning, String::new(), Written::default());
    }
}
