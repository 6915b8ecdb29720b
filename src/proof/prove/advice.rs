//! What the engine can tell a student about the open goals: which are false, and what to try.

use super::by_value;
use crate::answer::why::nudge;
use crate::answer::{Answer, Block, Error, Prose, Verdict, say};
use crate::judge;
use crate::kernel::{Derivation, Rule};
use crate::proof::by_name;
use crate::proof::open_proof::{GOALS_LISTED, open};
use crate::proof::state::goals::{GoalId, Proof};
use crate::reader::scan::Statement;
use crate::session::{Answered, Call, Session};
use crate::syntax::{Claim, Model};

/// First what to look at, then the rule, then the whole step.
pub fn hint(session: &mut Session, call: &Call) -> Answered {
    let (mut proof, goal) = open(session)?;
    let claim = proof.claim(goal);
    let dead_end = warnings(session, &proof, |_| proof.is_begun(), call)?;
    if !dead_end.is_empty() {
        return Ok(Answer { labels: proof.labels, ..Answer::of(dead_end) });
    }
    let mut answer = settle(session, claim, proof.model, call)?;
    if let Some(derivation) = answer.proof().cloned() {
        let values = needed(&derivation, proof.model)
            .into_iter()
            .reduce(|first, second| say!("{}, {}", first, second));
        answer = Answer::says(match (proof.hints, values) {
            (0, _) => say!("{} `:hint` again says more.", nudge(derivation.rule())),
            (1, Some(_)) => say!("Use {}. Which value does it need?", derivation.rule()),
            (_, values) => say!("Type: {} {}", derivation.rule(), values.unwrap_or_default()),
        });
    } else {
        answer.blocks.push(Block::Note("`:undo` takes the last step back.".into()));
    }
    proof.hints += 1;
    answer.labels = proof.labels.clone();
    session.proof = Some(proof);
    Ok(answer)
}

/// The rule that the engine would use on the current goal, and the values that it needs.
pub fn next_step(session: &Session) -> Option<(Rule, Vec<Prose>)> {
    let (proof, goal) = open(session).ok()?;
    let answer = settle(session, proof.claim(goal), proof.model, &Call::from(&Statement::EMPTY, 0)).ok()?;
    answer.proof().map(|derivation| (derivation.rule(), needed(derivation, proof.model)))
}

fn needed(derivation: &Derivation, model: Model) -> Vec<Prose> {
    let values =
        if model == Model::Filter { by_name::needed(derivation) } else { by_value::needed(derivation) };
    values.into_iter().map(Prose::from).collect()
}

/// A warning if one of the first few goals that are `suspect` is false.
pub fn warnings(
    session: &Session,
    proof: &Proof,
    suspect: impl Fn(GoalId) -> bool,
    call: &Call,
) -> Result<Vec<Block>, Error> {
    for (number, goal) in
        (1_usize..).zip(proof.open_goals()).filter(|(_, goal)| suspect(*goal)).take(GOALS_LISTED)
    {
        let answer = settle(session, proof.claim(goal), proof.model, call)?;
        let reason = answer.blocks.iter().rfind(|block| matches!(block, Block::Point(_)));
        if let Some(reason) = reason.filter(|_| answer.verdict() != Some(Verdict::Holds)) {
            let what = if answer.verdict() == Some(Verdict::Fails) {
                "is false"
            } else {
                "has no derivation as it stands"
            };
            let way_out = if proof.is_begun() { "`:undo` takes the step back" } else { "`:abort` gives up" };
            return Ok(vec![Block::Warning(say!("goal {} {}. {}.", number, what, way_out)), reason.clone()]);
        }
    }
    Ok(Vec::new())
}

/// The engine's own verdict on a goal.
pub fn settle(session: &Session, claim: &Claim, model: Model, call: &Call) -> Answered {
    let question = claim.into();
    judge::with_fuel(session, &question, model, call, |context| judge::decide(&question, context))
}
