//! Reduces a term until the rules have something to say about it.
//!
//! The strategy is fixed, so a recursive call and the hypothesis about it reach the same term, whichever
//! fixed-point combinator lies between them.

use std::rc::Rc;

use super::{Attempt, Prover, stuck};
use crate::kernel::admissible::{self, with_integers};
use crate::kernel::reduction::{self, is_value, redex};
use crate::kernel::{Derivation, equality};
use crate::syntax::{Claim, Model, Path, Reach, Term, TermKind, deep};

pub struct Reduct {
    pub steps: Vec<Derivation>,
    pub end: Term,
    /// It was cut short, and may go on for ever.
    pub is_cut: bool,
}

const MOST_STEPS: usize = 1000;
const LARGEST_TERM: u32 = 2000;

impl Prover<'_> {
    pub(super) fn reduct(&mut self, term: &Term) -> Attempt<Rc<Reduct>> {
        if let Some(known) = self.reducts.get(term) {
            return Ok(known.clone());
        }
        let reduct =
            Rc::new(self.reduce_by(term, if self.model == Model::Filter { at_the_head } else { by_value })?);
        self.reducts.insert(term.clone(), reduct.clone());
        Ok(reduct)
    }

    pub(super) fn reduce_by(&mut self, term: &Term, next: impl Fn(&Term) -> Option<Path>) -> Attempt<Reduct> {
        let mut reduct = Reduct { steps: Vec::new(), end: term.clone(), is_cut: true };
        while reduct.steps.len() < MOST_STEPS && reduct.end.size() <= LARGEST_TERM {
            let Some(path) = next(&reduct.end) else { return Ok(Reduct { is_cut: false, ..reduct }) };
            self.fuel.burn(60 + 2 * reduct.end.size() as usize)?;
            reduct.take(equality::step(self.model, &reduct.end, &path)?);
        }
        Ok(reduct)
    }

    /// From a derivation about one term to one about another, if the two reduce to the same.
    pub(super) fn converted(&mut self, proof: Derivation, term: &Term) -> Attempt<Option<Derivation>> {
        let Some((env, own)) = proof.claim().subject() else { return Ok(None) };
        if own == term {
            return Ok(Some(proof));
        }
        let (m, n) = (with_integers(env, term), with_integers(env, own));
        let Some([from_m, from_n]) = self.meet(&m, &n)? else { return Ok(None) };
        let equal = equality::common_reduct(self.model, (&m, from_m), (&n, from_n))?;
        Ok(Some(admissible::reduce(proof, term, equal)?))
    }

    /// The steps by which two terms reach one, with none that both take.
    pub(super) fn meet(&mut self, m: &Term, n: &Term) -> Attempt<Option<[Vec<Derivation>; 2]>> {
        if m.size() <= LARGEST_TERM && m.alpha_eq(n) {
            return Ok(Some(Default::default()));
        }
        let (left, right) = (self.reduct(m)?, self.reduct(n)?);
        if left.is_cut || right.is_cut || !left.end.alpha_eq(&right.end) {
            return Ok(None);
        }
        let both = left.steps.iter().rev().zip(right.steps.iter().rev());
        let shared = both.take_while(|(a, b)| a.claim() == b.claim()).count();
        Ok(Some([&left, &right].map(|own| own.steps[..own.steps.len() - shared].to_vec())))
    }

    /// `M —→ N` and `M —↠ N`, along the leftmost way.
    pub(super) fn reduces(&mut self, m: &Term, reach: Reach, n: &Term) -> Attempt<Derivation> {
        let (model, mut here, mut steps) = (self.model, m.clone(), Vec::new());
        while steps.len() < MOST_STEPS && here.size() <= LARGEST_TERM {
            match (reach, steps.as_slice()) {
                (Reach::AnySteps, _) if here.alpha_eq(n) => return Ok(reduction::steps(model, m, steps)?),
                (Reach::OneStep, [only]) if here.alpha_eq(n) => return Ok(Derivation::clone(only)),
                _ => self.fuel.burn(60 + 2 * here.size() as usize)?,
            }
            let next = if model == Model::Filter { leftmost(model, &here) } else { in_order(&here) };
            let Some((path, part)) = next.and_then(|path| Some((path.clone(), here.at(&path)?))) else {
                break;
            };
            let mut step = reduction::at_the_top(model, part)?;
            for depth in (0..path.len()).rev() {
                step = reduction::inside(here.at(&path[..depth]).unwrap_or(&here), path[depth], step)?;
            }
            here = step.claim().terms().last().unwrap_or(n).clone();
            steps.push(step);
        }
        Err(stuck(Claim::Reduces(model, here, reach, n.clone()), []))
    }
}

impl Reduct {
    /// Takes one more step, `M ≃ M′`.
    pub fn take(&mut self, step: Derivation) {
        if let Claim::Equal(_, _, after) = step.claim() {
            self.end = after.clone();
        }
        self.steps.push(step);
    }
}

fn within(position: u8, path: Option<Path>) -> Option<Path> {
    path.map(|path| [vec![position], path].concat())
}

/// By name: the redex at the head.
fn at_the_head(term: &Term) -> Option<Path> {
    let (head, arguments) = term.spine();
    (arguments > 0 && matches!(head.kind(), TermKind::Lam(..))).then(|| vec![0; arguments - 1])
}

/// By value. It leaves a call of a variable to `app`, and arithmetic on calls to `op`.
fn by_value(term: &Term) -> Option<Path> {
    fn next(term: &Term) -> Option<Path> {
        let is_arithmetic =
            |part: &Term| matches!(part.kind(), TermKind::Op(..)) || part.as_number().is_some();
        match term.kind() {
            TermKind::App(..) if matches!(term.spine().0.kind(), TermKind::Var(_)) => None,
            TermKind::Op(..) if !term.parts().all(is_arithmetic) => None,
            _ => first_operand(term, next),
        }
    }
    if let TermKind::Op(..) = term.kind() { None } else { next(term) }
}

/// The paper's order.
fn in_order(term: &Term) -> Option<Path> {
    first_operand(term, in_order)
}

/// The redex in the first operand that is no value, or else the term itself.
fn first_operand(term: &Term, next: fn(&Term) -> Option<Path>) -> Option<Path> {
    let operands = match term.kind() {
        TermKind::App(..) | TermKind::Op(..) => 2,
        TermKind::If(..) => 1,
        _ => return None,
    };
    match (0..operands).zip(term.kind().children()).find(|(_, operand)| !is_value(operand)) {
        Some((position, operand)) => within(position, deep(|| next(operand))),
        None => redex(Model::Cbv, term).map(|_| Path::new()),
    }
}

/// The leftmost of the outermost redexes, anywhere.
pub fn leftmost(model: Model, term: &Term) -> Option<Path> {
    first_place(term, &|part| redex(model, part).is_some())
}

pub fn first_place(term: &Term, suits: &dyn Fn(&Term) -> bool) -> Option<Path> {
    if suits(term) {
        return Some(Path::new());
    }
    (0..)
        .zip(term.kind().children())
        .find_map(|(position, child)| within(position, deep(|| first_place(child, suits))))
}
