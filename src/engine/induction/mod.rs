//! Finds proofs of claims about every number.
//!
//! The prover applies the rules that the term dictates, and tries the hypotheses and the user's lemmas before
//! it runs anything. In the end some goal is *stuck on a variable*: a test `n = 0`, a table `Ht(n)` that does
//! not unfold, a term `fⁿ x`. That setback travels down the tree, and each goal on the way tries induction on
//! the variable, so the smallest goal for which induction works gets it. If the step is stuck on its own k, the
//! setback says how many more base cases would free it.
//!
//! Inductions may nest. Proofs with fewer levels of them are looked for first.
//!
//! Every step goes through the kernel as it is made. Nothing here ever refutes a claim: see [`instances`].

pub mod by_hand;
mod by_name;
mod by_value;
mod equality;
mod facts;
mod guesses;
pub mod instances;
mod order;
mod reduct;
pub mod unroll;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::filter::order::Order;
use super::{Fuel, Search, Stop};
use crate::kernel::induction::{self as rule, Scheme};
use crate::kernel::{Derivation, Refusal, equality as equal};
use crate::syntax::limits::Limit;
use crate::syntax::{Claim, Family, Model, Name, Sort, Term, Value, ValueKind, Variable, deep};
use reduct::Reduct;

/// What a proof may use besides the rules.
#[derive(Clone, Default)]
pub struct Library {
    /// Lemmas and hypotheses. Later ones are tried first.
    pub facts: Vec<Derivation>,
    /// The user's families, which lend their names to any that the prover has to define.
    pub families: Vec<Family>,
}

/// A goal that no rule fits.
#[derive(Clone)]
pub struct Stuck {
    pub goal: Claim,
    pub on: Vec<Blame>,
}

/// A variable of which too little is known, and how many of its first values are special.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Blame {
    pub variable: Variable,
    pub cases: usize,
}

enum Setback {
    Stuck(Box<Stuck>),
    Stop(Stop),
}

type Attempt<T> = Result<T, Setback>;

struct Prover<'a> {
    model: Model,
    fuel: &'a mut Fuel,
    library: Library,
    /// How many more levels of induction there may be above the current goal.
    levels: usize,
    /// How many goals are below it.
    height: usize,
    /// The nearest goal below that has a value. Lemmas are tried at the numbers in it.
    nearest: Option<Claim>,
    /// The variables of the claim's `∀`.
    stated: Vec<Variable>,
    order: Order,
    reducts: FxHashMap<Term, Rc<Reduct>>,
}

const MOST_LEVELS: usize = 3;
const MOST_CASES_ONE_BY_ONE: usize = 6;
const MOST_BASES: usize = 40;
/// How often a step that is stuck on its own k gets more base cases.
const MOST_RETRIES: usize = 3;
const TALLEST_PROOF: usize = 300;

pub fn prove(
    goal: &Claim,
    model: Model,
    library: &Library,
    fuel: &mut Fuel,
) -> Search<Result<Derivation, Stuck>> {
    let mut prover = Prover::new(model, library, fuel);
    if let Claim::ForAll(all) = goal {
        prover.stated.clone_from(&all.variables);
    }
    let mut stuck: Option<Stuck> = None;
    for levels in 0..=MOST_LEVELS {
        prover.levels = levels;
        match (prover.goal(goal), &stuck) {
            (Ok(proof), _) => return Ok(Ok(proof)),
            // Where one induction stuck says more than where three did.
            (Err(Setback::Stuck(_)), Some(_)) if levels > 1 => {}
            (Err(Setback::Stuck(own)), _) => stuck = Some(*own),
            (Err(Setback::Stop(Stop::OutOfFuel | Stop::Limit(_))), Some(_)) if levels > 1 => break,
            (Err(Setback::Stop(stop)), _) => return Err(stop),
        }
    }
    stuck.map(Err).ok_or(super::LOST)
}

/// The k for an induction on a goal: a letter that neither it nor any hypothesis has.
pub fn fresh_number(goal: &Claim, facts: &[Derivation]) -> Variable {
    fresh_besides(&[], goal, facts)
}

