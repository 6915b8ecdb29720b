//! Picks the model that answers a statement.

use crate::answer::{Error, say};
use crate::session::{Call, Session, Written, suggest};
use crate::syntax::{Features, Model, Name, TermKind};

/// The pinned model, or else the first whose syntax covers the statement.
pub fn model_for(session: &Session, used: Features, written: &Written, call: &Call) -> Result<Model, Error> {
    let pinned = session.settings.model;
    let fitting = Model::ALL.into_iter().find(|model| model.covers(used));
    if let Some(model) = pinned.or(fitting).filter(|model| model.covers(used)) {
        return Ok(model);
    }
    if let (Some(pinned), Some(fitting)) = (pinned, fitting) {
        let message =
            say!("this is the syntax of {}, but the model is pinned to {}", fitting.name(), pinned.name());
        return Err(call.error(message).with_help("`:model auto` unpins it".to_string()));
    }
    let is_undefined = |(name, _): &&(Name, _)| session.definitions.value(*name).is_none();
    if let Some((name, span)) = written.notes.values.iter().find(is_undefined)
        && used.contains(Features::UNKNOWNS)
    {
        let message = say!("there is no value named {}, and only the filter model has unknowns", *name);
        return Err(Error::new(message).at(span.clone()).with_help(suggest::value(*name, session)));
    }
    let numeral = written.notes.places.iter().find_map(|(term, span)| match term.kind() {
        TermKind::Int(n) if n.as_index().is_some() && used.contains(Features::FILTER) => Some((n, span)),
        _ => None,
    });
    let computes = || {
        written
            .notes
            .places
            .iter()
            .any(|(term, _)| matches!(term.kind(), TermKind::Op(..) | TermKind::If(..)))
    };
    if let Some((n, span)) = numeral.filter(|_| !computes()) {
        let help = format!("the Church numeral is `{n}ᶜ`, or `{n}^c`; integers go with `⇒`");
        return Err(Error::new("the filter model has no integers").at(span.clone()).with_help(help));
    }
    let (message, help) = if used.contains(Features::CLOSURES) {
        ("a closure is no value of the tables' semantics", "closures go with `⇓`, and tables with `⇒`")
    } else if used.contains(Features::FILTER) {
        (
            "this mixes PLFA's model with the paper's",
            "`↓`, `⊥`, `↦` and `⊔` go with pure λ-terms; `⇒` goes with integers and tables",
        )
    } else if used.contains(Features::INTERSECTION) {
        (
            "this mixes intersection types with a typed language",
            "`3`, `∧` and `⊤` type the terms of cbv, which have no annotations",
        )
    } else {
        (
            "no model has both System F and references",
            "`Λ`, `∀` and `fix` belong to systemf; pairs and `ref` belong to refs",
        )
    };
    Err(call.error(message).with_help(help.to_string()))
}
