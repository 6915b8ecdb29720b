//! What names mean within a proof.
//!
//! A family or a lemma cannot be written out, so the steps of a proof must name it. Each therefore keeps the
//! meaning that it had when the proof first used it, whatever the user defines later, and is stored with the steps.

use std::borrow::Cow;
use std::rc::Rc;

use super::state::goals::{GoalId, Kept, Proof};
use crate::answer::{Answer, Block, Error};
use crate::engine::filter::unknowns::unknowns_in;
use crate::reader::parse::Inputs;
use crate::session::definitions::{Definition, with_uses};
use crate::session::{Call, Session, Written};
use crate::syntax::{Claim, Name, Value};

const MOST_DEFINITIONS: usize = 200;

/// The families and lemmas that a proof has used, each name once.
pub fn kept(proof: &Proof) -> Vec<Rc<Definition>> {
    let mut kept: Vec<Rc<Definition>> = Vec::new();
    for definition in proof.kept().filter_map(|own| own.clone().downcast::<Definition>().ok()) {
        if kept.iter().all(|earlier| earlier.name != definition.name) {
            kept.push(definition);
        }
    }
    kept
}

/// The families that some text rests on.
pub fn families(written: &Written) -> Vec<Kept> {
    let families = with_uses(&written.uses).take(MOST_DEFINITIONS).filter(|own| own.clauses().is_some());
    families.map(|family| family.clone() as Kept).collect()
}

/// Keeps the families of a new proof's claim, and the letter of its path with the values that made it that one.
pub fn fix(session: &Session, proof: &mut Proof, written: &Written) {
    proof.keep(families(written));
    proof.path = session.fresh_path("", 1).pop();
    let stem = proof.path.map_or("", Name::stem);
    let is_in_the_way =
        |own: &&Rc<Definition>| own.lemma().is_none() && own.numbered_letters().any(|letter| letter < stem);
    proof.keep(session.definitions.values().filter(is_in_the_way).map(|own| own.clone() as Kept).collect());
}

/// The session, with the proof's meanings for its names.
pub fn scope<'a>(session: &'a Session, proof: &Proof) -> Cow<'a, Session> {
    let mut scope = Cow::Borrowed(session);
    for definition in kept(proof).into_iter().filter(|own| !session.definitions.is_current(own)) {
        scope.to_mut().definitions.insert(definition);
    }
    if proof.path.is_some() {
        scope.to_mut().path = proof.path;
    }
    scope
}

/// Reads values between commas, with the goal's variables in scope.
pub fn read_values(
    session: &Session,
    proof: &Proof,
    goal: GoalId,
    call: &Call,
) -> Result<(Vec<Value>, Written), Error> {
    let scope = scope(session, proof);
    // The letters of the goal mean its unknowns, even where the user has given their names to values.
    let mut unknowns = unknowns_in(proof.conclusion().body().values());
    let mut variables = Vec::new();
    if let Claim::ForAll(all) = proof.conclusion() {
        let claims = proof.hypotheses(goal).iter().map(|own| own.claim()).chain([proof.claim(goal)]);
        variables = all.variables.iter().copied().chain(claims.flat_map(Claim::free_variables)).collect();
        let path = proof.path.filter(|first| unknowns.contains(first));
        unknowns.extend(path.map(|first| Name::new(first.stem())));
    }
    let read = scope.with_unknowns(&unknowns).read(call, |reader, span| {
        reader.variables = variables;
        reader.read_inputs(span)
    })?;
    match read {
        (Inputs::Listed(values), written) if values.iter().all(|own| proof.model.covers(own.features())) => {
            Ok((values, written))
        }
        _ => Err(call.error(format!("expected a value of the {} model", proof.model.name()))),
    }
}

/// Finds names such as `Mt(k + 1)` for what the goals of a proof about every number now have in them.
pub fn label(session: &Session, proof: &mut Proof) {
    let (scope, kept) = (scope(session, proof), kept(proof));
    let claims: Vec<Claim> = proof.claims().cloned().collect();
    let said = claims.iter().rev().map(|claim| Block::Paragraph(claim.into()));
    let mut answer = Answer { labels: std::mem::take(&mut proof.labels), ..Answer::of(said) };
    scope.label_families(&mut answer, &kept);
    scope.label_members(&mut answer.labels, &claims.iter().collect::<Vec<_>>(), &kept);
    proof.labels = answer.labels;
}