fn fresh_besides(others: &[Variable], goal: &Claim, facts: &[Derivation]) -> Variable {
    let claims = || facts.iter().flat_map(Derivation::hypotheses).chain([goal]);
    let variables = Value::variables(claims().flat_map(Claim::values_and_numbers));
    let binds =
        |name, term: &Term| term.parts().any(|part| part.kind().binding().is_some_and(|(x, _)| x == name));
    let is_taken = |name: Name| {
        variables.iter().chain(others).any(|variable| variable.name == name)
            || goal.terms().any(|term| term.free().contains(&name) || binds(name, term))
    };
    let letter = ["k", "j", "i"].into_iter().map(Name::new).find(|name| !is_taken(*name));
    Variable::natural(letter.unwrap_or_else(|| Name::new("k").avoiding(is_taken)))
}

/// The variables of a goal that a hypothesis of an induction on `variable` may take at any value.
pub fn may_vary(goal: &Claim, variable: Variable, facts: &[Derivation]) -> Vec<Variable> {
    let fixed: Vec<_> =
        facts.iter().flat_map(Derivation::hypotheses).flat_map(Claim::free_variables).collect();
    let is_vertex = |own: &Variable| own.sort == Sort::Filter && own.name.stem() != own.name.as_str();
    goal.free_variables()
        .into_iter()
        .filter(|own| *own != variable && !fixed.contains(own) && !is_vertex(own))
        .collect()
}

impl<'a> Prover<'a> {
    fn new(model: Model, library: &Library, fuel: &'a mut Fuel) -> Self {
        Self {
            model,
            fuel,
            library: library.clone(),
            levels: 0,
            height: 0,
            nearest: None,
            stated: Vec::new(),
            order: Order::default(),
            reducts: FxHashMap::default(),
        }
    }

    fn goal(&mut self, goal: &Claim) -> Attempt<Derivation> {
        let outer = self.nearest.replace(goal.clone());
        let proof = self.above(goal, |prover| match prover.by_rules(goal) {
            Err(Setback::Stuck(stuck)) if goal.is_symbolic() => prover.by_induction(goal, *stuck),
            other => other,
        });
        self.nearest = outer;
        proof
    }

    /// Works on a premise of `goal`.
    fn above<T>(&mut self, goal: &Claim, work: impl FnOnce(&mut Self) -> Attempt<T>) -> Attempt<T> {
        self.fuel.burn(200)?;
        if self.height > TALLEST_PROOF {
            return Err(stuck(goal.clone(), []));
        }
        self.height += 1;
        let result = deep(|| work(self));
        self.height -= 1;
        result
    }

    fn by_rules(&mut self, goal: &Claim) -> Attempt<Derivation> {
        match goal {
            Claim::ForAll(all) => {
                let cases = rule::within_bounds(all)?;
                // Many cases are better met by one proof that does without the bounds.
                if cases.len() > MOST_CASES_ONE_BY_ONE && self.levels == 0 {
                    return Err(stuck(goal.clone(), []));
                } else if cases.len() > MOST_CASES_ONE_BY_ONE {
                    let unbounded = Claim::for_all(all.variables.clone(), all.body.clone());
                    let lemma = tried(self.goal(&unbounded), &mut Vec::new())?;
                    self.library.facts.extend(lemma);
                }
                let premises: Vec<_> =
                    cases.iter().map(|case| self.goal(&case.claim)).collect::<Attempt<_>>()?;
                // A reduction may end in the claim's term under other bound names.
                let proved = match premises.as_slice() {
                    [only] if all.bounds.is_empty() => all.with_body(only.claim().clone()),
                    _ => all.with_body(all.body.clone()),
                };
                Ok(rule::for_all_intro(&proved, premises)?)
            }
            Claim::Denotes(env, term, value) => self.denotes(env, term, value),
            Claim::Evaluates(run) => self.evaluates(&run.env, &run.term, &run.value),
            Claim::Below(..) | Claim::Member(..) | Claim::Subset(..) => self.compares(goal),
            Claim::Equal(_, m, n) => self.equal(m, n),
            Claim::Interchangeable(model, m, n) => {
                Ok(equal::contextual(self.goal(&Claim::Equal(*model, m.clone(), n.clone()))?)?)
            }
            Claim::Reduces(_, m, reach, n) => self.reduces(m, *reach, n),
            _ => Err(stuck(goal.clone(), [])),
        }
    }

