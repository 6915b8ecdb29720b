//! What the engine can tell a student about the open goals: which are false, and what to try.

use std::borrow::Cow;

use super::{by_value, citing, general};
use crate::answer::why::nudge;
use crate::answer::{Answer, Block, Error, Evidence, Prose, Ruling, Verdict, say};
use crate::engine::Stop;
use crate::engine::filter::bounds::bounds;
use crate::engine::induction::{self, Library};
use crate::judge;
use crate::kernel::refutation::Lack;
use crate::kernel::{Choice, Derivation, Rule};
use crate::proof::open_proof::{GOALS_LISTED, open};
use crate::proof::state::goals::{GoalId, Proof, word};
use crate::proof::{by_name, names, refuting, steps};
use crate::reader::scan::Statement;
use crate::session::{Answered, Call, Session};
use crate::syntax::{Claim, Instance, Model, Sort, TermKind, Value, Variable};

/// A goal with variables that cannot be settled uses all the fuel that it gets, and each step waits for that.
const WARNING_FUEL: u64 = 1_000_000;

/// What the engine makes of a goal.
pub enum Prospect {
    /// It may rest on the goal's hypotheses.
    Proved(Derivation),
    /// The answer says why. It is `fails` only if no proof of the goal could be finished.
    Unproved(Box<Answer>),
}

/// A step that the engine would take.
pub struct Suggestion {
    rule: Rule,
    /// What to type: the rule's name or a lemma's, and then what it needs.
    pub word: String,
    pub values: Vec<Prose>,
}

/// First what to look at, then the rule, then the whole step.
pub fn hint(session: &mut Session, call: &Call) -> Answered {
    let (mut proof, goal) = open(session)?;
    let dead_end = warnings(session, &proof, |_| proof.is_begun(), call)?;
    if !dead_end.is_empty() {
        return Ok(Answer { labels: proof.labels, ..Answer::of(dead_end) });
    }
    let mut answer = match examine(session, &proof, goal, call)? {
        Prospect::Proved(derivation) => Answer::says(match suggest(session, &proof, goal, &derivation) {
            Some(suggestion) => suggestion.in_words(proof.hints),
            None => "This goal needs a lemma that says more than it does. `:auto` finds one.".into(),
        }),
        Prospect::Unproved(mut answer) => {
            answer.blocks.push(Block::Note("`:undo` takes the last step back.".into()));
            *answer
        }
    };
    proof.hints += 1;
    answer.labels = proof.labels.clone();
    session.proof = Some(proof);
    Ok(answer)
}

impl Suggestion {
    fn in_words(self, earlier_hints: usize) -> Prose {
        let name = if self.word == self.rule.name() { self.rule.into() } else { Prose::code(&self.word) };
        let values = self.values.into_iter().reduce(|first, second| say!("{}, {}", first, second));
        match (earlier_hints, values) {
            (0, _) => say!("{} `:hint` again says more.", nudge(self.rule)),
            (1, Some(_)) => say!("Use {}. Which value does it need?", name),
            (_, values) => say!("Type: {} {}", name, values.unwrap_or_default()),
        }
    }
}

/// The step that the engine would take on the current goal.
pub fn next_step(session: &Session) -> Option<Suggestion> {
    let (proof, goal) = open(session).ok()?;
    match examine(session, &proof, goal, &Call::from(&Statement::EMPTY, 0)).ok()? {
        Prospect::Proved(derivation) => suggest(session, &proof, goal, &derivation),
        Prospect::Unproved(_) => None,
    }
}

/// The last step of a derivation, if it can be taken by hand.
fn suggest(session: &Session, proof: &Proof, goal: GoalId, derivation: &Derivation) -> Option<Suggestion> {
    let (claim, rule) = (proof.claim(goal), derivation.rule());
    let bare = |rule, word: &str| Some(Suggestion { rule, word: word.into(), values: Vec::new() });
    if proof.is_refuting(goal) {
        return suggest_refuting(session, claim, derivation);
    } else if proof.is_general() {
        let closes = |facts: &[Derivation]| citing::closes(session, facts, claim, proof.model);
        if !derivation.hypotheses().is_empty() && closes(proof.hypotheses(goal)) {
            return bare(Rule::Hypothesis, word(Rule::Hypothesis));
        }
        for lemma in citing::lemmas_in(&names::scope(session, proof), derivation) {
            if citing::theorem(&lemma).is_some_and(|theorem| closes(std::slice::from_ref(theorem))) {
                return bare(Rule::ForAllElim, lemma.name.as_str());
            }
        }
    }
    if let Choice::Induction(scheme) = derivation.choice() {
        let is_usual = scheme.bases == induction::by_hand::bases(claim, scheme.variable);
        let bases = if is_usual { String::new() } else { format!(" {}", scheme.bases) };
        return bare(rule, &format!("{} {}{bases}", word(rule), scheme.variable.name));
    } else if !proof.rules_for(goal).contains(&rule) {
        return None;
    }
    let mut values =
        if proof.model == Model::Filter { by_name::needed(derivation) } else { by_value::needed(derivation) };
    values.extend(general::needed(derivation));
    Some(Suggestion { rule, word: word(rule).into(), values: values.into_iter().map(Prose::from).collect() })
}

