//! `:assert a = b`: a bare comparison is the claim that it is true, and not that it has some value.

use crate::answer::{Answer, Block, Error, Verdict, say};
use crate::engine::cbv::{self, Query};
use crate::engine::{Outcome, Stop};
use crate::session::{Call, Session, Written};
use crate::syntax::{Entry, Form, Operator, Question, Term, TermKind, Value, ValueKind, deep};

/// A side that takes longer than this is not run again to word the answer.
const SIDE_FUEL: u64 = 1_000_000;

/// `a = b ⇒ 1`, if the question is a bare comparison.
pub fn as_claim(question: &Question, written: &Written, call: &Call) -> Result<Option<Question>, Error> {
    let Form::Find(term) = &question.form else { return Ok(None) };
    let is_function = |side: &Term| {
        let is_given = side.free().iter().any(|x| question.env.entry(*x).is_some());
        matches!(side.kind(), TermKind::Lam(..) | TermKind::TypeLam(..) | TermKind::Fix(..))
            || side.features().is_empty()
                && !is_given
                && side.size() > 1
                && side.free().iter().all(|x| term.free().contains(x))
    };
    // `λx. x = I` has the comparison inside the λ.
    let mut body = term;
    while let TermKind::Lam(_, _, inner) = body.kind() {
        body = inner;
    }
    let Some(([a, b], _)) = sides(body).filter(|_| is_written(body, written)) else { return Ok(None) };
    let is_open_application =
        |side: &Term| !side.free().is_empty() && matches!(side.kind(), TermKind::App(..));
    if [&a, &b].into_iter().any(|side| is_function(side) && (term == body || !is_open_application(side))) {
        return Err(between_functions(call));
    }
    let has_types = question.env.innermost_first().any(|entry| matches!(entry, Entry::Type(..)));
    let form = Form::Evaluates { term: term.clone(), value: Some(Value::int(1)), before: None, after: None };
    Ok((term == body && !has_types).then(|| Question { env: question.env.clone(), form }))
}

/// Says what the two sides are, when the comparison does not hold.
pub fn explain(session: &Session, claim: &Question, answer: &mut Answer, call: &Call) -> Result<(), Error> {
    let compared = claim.subject().and_then(sides).zip(answer.model);
    let Some(((sides, operator), model)) = compared.filter(|_| answer.verdict() != Some(Verdict::Holds))
    else {
        return Ok(());
    };
    let mut fuel = session.fuel();
    let mut values = Vec::new();
    for side in &sides {
        match fuel.attempt(SIDE_FUEL, |fuel| cbv::check(&Query::new(model, &claim.env, side, None), fuel)) {
            Ok(Some(Outcome::Holds(run))) => values.extend(run.claim().value().cloned()),
            Err(Stop::Interrupted) => return Err(Error::new("interrupted")),
            _ => {}
        }
    }
    let has = |is: fn(&ValueKind) -> bool| values.iter().any(|value| is(value.kind()));
    if has(|kind| matches!(kind, ValueKind::Table(_) | ValueKind::Thunk(_))) {
        return Err(between_functions(call));
    } else if has(|kind| matches!(kind, ValueKind::Pair(..) | ValueKind::Address(_))) {
        let message = say!("`{}` compares integers, and one side is a pair or a cell", operator.symbol());
        return Err(call.error(message).with_help("say what it gives, as in `e ⇒ ⟨1, 2⟩`".to_string()));
    }
    // A table in the environment may give a side several values, and a cell may make one depend on the other.
    let is_plain = claim.env.values().all(|(_, value)| value.rank() == 0) && !model.has_wrong();
    if let ([left, right], true) = (values.as_slice(), is_plain && answer.verdict() == Some(Verdict::Fails)) {
        let reason =
            say!("The comparison is false: its left side is {}, and its right side is {}.", left, right);
        answer.blocks.splice(1.., [Block::Point(reason)]);
    }
    Ok(())
}

/// `:derive a = b` draws how the comparison gives its 1 or 0, and so `holds` even when that is 0.
pub fn doubt_derivation(
    session: &Session,
    question: &Question,
    written: &Written,
    answer: &Answer,
    call: &Call,
) {
    let is_comparison = matches!(&question.form, Form::Find(term) if is_written(term, written));
    if is_comparison && answer.content.value() == Some(&Value::int(0)) {
        let message = "This comparison is false, so what is derived is that it gives 0. `:check` asks whether it is true.";
        session.warn(call.argument.clone(), message.into());
    }
}

fn is_written(term: &Term, written: &Written) -> bool {
    let mut body = term;
    while let Some((_, inner, _)) =
        local(body).filter(|_| written.notes.lets.iter().rev().take(100).any(|own| own == body))
    {
        body = inner;
    }
    written.notes.comparisons.contains(body)
}

/// The two sides of a comparison, each inside the `let`s that are around it.
fn sides(term: &Term) -> Option<([Term; 2], Operator)> {
    if let TermKind::Op(operator @ (Operator::Equal | Operator::Less), a, b) = term.kind() {
        return Some(([a.clone(), b.clone()], *operator));
    }
    let (x, body, meaning) = local(term)?;
    let (sides, operator) = deep(|| sides(body))?;
    Some((sides.map(|side| Term::app(Term::lam(x, side), meaning.clone())), operator))
}

fn local(term: &Term) -> Option<(crate::syntax::Name, &Term, &Term)> {
    let TermKind::App(function, meaning) = term.kind() else { return None };
    if let TermKind::Lam(x, None, body) = function.kind() { Some((*x, body, meaning)) } else { None }
}

fn between_functions(call: &Call) -> Error {
    call.error("`=` and `<` compare integers, and one side is not one")
        .with_help("to ask whether two functions mean the same, write `M ≃ N`, or `M ~= N`".to_string())
}
