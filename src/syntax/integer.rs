//! Integers of any size, and the five operators on them.

use std::cmp::Ordering;
use std::fmt;
use std::rc::Rc;

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

use super::limits::{self, Limit};

/// `Large` holds only what `Small` cannot, so each integer has one form.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Integer {
    Small(i64),
    Large(Rc<BigInt>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Equal,
    Less,
}

impl Operator {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Add => "+",
            Self::Subtract => "−",
            Self::Multiply => "×",
            Self::Equal => "=",
            Self::Less => "<",
        }
    }

    pub fn apply(self, a: &Integer, b: &Integer) -> Result<Integer, Limit> {
        type Small = fn(i64, i64) -> Option<i64>;
        type Large = fn(BigInt, BigInt) -> BigInt;
        let (small, large): (Small, Large) = match self {
            Self::Equal => return Ok(Integer::Small((a == b).into())),
            Self::Less => return Ok(Integer::Small((a < b).into())),
            Self::Add => (i64::checked_add, |a, b| a + b),
            Self::Subtract => (i64::checked_sub, |a, b| a - b),
            Self::Multiply => (i64::checked_mul, |a, b| a * b),
        };
        if let (Integer::Small(a), Integer::Small(b)) = (a, b)
            && let Some(result) = small(*a, *b)
        {
            return Ok(Integer::Small(result));
        }
        Integer::narrow(large(a.widen(), b.widen()))
    }
}

impl Integer {
    pub const ZERO: Self = Self::Small(0);

    /// Reads decimal digits, after an optional minus sign of either kind.
    pub fn read(text: &str) -> Result<Self, Limit> {
        let digits = text.trim_start_matches(['-', '−']);
        // A digit is more than three bits, and reading a huge number takes quadratic time.
        if digits.trim_start_matches('0').len() as u64 > limits::INTEGER_BITS / 3 {
            return Err(Limit::Integer);
        }
        let magnitude: BigInt = digits.parse().map_err(|_| Limit::Integer)?;
        Self::narrow(if digits.len() < text.len() { -magnitude } else { magnitude })
    }

    /// The integer as a numeral's size or a family's index, if it is in range.
    pub fn as_index(&self) -> Option<usize> {
        usize::try_from(self.saturated()).ok().filter(|index| *index <= limits::INDEX)
    }

    pub fn saturated(&self) -> i64 {
        match self {
            Self::Small(n) => *n,
            Self::Large(n) if n.is_negative() => i64::MIN,
            Self::Large(_) => i64::MAX,
        }
    }

    /// How many machine words it takes beyond the first.
    pub fn extra_words(&self) -> u64 {
        match self {
            Self::Small(_) => 0,
            Self::Large(n) => n.bits() / 64,
        }
    }

    /// Roughly what an operation costs, in steps of a machine, counting the memory for its result.
    pub fn cost(&self, operator: Operator, other: &Self) -> usize {
        let (a, b) = (self.extra_words(), other.extra_words());
        ((a + b) / 8 + if operator == Operator::Multiply { a * b / 1024 } else { 0 }) as usize
    }

    pub fn widen(&self) -> BigInt {
        match self {
            Self::Small(n) => BigInt::from(*n),
            Self::Large(n) => BigInt::clone(n),
        }
    }

    pub fn narrow(n: BigInt) -> Result<Self, Limit> {
        match n.to_i64() {
            Some(small) => Ok(Self::Small(small)),
            None if n.bits() > limits::INTEGER_BITS => Err(Limit::Integer),
            None => Ok(Self::Large(Rc::new(n))),
        }
    }
}

impl From<usize> for Integer {
    fn from(n: usize) -> Self {
        i64::try_from(n).map_or_else(|_| Self::Large(Rc::new(n.into())), Self::Small)
    }
}

impl Ord for Integer {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Small(a), Self::Small(b)) => a.cmp(b),
            _ => self.widen().cmp(&other.widen()),
        }
    }
}

impl PartialOrd for Integer {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Small(n) => n.fmt(f),
            Self::Large(n) => n.fmt(f),
        }
    }
}
