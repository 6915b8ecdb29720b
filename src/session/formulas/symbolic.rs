//! The steps of a formula whose numbers have variables.

use std::rc::Rc;

use super::{Evaluator, Fault, Halt, Within};
use crate::engine::Stop;
use crate::reader::formula::{PathTable, Pattern};
use crate::reader::parse::NEGATIVE;
use crate::session::definitions::Definition;
use crate::syntax::limits::Limit;
use crate::syntax::{Family, Name, Operator, Sort, Value, deep};

impl Evaluator<'_> {
    pub(super) fn symbolic_arithmetic(
        &mut self,
        operator: Operator,
        a: Value,
        b: Value,
    ) -> Result<Value, Fault> {
        self.fuel.burn(40)?;
        let result = self.of_paper(a)?.combine(operator, &self.of_paper(b)?).map_err(Stop::Limit)?;
        result.ok_or_else(|| "expected an integer here".to_string().into())
    }

    pub fn first_vertex(&self) -> Name {
        self.session.fresh_path("", 1)[0]
    }

    pub(super) fn symbolic_path(
        &self,
        table: PathTable,
        edges: &Value,
        given: Vec<Value>,
    ) -> Result<Value, Fault> {
        if !given.is_empty() {
            return Err("a path whose length is a variable cannot be listed".to_string().into());
        }
        let first = self.first_vertex();
        let successor = member(Family::path(first), edges)?;
        Ok(match table {
            PathTable::Successor => successor,
            PathTable::Church => {
                Value::map(successor, Value::map(Value::unknown(first), Value::vertex(first, edges.clone())))
            }
        })
    }

    pub(super) fn symbolic_member(
        &mut self,
        definition: &Rc<Definition>,
        index: &Value,
        within: Option<Within>,
    ) -> Result<Value, Fault> {
        let Some((sort, bases)) =
            within.filter(|own| Rc::ptr_eq(own.family, definition)).and_then(|own| own.recursion)
        else {
            return member(Some(self.family(definition)?), index);
        };
        let j = index.combine(Operator::Subtract, &Family::index().value()).map_err(Stop::Limit)?;
        match j.and_then(|j| j.as_int()?.as_index()).filter(|j| *j < bases) {
            Some(j) => Ok(Family::earlier(sort, j).value()),
            None => Err(not_for_every_n(definition, "its last clause must use only the members just before")),
        }
    }

    /// A family's clauses, as a recursion that the kernel can unfold.
    pub fn family(&mut self, definition: &Rc<Definition>) -> Result<Family, Fault> {
        if let Some(known) = self.families.get(&definition.serial) {
            return Ok(known.clone());
        }
        let clauses = definition.clauses().unwrap_or_default();
        let general = clauses.iter().filter_map(|clause| match clause.pattern {
            Pattern::AtLeast { offset, .. } => Some((offset, clause)),
            Pattern::Exactly(_) => None,
        });
        let (offset, clause) = general
            .max_by_key(|(offset, _)| *offset)
            .ok_or_else(|| not_for_every_n(definition, "it has no clause with an n"))?;
        let after = |pattern| if let Pattern::Exactly(n) = pattern { n + 1 } else { 0 };
        let count = clauses.iter().map(|clause| after(clause.pattern)).fold(offset, usize::max);
        let bases: Vec<Value> = (0..count).map(|n| self.member(definition, n)).collect::<Result<_, _>>()?;
        let parameter = Family::index().value().shifted((count - offset) as i64).map_err(Stop::Limit)?;
        let mut fault = not_for_every_n(definition, "its members are not all of one kind");
        for sort in [Sort::Natural, Sort::Integer, Sort::Table, Sort::ByValue, Sort::Filter] {
            if !bases.iter().all(|base| sort.admits(base)) {
                continue;
            }
            let within =
                Within { family: definition, clause, parameter: &parameter, recursion: Some((sort, count)) };
            match deep(|| self.general_step(within))
                .map(|step| Family::new(definition.name, sort, bases.clone(), step))
            {
                Ok(Some(family)) => {
                    return Ok(self.families.entry(definition.serial).or_insert(family).clone());
                }
                Ok(None) => {}
                Err(own) => {
                    fault = own;
                    break;
                }
            }
        }
        Err(fault)
    }

    fn general_step(&mut self, within: Within) -> Result<Value, Fault> {
        loop {
            match self.steps(within) {
                Ok(step) => return Ok(step),
                Err(Halt::Needs(family, index)) => drop(self.member(&family, index)?),
                Err(Halt::Fault(fault)) => return Err(fault),
            }
        }
    }
}

pub(super) fn member(family: Option<Family>, index: &Value) -> Result<Value, Fault> {
    let index = natural(index)?;
    Ok(family.ok_or(Limit::Instance).and_then(|family| family.member(index)).map_err(Stop::Limit)?)
}

pub(super) fn natural(index: &Value) -> Result<&Value, Fault> {
    if Sort::Natural.admits(index) {
        return Ok(index);
    }
    let help = index.is_number().then(|| NEGATIVE.into());
    Err(Fault { message: "an index must be a natural number, whatever its variables are".into(), help })
}

fn not_for_every_n(definition: &Definition, reason: &str) -> Fault {
    format!("`{}` cannot take a variable as its index: {reason}", definition.name).into()
}