fn suggest_refuting(session: &Session, claim: &Claim, derivation: &Derivation) -> Option<Suggestion> {
    let (mut rule, fuel) = (derivation.rule(), &mut session.fuel());
    let premises: Vec<_> = derivation.premises().iter().map(Derivation::claim).collect();
    let mut values: Vec<Value> = steps::needed(rule, &premises).into_iter().cloned().collect();
    let mut count = String::new();
    match (claim.affirmed(), derivation.choice()) {
        (Claim::Denotes(env, term, _), Choice::Steps(steps))
            if !refuting::run(claim, "", fuel).is_ok_and(|run| run.steps() == *steps) =>
        {
            // The engine may enter a loop at any of its calls, so to follow it could be to go round for ever.
            let found = bounds(env, term, fuel).unwrap_or_default();
            match found.first().and_then(|bound| bound.claim().value()) {
                Some(bound) => (rule, values) = (Rule::Beyond, vec![bound.clone()]),
                None => count = format!(" {steps}"),
            }
        }
        (Claim::AtMost(env, term, bound), _)
            if let (TermKind::App(_, argument), [table, listed @ ..]) = (term.kind(), values.as_slice()) =>
        {
            let is_implied =
                refuting::dropped(env, argument, table, bound, fuel).is_some_and(|own| own == listed);
            values.truncate(if is_implied { 1 } else { values.len() });
        }
        _ => {}
    }
    Some(Suggestion {
        rule,
        word: format!("{}{count}", word(rule)),
        values: values.iter().map(Prose::from).collect(),
    })
}

/// A warning if one of the first few goals that are `suspect` is false.
pub fn warnings(
    session: &Session,
    proof: &Proof,
    suspect: impl Fn(GoalId) -> bool,
    call: &Call,
) -> Result<Vec<Block>, Error> {
    let mut session = Cow::Borrowed(session);
    if proof.is_general() && session.settings.fuel > WARNING_FUEL {
        session.to_mut().settings.fuel = WARNING_FUEL;
    }
    for (number, goal) in
        (1_usize..).zip(proof.open_goals()).filter(|(_, goal)| suspect(*goal)).take(GOALS_LISTED)
    {
        let Prospect::Unproved(answer) = examine(&session, proof, goal, call)? else { continue };
        let what = match answer.verdict() {
            Some(Verdict::Fails) => "is false",
            // The student may see an induction that the prover does not.
            _ if proof.is_general() => continue,
            _ if proof.is_refuting(goal) => "may lead nowhere",
            _ => "has no derivation as it stands",
        };
        let is_instance = proof.is_general()
            && matches!(answer.content.ruling().map(Ruling::evidence), Some(Evidence::Counterexample { .. }));
        let instance = answer.blocks.iter().find(|block| is_instance && matches!(block, Block::Paragraph(_)));
        if let Some(reason) =
            instance.or(answer.blocks.iter().rfind(|block| matches!(block, Block::Point(_))))
        {
            let way_out = if proof.is_begun() { "`:undo` takes the step back" } else { "`:abort` gives up" };
            return Ok(vec![Block::Warning(say!("goal {} {}. {}.", number, what, way_out)), reason.clone()]);
        }
    }
    Ok(Vec::new())
}

