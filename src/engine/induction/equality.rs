//! `M ≃ N`, with variables: both sides are normalised and rewritten by the facts, and then compared part by part.

use super::by_value::result;
use super::reduct::{Reduct, first_place, leftmost};
use super::{Attempt, Prover, blame, stuck, tried};
use crate::engine::LOST;
use crate::kernel::{Derivation, admissible, equality as rule};
use crate::syntax::{Claim, Env, Model, Path, Term, TermKind, deep};

const MOST_REWRITES: usize = 8;

impl Prover<'_> {
    pub(super) fn equal(&mut self, m: &Term, n: &Term) -> Attempt<Derivation> {
        let (model, goal) = (self.model, Claim::Equal(self.model, m.clone(), n.clone()));
        let facts = self.instances(|fact| matches!(fact, Claim::Equal(..)), &[m, n])?;
        if let Some(fact) = facts.iter().find(|fact| *fact.claim() == goal) {
            return Ok(fact.clone());
        }
        let mut setbacks = Vec::new();
        if model == Model::Cbv
            && let Some(Some(proof)) = tried(self.same_integer(m, n), &mut setbacks)?
        {
            return Ok(proof);
        } else if let Some(setback) = setbacks.pop() {
            return Err(stuck(setback.goal, []));
        }
        let mut sides = [self.normalised(m)?, self.normalised(n)?];
        for _ in 0..=MOST_REWRITES {
            let [left, right] = sides.each_ref().map(|side| side.end.clone());
            if sides.iter().any(|side| side.is_cut) {
                return Err(stuck(goal, []));
            } else if left.alpha_eq(&right) {
                let [from_m, from_n] = sides.map(|side| side.steps);
                return Ok(rule::common_reduct(model, (m, from_m), (n, from_n))?);
            }
            let (side, step) = match (self.rewritten(&left, &facts)?, self.rewritten(&right, &facts)?) {
                (Some(step), _) => (&mut sides[0], step),
                (_, Some(step)) => (&mut sides[1], step),
                _ => {
                    let (place, a, b) = first_difference(&left, &right);
                    if (&a, &b) == (m, n) {
                        break;
                    }
                    let parts = self.goal(&Claim::Equal(model, a, b))?;
                    (&mut sides[0], admissible::congruence(&left, &place, parts)?)
                }
            };
            side.take(step);
            let more = self.normalised(&side.end)?;
            (side.end, side.is_cut) = (more.end, more.is_cut);
            side.steps.extend(more.steps);
        }
        let numbers = m.symbolic_numbers().chain(n.symbolic_numbers());
        Err(stuck(goal, numbers.flat_map(|number| blame(number, 1))))
    }

    fn same_integer(&mut self, m: &Term, n: &Term) -> Attempt<Option<Derivation>> {
        if !m.free().is_empty() || !n.free().is_empty() {
            return Ok(None);
        }
        // The side that is easier to run says what the other should give.
        for (first, second) in [(m, n), (n, m)] {
            let runs = tried(self.runs(&Env::EMPTY, first, None), &mut Vec::new())?;
            let Some(run) = runs.into_iter().flatten().find(|run| result(run).is_number()) else { continue };
            let other = self.runs(&Env::EMPTY, second, Some(&result(&run)))?.pop().ok_or(LOST)?;
            let (left, right) = if first == m { (run, other) } else { (other, run) };
            return Ok(Some(rule::same_integer(left, right)?));
        }
        Ok(None)
    }

    fn normalised(&mut self, term: &Term) -> Attempt<Reduct> {
        let model = self.model;
        self.reduce_by(term, |term| leftmost(model, term))
    }

    /// One use of a fact, from left to right, on a part of a normal form.
    fn rewritten(&mut self, term: &Term, facts: &[Derivation]) -> Attempt<Option<Derivation>> {
        for fact in facts {
            let Claim::Equal(model, m, n) = fact.claim() else { continue };
            let (left, right) = (self.normalised(m)?, self.normalised(n)?);
            if left.is_cut || right.is_cut || left.end.alpha_eq(&right.end) {
                continue;
            }
            self.fuel.burn(term.size() as usize)?;
            let Some(place) = first_place(term, &|part| part.alpha_eq(&left.end)) else { continue };
            let equal = if left.steps.is_empty() {
                fact.clone()
            } else {
                let back = rule::common_reduct(*model, (&left.end, Vec::new()), (m, left.steps))?;
                rule::common_reduct(*model, (&left.end, vec![back, fact.clone()]), (n, Vec::new()))?
            };
            return Ok(Some(admissible::congruence(term, &place, equal)?));
        }
        Ok(None)
    }
}

/// The first parts that differ, inside what two normal forms evidently share.
fn first_difference(m: &Term, n: &Term) -> (Path, Term, Term) {
    let is_aligned = match (m.kind(), n.kind()) {
        (TermKind::Lam(x, ..), TermKind::Lam(y, _, body)) if x != y && !n.free().contains(x) => {
            return first_difference(m, &Term::lam(*x, body.substitute(*y, &Term::var(*x))));
        }
        (TermKind::Lam(x, ..), TermKind::Lam(y, ..)) => x == y,
        (TermKind::App(..), TermKind::App(..)) => {
            m.spine() == n.spine() && matches!(m.spine().0.kind(), TermKind::Var(_))
        }
        _ => false,
    };
    let mut parts = (0..).zip(m.kind().children().zip(n.kind().children())).filter(|_| is_aligned);
    match parts.find(|(_, (a, b))| !a.alpha_eq(b)) {
        Some((position, (a, b))) => {
            let (place, a, b) = deep(|| first_difference(a, b));
            ([vec![position], place].concat(), a, b)
        }
        None => (Path::new(), m.clone(), n.clone()),
    }
}
