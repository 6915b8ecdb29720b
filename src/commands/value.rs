//! `:value`: draws a value, or names one.

use crate::answer::{Answer, Block, Content, Error, Formula, Found, Opened, Role, say};
use crate::session::{Answered, Call, Session, Tree};
use crate::syntax::{Features, Name, Value, valof};

pub fn value(session: &mut Session, call: &Call) -> Answered {
    if call.text().contains(['=', '≡']) {
        return session.define_value(call);
    }
    let name = Some(Name::read(call.text())).filter(|name| session.definitions.value(*name).is_none());
    let abbreviated =
        session.drawings.abbreviations.iter().find(|(abbreviation, _)| Some(*abbreviation) == name);
    let labels = || session.drawings.last.as_ref().map(|last| last.labels.clone()).unwrap_or_default();
    let is_its = |tree: &&Tree| abbreviated.is_some_and(|own| tree.naming.abbreviations.contains(own));
    let drawing_number = session.drawings.tree(None).filter(is_its).and_then(|tree| tree.naming.drawing);
    let opens = drawing_number.map(|drawing| Opened { drawing, part: None });
    match abbreviated {
        Some((_, Formula::Value(value))) => {
            Ok(Answer { labels: labels(), role: Role::Detail, opens, ..drawing(value.clone()) })
        }
        Some((_, formula)) => {
            Ok(Answer { labels: labels(), opens, ..Answer::of([Block::Display(formula.clone())]) })
        }
        None => match session.read(call, |reader, span| reader.read_value(span)) {
            Ok((value, written)) => {
                if let Some(name) = name.filter(|name| {
                    session.definitions.term(*name).is_some() && value == Value::unknown(*name)
                }) {
                    let message = say!(
                        "{} names a term, and as a value it is only an unknown. `:table {}` draws a value of the term.",
                        name,
                        name.as_str()
                    );
                    session.warn(call.argument.clone(), message);
                }
                Ok(session.labelled(drawing(value), &written, call))
            }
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
    let value = valof(&ty);
    let table = (value.rank() > 0).then(|| Block::Table(value.clone()));
    let mut answer =
        Answer { content: Content::Formula(Found::TypedValue(ty.clone(), value)), ..Answer::of(table) };
    answer.blocks.push(Block::Display(Formula::Type(ty)));
    Ok(Some(session.labelled(answer, &written, call)))
}

fn drawing(value: Value) -> Answer {
    Answer { content: Content::Formula(Found::Value(value.clone())), ..Answer::of([Block::Table(value)]) }
}
