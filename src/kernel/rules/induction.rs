//! `∀ n. J`: hypotheses, `∀` and induction.
//!
//! As in HOL Light, a derivation says that its claim is true at every choice of the free variables at which
//! its hypotheses are. Every other rule just passes its premises' hypotheses on.

use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive};

use crate::kernel::{
    Checked, Choice, Derivation, General, Refusal, Rule, conclude_assuming, hypotheses_of, require,
};
use crate::syntax::{Claim, ForAll, Instance, Name, Operator, Sort, Value, Variable};

/// One way to do induction on a claim.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scheme {
    /// The n of J(n).
    pub variable: Variable,
    /// The k of the step.
    pub fresh: Variable,
    /// How many base cases there are, and so how many hypotheses.
    pub bases: usize,
    /// The variables that may differ in each use of a hypothesis.
    pub varying: Vec<Variable>,
}

/// What a [`Scheme`] asks for.
pub struct Cases {
    pub bases: Vec<Claim>,
    pub hypotheses: Vec<Claim>,
    pub step: Claim,
}

/// A bound such as `n ≤ 5` makes one case for each number, up to so many.
const MOST_CASES: usize = 200;

/// ```text
/// ───────────── hypothesis
/// J, assuming J
/// ```
pub fn assume(claim: &Claim) -> Derivation {
    let general = General { hypotheses: vec![claim.clone()], ..General::default() };
    conclude_assuming(Rule::Hypothesis, Default::default(), claim.clone(), general)
}

/// ```text
/// J(n, n + j)
/// ──────────────────────── ∀-intro, with one premise for each of [`within_bounds`]
/// ∀ n k. n ≤ k → J(n, k)
/// ```
pub fn for_all_intro(all: &ForAll<Claim>, premises: Vec<Derivation>) -> Checked {
    let cases = within_bounds(all)?;
    require(
        cases.iter().map(|case| &case.claim).eq(premises.iter().map(Derivation::claim)),
        "a case is missing",
    )?;
    require(hypotheses_of(&premises).is_empty(), "a premise rests on a hypothesis")?;
    let claim = Claim::ForAll(all.clone().into());
    Ok(conclude_assuming(Rule::ForAllIntro, premises.into(), claim, General::default()))
}

/// ```text
/// ∀ n k. n ≤ k → J(n, k)    a ≤ b
/// ─────────────────────────────── ∀-elim
///             J(a, b)
/// ```
pub fn for_all_elim(premise: Derivation, values: &[Value]) -> Checked {
    let Claim::ForAll(all) = premise.claim() else {
        return Err(Refusal("the premise is not of the form ∀ n. J"));
    };
    require(values.len() == all.variables.len(), "each variable needs one value")?;
    let instance = Instance::new(all.variables.iter().copied().zip(values.iter().cloned()));
    let instance = instance.ok_or(Refusal("a value may not be of its variable's sort"))?.inside(all)?;
    require(instance.bounds.iter().all(|(a, b)| a.is_at_most(b) == Some(true)), "a bound may not be met")?;
    let general = General {
        hypotheses: premise.hypotheses().to_vec(),
        choice: Choice::Values(values.to_vec()),
        ..General::default()
    };
    Ok(conclude_assuming(Rule::ForAllElim, [premise].into_iter().collect(), instance.body, general))
}

/// ```text
/// J(0)    J(k + 1), assuming J(k)
/// ─────────────────────────────── induction, for a fresh k
///              J(n)
/// ```
///
/// With two base cases it is J(0), J(1), and J(k + 2) assuming J(k) and J(k + 1); and so on.
pub fn induction(goal: &Claim, scheme: &Scheme, premises: Vec<Derivation>) -> Checked {
    let Cases { bases, hypotheses: discharged, step } = scheme.cases(goal)?;
    require(bases.iter().chain([&step]).eq(premises.iter().map(Derivation::claim)), "a case is missing")?;
    let (in_bases, in_step) = premises.split_at(bases.len());
    let mut hypotheses = hypotheses_of(in_bases);
    for hypothesis in hypotheses_of(in_step) {
        if !discharged.contains(&hypothesis) && !hypotheses.contains(&hypothesis) {
            hypotheses.push(hypothesis);
        }
    }
    let is_fixed = |variable: &Variable| *variable == scheme.fresh || scheme.varying.contains(variable);
    require(
        hypotheses.iter().all(|hypothesis| !hypothesis.free_variables().iter().any(is_fixed)),
        "another hypothesis speaks of a variable that the step must be free to choose",
    )?;
    let general = General { hypotheses, choice: Choice::Induction(scheme.clone()), ..General::default() };
    Ok(conclude_assuming(Rule::Induction, premises.into(), goal.clone(), general))
}

