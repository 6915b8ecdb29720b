//! Asks the flow analysis whether a long run can end.

use std::rc::Rc;

use super::object::{Object, ObjectKind, Scope};
use crate::engine::flow::{self, Captured, Endless};
use crate::engine::{Fuel, Search};
use crate::syntax::{Model, Name, Term, TermKind, deep};

/// What is true of the whole run says the most. A call that is still open is free of what the run did before it.
#[cold]
pub fn grows(
    model: Model,
    origin: Option<&(Term, Scope)>,
    (function, argument): (&Object, &Object),
    size: u64,
    fuel: &Fuel,
) -> Search<Option<Rc<Endless>>> {
    let analyse = |first: &Object, second: Option<&Object>| {
        let written = |captured| {
            fuel.aside(size).at_most(size, |fuel| {
                let function = outline(first, captured, fuel)?;
                let Some(argument) = second else { return Ok(function) };
                Ok(Term::app(function, outline(argument, captured, fuel)?))
            })
        };
        flow::endless_run(model, second.is_some(), written, fuel)
    };
    let whole = match origin {
        Some((term, scope)) => analyse(&scope.close(term), None)?,
        None => None,
    };
    if whole.as_ref().is_some_and(|endless| endless.facts.call.is_some()) {
        return Ok(whole);
    }
    Ok(analyse(function, Some(argument))?.or(whole))
}

/// An object as a term, with a free variable for whatever no term stands for.
fn outline(object: &Object, how: Captured, fuel: &mut Fuel) -> Search<Term> {
    fuel.burn(object.term().map_or(1, |term| term.size() as usize))?;
    let mut part = |object| deep(|| outline(object, how, fuel));
    Ok(match object.loosened().kind() {
        ObjectKind::Int(n) => Term::int(n.clone()),
        ObjectKind::Pair(a, b) => TermKind::Pair(part(a)?, part(b)?).into(),
        ObjectKind::Closure(term, captured) => how
            .close(term, &captured.iter().map(|(x, own)| Ok((*x, part(own)?))).collect::<Search<Vec<_>>>()?),
        _ => Term::var(Name::new("?")),
    })
}
