//! `:prove`: the class builds the tree, one rule at a time.
//!
//! A step turns a goal into smaller goals, and keeps the kernel's function for putting their proofs
//! together. Nothing counts as proved until the whole tree has gone through those functions.

mod by_name;
mod by_value;

use std::rc::Rc;

use super::judge::{self, Hearing};
use super::{Answered, Call, Session, rulebook};
use crate::answer::{Answer, Block, Draft, Error, Labels, Prose, Verdict, say};
use crate::engine::Search;
use crate::kernel::{Checked, Derivation, Refusal, Rule};
use crate::syntax::parse::{Form, Inputs, Question};
use crate::syntax::{Claim, Env, Evaluation, Model, Stores, Value, deep};

#[derive(Clone)]
pub struct Proof {
    model: Model,
    labels: Labels,
    /// The first is the conclusion. A step adds its subgoals at the end.
    goals: Vec<Goal>,
    /// For each step so far: the goal that it closed, and how many goals there were before.
    history: Vec<(usize, usize)>,
    /// How many hints the current goal has had.
    hints: usize,
}

#[derive(Clone)]
struct Goal {
    claim: Claim,
    state: State,
}

#[derive(Clone)]
enum State {
    Open,
    Step(Rule, Assemble, std::ops::Range<usize>),
    /// The ⊑ of a `sub`, which is proved for the student unless `order` is on.
    Routine(Derivation),
    Auto(Derivation),
}

type Assemble = Rc<dyn Fn(Vec<Derivation>) -> Checked>;

/// What a rule makes of a goal, or why it does not fit.
type Applied = Result<(Vec<Claim>, Assemble), Prose>;

const MOST_GOALS: usize = 500;
const GOALS_LISTED: usize = 4;

fn step<const N: usize>(
    subgoals: [Claim; N],
    assemble: impl Fn([Derivation; N]) -> Checked + 'static,
) -> Applied {
    let exactly =
        move |premises: Vec<_>| assemble(premises.try_into().map_err(|_| Refusal("a premise is missing"))?);
    Ok((subgoals.into(), Rc::new(exactly)))
}

pub fn prove(session: &mut Session, call: &Call) -> Answered {
    if session.proof.is_some() {
        return Err(Error::new("a proof is still open")
            .with_help("finish it, or give it up with `:abort`".to_string()));
    }
    let (question, written) = session.read_question(call)?;
    let model = session.model_for(question.features(), &written, call)?;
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
            let found = session.hear(model, call, |hearing| judge::decide(&question, hearing))?;
            let Some(derivation) = &found.derivation else {
                return Ok(Answer { error: Some(call.error("there is nothing to prove")), ..found });
            };
            Some(derivation.claim().clone()).filter(|claim| claim.value().is_some())
        }
        _ => None,
    };
    let claim = claim.ok_or_else(|| {
        call.error("`:prove` takes `M ↓ v` or `v ⊑ w` in the book's model, or `e ⇒ v` in cbv")
    })?;
    let labels = session.labelled(Answer::says((&claim).into()), &written, call).labels;
    let proof = Proof {
        model,
        labels,
        goals: vec![Goal { claim, state: State::Open }],
        history: Vec::new(),
        hints: 0,
    };
    let mut notes = warnings(session, &proof, 0, call)?;
    notes.push(Block::Note(
        "Type a rule's name, with the value that it needs. Also: `:hint` `:undo` `:auto` `:abort`".into(),
    ));
    advance(session, proof, notes)
}

/// The answer to a statement that starts with a rule's name, if a proof is open and this one does.
pub fn take_step(session: &mut Session, call: &Call) -> Option<Answered> {
    let proof = session.proof.as_ref()?;
    let (word, rest) = call.split();
    let is_named =
        |rule: &&Rule| rulebook::is_name_of(**rule, word.text()) && !rest.text().starts_with(['=', '≡']);
    let fitting = proof.rules();
    let all = [by_name::RULES, by_name::ORDER_RULES, by_value::RULES];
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

fn rules_for(claim: &Claim) -> &'static [Rule] {
    match claim {
        Claim::Denotes(..) => by_name::RULES,
        Claim::Below(..) => by_name::ORDER_RULES,
        _ => by_value::RULES,
    }
}

fn offer(rules: &[Rule]) -> String {
    format!(
        "the rules for this goal are {}; commands start with a colon, as in `:undo`",
        rules.iter().map(|rule| rule.name()).collect::<Vec<_>>().join(", ")
    )
}

