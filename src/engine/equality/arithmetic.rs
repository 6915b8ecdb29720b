//! Sums and products of integers and variables, compared as polynomials.
//!
//! Such a term has a value only if each of its variables is an integer, and then it has just one. So
//! two of them mean the same if they have the same variables and the same polynomial. Nothing else
//! may be an operand: `f 1 − f 1` need not be 0, because a table may give one input several outputs.

use rustc_hash::FxHashMap;

use crate::engine::{Fuel, Search};
use crate::syntax::{Integer, Name, Operator, Term, TermKind, deep};

/// Each product of variables, in alphabetical order, with its coefficient, which is not 0.
type Polynomial = FxHashMap<Vec<Name>, Integer>;

pub fn is_same(m: &Term, n: &Term, fuel: &mut Fuel) -> Search<bool> {
    // A variable on its own may also be a table.
    let is_operation = |term: &Term| matches!(term.kind(), TermKind::Op(..));
    if !is_operation(m) || !is_operation(n) || m.free() != n.free() {
        return Ok(false);
    }
    let (left, right) = (polynomial(m, fuel)?, polynomial(n, fuel)?);
    Ok(left.is_some() && left == right)
}

fn polynomial(term: &Term, fuel: &mut Fuel) -> Search<Option<Polynomial>> {
    fuel.burn(2)?;
    let mut result = Polynomial::default();
    match term.kind() {
        TermKind::Int(n) => accumulate(&mut result, Operator::Add, Vec::new(), n, fuel)?,
        TermKind::Var(x) => result.extend([(vec![*x], Integer::Small(1))]),
        TermKind::Op(operator @ (Operator::Add | Operator::Subtract | Operator::Multiply), a, b) => {
            let Some((left, right)) = deep(|| polynomial(a, fuel))?.zip(deep(|| polynomial(b, fuel))?) else {
                return Ok(None);
            };
            if *operator == Operator::Multiply {
                return product(&left, &right, fuel).map(Some);
            }
            result = left;
            for (variables, coefficient) in right {
                accumulate(&mut result, *operator, variables, &coefficient, fuel)?;
            }
        }
        _ => return Ok(None),
    }
    Ok(Some(result))
}

fn product(left: &Polynomial, right: &Polynomial, fuel: &mut Fuel) -> Search<Polynomial> {
    let mut result = Polynomial::default();
    for (these, a) in left {
        for (those, b) in right {
            fuel.burn(a.cost(Operator::Multiply, b))?;
            let mut variables = [these.as_slice(), those].concat();
            variables.sort_by_key(|x| x.as_str());
            accumulate(&mut result, Operator::Add, variables, &Operator::Multiply.apply(a, b)?, fuel)?;
        }
    }
    Ok(result)
}

/// Adds or subtracts a multiple of one product of variables.
fn accumulate(
    sum: &mut Polynomial,
    operator: Operator,
    variables: Vec<Name>,
    amount: &Integer,
    fuel: &mut Fuel,
) -> Search<()> {
    let before = sum.remove(&variables).unwrap_or(Integer::ZERO);
    fuel.burn(2 + variables.len() / 4 + before.cost(operator, amount))?;
    let after = operator.apply(&before, amount)?;
    sum.extend((after != Integer::ZERO).then_some((variables, after)));
    Ok(())
}
