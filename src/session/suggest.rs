//! Guesses what a mistyped name was meant to be.

use super::Session;
use crate::syntax::{Name, Term, deep};

/// The candidate that is a slip or two away from what was typed, if there is one.
pub fn nearest<'a>(typed: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let plain = |word: &str| word.replace('ᶜ', "c").replace('′', "'").to_lowercase();
    let typed = Some(plain(typed)).filter(|typed| typed.len() <= 64)?;
    let length = typed.chars().count();
    let distance = |candidate: &'a str| {
        let plain = Some(plain(candidate)).filter(|plain| plain.len() <= 64)?;
        let slips = strsim::damerau_levenshtein(&typed, &plain);
        let is_prefix = length >= 2 && plain.starts_with(&typed);
        (slips <= (length / 3).min(2) || is_prefix).then_some((slips, candidate))
    };
    candidates
        .into_iter()
        .take(5000)
        .filter_map(distance)
        .min_by_key(|(slips, _)| *slips)
        .map(|(_, candidate)| candidate)
}

/// For a variable that is free in `term`: `x x` for `xx`, or `twoᶜ` for `twoc`.
pub fn variable(x: Name, term: &Term, session: &Session) -> Option<String> {
    if let Some(advice) = defined_later(x, session) {
        return Some(advice);
    }
    let mut bound = Vec::new();
    binders_around(x, term, &mut bound);
    let defined = session.definitions.terms().take(5000).map(|definition| definition.name);
    let known: Vec<&str> = bound.into_iter().chain(defined).map(Name::as_str).collect();
    let guess = match (apart(x.as_str(), &known), session.definitions.value(x)) {
        (_, Some(_)) => {
            return Some(format!("`{x}` names a value, and a term is needed here; `:value` draws one"));
        }
        (Some(names), _) => names.join(" "),
        _ if x.as_str().chars().count() == 1 => return None,
        _ => nearest(x.as_str(), known)?.into(),
    };
    Some(format!("did you mean `{guess}`?"))
}

/// For a free variable that has a definition. It can only have come from an older one.
pub fn defined_later(x: Name, session: &Session) -> Option<String> {
    session.definitions.term(x)?;
    Some(format!("`{x}` was defined after the definition that mentions it, so enter that one again"))
}

pub fn value(name: Name, session: &Session) -> Option<String> {
    if session.definitions.term(name).is_some() {
        return Some(format!("`{name}` names a term, and a value is needed here"));
    }
    let guess =
        nearest(name.as_str(), session.definitions.values().map(|definition| definition.name.as_str()));
    Some(guess.map_or(
        format!("define it first, `:value {name} = …`, or start the claim with `∀ {name}.`"),
        |guess| format!("did you mean `{guess}`?"),
    ))
}

/// The variables in scope where `x` first occurs.
fn binders_around(x: Name, term: &Term, bound: &mut Vec<Name>) {
    bound.extend(term.kind().binding().map(|(y, _)| y));
    if let Some(child) = term.kind().children().find(|child| child.free().contains(&x)) {
        deep(|| binders_around(x, child, bound));
    }
}

/// Splits a word into known names that were run together, taking the longest first.
fn apart<'a>(word: &str, known: &[&'a str]) -> Option<Vec<&'a str>> {
    let mut rest = Some(word).filter(|word| word.len() <= 64)?;
    let mut names = Vec::new();
    while !rest.is_empty() {
        let name = known.iter().filter(|name| rest.starts_with(**name)).max_by_key(|name| name.len())?;
        names.push(*name);
        rest = &rest[name.len()..];
    }
    Some(names)
}