    fn by_induction(&mut self, goal: &Claim, first: Stuck) -> Attempt<Derivation> {
        if self.levels == 0 {
            return Err(Setback::Stuck(first.into()));
        }
        let (free, mut furthest) = (goal.free_variables(), None);
        for blame in first.on.iter().filter(|blame| free.contains(&blame.variable)) {
            let others = may_vary(goal, blame.variable, &self.library.facts);
            for varying in [Vec::new()].into_iter().chain((!others.is_empty()).then_some(others)) {
                let fresh = fresh_besides(&self.stated, goal, &self.library.facts);
                let mut scheme = Scheme { variable: blame.variable, fresh, bases: blame.cases, varying };
                for _ in 0..=MOST_RETRIES {
                    if scheme.bases > MOST_BASES {
                        break;
                    }
                    let stuck = match self.induction(goal, &scheme) {
                        Err(Setback::Stuck(stuck)) => stuck,
                        other => return other,
                    };
                    let more = stuck.on.iter().find(|blame| blame.variable == fresh).map(|blame| blame.cases);
                    // A call whose value no hypothesis gives says less than the goal that needed that value.
                    if stuck.goal.value() != Some(&by_value::any_value()) {
                        furthest.get_or_insert(stuck.goal);
                    }
                    let Some(more) = more else { break };
                    scheme.bases += more;
                }
            }
        }
        if let Some(proof) = self.by_generalising(goal, &first)? {
            return Ok(proof);
        }
        Err(stuck(furthest.unwrap_or(first.goal), first.on))
    }

    fn induction(&mut self, goal: &Claim, scheme: &Scheme) -> Attempt<Derivation> {
        let cases = scheme.cases(goal)?;
        let mut premises = Vec::new();
        for base in &cases.bases {
            premises.push(self.assuming(&[], |prover| prover.goal(base))?);
        }
        premises.push(self.assuming(&cases.hypotheses, |prover| prover.goal(&cases.step))?);
        Ok(rule::induction(goal, scheme, premises)?)
    }

    /// Works on one case of an induction.
    fn assuming<T>(
        &mut self,
        hypotheses: &[Claim],
        work: impl FnOnce(&mut Self) -> Attempt<T>,
    ) -> Attempt<T> {
        let count = self.library.facts.len();
        self.library.facts.extend(hypotheses.iter().map(rule::assume));
        self.levels -= 1;
        let result = work(self);
        self.levels += 1;
        self.library.facts.truncate(count);
        result
    }
}

fn stuck(goal: Claim, on: impl IntoIterator<Item = Blame>) -> Setback {
    let mut blames: Vec<Blame> = Vec::new();
    for blame in on {
        if blames.iter().all(|earlier| earlier.variable != blame.variable) {
            blames.push(blame);
        }
    }
    Setback::Stuck(Box::new(Stuck { goal, on: blames }))
}

/// Turns a stuck attempt into `None`, and keeps where it stuck.
fn tried<T>(attempt: Attempt<T>, setbacks: &mut Vec<Stuck>) -> Attempt<Option<T>> {
    match attempt {
        Err(Setback::Stuck(stuck)) => {
            setbacks.push(*stuck);
            Ok(None)
        }
        other => other.map(Some),
    }
}

/// For a goal whose every way was stuck. If there was just one, the fault is further up.
fn every_way_stuck(goal: Claim, setbacks: Vec<Stuck>, own: Vec<Blame>) -> Setback {
    let goal = if let [only] = setbacks.as_slice() { only.goal.clone() } else { goal };
    stuck(goal, own.into_iter().chain(setbacks.into_iter().flat_map(|stuck| stuck.on)))
}

/// The natural variables of a number.
fn blame(number: &Value, cases: usize) -> Vec<Blame> {
    let variables = Value::variables([number]).into_iter().filter(|variable| variable.sort == Sort::Natural);
    variables.map(|variable| Blame { variable, cases: cases.max(1) }).collect()
}

/// The variables that keep members in some values from unfolding.
fn blame_folded<'a>(values: impl IntoIterator<Item = &'a Value>) -> Vec<Blame> {
    let of_part = |part: &Value| match part.kind() {
        ValueKind::Member(family, index) => {
            let known = index.least().and_then(|least| usize::try_from(least).ok()).unwrap_or(0);
            blame(index, family.bases().len().saturating_sub(known))
        }
        _ => Vec::new(),
    };
    Value::parts(values).flat_map(of_part).collect()
}

impl From<Stop> for Setback {
    fn from(stop: Stop) -> Self {
        Self::Stop(stop)
    }
}

impl From<Refusal> for Setback {
    fn from(refusal: Refusal) -> Self {
        Self::Stop(refusal.into())
    }
}

impl From<Limit> for Setback {
    fn from(limit: Limit) -> Self {
        Self::Stop(limit.into())
    }
}
