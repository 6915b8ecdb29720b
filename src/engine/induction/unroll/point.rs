//! The values that a proof's variables have, at one place in its unrolling.

use indexmap::IndexSet;

use crate::engine::{LOST, Search};
use crate::syntax::{Instance, Operator, Sort, Value, Variable};

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Point(Vec<(Variable, Value)>);

impl Point {
    pub fn of(choice: &[(Variable, Value)]) -> Self {
        Self(choice.to_vec())
    }

    /// Some value for each variable. An unknown of the filter model can stay as it is.
    pub fn anywhere(variables: IndexSet<Variable>) -> Self {
        let some = |variable: Variable| match variable.sort {
            Sort::Filter => None,
            Sort::Table => Some((variable, Value::empty())),
            Sort::Natural | Sort::Integer | Sort::ByValue => Some((variable, Value::int(0))),
        };
        Self(variables.into_iter().filter_map(some).collect())
    }

    pub fn with(&self, variables: &[Variable], values: &[Value]) -> Self {
        self.overridden_by(&Self(variables.iter().copied().zip(values.iter().cloned()).collect()))
    }

    pub fn overridden_by(&self, other: &Self) -> Self {
        let kept = self.0.iter().filter(|(variable, _)| !other.has(*variable));
        Self(kept.chain(&other.0).cloned().collect())
    }

    pub fn only(&self, variables: &IndexSet<Variable>) -> Self {
        Self(self.0.iter().filter(|(variable, _)| variables.contains(variable)).cloned().collect())
    }

    pub fn instance(&self) -> Search<Instance> {
        Instance::new(self.0.iter().cloned()).ok_or(LOST)
    }

    /// With values for more variables, at which each of `forms` is the value beside it, if there are any such.
    /// A bound has made k into n + j, so each form has at most one variable that the others do not settle.
    pub fn solving(&self, forms: &[Value], values: &[Value], fixed: &IndexSet<Variable>) -> Search<Self> {
        let mut point = self.clone();
        for _ in forms {
            for (form, value) in forms.iter().zip(values) {
                let mut open = Value::variables([form]);
                open.retain(|variable| !point.has(*variable) && !fixed.contains(variable));
                let (Some(variable), 1) = (open.first().copied(), open.len()) else { continue };
                let solution = if form.as_variable() == Some(variable) {
                    Some(value.clone())
                } else {
                    let rest = point.with(&[variable], &[Value::int(0)]).instance()?.value(form)?;
                    value.combine(Operator::Subtract, &rest)?
                };
                point.0.extend(solution.filter(|own| variable.sort.admits(own)).map(|own| (variable, own)));
            }
        }
        Ok(point)
    }

    fn has(&self, variable: Variable) -> bool {
        self.0.iter().any(|(own, _)| *own == variable)
    }
}
