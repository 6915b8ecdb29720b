//! `:prove`: the class builds the tree, one rule at a time.

mod advice;
mod by_value;
pub mod citing;
mod general;

use super::open_proof::{MOST_GOALS, advance, open, too_large};
use super::{by_name, lemma, names, refuting, steps};
use crate::judge;
use crate::session::{Answered, Call, Session};

use crate::answer::{Answer, Block, Error, say};
use crate::engine::filter::order::Order;
use crate::kernel::{Derivation, Rule, tables};
use crate::proof::state::goals::{CBV_RULES, Goal, GoalId, Kept, Proof, State, word};
use crate::syntax::{Claim, Evaluation, Form, Model, Stores, Value};
pub use advice::{Prospect, examine, hint, next_step};
use advice::{settle, warnings};

pub fn prove(session: &mut Session, call: &Call) -> Answered {
    if session.proof.is_some() {
        return Err(Error::new("a proof is still open")
            .with_help("finish it, or give it up with `:abort`".to_string()));
    }
    let (question, written) = session.read_question(call)?;
    let model = judge::model_for(session, question.features(), &written, call)?;
    let mut is_known = false;
    let claim = match (question.form.clone(), model) {
        (Form::Denotes(term, Some(value)), _) => Some(Claim::Denotes(question.env, term, value)),
        (Form::Below(v, w), Model::Filter) => Some(Claim::Below(v, w)),
        (Form::Evaluates { term, value: Some(value), .. } | Form::InDenotation(term, value), Model::Cbv) => {
            Some(Claim::Evaluates(Evaluation {
                model,
                env: question.env,
                term,
                value,
                stores: Stores::EMPTY,
            }))
        }
        (Form::Not(denied), _) => Some(refuting::goal(&denied, model).map_err(|reason| {
            call.error(reason).with_help("`:check J` says whether J fails, and why".to_string())
        })?),
        (Form::ForAll(_), Model::Filter | Model::Cbv) => question.claim(model).filter(|claim| {
            matches!(claim.body(), Claim::Denotes(..) | Claim::Evaluates(_) | Claim::Below(..))
        }),
        (Form::Find(_) | Form::Denotes(..) | Form::Evaluates { .. }, Model::Filter | Model::Cbv) => {
            let found = judge::ask(session, &question, &written, call)?;
            let Some(derivation) = found.proof() else {
                return Ok(Answer { error: Some(call.error("there is nothing to prove")), ..found });
            };
            is_known = true;
            Some(derivation.claim().clone()).filter(|claim| claim.value().is_some())
        }
        _ => None,
    };
    let claim = claim.ok_or_else(|| {
        call.error("`:prove` takes `M ↓ v` or `v ⊑ w` in PLFA's model, or `e ⇒ v` in cbv")
            .with_help("after `∀ n.` it takes any of the three, and after `¬` the first two".to_string())
    })?;
    let labels = session.labelled(Answer::says((&claim).into()), &written, call).labels;
    let mut proof = Proof::new(claim, model, labels);
    if proof.is_general() {
        proof.introduce().map_err(|refusal| call.error(refusal.0))?;
        names::fix(session, &mut proof, &written);
    }
    let mut notes = warnings(session, &proof, |_| !is_known, call)?;
    let first = match proof.current().and_then(|goal| proof.numbers(goal).first().copied()) {
        Some(number) => format!("Type a rule's name, or `induction {}`.", number.name),
        None => "Type a rule's name, with the value that it needs.".into(),
    };
    notes.push(Block::Note(format!("{first} Also: `:hint` `:undo` `:auto` `:abort`").into()));
    advance(session, proof, notes)
}

