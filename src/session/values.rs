//! `:value` and `:zoom`.

use std::rc::Rc;

use super::definitions::{Clause, Definition, Meaning};
use super::formulas::Evaluator;
use super::{Answered, Call, Session};
use crate::answer::{Answer, Block, Error, Formula, Piece, Role, say};
use crate::syntax::formula::{Pattern, Step};
use crate::syntax::{Features, Name, Value, valof};

const MOST_CLAUSES: usize = 1000;

pub fn value(session: &mut Session, call: &Call) -> Answered {
    if call.text().contains(['=', '≡']) {
        return define(session, call);
    }
    let name = Some(Name::read(call.text())).filter(|name| session.definitions.value(*name).is_none());
    let abbreviated = session.abbreviations.iter().find(|(abbreviation, _)| Some(*abbreviation) == name);
    let labels = || session.last.as_ref().map(|last| last.labels.clone()).unwrap_or_default();
    match abbreviated {
        Some((_, Formula::Value(value))) => {
            Ok(Answer { labels: labels(), role: Role::Detail, ..drawing(value.clone()) })
        }
        Some((_, formula)) => {
            Ok(Answer { labels: labels(), ..Answer::of([Block::Display(formula.clone())]) })
        }
        None => match session.read(call, |reader, span| reader.read_value(span)) {
            Ok((value, written)) => Ok(session.labelled(drawing(value), &written, call)),
            Err(error) if call.text().starts_with("typof") => intersection_type(session, call)?.ok_or(error),
            Err(error) => intersection_type(session, call).ok().flatten().ok_or(error),
        },
    }
}

/// `:value typof(v)` or `:value 1 → 2`: the type written out, and the table that it stands for.
fn intersection_type(session: &Session, call: &Call) -> Result<Option<Answer>, Error> {
    let (ty, written) = session.read(call, |reader, span| reader.read_type(span))?;
    if ty.features().contains(Features::TYPED) {
        return Ok(None);
    }
    let mut answer = Answer { ty: Some(ty.clone()), ..drawing(valof(&ty)) };
    answer.blocks.retain(|_| answer.value.as_ref().is_some_and(|value| value.rank() > 0));
    answer.blocks.push(Block::Display(Formula::Type(ty)));
    Ok(Some(session.labelled(answer, &written, call)))
}

fn drawing(value: Value) -> Answer {
    Answer { value: Some(value.clone()), ..Answer::of([Block::Table(value)]) }
}

fn define(session: &mut Session, call: &Call) -> Answered {
    let (clause, mut written) = session.read(call, |reader, span| reader.read_clause(span))?;
    let name = clause.name;
    let Some(pattern) = clause.pattern else {
        let value = Evaluator::new(session, &call.statement.code).evaluate(&clause.formula)?;
        let is_changed =
            |old: &&Rc<Definition>| !matches!(&old.meaning, Meaning::Value(old) if *old == value);
        let answer = session
            .defined((&Value::unknown(name)).into(), session.definitions.value(name).filter(is_changed));
        session.definitions.add(name, Meaning::Value(value), call.source(), written);
        doubt_name(session, name, call);
        return Ok(answer);
    };
    for (step, span) in &clause.formula.0 {
        if let Step::Family(other) = step
            && *other != name
            && session.definitions.value(*other).is_none_or(|definition| definition.clauses().is_none())
        {
            return Err(Error::new(format!("there is no family `{other}`"))
                .at(span.clone())
                .with_help(super::suggest::value(*other, session)));
        }
    }
    written.uses.retain(|used| used.name != name);
    let new = Clause { pattern, formula: Rc::new(clause.formula), uses: written.uses.as_slice().into() };
    // A clause replaces those of the user's that it covers. The prelude's family it replaces whole.
    let earlier = session.definitions.own_value(name).filter(|earlier| earlier.clauses().is_some());
    let survives = |old: &&Clause| match (old.pattern, pattern) {
        (Pattern::AtLeast { offset: old, .. }, Pattern::AtLeast { offset: new, .. }) => old < new,
        (old, new) => old != new,
    };
    let kept = earlier.and_then(|earlier| earlier.clauses()).unwrap_or_default().iter().filter(survives);
    let clauses: Vec<_> = kept.cloned().chain([new]).collect();
    if clauses.len() > MOST_CLAUSES {
        return Err(call.error("this family is too long: the limit is 1,000 clauses"));
    }
    let count = if clauses.len() == 1 { "one clause".into() } else { format!("{} clauses", clauses.len()) };
    written.uses.extend(earlier.cloned());
    session.definitions.add(name, Meaning::Family(clauses), call.source(), written);
    doubt_name(session, name, call);
    Ok(Answer::receipt(say!("The family {} has {}.", Piece::from(&Value::unknown(name)), count)))
}

fn doubt_name(session: &Session, name: Name, call: &Call) {
    if session.definitions.value(name).is_some_and(|definition| !definition.can_be_written()) {
        let message = say!(
            "`{}` keeps the meaning that it has in the notation. Give this value another name.",
            name.as_str()
        );
        session.warn(call.argument.clone(), message);
    }
}

pub fn zoom(session: &mut Session, call: &Call) -> Answered {
    let last = session.last.clone().or_else(|| session.proof.as_ref().map(|_| Answer::default()));
    let last = last.ok_or_else(|| Error::new("there is no derivation to open: `:derive` one first"))?;
    let digits: String = call
        .text()
        .trim_start_matches(['𝒟', 'D'])
        .chars()
        .map(|c| crate::syntax::subscript_digit(c).unwrap_or(c))
        .collect();
    let branch = match digits.parse::<usize>() {
        _ if call.text().is_empty() => last.tree().cloned(),
        Ok(number) => session.branches.get(number.wrapping_sub(1)).cloned().flatten(),
        Err(_) => None,
    };
    let branch = branch.ok_or_else(|| match session.branches.len() {
        0 => call.error("the last drawing has no numbered parts"),
        count => call.error(format!("`:zoom` takes a number from 1 to {count}")),
    })?;
    Ok(Answer {
        labels: last.labels,
        model: last.model,
        role: Role::Detail,
        ..Answer::of([Block::Tree(branch)])
    })
}
