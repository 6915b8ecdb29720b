//! The instances at which a claim about every number is tested. Testing can refute it, and never prove it.

use crate::syntax::limits::Limit;
use crate::syntax::{Claim, ForAll, Instance, Sort, Term, Value, ValueKind, Variable};

/// A value for each variable of a `∀`.
#[derive(Clone, PartialEq)]
pub struct Point(pub Vec<(Variable, Value)>);

/// The numbers that are always tried, besides the small ones.
const LARGE: [usize; 7] = [100, 200, 500, 1000, 2000, 5000, 10_000];
const MOST_PARTS: usize = 10_000;

impl Point {
    /// The body here, unless a bound is not met; and about how much work it was to write.
    pub fn claim(&self, all: &ForAll<Claim>) -> Result<(Option<Claim>, usize), Limit> {
        let mut instance = Instance::new(self.0.iter().cloned()).ok_or(Limit::Instance)?;
        for (small, large) in &all.bounds {
            if instance.value(small)?.is_at_most(&instance.value(large)?) != Some(true) {
                return Ok((None, instance.work()));
            }
        }
        Ok((Some(instance.claim(&all.body)?), instance.work()))
    }

    /// The sum of its numbers.
    pub fn size(&self) -> usize {
        let numbers = self.0.iter().filter(|(variable, _)| variable.sort == Sort::Natural);
        numbers.filter_map(|(_, number)| number.as_int()?.as_index()).sum()
    }

    /// The same, with another number for one variable.
    pub fn with(&self, position: usize, number: usize) -> Self {
        let mut point = self.clone();
        point.0[position].1 = Value::int(number);
        point
    }
}

/// Every point, by the sum of its numbers. A variable that is no number takes a few small values.
pub fn small_points(variables: &[Variable]) -> impl Iterator<Item = Point> {
    let is_number = |variable: &&Variable| variable.sort == Sort::Natural;
    let samples: Vec<Vec<Value>> =
        variables.iter().filter(|own| !is_number(own)).map(|own| samples(*own)).collect();
    let others: Vec<Vec<usize>> = tuples(samples.iter().map(Vec::len).collect()).take(40).collect();
    tuples(vec![usize::MAX; variables.iter().filter(is_number).count()]).flat_map(move |numbers| {
        let point = |choice: &Vec<usize>| {
            let mut numbers = numbers.iter().map(|number| Value::int(*number));
            let mut values = choice.iter().zip(&samples).map(|(index, own)| own[*index].clone());
            let value =
                |own: &Variable| Some((*own, if is_number(&own) { numbers.next() } else { values.next() }?));
            Point(variables.iter().filter_map(value).collect())
        };
        others.iter().map(point).collect::<Vec<_>>()
    })
}

/// Large numbers that are worth a try, in rising order: those next to the claim's own constants, and some others.
pub fn large_numbers(claim: &Claim) -> Vec<usize> {
    let in_terms = claim.terms().flat_map(|term| term.parts().take(MOST_PARTS)).filter_map(Term::as_number);
    let mut roots: Vec<Value> = in_terms.chain(claim.values_and_numbers().into_iter().cloned()).collect();
    let mut constants = Vec::new();
    for part in Value::parts(&roots.clone()).take(MOST_PARTS) {
        if let ValueKind::Member(family, _) = part.kind() {
            constants.push(family.bases().len());
            roots.push(family.step().clone());
        }
    }
    let constant = |part: &Value| usize::try_from(part.polynomial()?.split().1.magnitude()).ok();
    constants.extend(Value::parts(&roots).take(MOST_PARTS).filter_map(constant));
    let near = constants.into_iter().filter(|c| *c > 2).flat_map(|c| c - 2..=c.saturating_add(2));
    let mut numbers: Vec<usize> = near.take(200).chain(LARGE).collect();
    numbers.sort_unstable();
    numbers.dedup();
    numbers
}

fn samples(variable: Variable) -> Vec<Value> {
    if variable.sort == Sort::Filter {
        let row = Value::map(Value::bottom(), Value::bottom());
        let (longer, wider) =
            (Value::map(Value::bottom(), row.clone()), Value::map(row.clone(), row.clone()));
        return vec![Value::bottom(), row, longer, wider, variable.value()];
    }
    let [zero, one, minus_one] = [0, 1, -1].map(|n| Value::int(crate::syntax::Integer::Small(n)));
    vec![zero.clone(), Value::empty(), one, Value::single_row(zero.clone(), zero), minus_one]
}

/// Every tuple of indices below `sizes`, by their sum.
pub fn tuples(sizes: Vec<usize>) -> impl Iterator<Item = Vec<usize>> {
    fn with_sum(sizes: &[usize], sum: usize) -> Vec<Vec<usize>> {
        match sizes {
            [] => Vec::from_iter((sum == 0).then(Vec::new)),
            [only] => Vec::from_iter((sum < *only).then(|| vec![sum])),
            [first, rest @ ..] => (0..(*first).min(sum + 1))
                .flat_map(|index| {
                    with_sum(rest, sum - index).into_iter().map(move |rest| [vec![index], rest].concat())
                })
                .collect(),
        }
    }
    (0..).map(move |sum| with_sum(&sizes, sum)).take_while(|all| !all.is_empty()).flatten()
}

#[cfg(test)]
mod tests {
    #[test]
    fn tuples_come_smallest_first_and_end() {
        assert_eq!(Vec::from_iter(super::tuples(vec![2, 2])), [[0, 0], [0, 1], [1, 0], [1, 1]]);
        assert_eq!(super::tuples(Vec::new()).count(), 1);
        assert_eq!(super::tuples(vec![3, 0]).count(), 0);
    }
}
