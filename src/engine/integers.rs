//! Finds integers for variables, at which some polynomials have given signs.
//!
//! An equation that can be solved for a variable removes it. Otherwise a variable is tried at the number preferred for
//! it, beside the roots of the polynomials in it alone, and at small numbers. No method could be complete, and to find
//! nothing here proves nothing.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use indexmap::IndexSet;
use num_bigint::BigInt;
use num_traits::Signed;
use rustc_hash::FxHashMap;

use super::{Fuel, Search};
use crate::kernel::polynomial::{Facts, Polynomial};
use crate::syntax::{Integer, Term, Value, deep};

type Fact = (Polynomial, Ordering);

const SMALL: [i64; 9] = [0, 1, 2, 3, -1, 4, -2, 5, 7];

/// A number for each variable.
pub struct Numbers<Preference> {
    known: FxHashMap<&'static str, BigInt>,
    /// What the variable that is met in some place, from 0, gets if nothing stands in the way.
    preferred: Preference,
}

impl<Preference: FnMut(i64) -> i64> Numbers<Preference> {
    pub fn preferring(preferred: Preference) -> Self {
        Self { known: FxHashMap::default(), preferred }
    }

    /// The value of a variable, or of arithmetic.
    pub fn value(&mut self, term: &Term) -> Search<Value> {
        Ok(Value::int(Integer::narrow(self.at(&Polynomial::of(term).unwrap_or_default()))?))
    }

    /// Changes the numbers so that the facts are true, and says whether it could.
    pub fn satisfy(&mut self, facts: &Facts, fuel: &mut Fuel) -> Search<bool> {
        for x in facts.0.iter().flat_map(|(polynomial, _)| variables(polynomial)) {
            self.of(x);
        }
        self.assign(facts.0.clone(), fuel)
    }

    fn assign(&mut self, facts: Vec<Fact>, fuel: &mut Fuel) -> Search<bool> {
        fuel.burn(4 + facts.iter().map(|(polynomial, _)| 4 * polynomial.0.len()).sum::<usize>())?;
        let (settled, open): (Vec<Fact>, Vec<Fact>) =
            facts.into_iter().partition(|(polynomial, _)| variables(polynomial).is_empty());
        if settled.into_iter().any(|(constant, sign)| constant.split().1.cmp(&BigInt::ZERO) != sign) {
            return Ok(false);
        }
        let (x, choices) =
            match open.iter().filter(|(_, sign)| sign.is_eq()).find_map(|(own, _)| own.solved()) {
                Some((x, value)) => (x, vec![value]),
                None => {
                    let fewest = open.iter().map(|(own, _)| variables(own)).min_by_key(BTreeSet::len);
                    let Some(x) = fewest.and_then(|mut own| own.pop_first()) else { return Ok(true) };
                    (x, self.choices(x, &open, fuel)?)
                }
            };
        for value in choices {
            let rest = open.iter().map(|(own, sign)| Some((own.substitute(x, &value)?, *sign))).collect();
            if let Some(rest) = rest
                && deep(|| self.assign(rest, fuel))?
            {
                let number = self.at(&value);
                self.known.insert(x, number);
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn choices(&mut self, x: &'static str, facts: &[Fact], fuel: &mut Fuel) -> Search<Vec<Polynomial>> {
        let mut near = Vec::from(SMALL.map(BigInt::from));
        for (polynomial, _) in facts.iter().filter(|(own, _)| variables(own).len() == 1) {
            let degree =
                polynomial.0.keys().filter(|power| power.contains(&x)).map(Vec::len).max().unwrap_or(0);
            let coefficient = |power| polynomial.0.get(&vec![x; power]).cloned().unwrap_or_default();
            let points = crossings(&(0..=degree).map(coefficient).collect::<Vec<_>>(), fuel)?;
            near.extend(points.iter().flat_map(|point| [point - 1, point.clone(), point + 1]));
        }
        near.sort_by_key(|n| (n.abs(), n.is_negative()));
        let choices: IndexSet<BigInt> = [self.of(x)].into_iter().chain(near).collect();
        Ok(choices.into_iter().map(|n| Polynomial::monomial(Vec::new(), n)).collect())
    }

    fn at(&mut self, polynomial: &Polynomial) -> BigInt {
        let summands = polynomial.0.iter();
        summands.map(|(product, n)| n * product.iter().map(|x| self.of(x)).product::<BigInt>()).sum()
    }

    fn of(&mut self, x: &'static str) -> BigInt {
        let place = self.known.len() as i64;
        self.known.entry(x).or_insert_with(|| (self.preferred)(place).into()).clone()
    }
}

fn variables(polynomial: &Polynomial) -> BTreeSet<&'static str> {
    polynomial.0.keys().flatten().copied().collect()
}

/// Where a polynomial, with these coefficients from the constant up, or a derivative of it changes its sign. Between
/// two such points of its derivative it only rises or only falls, so bisection finds its own.
fn crossings(coefficients: &[BigInt], fuel: &mut Fuel) -> Search<BTreeSet<BigInt>> {
    let [_, rest @ ..] = coefficients else { return Ok(BTreeSet::new()) };
    let derivative: Vec<BigInt> = rest.iter().zip(1u32..).map(|(n, power)| n * power).collect();
    let mut points = crossings(&derivative, fuel)?;
    let sign = |x: &BigInt| coefficients.iter().rfold(BigInt::ZERO, |sum, n| sum * x + n).sign();
    // Cauchy's bound on the roots.
    let bound: BigInt = coefficients.iter().map(BigInt::abs).max().unwrap_or_default() + 1;
    let ends: BTreeSet<BigInt> =
        points.iter().flat_map(|n| [n - 1, n.clone()]).chain([-&bound, bound]).collect();
    for (mut low, mut high) in ends.iter().cloned().zip(ends.iter().skip(1).cloned()) {
        let first = sign(&low);
        if first == sign(&high) {
            continue;
        }
        while &high - &low > 1.into() {
            fuel.burn(coefficients.len() * (1 + high.bits().max(low.bits()) as usize / 64))?;
            let middle = (&low + &high) >> 1;
            *if sign(&middle) == first { &mut low } else { &mut high } = middle.clone();
        }
        points.insert(high);
    }
    Ok(points)
}