/// The answer to a statement that starts with a rule's name, if a proof is open and this one does.
pub fn take_step(session: &mut Session, call: &Call) -> Option<Answered> {
    let proof = session.proof.as_ref()?;
    let (first, rest) = call.split();
    let is_definition = rest.text().starts_with(['=', '≡']);
    let is_named = |rule: &&Rule| starts_with(call, **rule);
    let is_refuting = proof.is_refuting(proof.current()?);
    let (fitting, any) = (proof.rules(), proof.all_rules().find(is_named));
    let cited = citing::lemma(session, proof, first.text())
        .filter(|_| any.is_none() && !is_definition && !is_refuting);
    // A proof term knows nothing of variables, or of refutations.
    let takes_terms = !proof.claim(proof.current()?).is_symbolic() && !is_refuting;
    if cited.is_some() {
        return Some(citing::cite(session, cited, &rest));
    } else if takes_terms && let Some(answer) = lemma::take_term(session, call) {
        return Some(answer);
    }
    let refused = |message| Some(Err(first.error(message).with_help(offer(&fitting))));
    match (fitting.iter().find(is_named), any) {
        (Some(Rule::Induction), _) => Some(general::induction(session, &rest)),
        (Some(Rule::Hypothesis), _) => Some(citing::cite(session, None, &rest)),
        (Some(rule), _) => Some(apply(session, *rule, &rest)),
        (None, Some(Rule::Induction)) => refused(say!("this goal has no number variable")),
        (None, Some(Rule::Hypothesis)) => refused(say!("only the step of an induction has a hypothesis")),
        (None, Some(rule)) => refused(say!("{} does not prove this kind of goal", *rule)),
        (None, None) => {
            let name = crate::syntax::Name::read(first.text());
            let looks_like_a_rule = !call.text().contains(['=', '≡', 'λ', 'ƛ', '.', '('])
                && session.definitions.term(name).is_none();
            let is_number = first.text().starts_with(|c: char| c.is_ascii_digit());
            if looks_like_a_rule && !is_number {
                refused(say!("a proof is open, and this is not a rule"))
            } else {
                None
            }
        }
    }
}

/// What can be typed for the current goal, each with what it must be given.
#[cfg(any(feature = "browser", test))]
pub fn choices(proof: &Proof) -> Vec<(String, Option<&'static str>)> {
    let mut choices = Vec::new();
    for rule in proof.rules() {
        if rule == Rule::Induction {
            let numbers = proof.current().into_iter().flat_map(|goal| proof.numbers(goal));
            choices.extend(numbers.map(|number| (format!("{} {}", word(rule), number.name), None)));
        } else {
            choices.push((word(rule).into(), wanted(proof, rule)));
        }
    }
    choices
}

/// What a rule must be given before it can be tried on the current goal.
fn wanted(proof: &Proof, rule: Rule) -> Option<&'static str> {
    match proof.claim(proof.current()?) {
        Claim::Evaluates(run) => by_value::wanted(rule, run).or(general::wanted(rule)),
        claim @ (Claim::Not(_) | Claim::AtMost(..)) => refuting::wanted(rule, claim),
        claim => by_name::wanted(rule, claim),
    }
}

fn offer(rules: &[Rule]) -> String {
    format!(
        "the rules for this goal are {}; commands start with a colon, as in `:undo`",
        rules.iter().copied().map(word).collect::<Vec<_>>().join(", ")
    )
}

fn apply(session: &mut Session, rule: Rule, arguments: &Call) -> Answered {
    let (mut proof, goal) = open(session)?;
    let (values, families) =
        if rule == Rule::Runs { Default::default() } else { read_values(session, &proof, goal, arguments)? };
    if let Some(wanted) = wanted(&proof, rule).filter(|_| values.is_empty()) {
        return Err(Error::new(say!("{} needs {}.", rule, wanted)));
    }
    let (claim, hypotheses, fuel) = (proof.claim(goal), proof.hypotheses(goal), &mut session.fuel());
    let mut steps_taken = 0;
    let applied = match claim {
        _ if rule == Rule::Runs => refuting::run(claim, arguments.text(), fuel).and_then(|run| {
            steps_taken = run.steps();
            refuting::reduce(run, claim)
        }),
        _ if proof.is_refuting(goal) => refuting::apply(rule, &values, &proof, goal, fuel),
        Claim::Evaluates(run) if CBV_RULES.contains(&rule) => {
            by_value::apply(rule, &values, run, hypotheses, fuel)
        }
        _ if proof.model == Model::Filter && rule != Rule::Reduce => by_name::apply(rule, &values, claim),
        _ => general::apply(rule, &values, claim, proof.model, hypotheses, fuel),
    };
    let misfit = |reason, labels| {
        Ok(Answer { labels, ..Error::new(say!("{} does not fit: {}", rule, reason)).into() })
    };
    let (subgoals, assemble) = match applied {
        Ok(applied) => applied,
        Err(reason) => return misfit(reason, proof.labels),
    };
    if proof.size() + subgoals.len() > MOST_GOALS {
        return Err(too_large());
    }
    let mut goals = Vec::new();
    for claim in &subgoals {
        let mut state = State::Open;
        if let (Rule::Sub | Rule::Smaller | Rule::Part, Claim::Below(w, v), false) =
            (rule, claim, session.settings.order)
        {
            match evident(session, w, v, proof.model, arguments)? {
                Some(derivation) => state = State::Routine(derivation),
                // It may take an induction of its own.
                None if claim.is_symbolic() => {}
                None => {
                    return misfit(say!("it needs {} ⊑ {}, and that cannot be shown.", w, v), proof.labels);
                }
            }
        }
        goals.push(Goal::new(claim.clone(), state));
    }
    proof.refine(goal, rule, assemble, goals);
    proof.set_steps(goal, steps_taken);
    if proof.is_general() {
        proof.keep(families);
        steps::require_writable(
            session,
            &proof,
            goal,
            &steps::needed(rule, &subgoals.iter().collect::<Vec<_>>()),
        )?;
    }
    let notes = warnings(session, &proof, |goal| proof.is_new(goal), arguments)?;
    advance(session, proof, notes)
}

