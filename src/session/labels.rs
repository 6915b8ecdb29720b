//! Finds the user's own names for the terms and values in an answer.

use std::rc::Rc;

use super::Written;
use super::definitions::{Definition, Meaning, with_uses};
use super::{Call, Session};
use crate::answer::{Answer, Block, Evidence, Labels, Ruling};
use crate::engine::filter::unknowns::unknowns_in;
use crate::reader::words;
use crate::syntax::{Features, Name};

/// A statement at the end of a long chain of definitions is labelled from the nearest ones only.
const MOST_DEFINITIONS: usize = 200;

impl Session {
    /// A term keeps a name only if the statement led to it by that name, so `λx. x` stays as typed.
    pub fn labelled(&self, mut answer: Answer, written: &Written, call: &Call) -> Answer {
        if let Some(Evidence::IllTyped { whole, part }) = answer.content.ruling().map(Ruling::evidence)
            && let Some(span) = written.place_in(whole, part)
        {
            match &mut answer.error {
                Some(error) => error.span = Some(span),
                None => answer.blocks.extend(
                    answer
                        .blocks
                        .iter()
                        .any(|block| matches!(block, Block::Point(_)))
                        .then_some(Block::Excerpt(span)),
                ),
            }
        }
        let mut unknowns = Vec::new();
        if self.definitions.values().any(|own| own.clauses().is_none()) {
            let asked = answer.content.ruling().into_iter().flat_map(|ruling| ruling.question().values());
            unknowns = unknowns_in(asked.chain(answer.content.value()));
        }
        if written.notes.has_filter_types {
            answer.read_as_filter_types();
        }
        let labels = &mut answer.labels;
        let mentioned: Vec<&Rc<Definition>> = with_uses(&written.uses).take(MOST_DEFINITIONS).collect();
        note_spelling(labels, &call.statement.code, &written.notes.numerals, &written.notes.lets);
        for definition in &mentioned {
            if let Some(term) =
                definition.term().filter(|term| term.size() > 1 && self.definitions.is_current(definition))
            {
                labels.terms.entry(term.clone()).or_insert(definition.name);
            }
            if let Some(ty) =
                definition.ty().filter(|ty| ty.size() > 1 && self.definitions.is_current(definition))
            {
                labels.types.entry(ty.clone()).or_insert_with(|| definition.name.to_string());
            }
            note_spelling(labels, &definition.source, &definition.numerals, &definition.lets);
        }
        let current = mentioned.into_iter().filter(|definition| self.definitions.is_current(definition));
        for definition in current.chain(self.definitions.values().take(MOST_DEFINITIONS)) {
            labels.taken.insert(definition.name);
            if let Meaning::Value(value) = &definition.meaning
                && value.rank() > 0
                && definition.can_be_written()
                && !unknowns.contains(&definition.name)
            {
                labels.values.entry(value.clone()).or_insert_with(|| definition.name.to_string());
            }
        }
        self.label_families(&mut answer, &written.uses);
        if answer.judgements().any(|question| question.features().contains(Features::SYMBOLIC)) {
            self.label_general(&mut answer, written, &call.statement.code);
        }
        answer
    }
}

fn note_spelling(
    labels: &mut Labels,
    code: &str,
    numerals: &[(crate::syntax::Term, usize)],
    lets: &[crate::syntax::Term],
) {
    // An abbreviation ends in a digit, so no other word can be in its way.
    let numbered = words::words(code).map(|(_, word)| word).filter(|word| word.ends_with(char::is_numeric));
    labels
        .taken
        .extend(numbered.filter(|word| !word.starts_with(char::is_numeric)).take(10_000).map(Name::read));
    labels.lets.extend(lets.iter().cloned());
    for (term, n) in numerals {
        labels.terms.entry(term.clone()).or_insert_with(|| Name::new(&format!("{n}ᶜ")));
    }
}
