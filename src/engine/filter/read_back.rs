//! Turns closures back into terms, for explanations.

use rustc_hash::{FxHashMap, FxHashSet};

use super::machine::{Closure, ClosureKind};
use crate::engine::{Fuel, Search};
use crate::syntax::{Env, Name, Term, Value, deep};

/// Given variables and parameters stay variables, and two that differ never get one name.
#[derive(Default)]
pub struct ReadBack {
    done: FxHashMap<Closure, Term>,
    names: FxHashMap<Closure, Name>,
    taken: FxHashSet<Name>,
    /// The given variables that have been renamed since this was last emptied.
    pub renamed: Vec<Renamed>,
}

pub struct Renamed {
    pub original: Name,
    pub name: Name,
    pub value: Value,
}

impl ReadBack {
    /// The variables of the question's own environment keep their names.
    pub fn under(env: &Env) -> Self {
        let mut read_back = Self::default();
        for (x, value) in env.values().collect::<Vec<_>>().into_iter().rev() {
            if read_back.taken.insert(x) {
                read_back.names.insert(ClosureKind::Given(x, value.clone()).into(), x);
            }
        }
        read_back
    }

    pub fn given(&mut self, x: Name, value: &Value) -> Name {
        self.name(&ClosureKind::Given(x, value.clone()).into(), x)
    }

    pub fn term(&mut self, closure: &Closure, fuel: &mut Fuel) -> Search<Term> {
        let (term, captured) = match closure.kind() {
            ClosureKind::Delayed(term, captured) => (term, captured),
            ClosureKind::Given(x, _) | ClosureKind::Parameter(x, _) => {
                fuel.burn(self.taken.len() / 16)?;
                return Ok(Term::var(self.name(closure, *x)));
            }
            ClosureKind::Vacant => return Ok(Term::var(Name::new("_"))),
        };
        if let Some(known) = self.done.get(closure) {
            return Ok(known.clone());
        }
        let mut arguments = Vec::new();
        for (x, closure) in term.free().iter().zip(captured) {
            let meaning = deep(|| self.term(closure, fuel))?;
            if meaning != Term::var(*x) {
                arguments.push((*x, meaning));
            }
        }
        fuel.burn(1 + arguments.len() * term.size().min(1000) as usize)?;
        let result = term.substitute_all(&arguments);
        self.done.insert(closure.clone(), result.clone());
        Ok(result)
    }

    /// A head applied to arguments, unless writing it takes too long.
    pub fn application(
        &mut self,
        head: &Closure,
        arguments: &[Closure],
        fuel: &mut Fuel,
    ) -> Search<Option<Term>> {
        fuel.share(4, |fuel| {
            let head = self.term(head, fuel)?;
            arguments.iter().try_fold(head, |term, argument| Ok(Term::app(term, self.term(argument, fuel)?)))
        })
    }

    fn name(&mut self, variable: &Closure, original: Name) -> Name {
        *self.names.entry(variable.clone()).or_insert_with(|| {
            let name = original.avoiding(|name| self.taken.contains(&name));
            self.taken.insert(name);
            if let (ClosureKind::Given(_, value), true) = (variable.kind(), name != original) {
                self.renamed.push(Renamed { original, name, value: value.clone() });
            }
            name
        })
    }
}
