//! A derived rule is proved once, and each use cites that theorem.
//!
//! A term variable of the theorem is one that no environment binds. No rule looks inside it, so the derivation stays
//! good with any term in its place, with other names for the bound variables, with any values for the unknowns, and
//! with more variables at the start of each environment. A hypothesis is about a part of the conclusion's term, and so
//! becomes one about what stands in that part's place.

use rustc_hash::FxHashMap;

use crate::kernel::{Checked, Derivation, General, Refusal, Rule, conclude_assuming, hypotheses_of, require};
use crate::syntax::{Claim, Env, Features, Instance, Model, Name, Term, TermKind, Value, Variable};

/// A term, and the variables in whose scope it stands, outermost first.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Part {
    scope: Vec<Name>,
    term: Term,
}

/// ```text
/// J, assuming H₁ … Hₙ    θ H₁  …  θ Hₙ
/// ──────────────────────────────────── theorem
///                 θ J
/// ```
pub fn cite(
    theorem: &Derivation,
    goal: &Claim,
    values: &[(Variable, Value)],
    premises: Vec<Derivation>,
) -> Checked {
    let wanted = premises_for(theorem, goal, values)?;
    require(wanted.iter().eq(premises.iter().map(Derivation::claim)), "a hypothesis is not proved")?;
    let general = General { hypotheses: hypotheses_of(&premises), ..General::default() };
    Ok(conclude_assuming(Rule::Theorem, premises.into(), goal.clone(), general))
}

/// Each `θ Hᵢ`, if the goal is `θ J`. The goal says what θ does to terms, and `values` what it does to unknowns.
pub fn premises_for(
    theorem: &Derivation,
    goal: &Claim,
    values: &[(Variable, Value)],
) -> Result<Vec<Claim>, Refusal> {
    let mut theta = Instance::new(values.iter().cloned()).ok_or(Refusal("a value is of another model"))?;
    let stated = || theorem.hypotheses().iter().chain([theorem.claim()]);
    require(stated().chain([goal]).all(is_of_the_chapter), "this is for `↓` and `⊑` in the filter model")?;
    let (start, parts) = match (theta.claim(theorem.claim())?, goal) {
        (Claim::Denotes(own, m, v), Claim::Denotes(env, n, w)) if v == *w => {
            let start = std::iter::successors(Some(env), |env| Some(env.split()?.0)).nth(own.len());
            let start = start.ok_or(Refusal("the environment is too short"))?;
            let (scope, given): (Vec<_>, Vec<_>) = env.values().skip(start.len()).unzip();
            require(own.values().map(|(_, v)| v).eq(given), "a variable has another value")?;
            (start.clone(), aligned(Part::of(&own, &m), Part { scope, term: n.clone() })?)
        }
        (below @ Claim::Below(..), _) if below == *goal => (Env::EMPTY, FxHashMap::default()),
        _ => return Err(Refusal("the goal is no instance of the theorem")),
    };
    let instance = |hypothesis| match theta.claim(hypothesis)? {
        Claim::Denotes(own, m, v) => {
            let there =
                parts.get(&Part::of(&own, &m)).ok_or(Refusal("a hypothesis is about no part of it"))?;
            let bindings = there.scope.iter().zip(own.values());
            let env = bindings.fold(start.clone(), |env, (x, (_, v))| env.bind(*x, v.clone()));
            Ok(Claim::Denotes(env, there.term.clone(), v))
        }
        below => Ok(below),
    };
    theorem.hypotheses().iter().map(instance).collect()
}

/// What stands in the place of each part of the theorem's term. A part that occurs twice must get one term.
fn aligned(pattern: Part, whole: Part) -> Result<FxHashMap<Part, Part>, Refusal> {
    let (mut parts, mut pending) = (FxHashMap::<Part, Part>::default(), vec![(pattern, whole)]);
    while let Some((own, other)) = pending.pop() {
        if let Some(earlier) = parts.get(&own) {
            require(earlier.closed().alpha_eq(&other.closed()), "one part stands for two terms")?;
            continue;
        }
        match (own.term.kind(), other.term.kind()) {
            (TermKind::Var(x), _) if own.level(*x).is_none() => {}
            (TermKind::Var(x), TermKind::Var(y)) if own.level(*x) == other.level(*y) => {}
            (TermKind::Lam(x, _, m), TermKind::Lam(y, _, n)) => {
                pending.push((own.inside(Some(*x), m), other.inside(Some(*y), n)));
            }
            (TermKind::App(l, m), TermKind::App(function, argument)) => {
                pending.push((own.inside(None, m), other.inside(None, argument)));
                pending.push((own.inside(None, l), other.inside(None, function)));
            }
            _ => return Err(Refusal("the term has another shape than the theorem's")),
        }
        parts.insert(own, other);
    }
    Ok(parts)
}

fn is_of_the_chapter(claim: &Claim) -> bool {
    let features = claim.terms().map(Term::features).chain(claim.values().map(Value::features));
    let features = features.fold(Features::empty(), Features::union);
    matches!(claim, Claim::Denotes(..) | Claim::Below(..))
        && claim.subject().is_none_or(|(env, _)| env.values().count() == env.len())
        && Model::Filter.covers(features)
        && !features.contains(Features::SYMBOLIC)
}

impl Part {
    fn of(env: &Env, term: &Term) -> Self {
        Self { scope: env.values().map(|(x, _)| x).collect(), term: term.clone() }
    }

    fn inside(&self, binder: Option<Name>, term: &Term) -> Self {
        Self { scope: self.scope.iter().copied().chain(binder).collect(), term: term.clone() }
    }

    fn level(&self, x: Name) -> Option<usize> {
        self.scope.iter().rposition(|y| *y == x)
    }

    fn closed(&self) -> Term {
        self.scope.iter().rfold(self.term.clone(), |body, x| Term::lam(*x, body))
    }
}
