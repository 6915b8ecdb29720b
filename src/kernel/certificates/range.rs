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

#[cfg(test)]
mod tests {
    use super::Operator::{Add, Equal, Less, Multiply, Subtract};
    use super::*;

    #[test]
    fn a_range_has_every_result_even_beyond_the_edge() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut member = || {
            let [n, other] = [(); 2].map(|()| {
                let centre = [0, 0, 1 << 31, EDGE, 4 * EDGE][random.usize(..5)] * random.i128(-1..=1);
                Integer::narrow((centre + random.i128(-2..=2)).into()).unwrap()
            });
            (Range::of(&n).with(Range::of(&other)), n)
        };
        for _ in 0..5000 {
            let ((a, m), (b, n)) = (member(), member());
            for operator in [Add, Subtract, Multiply, Equal, Less] {
                let (range, result) = (a.apply(operator, b), operator.apply(&m, &n).unwrap());
                assert_eq!(range.with(Range::of(&result)), range, "{m} {} {n}", operator.symbol());
            }
        }
    }

    #[test]
    fn small_ranges_are_tight() {
        let range = |low, high| Range { low, high };
        assert_eq!(range(1, 2).apply(Subtract, range(0, 5)), range(-4, 2));
        assert_eq!(range(-2, 3).apply(Multiply, range(-5, 1)), range(-15, 10));
        assert_eq!(range(-EDGE, -1).apply(Equal, range(0, 0)), range(0, 0));
        assert_eq!(range(1, 2).apply(Less, range(3, 4)), range(1, 1));
        assert_eq!(range(1, 3).apply(Less, range(3, 4)), range(0, 1));
    }
}
