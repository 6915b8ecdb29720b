//! Ranges of integers, and what the operators can make of them.

use crate::syntax::{Integer, Operator};

/// An end that has reached [`EDGE`] stands for every integer beyond it too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Range {
    pub low: i128,
    pub high: i128,
}

pub const EDGE: i128 = 1 << 62;

impl Range {
    pub const ALL: Self = Self { low: -EDGE, high: EDGE };

    pub fn of(n: &Integer) -> Self {
        Self::around([n.saturated().into()])
    }

    pub fn with(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    pub fn has_zero(self) -> bool {
        self.low <= 0 && 0 <= self.high
    }

    pub fn has_other_than_zero(self) -> bool {
        self.low != 0 || self.high != 0
    }

    pub fn apply(self, operator: Operator, other: Self) -> Self {
        let truth = |may_hold: bool, may_fail: bool| Self { low: (!may_fail).into(), high: may_hold.into() };
        match operator {
            Operator::Add => {
                let end = |a: i128, b: i128, edge| if a == edge || b == edge { edge } else { a + b };
                Self::around([end(self.low, other.low, -EDGE), end(self.high, other.high, EDGE)])
            }
            Operator::Subtract => self.apply(Operator::Add, Self { low: -other.high, high: -other.low }),
            Operator::Multiply => Self::around([
                self.low * other.low,
                self.low * other.high,
                self.high * other.low,
                self.high * other.high,
            ]),
            Operator::Equal => {
                let difference = self.apply(Operator::Subtract, other);
                truth(difference.has_zero(), difference.has_other_than_zero())
            }
            Operator::Less => {
                let difference = self.apply(Operator::Subtract, other);
                truth(difference.low < 0, difference.high >= 0)
            }
        }
    }

    fn around<const N: usize>(points: [i128; N]) -> Self {
        let points = points.map(|point| point.clamp(-EDGE, EDGE));
        Self {
            low: points.into_iter().fold(EDGE, i128::min),
            high: points.into_iter().fold(-EDGE, i128::max),
        }
    }
}
