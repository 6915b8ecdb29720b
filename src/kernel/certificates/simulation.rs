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
//!   are of two λs, whose derivations are no larger; and the reason for two λs must go into the left's body,
//!   whose derivations are smaller.
//!
//! So the derivation shrinks on every way round a circle. For `≅`, the variables stand for values of programs,
//! and so the left may also count on a repeated call to give the same result.
//!
//! A [`Trace`] records every choice in a run, so checking one is a single pass that takes the steps it names.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::polynomial::{Facts, Polynomial};
use super::run::{self, Next};
use super::symbolic::{Pause, Run};
use crate::kernel::reduction::require_model;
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
    /// They are run, the left first. Two λs are run on one fresh argument, by value.
    Run(Trace),
    /// The left has no value.
    NoValue(Derivation),
}

/// One side takes so many steps, and then something happens.
#[derive(Clone, Debug)]
pub struct Trace {
    pub steps: usize,
    pub then: Then,
}

#[derive(Clone, Debug)]
pub enum Then {
    /// A test goes one way for each sign that its polynomial may have.
    Cases(Rc<[Trace]>),
    /// A call is left open, and takes the result of the left's open call at this position.
    Call(usize, Rc<Trace>),
    /// The left is stuck.
    Stuck,
    /// The left is back where it is now after so many more steps.
    Repeats(usize),
    /// The left has its result, and the right starts.
    Returns(Rc<Trace>),
    /// The right has its result, which is at least the left's.
    Matches,
    /// The right need not go on, since no integers take this way.
    Impossible,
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

/// Renaming walks a term as a tree, however much of it is shared.
const LARGEST: u32 = 200_000;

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
            model.covers(pair.0.features() | pair.1.features()) && pair.follows(observer, reason, related);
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

    pub fn right(&self) -> &Term {
        &self.1
    }

    pub fn is_trivial(&self) -> bool {
        self.0 == self.1
    }

    /// Where the two sides start, by value.
    pub fn runs(&self) -> [Run; 2] {
        [&self.0, &self.1].map(|side| {
            let called = Term::app(side.clone(), Term::var(Name::new("p")));
            Run::new(if self.is_of_functions() { &called } else { side })
        })
    }

    fn is_of_functions(&self) -> bool {
        matches!((self.0.kind(), self.1.kind()), (TermKind::Lam(..), TermKind::Lam(..)))
    }

    pub fn follows(&self, observer: Observer, reason: &Reason, related: Related) -> bool {
        let Self(m, n) = self;
        match reason {
            Reason::NoValue(proof) => {
                *proof.claim() == Claim::NoValue(observer.model(), Env::EMPTY, m.clone())
            }
            Reason::Parts => have_related_parts(m, n, related),
            Reason::Run(trace) if observer.model() == Model::Filter => by_name(m, n, trace, related),
            // To leave the first call open would be to assume the pair itself.
            Reason::Run(trace) if self.is_of_functions() && trace.steps == 0 => false,
            Reason::Run(trace) => {
                let [left, right] = self.runs();
                ByValue { observer, right, related }.leads(left, &Facts::default(), trace)
            }
        }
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
fn by_name(m: &Term, n: &Term, trace: &Trace, related: Related) -> bool {
    let after = |start: &Term, steps: usize| {
        let mut run = run::Run::by_name(start);
        (0..steps).all(|_| run.step().is_ok()).then_some(run)
    };
    let Some(left) = after(m, trace.steps) else { return false };
    match &trace.then {
        Then::Repeats(period @ 1..) => {
            after(&left.term(), *period).is_some_and(|later| later.term() == left.term())
        }
        Then::Returns(rest) if let (Then::Matches, Some(right)) = (&rest.then, after(n, rest.steps)) => {
            !matches!(left.next(), Next::Step) && have_related_heads(left.term(), right.term(), related)
        }
        _ => false,
    }
}

/// Two λs with related bodies, or one variable with related arguments.
pub fn have_related_heads(mut left: Term, mut right: Term, related: Related) -> bool {
    while let (TermKind::App(f, a), TermKind::App(g, b)) = (left.kind(), right.kind()) {
        if left.spine() != right.spine() || !related(a, b) {
            return false;
        }
        (left, right) = (f.clone(), g.clone());
    }
    left == right || have_related_parts(&left, &right, related)
}

struct ByValue<'a> {
    observer: Observer,
    /// Where the right side starts.
    right: Run,
    related: Related<'a>,
}

impl ByValue<'_> {
    /// On every way on from here, the left has no value or the right follows it.
    fn leads(&mut self, mut left: Run, facts: &Facts, trace: &Trace) -> bool {
        if !takes_steps(&mut left, facts, trace.steps) {
            return false;
        }
        deep(|| match &trace.then {
            Then::Cases(traces) => {
                in_every_case(left, facts, traces, |left, facts, trace| self.leads(left, facts, trace))
            }
            Then::Call(position, rest) if let Some([function, argument]) = left.call() => {
                let is_repeated = self.observer == Observer::Programs
                    && left.calls.get(*position).is_some_and(|earlier| {
                        earlier.function == function
                            && earlier.argument == argument
                            && earlier.result == result_of(*position)
                    });
                let is_new = *position == left.calls.len();
                left.leave_open(result_of(*position));
                (is_new || is_repeated) && self.leads(left, facts, rest)
            }
            Then::Stuck => matches!(left.step(facts), Err(Pause::Stuck)),
            Then::Repeats(period @ 1..) if left.call().is_some() => {
                let mut inner = left.innermost();
                takes_steps(&mut inner, facts, *period) && inner.call() == left.call()
            }
            Then::Returns(rest) => {
                left.has_returned() && self.follows(self.right.clone(), &left, facts, rest)
            }
            _ => false,
        })
    }