/// Looks for a proof of a goal from its hypotheses, then with the user's lemmas too, and then for a refutation.
pub fn examine(session: &Session, proof: &Proof, goal: GoalId, call: &Call) -> Result<Prospect, Error> {
    let (scope, claim, model) = (names::scope(session, proof), proof.claim(goal), proof.model);
    let hypotheses = proof.hypotheses(goal);
    if let Claim::AtMost(..) = claim {
        return examine_bound(session, proof, goal, call);
    } else if proof.is_refuting(goal) {
        return match refuting::again(proof, goal) {
            Ok(again) => Ok(Prospect::Proved(again)),
            Err(_) => examine_denial(session, claim, call),
        };
    } else if proof.is_general() {
        let Library { facts: lemmas, families } = scope.library(model);
        let with_lemmas = (!lemmas.is_empty()).then(|| [lemmas.as_slice(), hypotheses].concat());
        for facts in [hypotheses.to_vec()].into_iter().chain(with_lemmas) {
            let library = Library { facts, families: families.clone() };
            match session.fuel().share(2, |fuel| induction::prove(claim, model, &library, fuel)) {
                Ok(Some(Ok(derivation))) => return Ok(Prospect::Proved(derivation)),
                Err(Stop::Interrupted) => return Err(Error::new("interrupted")),
                _ => {}
            }
        }
    }
    let mut answer = settle(&scope, claim, model, call)?;
    if let Some(derivation) = answer.proof() {
        return Ok(Prospect::Proved(derivation.clone()));
    }
    let point = match answer.content.ruling().map(Ruling::evidence) {
        Some(Evidence::Counterexample { point, .. }) => point.clone(),
        _ => Vec::new(),
    };
    let is_met = |hypothesis: &Derivation| {
        let instance = at_point(hypothesis.claim(), &point);
        instance.is_some_and(|own| settle(&scope, &own, model, call).is_ok_and(|own| own.proof().is_some()))
    };
    if answer.verdict() == Some(Verdict::Fails) && !hypotheses.iter().all(is_met) {
        let reason =
            "It is false at a number where the hypothesis may be false too. Is the claim itself true?";
        answer = Answer::ruled(Ruling::unknown(&claim.into(), model), [Block::Point(reason.into())]);
    }
    Ok(Prospect::Unproved(Box::new(answer)))
}

fn examine_denial(session: &Session, claim: &Claim, call: &Call) -> Result<Prospect, Error> {
    let answer = settle(session, claim, Model::Filter, call)?;
    Ok(match answer.content.ruling().and_then(Ruling::refutation) {
        Some(refutation) => Prospect::Proved(refutation.clone()),
        None if answer.verdict() == Some(Verdict::Holds) => {
            unsettled(claim, "The engine's refutation is too large to build.".into())
        }
        None => Prospect::Unproved(Box::new(answer)),
    })
}

/// `γ ⊢ M ≤ u`. The engine may have used this very bound against the goal that it serves.
fn examine_bound(session: &Session, proof: &Proof, goal: GoalId, call: &Call) -> Result<Prospect, Error> {
    let claim = proof.claim(goal);
    let (env, term) = claim.subject().ok_or_else(|| Error::new("this goal has no term"))?;
    let below: Vec<Lack> = proof.way_down(goal).filter_map(|own| Lack::of(proof.claim(own))).collect();
    let is_discharged = |assumed: &Claim| below.iter().any(|own| own.essence() == *assumed);
    let serves = |node: &&Derivation| node.claim() == claim && node.hypotheses().iter().all(is_discharged);
    if let Some(served) = below.first()
        && let Prospect::Proved(refutation) = examine_denial(session, &served.claim(), call)?
        && let Some(bound) = refutation.nodes(false).into_iter().find(serves)
    {
        return Ok(Prospect::Proved(bound.clone()));
    }
    let found = match bounds(env, term, &mut session.fuel()) {
        Ok(found) => found,
        Err(Stop::Interrupted) => return Err(Error::new("interrupted")),
        Err(_) => return Ok(unsettled(claim, "The fuel ran out before this was settled.".into())),
    };
    Ok(match (found.iter().find(serves), found.first().and_then(|least| least.claim().value())) {
        (Some(bound), _) => Prospect::Proved(bound.clone()),
        (None, Some(least)) => unsettled(
            claim,
            say!("A bound must be exactly one that the rules give. For {} they give {}.", term, least),
        ),
        (None, None) => unsettled(
            claim,
            say!("The rules bound a variable, a loop, and their calls. {} was not seen to be one.", term),
        ),
    })
}

fn unsettled(claim: &Claim, reason: Prose) -> Prospect {
    let ruling = Ruling::unknown(&claim.into(), Model::Filter);
    Prospect::Unproved(Box::new(Answer::ruled(ruling, [Block::Point(reason)])))
}

/// What a hypothesis says at a counterexample to its goal. A number that the goal lacks may be any, and is 0.
fn at_point(hypothesis: &Claim, point: &[(Variable, Value)]) -> Option<Claim> {
    let mut choice = Vec::new();
    for variable in hypothesis.free_variables() {
        match point.iter().find(|(own, _)| *own == variable) {
            Some(chosen) => choice.push(chosen.clone()),
            None if variable.sort == Sort::Natural => choice.push((variable, Value::int(0))),
            None => {}
        }
    }
    let mut instance = Instance::new(choice)?;
    match hypothesis {
        Claim::ForAll(all) => Some(Claim::ForAll(instance.inside(all).ok()?.into())),
        _ => instance.claim(hypothesis).ok(),
    }
}

/// The engine's own verdict on a claim.
pub fn settle(session: &Session, claim: &Claim, model: Model, call: &Call) -> Answered {
    let question = claim.into();
    judge::with_fuel(session, &question, model, call, |context| judge::decide(&question, context))
}
