//! Polynomials over the integers, in normal form. `None` means too large.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_traits::Zero;

/// Each product of atoms, in order, with its coefficient, which is not 0.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Polynomial<Atom>(pub BTreeMap<Vec<Atom>, BigInt>);

const MOST_PRODUCTS: usize = 2000;
const HIGHEST_DEGREE: usize = 64;
const MOST_BITS: u64 = 20_000;

impl<Atom> Default for Polynomial<Atom> {
    fn default() -> Self {
        Self(BTreeMap::new())
    }
}

impl<Atom: Clone + Ord> Polynomial<Atom> {
    pub fn monomial(product: Vec<Atom>, coefficient: BigInt) -> Self {
        if coefficient.is_zero() { Self::default() } else { Self([(product, coefficient)].into()) }
    }

    /// Without its constant, and that constant.
    pub fn split(mut self) -> (Self, BigInt) {
        let constant = self.0.remove(&Vec::new()).unwrap_or_default();
        (self, constant)
    }

    pub fn plus(mut self, other: Self) -> Self {
        for (product, amount) in other.0 {
            let sum = self.0.remove(&product).unwrap_or_default() + amount;
            self.0.extend(Self::monomial(product, sum).0);
        }
        self
    }

    pub fn negated(mut self) -> Self {
        self.0.values_mut().for_each(|coefficient| *coefficient = -&*coefficient);
        self
    }

    pub fn times(&self, other: &Self) -> Option<Self> {
        if self.0.len() * other.0.len() > MOST_PRODUCTS {
            return None;
        }
        let mut sum = Self::default();
        for (these, a) in &self.0 {
            for (those, b) in &other.0 {
                let mut product = [these.as_slice(), those].concat();
                if product.len() > HIGHEST_DEGREE || a.bits() + b.bits() > MOST_BITS {
                    return None;
                }
                product.sort_unstable();
                sum = sum.plus(Self::monomial(product, a * b));
            }
        }
        Some(sum)
    }
}