    /// The right side may make any of the left's calls, in any order, and take the results that the left got.
    fn follows(&mut self, mut right: Run, left: &Run, facts: &Facts, trace: &Trace) -> bool {
        if !takes_steps(&mut right, facts, trace.steps) {
            return false;
        }
        deep(|| match &trace.then {
            Then::Cases(traces) => in_every_case(right, facts, traces, |right, facts, trace| {
                self.follows(right, left, facts, trace)
            }),
            Then::Call(position, rest)
                if let (Some([function, argument]), Some(call)) =
                    (right.call(), left.calls.get(*position)) =>
            {
                let is_answered = is_below(&call.function, &function, left, facts, self.related)
                    && is_below(&call.argument, &argument, left, facts, self.related);
                right.leave_open(call.result);
                is_answered && self.follows(right, left, facts, rest)
            }
            Then::Matches => {
                right.has_returned()
                    && right.integers.is_subset(&left.integers)
                    && is_below(&left.redex(), &right.redex(), left, facts, self.related)
            }
            Then::Impossible => is_impossible(facts),
            _ => false,
        })
    }
}

fn takes_steps(run: &mut Run, facts: &Facts, steps: usize) -> bool {
    (0..steps).all(|_| run.step(facts).is_ok())
}

/// The run is at a test, and there is a good trace for each sign that the facts leave open.
fn in_every_case(
    mut run: Run,
    facts: &Facts,
    traces: &[Trace],
    mut is_good: impl FnMut(Run, &Facts, &Trace) -> bool,
) -> bool {
    let Err(Pause::Test(test)) = run.step(facts) else { return false };
    let signs = facts.signs(&test);
    signs.len() == traces.len()
        && signs
            .into_iter()
            .zip(traces)
            .all(|(sign, trace)| is_good(run.clone(), &facts.with(&test, sign), trace))
}

/// The variable for the result of the left's open call at a position.
pub fn result_of(position: usize) -> Name {
    Name::numbered("c", position)
}

pub fn is_impossible(facts: &Facts) -> bool {
    facts.signs(&Polynomial::default()).is_empty()
}

/// Whether the right's value w is at least the left's v, on the way that the left has taken.
pub fn is_below(v: &Term, w: &Term, left: &Run, facts: &Facts, related: Related) -> bool {
    let are_integers = || v.free().union(w.free()).iter().all(|x| left.integers.contains(x));
    match (v.kind(), w.kind()) {
        (TermKind::Lam(..), TermKind::Lam(..)) => related(v, w),
        _ => {
            v == w
                || are_integers()
                    && Polynomial::difference(v, w)
                        .is_some_and(|gap| facts.signs(&gap).iter().all(|sign| sign.is_eq()))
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
