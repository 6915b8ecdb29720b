//! `:prove`: the class builds the tree, one rule at a time.

mod advice;
mod by_name;
mod by_value;

use super::rules::is_name_of;
use crate::judge;
use crate::session::{Answered, Call, Session};

use crate::answer::{Answer, Block, Content, Error, Evidence, Ruling, say};
use crate::engine::filter::unknowns::unknowns_in;
use crate::kernel::{Refusal, Rule};
use crate::session::proof::{CBV_RULES, FILTER_RULES, Goal, GoalId, ORDER_RULES, Proof, State};
use crate::syntax::parse::Inputs;
use crate::syntax::{Claim, Evaluation, Form, Model, Stores, Value};
pub use advice::hint;
use advice::{settle, warnings};

const MOST_GOALS: usize = 500;
const GOALS_LISTED: usize = 4;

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
    let proof = session.proof.as_ref()?;
    let (word, rest) = call.split();
    let is_named = |rule: &&Rule| is_name_of(**rule, word.text()) && !rest.text().starts_with(['=', '≡']);
    let fitting = proof.rules();
    let all = [FILTER_RULES, ORDER_RULES, CBV_RULES];
    match (fitting.iter().find(is_named), all.into_iter().flatten().find(is_named)) {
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

/// Shows the proof as it now stands, and ends it if no goal is open.
fn advance(session: &mut Session, proof: Proof, notes: Vec<Block>) -> Answered {
    let open = proof.open_goals();
    let shell = Answer {
        labels: proof.labels.clone(),
        model: Some(proof.model),
        content: Content::OpenProof { goals: open.len() },
        ..Answer::default()
    };
    if open.is_empty() {
        let refused = |refusal: Refusal| Error::new(say!("the kernel refused the tree: {}", refusal.0));
        let derivation = proof.assemble().map_err(refused)?;
        let evidence = Evidence::Derived(derivation.clone());
        let ruling = Ruling::on(&proof.conclusion().into(), proof.model, evidence).map_err(refused)?;
        let used_auto = proof.used_auto();
        let verdict = say!(
            "the kernel accepted your derivation{}.",
            if used_auto { ", made with `:auto`" } else { "" }
        );
        let blocks =
            vec![Block::Tree(derivation.clone().into()), Block::Verdict(ruling.headline_in_words(verdict))];
        session.proof = None;
        return Ok(Answer { blocks, content: Content::FinishedProof { ruling, used_auto }, ..shell });
    }
    let mut blocks = Vec::new();
    if proof.is_begun() {
        blocks.push(Block::Draft(proof.draft()));
    }
    let row = |(number, goal): (usize, &GoalId)| {
        vec![say!("{} goal {}", if number == 1 { "▶" } else { " " }, number), proof.claim(*goal).into()]
    };
    blocks.push(Block::Columns((1..).zip(&open).take(GOALS_LISTED).map(row).collect()));
    blocks.extend(notes);
    session.proof = Some(proof);
    Ok(Answer { blocks, ..shell })
}

fn open(session: &Session) -> Result<(Proof, GoalId), Error> {
    let open = session.proof.as_ref().and_then(|proof| Some((proof.clone(), proof.current()?)));
    open.ok_or_else(|| Error::new("no proof is open").with_help("`:prove J` starts one".to_string()))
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
