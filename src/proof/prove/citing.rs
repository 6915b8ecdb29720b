//! Closes a goal with `ih`, or with a lemma's name.

use std::rc::Rc;

use crate::answer::{Answer, Citation, Error, Prose, say};
use crate::engine::Stop;
use crate::engine::induction::by_hand::{self, Misfit};
use crate::kernel::{Derivation, induction};
use crate::proof::names;
use crate::proof::open_proof::{advance, open};
use crate::proof::state::goals::{GoalId, HYPOTHESIS, Kept, Proof, State};
use crate::proof::steps::require_writable;
use crate::session::definitions::Definition;
use crate::session::{Answered, Call, Session};
use crate::syntax::{Claim, Model, Name};

/// The lemma that a word names, if it has a derivation.
pub fn lemma(session: &Session, proof: &Proof, word: &str) -> Option<Rc<Definition>> {
    let name = Some(word).filter(|word| word.len() < 200).map(Name::read)?;
    let definition = names::scope(session, proof).definitions.value(name).cloned()?;
    let claim = theorem(&definition)?.claim();
    // In filter, a lemma with no `∀` may start a proof term.
    let is_for_terms = proof.model == Model::Filter && !proof.is_general() && !claim.is_symbolic();
    (!is_for_terms).then_some(definition)
}

pub fn theorem(definition: &Definition) -> Option<&Derivation> {
    definition.lemma()?.printed()
}

/// The lemmas that a derivation rests on.
pub fn lemmas_in(session: &Session, derivation: &Derivation) -> Vec<Rc<Definition>> {
    let nodes = derivation.nodes(true);
    let is_cited = |own: &&Rc<Definition>| theorem(own).is_some_and(|theorem| nodes.contains(&theorem));
    session.definitions.values().filter(is_cited).cloned().collect()
}

/// Whether the facts close a claim in one step.
pub fn closes(session: &Session, facts: &[Derivation], claim: &Claim, model: Model) -> bool {
    matches!(by_hand::cite(claim, model, facts, &mut session.fuel()), Ok(Ok(_)))
}

/// With no lemma it is `ih`. Any `arguments` stand for the variables of the fact's `∀`.
pub fn cite(session: &mut Session, lemma: Option<Rc<Definition>>, arguments: &Call) -> Answered {
    let (mut proof, goal) = open(session)?;
    let name = lemma.as_ref().map_or(HYPOTHESIS.into(), |lemma| lemma.name.to_string());
    let mut facts = match &lemma {
        Some(lemma) => Vec::from_iter(theorem(lemma).cloned()),
        None => proof.hypotheses(goal).to_vec(),
    };
    let (mut values, mut kept) = (Vec::new(), Vec::from_iter(lemma.map(|lemma| lemma as Kept)));
    if !arguments.text().is_empty() {
        let (given, written) = names::read_values(session, &proof, goal, arguments)?;
        let instances = facts.iter().map(|fact| induction::for_all_elim(fact.clone(), &given));
        facts = instances.collect::<Result<_, _>>().map_err(|refusal| {
            arguments.error(say!("{} cannot take these values: {}", Prose::code(&name), refusal.0))
        })?;
        values = given;
        kept.extend(names::families(&written));
    }
    let derivation = match by_hand::cite(proof.claim(goal), proof.model, &facts, &mut session.fuel()) {
        Ok(Ok(derivation)) => derivation,
        Err(Stop::Interrupted) => return Err(Error::new("interrupted")),
        Err(Stop::OutOfFuel) => return Err(Error::new("the fuel ran out before this step was settled")),
        unfit => {
            let misfit = unfit.ok().and_then(Result::err).unwrap_or(Misfit::Subject);
            let reason = explain(misfit, &facts, &proof, goal);
            let error = Error::new(say!("{} does not fit: {}", Prose::code(&name), reason));
            return Ok(Answer { labels: proof.labels, ..error.into() });
        }
    };
    let citation = Citation::Lemma(name.clone(), Vec::new());
    Rc::make_mut(&mut proof.labels.citations).insert(derivation.clone(), citation);
    proof.close(goal, State::Cited(name, values.clone(), derivation));
    proof.keep(kept);
    require_writable(session, &proof, goal, &Vec::from_iter(&values))?;
    advance(session, proof, Vec::new())
}

fn explain(misfit: Misfit, facts: &[Derivation], proof: &Proof, goal: GoalId) -> Prose {
    let (goal, says) = (proof.claim(goal), Prose::list(facts.iter().map(Derivation::claim)));
    let is_about_term = facts.iter().any(|fact| fact.claim().body().subject().is_some());
    match (misfit, goal.subject().zip(goal.value())) {
        (Misfit::Value(given), Some(((_, term), value))) => {
            let given = Prose::list(given.iter().take(2));
            say!("it gives {} the value {}, and the goal asks for {}.", term, given, value)
        }
        (Misfit::Env { variable, needed }, Some(((env, _), _))) => match env.value_of(variable) {
            Some(given) => say!("it needs {} := {}, which is not seen to be ⊑ {}.", variable, &needed, given),
            None => say!("it needs {} := {}, and the goal gives {} no value.", variable, &needed, variable),
        },
        (_, Some(((_, term), _))) if is_about_term => {
            say!("it says {}, and {} was not seen to reduce to the same term.", says, term)
        }
        _ => say!("it says {}, and the goal does not follow from that in one step.", says),
    }
}
