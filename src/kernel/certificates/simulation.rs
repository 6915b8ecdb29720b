//! `M ≃ N`, from a relation between terms in which the right side can do whatever the left does.
//!
//! Each pair has a reason, which may rest on other pairs, and in a circle too. The claim is that for every
//! pair, in every environment, a value of the left is a value of the right. It goes by induction on the size
//! of the left's derivation, written out with a copy of an argument's derivation for each use of it, so that
//! a step of the run never makes it larger.
//!
//! - [`Reason::NoValue`]: there is no derivation, or by name only those of ⊥, which every term has.
//! - [`Reason::Parts`]: the parts have smaller derivations, and each construct is monotone in its parts.
//! - [`Reason::Run`], by name: head reduction keeps a term's values. Both sides come to a λ, or to the same
//!   variable with arguments, and the pairs that are needed are of proper parts of those.
//! - [`Reason::Run`], by value: a derivation takes one way through the left's tests, and gives a result to
//!   each call that the symbolic run left open. On that way the right must make only calls that the left made,
//!   with a function and an argument at least as large, so that the same rows serve. It must use as integers
//!   only variables that the left did, and end in a result at least as large. The pairs that are needed
//!   are of two λs, whose derivations are no larger; and the reason for two λs goes into their bodies, whose
//!   derivations are smaller.
//!
//! So the derivation shrinks on every way round a circle. For `≅`, the variables stand for values of programs,
//! and so the left may also count on a repeated call to give the same result.
//!
//! A reason records only how long to run. Which of the left's calls answers each of the right's is found
//! here, by backtracking, within those steps.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::polynomial::{Facts, Polynomial};
use super::symbolic::{OpenCall, Pause, Results, Run};
use crate::kernel::reduction::{contract, require_model};
use crate::kernel::{Checked, Choice, Derivation, General, Rule, conclude_assuming, hypotheses_of, require};
use crate::syntax::{Claim, Env, Model, Name, Term, TermKind, deep};

/// "Every value of the first is one of the second." Its variables are renamed in order, so that it is
/// known again under other names.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Pair(Term, Term);

#[derive(Clone, Debug)]
pub enum Reason {
    /// They are the same construct, and their parts are related.
    Parts,
    /// They are run for so many steps.
    Run(usize),
    /// The left has no value.
    NoValue(Derivation),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Observer {
    /// `≃`, in filter or in cbv.
    Tables(Model),
    /// `≅` in cbv. A function that a program passes gives one input one output.
    Programs,
}

pub type Relation = IndexMap<Pair, Reason, FxBuildHasher>;

/// A pair that has been checked, as the derivation keeps it.
#[derive(Clone, Debug)]
pub struct Member {
    pub left: Term,
    pub right: Term,
    pub reason: Reason,
    /// The positions of the pairs that its reason rests on.
    pub needs: Vec<usize>,
}

/// Says whether two terms are the same up to renaming, or are a pair of the relation.
pub type Related<'a> = &'a mut dyn FnMut(&Term, &Term) -> bool;

const LARGEST: u32 = 5_000;

pub fn both_ways(observer: Observer, m: &Term, n: &Term, relation: &Relation) -> Checked {
    let model = observer.model();
    require_model(model, m).and(require_model(model, n))?;
    let related = &mut |m: &Term, n: &Term| {
        m == n || Pair::of(m, n).is_some_and(|pair| pair.is_trivial() || relation.contains_key(&pair))
    };
    require(related(m, n) && related(n, m), "the relation lacks the two sides")?;
    let mut members = Vec::new();
    for (pair, reason) in relation {
        let mut needs = Vec::new();
        let related = &mut |m: &Term, n: &Term| {
            needs.extend(Pair::of(m, n).and_then(|needed| relation.get_index_of(&needed)));
            related(m, n)
        };
        let follows =
            model.covers(pair.0.features() | pair.1.features()) && pair.follows(observer, reason, related).0;
        require(follows, "a pair of the relation does not follow from its reason")?;
        members.push(Member { left: pair.0.clone(), right: pair.1.clone(), reason: reason.clone(), needs });
    }
    let premises: crate::kernel::Premises = relation
        .values()
        .filter_map(|reason| if let Reason::NoValue(proof) = reason { Some(proof.clone()) } else { None })
        .collect();
    let general = General {
        hypotheses: hypotheses_of(&premises),
        choice: Choice::Pairs(members),
        ..General::default()
    };
    let claim = if observer == Observer::Programs { Claim::Interchangeable } else { Claim::Equal };
    Ok(conclude_assuming(Rule::Simulation, premises, claim(model, m.clone(), n.clone()), general))
}

impl Observer {
    pub fn model(self) -> Model {
        if let Self::Tables(model) = self { model } else { Model::Cbv }
    }
}

impl Pair {
    pub fn of(m: &Term, n: &Term) -> Option<Self> {
        if m.size().max(n.size()) > LARGEST {
            return None;
        }
        let mut free = Vec::new();
        Some(Self(renamed(m, &mut Vec::new(), &mut free), renamed(n, &mut Vec::new(), &mut free)))
    }

