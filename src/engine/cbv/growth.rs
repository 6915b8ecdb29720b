//! Asks the flow analysis whether a long run can end.

use std::rc::Rc;

use super::object::{Object, ObjectKind, Scope};
use crate::engine::flow::{self, Endless};
use crate::engine::{Fuel, Search};
use crate::syntax::{Env, Model, Name, Term, TermKind, deep};

/// The whole run has the user's names. A call that is still open is free of what the run did before it.
#[cold]
pub fn grows(
    model: Model,
    origin: Option<&(Term, Scope)>,
    (function, argument): (&Object, &Object),
    size: u64,
    fuel: &Fuel,
) -> Search<Option<Rc<Endless>>> {
    let whole = origin.map(|(term, scope)| (scope.close(term), None));
    for (first, second) in whole.into_iter().chain([(function.clone(), Some(argument))]) {
        let term = fuel.aside(size).at_most(size, |fuel| {
            second.into_iter().try_fold(outline(&first, fuel)?, |function, argument| {
                Ok(Term::app(function, outline(argument, fuel)?))
            })
        })?;
        if let Some(mut endless) =
            term.map(|term| flow::endless(model, &Env::EMPTY, &term, fuel)).transpose()?.flatten()
        {
            if let Some(late) = Rc::get_mut(&mut endless).filter(|_| second.is_some()) {
                // By now the user's name for the recursion has been substituted away.
                (late.is_late, late.callee) = (true, None);
            }
            return Ok(Some(endless));
        }
    }
    Ok(None)
}

/// An object as a term, with a free variable for whatever no term stands for.
fn outline(object: &Object, fuel: &mut Fuel) -> Search<Term> {
    fuel.burn(object.term().map_or(1, |term| term.size() as usize))?;
    let mut part = |object| deep(|| outline(object, fuel));
    Ok(match object.loosened().kind() {
        ObjectKind::Int(n) => Term::int(n.clone()),
        ObjectKind::Pair(a, b) => TermKind::Pair(part(a)?, part(b)?).into(),
        ObjectKind::Closure(term, captured) => term.substitute_all(
            &captured.iter().map(|(x, own)| Ok((*x, part(own)?))).collect::<Search<Vec<_>>>()?,
        ),
        _ => Term::var(Name::new("?")),
    })
}
