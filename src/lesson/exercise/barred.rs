//! `without:`, which an answer cannot get round by arithmetic, or by a definition of its own.

use super::outcome::ask;
use super::statement::Exercise;
use crate::answer::{Prose, say};
use crate::commands;
use crate::reader::words;
use crate::session::Session;
use crate::syntax::Name;

impl Exercise {
    /// The refusal of an answer that has a barred phrase in one of its `sources`, other than the lesson's own definitions.
    pub(super) fn bar<'a>(
        &self,
        sources: impl Iterator<Item = &'a String>,
        lesson: &Session,
    ) -> Option<Prose> {
        let is_lessons = |source: &&String| lesson.definitions.own().any(|own| own.source == **source);
        let mut sources = sources.filter(|source| !self.without.is_empty() && !is_lessons(source));
        let barred = sources.find_map(|text| {
            self.without.iter().find(|phrase| has_words(text, phrase) || has_call(text, phrase, lesson))
        })?;
        Some(say!("the exercise is to do it without {}.", barred.as_str()))
    }
}

/// Whether the names and numbers of `phrase` come one after another in `text`.
fn has_words(text: &str, phrase: &str) -> bool {
    let [text, phrase] =
        [text, phrase].map(|text| words::words(text).map(|(_, word)| Name::read(word)).collect::<Vec<_>>());
    !phrase.is_empty() && text.windows(phrase.len()).any(|words| words == phrase)
}

/// If the phrase is a member of a family, as `Mt(4)` is: whether the text calls that family with an index that may be the same.
fn has_call(text: &str, phrase: &str, lesson: &Session) -> bool {
    let is_family = |name: &Name| lesson.definitions.value(*name).is_some_and(|own| own.clauses().is_some());
    let Some(family) = words::words(phrase).next().map(|(_, word)| Name::read(word)).filter(is_family) else {
        return false;
    };
    let value = |text: &str| ask(&mut lesson.clone(), commands::value, text).content.value().cloned();
    let Some(barred) = value(phrase) else { return false };
    words::words(text).filter(|(_, word)| Name::read(word) == family).any(|(start, word)| {
        let (rest, mut depth) = (&text[start + word.len()..], 0);
        let end = rest.find(|c| {
            depth += i32::from(c == '(') - i32::from(c == ')');
            depth == 0 && c == ')'
        });
        // An index that cannot be worked out here has a variable in it, and so may be anything.
        end.is_some_and(|end| value(&format!("{word}{}", &rest[..=end])).is_none_or(|own| own == barred))
    })
}
