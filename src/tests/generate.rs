//! Random terms and values.

use fastrand::Rng;

use crate::syntax::{Integer, Name, Operator, Row, Term, TermKind, Value};

/// Few names, so that shadowing is common.
pub fn name(random: &mut Rng) -> Name {
    Name::new(["x", "y", "z", "f′", "a₁"][random.usize(..5)])
}

/// A pure term of about `size` parts, with no free variable outside `scope`.
pub fn pure_term(random: &mut Rng, size: usize, scope: &[Name]) -> Term {
    if size <= 1 && !scope.is_empty() {
        return Term::var(scope[random.usize(..scope.len())]);
    }
    if size <= 2 || random.u8(..5) < 2 {
        let x = name(random);
        return Term::lam(x, pure_term(random, size.saturating_sub(1), &[scope, &[x]].concat()));
    }
    let left = random.usize(1..size - 1);
    Term::app(pure_term(random, left, scope), pure_term(random, size - 1 - left, scope))
}

/// One of PLFA's values, with about `size` leaves drawn from ⊥ and the `unknowns`.
pub fn filter_value(random: &mut Rng, size: usize, unknowns: &[&str]) -> Value {
    if size <= 1 {
        return unknowns
            .get(random.usize(..=unknowns.len()))
            .map_or(Value::bottom(), |u| Value::unknown(Name::new(u)));
    }
    let left = random.usize(1..size);
    let (v, w) = (filter_value(random, left, unknowns), filter_value(random, size - left, unknowns));
    if random.u8(..4) == 0 { Value::join(v, w) } else { Value::map(v, w) }
}

/// Every real value of PLFA's with at most so many leaves.
pub fn all_filter_values(leaves: usize) -> Vec<Value> {
    let mut by_size = vec![Vec::new(), vec![Value::bottom()]];
    for size in 2..=leaves {
        let mut values = Vec::new();
        for left in 1..size {
            for v in &by_size[left] {
                for w in &by_size[size - left] {
                    values.extend([Value::map(v.clone(), w.clone()), Value::join(v.clone(), w.clone())]);
                }
            }
        }
        by_size.push(values);
    }
    by_size.concat()
}

pub fn integer(random: &mut Rng) -> Integer {
    Integer::Small(random.i64(-1..3))
}

pub fn operator(random: &mut Rng) -> Operator {
    use Operator::*;
    [Add, Subtract, Multiply, Equal, Less][random.usize(..5)]
}

/// A term of cbv. It is not typed, so many get stuck, but redexes are common.
pub fn cbv_term(random: &mut Rng, size: usize, scope: &[Name]) -> Term {
    let half = size / 2;
    let function = |random: &mut Rng, size| {
        let x = name(random);
        Term::lam(x, cbv_term(random, size, &[scope, &[x]].concat()))
    };
    match if size <= 1 { random.u8(..3) } else { random.u8(3..12) } {
        0 | 1 if !scope.is_empty() => Term::var(scope[random.usize(..scope.len())]),
        0..=2 => Term::int(integer(random)),
        3 | 4 => function(random, size - 1),
        5..=7 => Term::app(function(random, half), cbv_term(random, size - half - 1, scope)),
        8 | 9 => Term::app(cbv_term(random, half / 2, scope), cbv_term(random, half, scope)),
        10 => TermKind::Op(operator(random), cbv_term(random, half, scope), cbv_term(random, half, scope))
            .into(),
        _ => TermKind::If(
            cbv_term(random, size / 3, scope),
            cbv_term(random, size / 3, scope),
            cbv_term(random, size / 3, scope),
        )
        .into(),
    }
}

/// One of the paper's values, with tables nested at most `depth` deep.
pub fn table_value(random: &mut Rng, depth: usize) -> Value {
    if depth == 0 || random.u8(..3) == 0 {
        return Value::int(integer(random));
    }
    let rows = (0..random.usize(..3))
        .map(|_| Row { input: table_value(random, depth - 1), output: table_value(random, depth - 1) });
    Value::table(rows.collect())
}
