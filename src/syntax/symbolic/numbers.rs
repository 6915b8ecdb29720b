//! Arithmetic on numbers that have variables, as polynomials whose atoms are variables and members such as `n!`.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_traits::{One, Signed};

use crate::syntax::limits::Limit;
use crate::syntax::{Atom, Integer, Operator, Polynomial, Sort, Value, ValueKind};

impl Ord for Atom {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.id().cmp(&other.0.id())
    }
}

impl PartialOrd for Atom {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Value {
    pub fn is_number(&self) -> bool {
        match self.kind() {
            ValueKind::Int(_) | ValueKind::Sum(_) => true,
            ValueKind::Variable(_) | ValueKind::Member(..) => Sort::Integer.admits(self),
            _ => false,
        }
    }

    pub fn polynomial(&self) -> Option<Polynomial<Atom>> {
        match self.kind() {
            ValueKind::Int(n) => Some(Polynomial::monomial(Vec::new(), n.widen())),
            ValueKind::Sum(sum) => Some(Polynomial::clone(sum)),
            _ => self.is_number().then(|| Polynomial::monomial(vec![Atom(self.clone())], BigInt::one())),
        }
    }

    pub fn of_polynomial(polynomial: Polynomial<Atom>) -> Result<Self, Limit> {
        if polynomial.0.keys().all(Vec::is_empty) {
            Integer::narrow(polynomial.split().1).map(Self::int)
        } else {
            Ok(Self::varying(polynomial))
        }
    }

    /// For a polynomial that is not constant.
    pub(super) fn varying(polynomial: Polynomial<Atom>) -> Self {
        match polynomial.0.first_key_value() {
            Some((product, coefficient))
                if polynomial.0.len() == 1 && product.len() == 1 && coefficient.is_one() =>
            {
                product[0].0.clone()
            }
            _ => ValueKind::Sum(Box::new(polynomial)).into(),
        }
    }

    /// `self ⊕ other`. It is `None` if either is no number, or if a comparison may depend on the variables.
    pub fn combine(&self, operator: Operator, other: &Self) -> Result<Option<Self>, Limit> {
        if let Some((a, b)) = self.as_int().zip(other.as_int()) {
            return operator.apply(a, b).map(|n| Some(Self::int(n)));
        }
        let Some((a, b)) = self.polynomial().zip(other.polynomial()) else { return Ok(None) };
        let result = Self::of_polynomial(match operator {
            Operator::Add => a.plus(b),
            Operator::Multiply => a.times(&b).ok_or(Limit::Polynomial)?,
            Operator::Subtract | Operator::Equal | Operator::Less => a.plus(b.negated()),
        })?;
        let truth = match operator {
            Operator::Equal => result.is_zero(),
            Operator::Less if result.greatest().is_some_and(|greatest| greatest.is_negative()) => Some(true),
            Operator::Less => result.least().filter(|least| !least.is_negative()).map(|_| false),
            _ => return Ok(Some(result)),
        };
        Ok(truth.map(|truth| Self::int(usize::from(truth))))
    }

    /// A number plus a constant.
    pub fn shifted(&self, by: i64) -> Result<Self, Limit> {
        self.combine(Operator::Add, &Self::int(Integer::Small(by)))?.ok_or(Limit::Polynomial)
    }

    /// Whether a number is 0, if that is the same whatever its variables are.
    pub fn is_zero(&self) -> Option<bool> {
        if let Some(n) = self.as_int() {
            return Some(*n == Integer::ZERO);
        }
        let is_positive = self.least().is_some_and(|least| least.is_positive());
        (is_positive || self.greatest().is_some_and(|greatest| greatest.is_negative())).then_some(false)
    }

    /// Whether `self ≤ other`, if that is the same whatever their variables are.
    pub fn is_at_most(&self, other: &Self) -> Option<bool> {
        other.combine(Operator::Less, self).ok()??.is_zero()
    }

    /// A lower bound: the constant, if the rest only adds natural numbers to it.
    pub fn least(&self) -> Option<BigInt> {
        bound(self.polynomial()?, BigInt::is_positive)
    }

    /// An upper bound: the constant, if the rest only takes natural numbers from it.
    pub fn greatest(&self) -> Option<BigInt> {
        bound(self.polynomial()?, BigInt::is_negative)
    }
}

fn bound(polynomial: Polynomial<Atom>, has_sign: fn(&BigInt) -> bool) -> Option<BigInt> {
    let (varying, constant) = polynomial.split();
    let is_natural = |product: &[Atom]| product.iter().all(|atom| Sort::Natural.admits(&atom.0));
    varying
        .0
        .iter()
        .all(|(product, coefficient)| has_sign(coefficient) && is_natural(product))
        .then_some(constant)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::{Name, Variable};

    #[test]
    fn a_comparison_is_settled_only_if_every_number_agrees() {
        let [m, n] = ["m", "n"].map(|name| Variable::natural(Name::new(name)).value());
        let (zero, next, previous) = (Value::int(0), n.shifted(1).unwrap(), n.shifted(-1).unwrap());
        assert_eq!([&zero, &n, &next, &previous].map(Value::is_zero), [Some(true), None, Some(false), None]);
        assert_eq!([&zero, &m, &next].map(|other| n.is_at_most(other)), [None, None, Some(true)]);
        assert_eq!((next.is_at_most(&n), zero.is_at_most(&previous)), (Some(false), None));
        assert_eq!((next.sort(), previous.sort()), (Some(Sort::Natural), Some(Sort::Integer)));
        assert_eq!(next.shifted(-1), Ok(n));
    }
}
