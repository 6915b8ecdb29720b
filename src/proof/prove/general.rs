//! Induction, and the sources' lemmas, read from the conclusion up. Only a proof about every number has them.

use std::rc::Rc;

use crate::answer::{Block, Error, Formula, Labels, Prose, say};
use crate::engine::Fuel;
use crate::engine::induction::by_hand::{self, Misfit, Reduced};
use crate::engine::induction::{fresh_number, may_vary};
use crate::kernel::induction::Scheme;
use crate::kernel::{Derivation, Rule, admissible, tables};
use crate::proof::names;
use crate::proof::open_proof::{MOST_GOALS, advance, open, too_large};
use crate::proof::state::goals::{Applied, step};
use crate::render::spelled_with;
use crate::session::{Answered, Call, Session};
use crate::syntax::{Claim, Model, Name, Table, Term, TermKind, Union, Value, ValueKind};

const LARGER: &str = "the larger value, as in `sub v`";
const MOST_BASES: usize = 40;
const LONGEST_CLAUSE: usize = 64;

/// What a rule must be given, if the goal does not say.
pub fn wanted(rule: Rule) -> Option<&'static str> {
    (rule == Rule::Smaller).then_some(LARGER)
}

/// The values that the last step of a derivation was given.
pub fn needed(derivation: &Derivation) -> Vec<&Value> {
    match derivation.rule() {
        Rule::Smaller | Rule::Union | Rule::Replace => {
            Vec::from_iter(derivation.premises().first().and_then(|premise| premise.claim().value()))
        }
        _ => Vec::new(),
    }
}

/// `induction n`, or `induction n 2` for two base cases.
pub fn induction(session: &mut Session, arguments: &Call) -> Answered {
    let (mut proof, goal) = open(session)?;
    let (claim, numbers) = (proof.claim(goal).clone(), proof.numbers(goal));
    let (name, count) = arguments.split();
    let variable = match numbers.as_slice() {
        [only] if name.text().is_empty() => Some(only),
        _ => numbers.iter().find(|number| number.name == Name::read(name.text())),
    };
    let Some(&variable) = variable else {
        let choices: Vec<_> = numbers.iter().map(|number| format!("`induction {}`", number.name)).collect();
        let error = name.error("induction needs a number variable of the goal");
        return Err(error.with_help(format!("type {}", choices.join(" or "))));
    };
    let bases = match count.text() {
        "" => by_hand::bases(&claim, variable),
        text => (text.parse().ok().filter(|bases| (1..=MOST_BASES).contains(bases)))
            .ok_or_else(|| count.error(say!("give the number of base cases, from 1 to {}", MOST_BASES)))?,
    };
    if proof.size() + bases >= MOST_GOALS {
        return Err(too_large());
    }
    let facts = proof.hypotheses(goal);
    let (fresh, varying) = (fresh_number(&claim, facts), may_vary(&claim, variable, facts));
    let step = proof
        .induct(goal, Scheme { variable, fresh, bases, varying })
        .map_err(|refusal| Error::new(say!("induction does not fit: {}.", refusal.0)))?;
    names::label(session, &mut proof);
    let notes =
        proof.claim(step).values().filter_map(|value| unfolded(value, &proof.labels)).take(2).collect();
    advance(session, proof, notes)
}

/// What a name such as `Mt(k + 1)` stands for, now that it unfolds.
fn unfolded(value: &Value, labels: &Labels) -> Option<Block> {
    if !value.is_symbolic() || matches!(value.kind(), ValueKind::Member(..)) {
        return None;
    }
    let mut others = labels.clone();
    let name = others.values.remove(value)?;
    let parts = spelled_with(&Formula::Value(value.clone()), &others, LONGEST_CLAUSE)?;
    Some(Block::Note(format!("{name} is {parts}.").into()))
}