    pub fn left(&self) -> &Term {
        &self.0
    }

    pub fn is_trivial(&self) -> bool {
        self.0 == self.1
    }

    /// Whether the reason is a good one, and how many steps it took to tell.
    pub fn follows(&self, observer: Observer, reason: &Reason, related: Related) -> (bool, usize) {
        let Self(m, n) = self;
        let (mut steps, allowed) = if let Reason::Run(steps) = reason { (*steps, *steps) } else { (0, 0) };
        let follows = match (reason, m.kind(), n.kind()) {
            (Reason::NoValue(proof), ..) => {
                *proof.claim() == Claim::NoValue(observer.model(), Env::EMPTY, m.clone())
            }
            (Reason::Parts, ..) => have_related_parts(m, n, related),
            _ if observer.model() == Model::Filter => by_name(m, n, &mut steps, related),
            (_, TermKind::Lam(..), TermKind::Lam(..)) => {
                let called = |function: &Term| Term::app(function.clone(), Term::var(Name::new("p")));
                ByValue { observer, m: &called(m), n: &called(n), steps: &mut steps, related }
                    .on_every_way(&Facts::default())
            }
            _ => ByValue { observer, m, n, steps: &mut steps, related }.on_every_way(&Facts::default()),
        };
        (follows, allowed - steps)
    }
}

/// The denotation of a term is made from those of its parts (the paper's Lemma 3.13).
fn have_related_parts(m: &Term, n: &Term, related: Related) -> bool {
    match (m.kind(), n.kind()) {
        (TermKind::Lam(x, _, a), TermKind::Lam(y, _, b)) => {
            let common = Term::var(Name::new("p"));
            related(&a.substitute(*x, &common), &b.substitute(*y, &common))
        }
        (TermKind::Op(p, ..), TermKind::Op(q, ..)) if p != q => false,
        (TermKind::Op(..), TermKind::Op(..))
        | (TermKind::App(..), TermKind::App(..))
        | (TermKind::If(..), TermKind::If(..)) => {
            m.kind().children().zip(n.kind().children()).all(|(a, b)| related(a, b))
        }
        _ => false,
    }
}

/// Each side is reduced to a λ, or to a variable with arguments. A term that comes back to itself has only ⊥.
fn by_name(m: &Term, n: &Term, steps: &mut usize, related: Related) -> bool {
    let mut head = |start: &Term| {
        let (mut here, mut seen) = (start.clone(), FxHashSet::default());
        while let (TermKind::Lam(..), arguments @ 1..) = (here.spine().0.kind(), here.spine().1) {
            *steps = steps
                .checked_sub(2 + arguments + here.spine().0.size() as usize / 4)
                .ok_or(Pause::TooLong)?;
            let path = vec![0; arguments - 1];
            let next = here.replace(&path, here.at(&path).and_then(contract).ok_or(Pause::TooLong)?);
            if !seen.insert(here) {
                return Err(Pause::NoValue);
            }
            here = next;
        }
        Ok(here)
    };
    let mut left = match head(m) {
        Ok(left) => left,
        Err(pause) => return matches!(pause, Pause::NoValue),
    };
    let Ok(mut right) = head(n) else { return false };
    while let (TermKind::App(f, a), TermKind::App(g, b)) = (left.kind(), right.kind()) {
        if left.spine() != right.spine() || !related(a, b) {
            return false;
        }
        (left, right) = (f.clone(), g.clone());
    }
    left == right || have_related_parts(&left, &right, related)
}

struct ByValue<'a, 'r> {
    observer: Observer,
    m: &'a Term,
    n: &'a Term,
    steps: &'a mut usize,
    related: Related<'r>,
}

/// One way through the left side's tests, on which it has a value.
struct Way {
    result: Term,
    calls: Vec<OpenCall>,
    integers: FxHashSet<Name>,
}

impl ByValue<'_, '_> {
    fn on_every_way(&mut self, facts: &Facts) -> bool {
        let mut run = Run::new(
            facts,
            if self.observer == Observer::Programs { Results::Repeatable } else { Results::Fresh(0) },
            self.steps,
        );
        match (run.value(self.m), run) {
            (Ok(result), Run { calls, integers, .. }) => {
                self.can_follow(&Way { result, calls, integers }, facts, &[])
            }
            (Err(Pause::Test(test)), _) => facts
                .signs(&test)
                .into_iter()
                .all(|sign| deep(|| self.on_every_way(&facts.with(&test, sign)))),
            (pause, _) => matches!(pause, Err(Pause::NoValue)),
        }
    }