/// A derivation of `v ⊑ w` that needs no induction and no lemma.
fn evident(
    session: &Session,
    v: &Value,
    w: &Value,
    model: Model,
    call: &Call,
) -> Result<Option<Derivation>, Error> {
    let claim = Claim::Below(v.clone(), w.clone());
    if model == Model::Cbv {
        return Ok(tables::below(v, w).ok());
    } else if !claim.is_symbolic() {
        return Ok(settle(session, &claim, model, call)?.proof().cloned());
    }
    let (mut order, mut fuel) = (Order::default(), session.fuel());
    Ok(if order.below(v, w, &mut fuel).unwrap_or(false) { order.prove(v, w, &mut fuel).ok() } else { None })
}

/// Values between commas; or two integers side by side, as in `op 2 3`. And the families that they rest on.
fn read_values(
    session: &Session,
    proof: &Proof,
    goal: GoalId,
    arguments: &Call,
) -> Result<(Vec<Value>, Vec<Kept>), Error> {
    let (first, second) = arguments.split();
    let is_integer = |call: &Call| call.text().trim_start_matches(['-', '−']).parse::<u64>().is_ok();
    let (mut values, mut families) = (Vec::new(), Vec::new());
    for call in
        if is_integer(&first) && is_integer(&second) { vec![first, second] } else { vec![arguments.clone()] }
    {
        if !call.text().is_empty() {
            let (more, written) = names::read_values(session, proof, goal, &call)?;
            values.extend(more);
            families.extend(names::families(&written));
        }
    }
    Ok((values, families))
}

pub fn goal(session: &mut Session, call: &Call) -> Answered {
    let (mut proof, _) = open(session)?;
    let goals = proof.open_goals();
    let chosen = call.text().parse::<usize>().ok().and_then(|number| goals.get(number.checked_sub(1)?));
    proof.choose(*chosen.ok_or_else(|| call.error(say!("give a goal's number, from 1 to {}", goals.len())))?);
    advance(session, proof, Vec::new())
}

pub fn auto(session: &mut Session, call: &Call) -> Answered {
    let (mut proof, goal) = open(session)?;
    let derivation = match examine(session, &proof, goal, call)? {
        Prospect::Proved(derivation) => derivation,
        Prospect::Unproved(answer) => {
            let error = Some(Error::new("`:auto` finds no derivation of this goal"));
            return Ok(Answer { labels: proof.labels, error, ..*answer });
        }
    };
    proof.close(goal, State::Auto(derivation.clone()));
    if proof.is_general() {
        let scope = names::scope(session, &proof);
        scope.label_citations(&mut proof.labels, &derivation);
        proof.keep(citing::lemmas_in(&scope, &derivation).into_iter().map(|lemma| lemma as Kept).collect());
    }
    advance(session, proof, Vec::new())
}

pub fn undo(session: &mut Session, _: &Call) -> Answered {
    let (mut proof, _) = open(session)?;
    proof.undo().ok_or_else(|| Error::new("there is no step to take back"))?;

    advance(session, proof, Vec::new())
}

pub fn abort(session: &mut Session, _: &Call) -> Answered {
    open(session)?;
    session.proof = None;
    Ok(Answer::says("The proof is given up.".into()))
}

/// Whether a statement is a step by this rule, and not a definition of its name.
pub fn starts_with(call: &Call, rule: Rule) -> bool {
    let (first, rest) = call.split();
    // In ASCII, `≤` is spelled as `⊑` is.
    let is_named = rule.is_called(first.text())
        || rule.is_called(&first.text().replace("<=", "≤"))
        || word(rule) == first.text();
    is_named && !rest.text().starts_with(['=', '≡'])
}
