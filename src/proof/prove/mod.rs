//! `:prove`: the class builds the tree, one rule at a time.

mod advice;
mod by_value;

use super::open_proof::{MOST_GOALS, advance, open};
use super::{by_name, lemma};
use crate::judge;
use crate::session::{Answered, Call, Session};

use crate::answer::{Answer, Block, Error, say};
use crate::engine::filter::unknowns::unknowns_in;
use crate::kernel::Rule;
use crate::proof::state::goals::{Goal, Proof, State};
use crate::reader::parse::Inputs;
use crate::syntax::{Claim, Evaluation, Form, Model, Stores, Value};
use advice::warnings;
pub use advice::{hint, next_step, settle};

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
    let claim = claim
        .ok_or_else(|| call.error("`:prove` takes `M ↓ v` or `v ⊑ w` in PLFA's model, or `e ⇒ v` in cbv"))?;
    let labels = session.labelled(Answer::says((&claim).into()), &written, call).labels;
    let proof = Proof::new(claim, model, labels);
    let mut notes = warnings(session, &proof, |_| !is_known, call)?;
    notes.push(Block::Note(
        "Type a rule's name, with the value that it needs. Also: `:hint` `:undo` `:auto` `:abort`".into(),
    ));
    advance(session, proof, notes)
}

/// The answer to a statement that starts with a rule's name, if a proof is open and this one does.
pub fn take_step(session: &mut Session, call: &Call) -> Option<Answered> {
    if let Some(answer) = lemma::take_term(session, call) {
        return Some(answer);
    }
    let proof = session.proof.as_ref()?;
    let (word, rest) = call.split();
    let is_named = |rule: &&Rule| rule.is_called(word.text()) && !rest.text().starts_with(['=', '≡']);
    let fitting = proof.rules();
    let any = proof.all_rules().find(is_named);
    match (fitting.iter().find(is_named), any) {
        (Some(rule), _) => Some(apply(session, *rule, &rest)),
        (None, Some(rule)) => Some(Err(word
            .error(say!("{} does not prove this kind of goal", *rule))
            .with_help(offer(fitting)))),
        (None, None) => {
            let name = crate::syntax::Name::read(word.text());
            let looks_like_a_rule = !call.text().contains(['=', '≡', 'λ', 'ƛ', '.', '('])
                && session.definitions.term(name).is_none();
            let is_number = word.text().starts_with(|c: char| c.is_ascii_digit());
            (looks_like_a_rule && !is_number)
                .then(|| Err(word.error("a proof is open, and this is not a rule").with_help(offer(fitting))))
        }
    }
}

/// What a rule must be given before it can be tried on the current goal.
pub fn wanted(proof: &Proof, rule: Rule) -> Option<&'static str> {
    match proof.claim(proof.current()?) {
        Claim::Evaluates(run) => by_value::wanted(rule, run),
        claim => by_name::wanted(rule, claim),
    }
}

fn offer(rules: &[Rule]) -> String {
    format!(
        "the rules for this goal are {}; commands start with a colon, as in `:undo`",
        rules.iter().map(|rule| rule.name()).collect::<Vec<_>>().join(", ")
    )
}

fn apply(session: &mut Session, rule: Rule, arguments: &Call) -> Answered {
    let (mut proof, goal) = open(session)?;
    // The letters of the goal mean its unknowns, even where the user has given their names to values.
    let unknowns = unknowns_in(proof.conclusion().values());
    let values = read_values(&session.with_unknowns(&unknowns), arguments, proof.model)?;
    if let Some(wanted) = wanted(&proof, rule).filter(|_| values.is_empty()) {
        return Err(Error::new(say!("{} needs {}.", rule, wanted)));
    }
    let claim = proof.claim(goal).clone();
    let applied = match &claim {
        Claim::Evaluates(run) => by_value::apply(rule, &values, run, &mut session.fuel()),
        _ => by_name::apply(rule, &values, &claim),
    };
    let misfit = |reason, labels| {
        Ok(Answer { labels, ..Error::new(say!("{} does not fit: {}", rule, reason)).into() })
    };
    let (subgoals, assemble) = match applied {
        Ok(applied) => applied,
        Err(reason) => return misfit(reason, proof.labels),
    };
    if proof.size() + subgoals.len() > MOST_GOALS {
        return Err(Error::new(say!(
            "this proof is too large to build by hand: the limit is {} goals",
            MOST_GOALS
        )));
    }
    let mut goals = Vec::new();
    for claim in subgoals {
        let mut state = State::Open;
        if let (Rule::Sub, Claim::Below(w, v), false) = (rule, &claim, session.settings.order) {
            match settle(session, &claim, proof.model, arguments)?.proof().cloned() {
                Some(derivation) => state = State::Routine(derivation),
                None => {
                    return misfit(say!("it needs {} ⊑ {}, and that cannot be shown.", w, v), proof.labels);
                }
            }
        }
        goals.push(Goal { claim, state });
    }
    proof.refine(goal, rule, assemble, goals);
    let notes = warnings(session, &proof, |goal| proof.is_new(goal), arguments)?;
    advance(session, proof, notes)
}

/// Values between commas; or two integers side by side, as in `op 2 3`.
fn read_values(session: &Session, arguments: &Call, model: Model) -> Result<Vec<Value>, Error> {
    let (first, second) = arguments.split();
    let is_integer = |call: &Call| call.text().trim_start_matches(['-', '−']).parse::<u64>().is_ok();
    let mut values = Vec::new();
    for call in
        if is_integer(&first) && is_integer(&second) { vec![first, second] } else { vec![arguments.clone()] }
    {
        if !call.text().is_empty() {
            match session.read(&call, |reader, span| reader.read_inputs(span))?.0 {
                Inputs::Listed(more) if more.iter().all(|value| model.covers(value.features())) => {
                    values.extend(more)
                }
                _ => return Err(call.error(say!("expected a value of the {} model", model.name()))),
            }
        }
    }
    Ok(values)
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
    let answer = settle(session, proof.claim(goal), proof.model, call)?;
    let Some(derivation) = answer.proof().cloned() else {
        return Ok(Answer {
            labels: proof.labels,
            error: Some(Error::new("`:auto` finds no derivation of this goal")),
            ..answer
        });
    };
    proof.close(goal, State::Auto(derivation));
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