    /// The right side may make any of the left's calls, in any order, and take the results that the left got.
    fn can_follow(&mut self, way: &Way, facts: &Facts, results: &[Name]) -> bool {
        let mut run = Run::new(facts, Results::Given(results), self.steps);
        let outcome = run.value(self.n);
        if !run.integers.is_subset(&way.integers) {
            return false;
        }
        deep(|| match outcome {
            Ok(result) => self.is_below(&way.result, &result, way, facts),
            Err(Pause::Test(test)) => facts
                .signs(&test)
                .into_iter()
                .all(|sign| self.can_follow(way, &facts.with(&test, sign), results)),
            Err(Pause::Call(function, argument)) => {
                let (unused, used): (Vec<_>, Vec<_>) =
                    way.calls.iter().partition(|call| !results.contains(&call.result));
                unused.into_iter().chain(used).any(|call| {
                    self.is_below(&call.function, &function, way, facts)
                        && self.is_below(&call.argument, &argument, way, facts)
                        && self.can_follow(way, facts, &[results, &[call.result]].concat())
                })
            }
            Err(Pause::NoValue) => facts.signs(&Polynomial::default()).is_empty(),
            Err(Pause::TooLong) => false,
        })
    }

    fn is_below(&mut self, v: &Term, w: &Term, way: &Way, facts: &Facts) -> bool {
        let are_integers = || v.free().union(w.free()).iter().all(|x| way.integers.contains(x));
        match (v.kind(), w.kind()) {
            (TermKind::Lam(..), TermKind::Lam(..)) => (self.related)(v, w),
            _ => {
                v == w
                    || are_integers()
                        && Polynomial::difference(v, w)
                            .is_some_and(|gap| facts.signs(&gap).iter().all(|sign| sign.is_eq()))
            }
        }
    }
}

/// Free variables become v₀, v₁, …, and a bound one is named by its depth.
fn renamed(term: &Term, bound: &mut Vec<Name>, free: &mut Vec<Name>) -> Term {
    deep(|| match term.kind() {
        TermKind::Var(x) if let Some(level) = bound.iter().rposition(|y| y == x) => {
            Term::var(Name::numbered("b", level))
        }
        TermKind::Var(x) => {
            if !free.contains(x) {
                free.push(*x);
            }
            Term::var(Name::numbered("v", free.iter().take_while(|y| *y != x).count()))
        }
        TermKind::Lam(x, annotation, body) => {
            bound.push(*x);
            let body = renamed(body, bound, free);
            bound.pop();
            TermKind::Lam(Name::numbered("b", bound.len()), annotation.clone(), body).into()
        }
        _ => term.map_children(|part| renamed(part, bound, free)),
    })
}