fn apply(session: &mut Session, rule: Rule, arguments: &Call) -> Answered {
    let (mut proof, index) = open(session)?;
    let values = read_values(session, arguments, proof.model)?;
    let claim = proof.goals[index].claim.clone();
    let applied = match &claim {
        Claim::Evaluates(goal) => by_value::apply(rule, &values, goal, &mut session.fuel()),
        _ => by_name::apply(rule, &values, &claim),
    };
    let misfit = |reason, labels| {
        Ok(Answer { labels, ..Error::new(say!("{} does not fit: {}", rule, reason)).into() })
    };
    let (subgoals, assemble) = match applied {
        Ok(applied) => applied,
        Err(reason) => return misfit(reason, proof.labels),
    };
    let first = proof.goals.len();
    if first + subgoals.len() > MOST_GOALS {
        return Err(Error::new(say!(
            "this proof is too large to build by hand: the limit is {} goals",
            MOST_GOALS
        )));
    }
    for claim in subgoals {
        let mut state = State::Open;
        if let (Rule::Sub, Claim::Below(w, v), false) = (rule, &claim, session.settings.order) {
            match settle(session, &claim, proof.model, arguments)?.derivation {
                Some(derivation) => state = State::Routine(derivation),
                None => {
                    return misfit(say!("it needs {} ⊑ {}, and that cannot be shown.", w, v), proof.labels);
                }
            }
        }
        proof.goals.push(Goal { claim, state });
    }
    proof.close(index, State::Step(rule, assemble, first..proof.goals.len()), first);
    let notes = warnings(session, &proof, first, arguments)?;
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

/// The engine's own verdict on a goal.
fn settle(session: &Session, claim: &Claim, model: Model, call: &Call) -> Answered {
    let (env, form) = match claim.clone() {
        Claim::Denotes(env, term, value) => (env, Form::Denotes(term, Some(value))),
        Claim::Evaluates(Evaluation { env, term, value, .. }) => {
            (env, Form::Evaluates { term, value: Some(value), before: None, after: None })
        }
        Claim::Below(v, w) => (Env::EMPTY, Form::Below(v, w)),
        _ => return Err(Error::new("this kind of goal cannot be settled")),
    };
    session.hear(model, call, |hearing: &mut Hearing| -> Search<Answer> {
        judge::decide(&Question { env, form }, hearing)
    })
}

/// A warning if one of the open goals from `first` on is false.
fn warnings(session: &Session, proof: &Proof, first: usize, call: &Call) -> Result<Vec<Block>, Error> {
    for (number, index) in
        (1..).zip(proof.open_goals()).filter(|(_, index)| *index >= first).take(GOALS_LISTED)
    {
        let answer = settle(session, &proof.goals[index].claim, proof.model, call)?;
        let reason = answer.blocks.iter().rfind(|block| matches!(block, Block::Point(_)));
        if let Some(reason) = reason.filter(|_| answer.verdict != Some(Verdict::Holds)) {
            let what = if answer.verdict == Some(Verdict::Fails) {
                "is false"
            } else {
                "has no derivation as it stands"
            };
            let way_out = if first == 0 { "`:abort` gives up" } else { "`:undo` takes the step back" };
            return Ok(vec![
                Block::Warning(say!("goal {} {}. {}.", number as usize, what, way_out)),
                reason.clone(),
            ]);
        }
    }
    Ok(Vec::new())
}

/// Shows the proof as it now stands, and ends it if no goal is open.
fn advance(session: &mut Session, proof: Proof, notes: Vec<Block>) -> Answered {
    let open = proof.open_goals();
    let shell = Answer {
        labels: proof.labels.clone(),
        model: Some(proof.model),
        goals: Some(open.len()),
        ..Answer::default()
    };
    if open.is_empty() {
        let derivation = proof
            .assemble(0)
            .map_err(|refusal| Error::new(say!("the kernel refused the tree: {}", refusal.0)))?;
        if *derivation.claim() != proof.goals[0].claim {
            return Err(Error::new("the kernel accepted a tree, but not of the goal"));
        }
        let is_aided = proof.goals.iter().any(|goal| matches!(goal.state, State::Auto(_)));
        let verdict =
            say!("the kernel accepted your derivation{}.", if is_aided { ", made with `:auto`" } else { "" });
        let blocks = vec![Block::Tree(derivation.clone().into()), Block::Verdict(Verdict::Holds, verdict)];
        session.proof = None;
        return Ok(Answer {
            blocks,
            verdict: Some(Verdict::Holds),
            derivation: Some(derivation),
            is_aided,
            ..shell
        });
    }
    let mut blocks = Vec::new();
    if !proof.history.is_empty() {
        blocks.push(Block::Draft(proof.draft(0, &open)));
    }
    let row = |(number, index): (usize, &usize)| {
        vec![
            say!("{} goal {}", if number == 1 { "▶" } else { " " }, number),
            (&proof.goals[*index].claim).into(),
        ]
    };
    blocks.push(Block::Columns((1..).zip(&open).take(GOALS_LISTED).map(row).collect()));
    blocks.extend(notes);
    session.proof = Some(proof);
    Ok(Answer { blocks, ..shell })
}

fn open(session: &Session) -> Result<(Proof, usize), Error> {
    let open = session.proof.as_ref().and_then(|proof| Some((proof.clone(), proof.current()?)));
    open.ok_or_else(|| Error::new("no proof is open").with_help("`:prove J` starts one".to_string()))
}

pub fn auto(session: &mut Session, call: &Call) -> Answered {
    let (mut proof, index) = open(session)?;
    let answer = settle(session, &proof.goals[index].claim, proof.model, call)?;
    let Some(derivation) = answer.derivation else {
        return Ok(Answer {
            labels: proof.labels,
            error: Some(Error::new("`:auto` finds no derivation of this goal")),
            ..answer
        });
    };
    proof.close(index, State::Auto(derivation), proof.goals.len());
    advance(session, proof, Vec::new())
}

pub fn undo(session: &mut Session, _: &Call) -> Answered {
    let (mut proof, _) = open(session)?;
    let (index, count) = proof.history.pop().ok_or_else(|| Error::new("there is no step to take back"))?;
    proof.goals.truncate(count);
    (proof.goals[index].state, proof.hints) = (State::Open, 0);
    advance(session, proof, Vec::new())
}

pub fn abort(session: &mut Session, _: &Call) -> Answered {
    open(session)?;
    session.proof = None;
    Ok(Answer::says("The proof is given up.".into()))
}

/// First what to look at, then the rule, then the whole step.
pub fn hint(session: &mut Session, call: &Call) -> Answered {
    let (mut proof, index) = open(session)?;
    let claim = &proof.goals[index].claim;
    let dead_end = warnings(session, &proof, 1, call)?;
    if !dead_end.is_empty() {
        return Ok(Answer { labels: proof.labels, ..Answer::of(dead_end) });
    }
    let mut answer = settle(session, claim, proof.model, call)?;
    if let Some(derivation) = answer.derivation.take() {
        let needed = if proof.model == Model::Filter {
            by_name::needed(&derivation)
        } else {
            by_value::needed(&derivation)
        };
        let values =
            needed.into_iter().map(Prose::from).reduce(|first, second| say!("{}, {}", first, second));
        answer = Answer::says(match (proof.hints, values) {
            (0, _) => say!("{} `:hint` again says more.", rulebook::nudge(derivation.rule())),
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

impl Proof {
    pub fn conclusion(&self) -> &Claim {
        &self.goals[0].claim
    }

    /// The rules for the current goal.
    pub fn rules(&self) -> &'static [Rule] {
        self.current().map_or(&[], |index| rules_for(&self.goals[index].claim))
    }

    fn close(&mut self, index: usize, state: State, goals_before: usize) {
        self.history.push((index, goals_before));
        (self.goals[index].state, self.hints) = (state, 0);
    }

    fn current(&self) -> Option<usize> {
        self.open_goals().first().copied()
    }

    /// From left to right in the tree.
    fn open_goals(&self) -> Vec<usize> {
        let (mut open, mut pending) = (Vec::new(), vec![0]);
        while let Some(index) = pending.pop() {
            match &self.goals[index].state {
                State::Open => open.push(index),
                State::Step(_, _, premises) => pending.extend(premises.clone().rev()),
                State::Routine(_) | State::Auto(_) => {}
            }
        }
        open
    }

    fn assemble(&self, index: usize) -> Checked {
        match &self.goals[index].state {
            State::Open => Err(Refusal("a goal is still open")),
            State::Step(_, assemble, premises) => assemble(
                premises.clone().map(|premise| deep(|| self.assemble(premise))).collect::<Result<_, _>>()?,
            ),
            State::Routine(derivation) | State::Auto(derivation) => Ok(derivation.clone()),
        }
    }

    fn draft(&self, index: usize, open: &[usize]) -> Draft {
        let Goal { claim, state } = &self.goals[index];
        match state {
            State::Open => {
                Draft::Open(claim.clone(), 1 + open.iter().take_while(|goal| **goal != index).count())
            }
            State::Step(rule, _, premises) => {
                let shown = premises
                    .clone()
                    .filter(|premise| !matches!(self.goals[*premise].state, State::Routine(_)));
                Draft::Step(
                    claim.clone(),
                    *rule,
                    shown.map(|premise| deep(|| self.draft(premise, open))).collect(),
                )
            }
            State::Routine(derivation) | State::Auto(derivation) => Draft::Done(derivation.clone()),
        }
    }
}
