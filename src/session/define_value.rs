//! `:value NAME = v` and `:value NAME(n) = v`: names a value, or adds a clause to a family. `:type NAME = A` too.

use std::rc::Rc;

use super::definitions::{Clause, Definition, Meaning};
use super::formulas::Evaluator;
use super::{Answered, Call, Session};
use crate::answer::{Answer, Error, Piece, say};
use crate::reader::formula::{Pattern, Step};
use crate::syntax::{Name, Value};

const MOST_CLAUSES: usize = 1000;

impl Session {
    pub fn define_value(&mut self, call: &Call) -> Answered {
        let (clause, mut written) = self.read(call, |reader, span| reader.read_clause(span))?;
        let name = clause.name;
        let Some(pattern) = clause.pattern else {
            let value = Evaluator::new(self, &call.statement.code).evaluate(&clause.formula)?;
            let is_changed =
                |old: &&Rc<Definition>| !matches!(&old.meaning, Meaning::Value(old) if *old == value);
            let answer =
                self.defined((&Value::unknown(name)).into(), self.definitions.value(name).filter(is_changed));
            self.definitions.add(name, Meaning::Value(value), call.source(), written);
            self.doubt_value_name(name, call);
            return Ok(answer);
        };
        for (step, span) in &clause.formula.0 {
            if let Step::Family(other) = step
                && *other != name
                && self.definitions.value(*other).is_none_or(|definition| definition.clauses().is_none())
            {
                return Err(Error::new(format!("there is no family `{other}`"))
                    .at(span.clone())
                    .with_help(super::suggest::value(*other, self)));
            }
        }
        written.uses.retain(|used| used.name != name);
        let new = Clause { pattern, formula: Rc::new(clause.formula), uses: written.uses.as_slice().into() };
        // A clause replaces those of the user's that it covers. The prelude's family it replaces whole.
        let earlier = self.definitions.own_value(name).filter(|earlier| earlier.clauses().is_some());
        let survives = |old: &&Clause| match (old.pattern, pattern) {
            (Pattern::AtLeast { offset: old, .. }, Pattern::AtLeast { offset: new, .. }) => old < new,
            (old, new) => old != new,
        };
        let kept = earlier.and_then(|earlier| earlier.clauses()).unwrap_or_default().iter().filter(survives);
        let clauses: Vec<_> = kept.cloned().chain([new]).collect();
        if clauses.len() > MOST_CLAUSES {
            return Err(call.error("this family is too long: the limit is 1,000 clauses"));
        }
        let count =
            if clauses.len() == 1 { "one clause".into() } else { format!("{} clauses", clauses.len()) };
        written.uses.extend(earlier.cloned());
        self.definitions.add(name, Meaning::Family(clauses), call.source(), written);
        self.doubt_value_name(name, call);
        Ok(Answer::receipt(say!("The family {} has {}.", Piece::from(&Value::unknown(name)), count)))
    }

    pub fn define_type(&mut self, call: &Call) -> Answered {
        let ((name, ty), written) = self.read(call, |reader, span| reader.read_type_name(span))?;
        if ty.free().contains(&name) {
            return Err(call.error(say!("{} is used in its own definition, and no type is recursive", name)));
        }
        let old = self.definitions.value(name).filter(|old| old.ty() != Some(&ty));
        let answer = self.defined(name.as_str().into(), old);
        self.definitions.add(name, Meaning::Type(ty), call.source(), written);
        self.doubt_value_name(name, call);
        Ok(answer)
    }

    fn doubt_value_name(&self, name: Name, call: &Call) {
        if self.definitions.value(name).is_some_and(|definition| !definition.can_be_written()) {
            let message = say!(
                "`{}` keeps the meaning that it has in the notation. Give this value another name.",
                name.as_str()
            );
            self.warn(call.argument.clone(), message);
        }
    }
}