pub fn apply(
    rule: Rule,
    values: &[Value],
    goal: &Claim,
    model: Model,
    hypotheses: &[Derivation],
    fuel: &mut Fuel,
) -> Applied {
    let Some(((env, term), value)) = goal.subject().zip(goal.value()) else {
        return below(rule, values, goal);
    };
    let has = |term, value| Claim::has(model, env, term, value);
    match (rule, values) {
        (Rule::Smaller, [larger]) => {
            step([has(term, larger), Claim::Below(value.clone(), larger.clone())], |[premise, less]| {
                admissible::smaller(premise, less)
            })
        }
        (Rule::Union, [] | [_] | [_, _]) if matches!(term.kind(), TermKind::Lam(..)) => {
            let whole = value.as_union().ok_or_else(|| say!("{} is not a table.", value))?;
            let first = match values.first() {
                Some(first) => first.as_union().ok_or_else(|| say!("{} is not a table.", first))?,
                None => known_part(&whole, goal, hypotheses, fuel),
            };
            let second = values.get(1).cloned().unwrap_or_else(|| whole.without(&first).into());
            let first = Value::from(first);
            if first.union(&second).as_ref() != Some(value) {
                return Err(say!("{} and {} do not make {}.", &first, &second, value));
            } else if first == *value || second == *value {
                return Err(say!("it must split {} into two smaller tables.", value));
            }
            step([has(term, &first), has(term, &second)], |[left, right]| admissible::union(left, right))
        }
        (Rule::Union, [] | [_] | [_, _]) => Err(say!("it is only for a λ, and {} is not one.", term)),
        (Rule::Union, _) => Err("it takes one part of the table, or both.".into()),
        (Rule::Reduce, []) => match by_hand::reduce(goal, model, fuel) {
            Ok(Reduced::To(end, equal)) => {
                let term = term.clone();
                step([has(&end, value)], move |[premise]| admissible::reduce(premise, &term, equal.clone()))
            }
            Ok(Reduced::NoStep) => Err(say!("{} has no step to take at its head.", term)),
            Ok(Reduced::NoEnd) | Err(_) => Err(say!("the reduction of {} was not seen to end.", term)),
        },
        (Rule::Replace, [] | [_]) => {
            let place = by_hand::awaited(term).ok_or("no argument or test is waiting to be worked out.")?;
            let part = term.at(&place).unwrap_or(term);
            let mut run = || by_hand::value_of(goal, part, hypotheses, fuel).ok().flatten();
            let number = values.first().cloned().or_else(&mut run).filter(Value::is_number);
            let number = number.ok_or_else(|| say!("it needs the integer that {} gives.", part))?;
            let rest = term.replace(&place, Term::number(&number));
            step([has(part, &number), has(&rest, value)], move |[part, rest]| {
                admissible::replace(part, rest, &place)
            })
        }
        (Rule::Reduce, _) => Err("it takes no value.".into()),
        _ => Err("it takes one value.".into()),
    }
}

/// Where to split a table: after what a hypothesis gives, or else after what does not unfold, or before the last row.
fn known_part(whole: &Union, goal: &Claim, hypotheses: &[Derivation], fuel: &mut Fuel) -> Union {
    if let Ok(Err(Misfit::Value(given))) = by_hand::cite(goal, Model::Cbv, hypotheses, fuel) {
        let parts = given.iter().filter_map(Value::as_union).filter(|part| part.is_within(whole));
        if let Some(largest) = parts.max_by_key(|part| (part.folded.len(), part.rows.len())) {
            return largest;
        }
    }
    match (whole.folded.first(), whole.rows.sorted().last()) {
        (Some(folded), _) => Union { folded: vec![folded.clone()], rows: Table::EMPTY },
        (None, Some(&last)) => whole.without(&Union { folded: Vec::new(), rows: Table::of(last.clone()) }),
        (None, None) => whole.clone(),
    }
}

/// `v ⊑ w`, between the paper's values.
fn below(rule: Rule, values: &[Value], goal: &Claim) -> Applied {
    let Claim::Below(v, w) = goal else { return Err("the goal is of another kind.".into()) };
    let reason: Prose = match (rule, tables::below(v, w)) {
        _ if !values.is_empty() => "it takes no value.".into(),
        (_, Ok(proof)) if rule == proof.rule() || rule == Rule::Refl && v == w => {
            return Ok((Vec::new(), Rc::new(move |_| Ok(proof.clone()))));
        }
        (Rule::Refl, _) => "the two sides are not the same, even multiplied out.".into(),
        _ => match v.as_union().zip(w.as_union()) {
            Some((s, t)) => say!("{} is not among the parts of {}.", &Value::from(s.without(&t)), w),
            None => "it compares two tables.".into(),
        },
    };
    Err(reason)
}
