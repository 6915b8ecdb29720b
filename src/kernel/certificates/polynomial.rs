//! Polynomials over the integers, and what some signs say about another. `None` means too large.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use crate::syntax::{Operator, Term, TermKind, deep};

/// Each product of variables, in alphabetical order, with its coefficient, which is not 0.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Polynomial(pub BTreeMap<Vec<&'static str>, BigInt>);

/// How each of some polynomials compares with 0.
#[derive(Clone, Default)]
pub struct Facts(pub Vec<(Polynomial, Ordering)>);

const MOST_PRODUCTS: usize = 2000;
const HIGHEST_DEGREE: usize = 64;
const LONGEST_TERM: u32 = 5000;
const MOST_BITS: u64 = 20_000;

impl Polynomial {
    /// `a − b`, for terms that are made of integers, variables, `+`, `−` and `×`.
    pub fn difference(a: &Term, b: &Term) -> Option<Self> {
        (a.size().max(b.size()) <= LONGEST_TERM).then(|| Some(Self::of(a)?.plus(Self::of(b)?.negated())))?
    }

    /// With `value` in place of x.
    pub fn substitute(&self, x: &str, value: &Self) -> Option<Self> {
        self.0.iter().try_fold(Self::default(), |sum, (product, coefficient)| {
            let others =
                Self::monomial(product.iter().copied().filter(|y| *y != x).collect(), coefficient.clone());
            Some(
                sum.plus(
                    product.iter().filter(|y| **y == x).try_fold(others, |power, _| power.times(value))?,
                ),
            )
        })
    }

    pub fn monomial(product: Vec<&'static str>, coefficient: BigInt) -> Self {
        if coefficient.is_zero() { Self::default() } else { Self([(product, coefficient)].into()) }
    }

    /// Without its constant, and that constant.
    pub fn split(mut self) -> (Self, BigInt) {
        let constant = self.0.remove(&Vec::new()).unwrap_or_default();
        (self, constant)
    }

    fn of(term: &Term) -> Option<Self> {
        deep(|| match term.kind() {
            TermKind::Int(n) => Some(Self::monomial(Vec::new(), n.widen())),
            TermKind::Var(x) => Some(Self::monomial(vec![x.as_str()], 1.into())),
            TermKind::Op(Operator::Add, a, b) => Some(Self::of(a)?.plus(Self::of(b)?)),
            TermKind::Op(Operator::Subtract, a, b) => Self::difference(a, b),
            TermKind::Op(Operator::Multiply, a, b) => Self::of(a)?.times(&Self::of(b)?),
            _ => None,
        })
    }

    fn plus(mut self, other: Self) -> Self {
        for (product, amount) in other.0 {
            let sum = self.0.remove(&product).unwrap_or_default() + amount;
            self.0.extend(Self::monomial(product, sum).0);
        }
        self
    }

    fn negated(mut self) -> Self {
        self.0.values_mut().for_each(|coefficient| *coefficient = -&*coefficient);
        self
    }

    fn times(&self, other: &Self) -> Option<Self> {
        let mut pairs = self.0.iter().flat_map(|left| other.0.iter().map(move |right| (left, right)));
        (self.0.len() * other.0.len() <= MOST_PRODUCTS).then_some(())?;
        pairs.try_fold(Self::default(), |sum, ((these, a), (those, b))| {
            let mut product = [these.as_slice(), those].concat();
            product.sort_unstable();
            (product.len() <= HIGHEST_DEGREE && a.bits() + b.bits() <= MOST_BITS)
                .then(|| sum.plus(Self::monomial(product, a * b)))
        })
    }

    /// A variable, and what it must be for this to be 0.
    fn solved(&self) -> Option<(&'static str, Self)> {
        let stands_once = |x: &str| self.0.keys().filter(|product| product.contains(&x)).count() == 1;
        let (product, coefficient) = self.0.iter().rfind(|(product, coefficient)| {
            product.len() == 1 && coefficient.abs() == 1.into() && stands_once(product[0])
        })?;
        let rest = self.substitute(product[0], &Self::default())?;
        Some((product[0], if coefficient.is_positive() { rest.negated() } else { rest }))
    }
}

impl Facts {
    pub fn with(&self, polynomial: &Polynomial, sign: Ordering) -> Self {
        Self([self.0.as_slice(), &[(polynomial.clone(), sign)]].concat())
    }

    /// Every sign that a polynomial can have, and perhaps more.
    pub fn signs(&self, polynomial: &Polynomial) -> Vec<Ordering> {
        let known = || self.0.iter().find(|(own, _)| own == polynomial).map(|(_, sign)| vec![*sign]);
        self.deduced(polynomial).or_else(known).unwrap_or(vec![
            Ordering::Less,
            Ordering::Equal,
            Ordering::Greater,
        ])
    }

    /// Equations remove variables. What is left is bounded by the facts that differ from it by a constant.
    fn deduced(&self, polynomial: &Polynomial) -> Option<Vec<Ordering>> {
        let (mut facts, mut polynomial) = (self.0.clone(), polynomial.clone());
        while let Some((x, value)) =
            facts.iter().filter(|(_, sign)| sign.is_eq()).find_map(|(own, _)| own.solved())
        {
            facts = facts
                .iter()
                .map(|(own, sign)| Some((own.substitute(x, &value)?, *sign)))
                .collect::<Option<_>>()?;
            polynomial = polynomial.substitute(x, &value)?;
        }
        let (varying, constant) = polynomial.split();
        let (mut low, mut high) = varying.0.is_empty().then(|| (constant.clone(), constant.clone())).unzip();
        for (own, sign) in facts {
            // The fact compares the polynomial with this bound.
            let (bound, sign) = match own.split() {
                (same, own) if same.0.is_empty() && own.cmp(&BigInt::ZERO) != sign => return Some(Vec::new()),
                (same, own) if same == varying => (&constant - own, sign),
                (opposite, own) if opposite.clone().negated() == varying => (&constant + own, sign.reverse()),
                _ => continue,
            };
            low = low.into_iter().chain(sign.is_ge().then(|| &bound + u8::from(sign.is_gt()))).max();
            high = high.into_iter().chain(sign.is_le().then(|| &bound - u8::from(sign.is_lt()))).min();
        }
        let is_possible = |sign: &Ordering| {
            low.as_ref().is_none_or(|low| low.cmp(&BigInt::ZERO) <= *sign)
                && high.as_ref().is_none_or(|high| high.cmp(&BigInt::ZERO) >= *sign)
        };
        Some([Ordering::Less, Ordering::Equal, Ordering::Greater].into_iter().filter(is_possible).collect())
    }
}
