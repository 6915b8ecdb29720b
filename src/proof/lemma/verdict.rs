//! How a declaration ends: the lemma is defined, and has a verdict.

use std::rc::Rc;

use crate::answer::{Answer, Block, Content, Error, Evidence, Found, Labels, Prose, Ruling, say};
use crate::judge::scope_of;
use crate::kernel::Derivation;
use crate::proof::state::lemma::{Body, DerivedRule, Lemma};
use crate::reader::scan::Statement;
use crate::session::definitions::Meaning;
use crate::session::{Answered, Call, Session, Written};
use crate::syntax::{Model, Name};

pub enum Declared {
    Proved(Answer),
    Defined(Answer),
    /// It is wrong, or has a hole.
    Unproved(Answer),
    Skipped(Prose),
}

/// A lemma from a file is `shown` under its name there.
pub fn define(
    session: &mut Session,
    shown: &str,
    lemma: Lemma,
    written: Written,
    signature: &Statement,
    equation: &Call,
) -> Declared {
    let answer = match verdict(shown, &lemma) {
        Some(Ok(answer)) => answer,
        Some(Err(error)) => return Declared::Unproved(error.into()),
        None => Answer {
            model: Some(Model::Filter),
            ..Answer::says(say!(
                "{} is a derived rule, and its proof fits. The kernel checks it at each use.",
                Prose::code(shown)
            ))
        },
    };
    let source = format!("{}\n{}", dedented(&signature.code), dedented(&equation.statement.code));
    session.definitions.add(Name::read(&lemma.name), Meaning::Lemma(Rc::new(lemma)), source, written);
    Declared::Proved(Answer { lemma: Some(shown.into()), ..answer })
}

/// The verdict on a lemma, if it has one.
pub fn verdict(name: &str, lemma: &Lemma) -> Option<Answered> {
    if let Body::Found(found) = &lemma.body {
        let ruling = found.content.ruling()?;
        let claim = say!("{}, {}{}", ruling.question(), ruling.model_in_words(), ruling.ranges());
        let reasons = match ruling.derivation() {
            Some(proof) => vec![Block::Note(say!("The kernel accepted the proof{}.", scope_of(proof)))],
            None => found.blocks.iter().skip(1).cloned().collect(),
        };
        return Some(Ok(announced(name, claim, ruling, found.model, &found.labels, reasons)));
    }
    if let Some(DerivedRule { ruling: Some(ruling), labels, .. }) = &lemma.as_rule {
        let given = ruling.hypotheses().iter().rev();
        let claim = given.fold(ruling.question().into(), |rest: Prose, first| say!("{} → {}", first, rest));
        let note = say!(
            "The kernel accepted this derived rule {}, for all values and terms.",
            ruling.model_in_words()
        );
        return Some(Ok(announced(
            name,
            claim,
            ruling,
            Some(Model::Filter),
            labels,
            vec![Block::Note(note)],
        )));
    }
    let (derivation, labels) = lemma.derivation.as_ref()?;
    Some(proved(name, derivation, labels))
}

pub fn proved(name: &str, derivation: &Derivation, labels: &Labels) -> Answered {
    let evidence = Evidence::Derived(derivation.clone());
    match Ruling::on(&derivation.claim().into(), Model::Filter, evidence) {
        Ok(ruling) => {
            let note =
                say!("The kernel accepted the proof {}{}.", ruling.model_in_words(), scope_of(derivation));
            let claim = ruling.question().into();
            Ok(announced(name, claim, &ruling, Some(Model::Filter), labels, vec![Block::Note(note)]))
        }
        Err(refusal) => Err(Error::new(refusal.0)),
    }
}

fn announced(
    name: &str,
    claim: Prose,
    ruling: &Ruling,
    model: Option<Model>,
    labels: &Labels,
    reasons: Vec<Block>,
) -> Answer {
    let headline = Block::Verdict(ruling.headline_in_words(say!("{} : {}", Prose::code(name), claim)));
    Answer {
        labels: labels.clone(),
        model,
        content: Content::Derivation(ruling.clone(), Found::Nothing),
        ..Answer::of([headline].into_iter().chain(reasons))
    }
}

/// Without empty lines, and moved to the margin, so that a saved script reads it as one statement.
fn dedented(code: &str) -> String {
    let margin = code.len() - code.trim_start_matches(' ').len();
    let lines = code.lines().filter(|line| !line.trim().is_empty());
    lines
        .map(|line| line.strip_prefix(&code[..margin]).unwrap_or(line).trim_end())
        .collect::<Vec<_>>()
        .join("\n")
}
