//! The polynomials of terms, and what some signs say about another. `None` means too large.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_traits::Signed;

use crate::syntax::{Operator, Term, TermKind, deep};

/// Its atoms are the names of variables.
pub type Polynomial = crate::syntax::Polynomial<&'static str>;

/// How each of some polynomials compares with 0.
#[derive(Clone, Default)]
pub struct Facts(pub Vec<(Polynomial, Ordering)>);

const SIGNS: [Ordering; 3] = [Ordering::Less, Ordering::Equal, Ordering::Greater];
const LONGEST_TERM: u32 = 5000;

impl Polynomial {
    /// `a − b`, for terms that are made of integers, variables, `+`, `−` and `×`.
    pub fn difference(a: &Term, b: &Term) -> Option<Self> {
        if a.size().max(b.size()) > LONGEST_TERM {
            return None;
        }
        Some(Self::of(a)?.plus(Self::of(b)?.negated()))
    }

    /// With `value` in place of x.
    pub fn substitute(&self, x: &str, value: &Self) -> Option<Self> {
        let mut sum = Self::default();
        for (product, coefficient) in &self.0 {
            let (powers, others): (Vec<_>, Vec<_>) = product.iter().copied().partition(|y| *y == x);
            let mut summand = Self::monomial(others, coefficient.clone());
            for _ in powers {
                summand = summand.times(value)?;
            }
            sum = sum.plus(summand);
        }
        Some(sum)
    }

    pub fn of(term: &Term) -> Option<Self> {
        deep(|| match term.kind() {
            TermKind::Int(n) => Some(Self::monomial(Vec::new(), n.widen())),
            TermKind::Var(x) => Some(Self::monomial(vec![x.as_str()], 1.into())),
            TermKind::Op(Operator::Add, a, b) => Some(Self::of(a)?.plus(Self::of(b)?)),
            TermKind::Op(Operator::Subtract, a, b) => Self::difference(a, b),
            TermKind::Op(Operator::Multiply, a, b) => Self::of(a)?.times(&Self::of(b)?),
            _ => None,
        })
    }

    /// A variable, and what it must be for this to be 0.
    pub fn solved(&self) -> Option<(&'static str, Self)> {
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
        if let Some(signs) = self.deduced(polynomial) {
            return signs;
        }
        match self.0.iter().find(|(own, _)| own == polynomial) {
            Some((_, sign)) => vec![*sign],
            None => SIGNS.to_vec(),
        }
    }

    /// Equations remove variables. What is left is bounded by the facts that differ from it by a constant.
    fn deduced(&self, polynomial: &Polynomial) -> Option<Vec<Ordering>> {
        let (mut facts, mut polynomial) = (self.0.clone(), polynomial.clone());
        while let Some((x, value)) =
            facts.iter().filter(|(_, sign)| sign.is_eq()).find_map(|(own, _)| own.solved())
        {
            for (own, _) in &mut facts {
                *own = own.substitute(x, &value)?;
            }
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
            if sign.is_ge() {
                let least = &bound + u8::from(sign.is_gt());
                if low.as_ref().is_none_or(|low| *low < least) {
                    low = Some(least);
                }
            }
            if sign.is_le() {
                let most = &bound - u8::from(sign.is_lt());
                if high.as_ref().is_none_or(|high| *high > most) {
                    high = Some(most);
                }
            }
        }
        let is_possible = |sign: &Ordering| {
            low.as_ref().is_none_or(|low| low.cmp(&BigInt::ZERO) <= *sign)
                && high.as_ref().is_none_or(|high| high.cmp(&BigInt::ZERO) >= *sign)
        };
        Some(SIGNS.into_iter().filter(is_possible).collect())
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::syntax::{Integer, Name};
    use crate::tests::term;

    const VARIABLES: [&str; 3] = ["x", "y", "z"];
    type Point = [i64; 3];

    /// A term, and its value at the point.
    fn arithmetic(random: &mut Rng, depth: u32, point: Point) -> (Term, i64) {
        if depth == 0 || random.u8(..4) == 0 {
            let (index, n) = (random.usize(..3), random.i64(-3..=3));
            return if random.bool() {
                (Term::var(Name::new(VARIABLES[index])), point[index])
            } else {
                (Term::int(Integer::Small(n)), n)
            };
        }
        let ((a, m), (b, n)) = (arithmetic(random, depth - 1, point), arithmetic(random, depth - 1, point));
        let (operator, value) =
            [(Operator::Add, m + n), (Operator::Subtract, m - n), (Operator::Multiply, m * n)]
                [random.usize(..3)];
        (TermKind::Op(operator, a, b).into(), value)
    }

    fn at(polynomial: &Polynomial, point: Point) -> BigInt {
        let value = |x: &&str| BigInt::from(point[VARIABLES.iter().position(|y| y == x).unwrap()]);
        polynomial.0.iter().map(|(product, n)| n * product.iter().map(value).product::<BigInt>()).sum()
    }

    fn read(text: &str) -> Polynomial {
        Polynomial::of(&term(text)).unwrap()
    }

    #[test]
    fn differences_and_substitution_agree_with_evaluation() {
        let mut random = Rng::with_seed(1);
        for _ in 0..1000 {
            let point = [(); 3].map(|()| random.i64(-4..=4));
            let ((a, m), (b, n)) = (arithmetic(&mut random, 3, point), arithmetic(&mut random, 2, point));
            let difference = Polynomial::difference(&a, &b).unwrap();
            assert_eq!(at(&difference, point), (m - n).into());
            let substituted = difference.substitute("x", &Polynomial::of(&b).unwrap()).unwrap();
            assert_eq!(at(&substituted, point), at(&difference, [n, point[1], point[2]]));
        }
    }

    #[test]
    fn equal_polynomials_have_one_form() {
        assert!(read("(x + y) × (x − y)") == read("x × x − y × y"));
        assert!(read("x × y − y × x") == Polynomial::default());
        assert!(Polynomial::of(&term("x < y")).is_none());
    }

    #[test]
    fn facts_that_are_true_at_a_point_allow_the_sign_there() {
        let (mut random, mut narrowed) = (Rng::with_seed(2), 0);
        for _ in 0..3000 {
            let point = [(); 3].map(|()| random.i64(-2..=2));
            let mut signed = || {
                let (term, value) = arithmetic(&mut random, 2, point);
                (Polynomial::of(&term).unwrap(), value.cmp(&0))
            };
            let (facts, (polynomial, sign)) = (Facts((0..4).map(|_| signed()).collect()), signed());
            let signs = facts.signs(&polynomial);
            assert!(signs.contains(&sign));
            narrowed += usize::from(signs != Facts::default().signs(&polynomial));
        }
        assert!(narrowed > 100, "{narrowed}");
    }

    #[test]
    fn bounds_and_equations_settle_signs() {
        use Ordering::{Equal, Greater, Less};
        let positive = Facts::default().with(&read("x"), Greater);
        assert_eq!(positive.signs(&read("x − 1")), [Equal, Greater]);
        assert_eq!(positive.signs(&read("0 − x")), [Less]);
        assert_eq!(positive.signs(&read("y")), SIGNS);
        assert_eq!(positive.with(&read("x − 2"), Less).signs(&read("x − 1")), [Equal]);
        assert_eq!(positive.with(&read("y − x"), Equal).signs(&read("y")), [Greater]);
        assert_eq!(positive.with(&read("x"), Equal).signs(&read("y")), []);
    }
}