impl Scheme {
    pub fn cases(&self, goal: &Claim) -> Result<Cases, Refusal> {
        let Self { variable, fresh, bases, varying } = self;
        require(
            variable.sort == Sort::Natural && fresh.sort == Sort::Natural,
            "induction is on natural numbers",
        )?;
        require(!goal.free_variables().contains(fresh) && !varying.contains(fresh), "k is not fresh")?;
        require((1..=MOST_CASES).contains(bases), "induction needs a base case")?;
        let is_vertex = |own: &Variable| own.sort == Sort::Filter && own.name.stem() != own.name.as_str();
        require(!varying.iter().any(is_vertex), "the vertices of a path cannot vary one by one")?;
        let at = |n: Value| -> Result<Claim, Refusal> {
            Ok(Instance::new([(*variable, n)]).ok_or(Refusal("that is no natural number"))?.claim(goal)?)
        };
        let after_k = |steps: usize| at(fresh.value().shifted(steps as i64)?);
        let for_all = |claim| if varying.is_empty() { claim } else { Claim::for_all(varying.clone(), claim) };
        Ok(Cases {
            bases: (0..*bases).map(|n| at(Value::int(n))).collect::<Result<_, _>>()?,
            hypotheses: (0..*bases).map(|steps| after_k(steps).map(for_all)).collect::<Result<_, _>>()?,
            step: after_k(*bases)?,
        })
    }
}

/// The body of a `∀`, with some of its variables replaced so that it needs no bounds.
pub struct Case {
    /// What each variable of the `∀` has become.
    pub values: Vec<Value>,
    pub claim: Claim,
}

/// Cases that between them have every instance that meets the bounds. `n ≤ k` means that k is n + j, and
/// `n ≤ 2` that n is 0, 1 or 2. Any other bound is dropped, which only asks for more.
pub fn within_bounds(all: &ForAll<Claim>) -> Result<Vec<Case>, Refusal> {
    let values: Vec<Value> = all.variables.iter().map(|variable| variable.value()).collect();
    let (mut cases, mut pending) = (Vec::new(), vec![(all.clone(), values)]);
    while let Some((mut all, values)) = pending.pop() {
        require(cases.len() + pending.len() <= MOST_CASES, "the bounds make too many cases")?;
        if all.bounds.iter().any(|(small, large)| small.is_at_most(large) == Some(false)) {
            continue;
        }
        all.bounds.retain(|(small, large)| small.is_at_most(large).is_none());
        let Some((variable, replacements)) = first_bound_solved(&all) else {
            if all.bounds.is_empty() {
                cases.push(Case { values, claim: all.body });
            } else {
                all.bounds.remove(0);
                pending.push((all, values));
            }
            continue;
        };
        for replacement in replacements.into_iter().rev() {
            let mut instance =
                Instance::new([(variable, replacement)]).ok_or(Refusal("a bound is not natural"))?;
            let values = values.iter().map(|value| instance.value(value)).collect::<Result<_, _>>()?;
            pending.push((instance.inside(&all)?, values));
        }
    }
    Ok(cases)
}

/// A variable, and all that it can be where the first bound is met.
fn first_bound_solved(all: &ForAll<Claim>) -> Option<(Variable, Vec<Value>)> {
    let (small, large) = all.bounds.first()?;
    let slack = large.combine(Operator::Subtract, small).ok()??;
    let linear =
        slack.polynomial()?.0.into_iter().filter_map(|(product, coefficient)| match product.as_slice() {
            [atom] => Some((atom.0.as_variable().filter(|own| own.sort == Sort::Natural)?, coefficient)),
            _ => None,
        });
    let mut linear: Vec<(Variable, BigInt)> = linear.collect();
    linear.sort_by_key(|(variable, _)| variable.name.as_str());
    for (variable, coefficient) in linear {
        let least = variable.value().combine(Operator::Subtract, &slack).ok()??;
        if coefficient.is_one()
            && Sort::Natural.admits(&least)
            && !Value::variables([&least]).contains(&variable)
        {
            let claim = Claim::ForAll(all.clone().into());
            let taken = Value::variables(claim.values_and_numbers());
            let is_taken = |name| all.variables.iter().chain(&taken).any(|own| own.name == name);
            let j = Variable::natural(Name::new("j").avoiding(is_taken));
            return Some((variable, vec![least.combine(Operator::Add, &j.value()).ok()??]));
        }
        if let Some(most) =
            slack.greatest().and_then(|most| most.to_usize()).filter(|most| *most < MOST_CASES)
            && coefficient.is_negative()
        {
            return Some((variable, (0..=most).map(Value::int).collect()));
        }
    }
    None
}
