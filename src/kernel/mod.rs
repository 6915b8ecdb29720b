//! The trusted core. Only this module can make a [`Derivation`], so to hold one is to know that its claim is true
//! wherever its hypotheses are. Most have none, and only those pass the gate.
//!
//! `rules` has the printed rules, and knows nothing of search or fuel. `certificates` checks the claims that
//! no tree of those rules can show, and only its `type_sets` searches, within a count of steps. Neither
//! knows the engine or prints anything.

mod certificates;
mod rule;
mod rules;
#[cfg(test)]
mod tests;

use std::rc::Rc;

pub use certificates::{flow, polynomial, range, refutation, run, simulation, symbolic, type_sets};
pub use rule::Rule;
pub use rules::{
    admissible, cbv, closures, equality, filter, induction, intersection, order, reduction, refs, relation,
    systemf, tables, theorem, typing,
};

use crate::syntax::limits::Limit;
use crate::syntax::{Claim, Path, Value, deep};

/// A checked proof of a claim. Subderivations are shared, not copied.
#[derive(Clone, Debug)]
pub struct Derivation(Rc<Inference>);

/// Why a rule does not apply.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Refusal(pub &'static str);

pub type Checked = Result<Derivation, Refusal>;

#[derive(Debug)]
struct Inference {
    rule: Rule,
    claim: Claim,
    premises: Premises,
    /// Only a derivation with a hypothesis or a [`Choice`] somewhere in it has one.
    general: Option<Rc<General>>,
}

#[derive(Debug, Default)]
struct General {
    hypotheses: Vec<Claim>,
    /// Those of them that a refutation may discharge, when it comes back to their goal.
    guarded: Vec<Claim>,
    choice: Choice,
}

/// What a rule was told that its premises and its conclusion do not show.
#[derive(Clone, Debug, Default)]
pub enum Choice {
    #[default]
    Nothing,
    /// What stands in the place of each variable of the premise's `∀`.
    Values(Vec<Value>),
    Induction(induction::Scheme),
    /// Where in the term the first premise is used.
    Place(Path),
    /// How many steps a run takes.
    Steps(usize),
    /// The pairs of a simulation.
    Pairs(Vec<simulation::Member>),
}

/// Few rules have more than two premises, and so few need an allocation for them.
type Premises = smallvec::SmallVec<[Derivation; 2]>;

impl Derivation {
    pub fn rule(&self) -> Rule {
        self.0.rule
    }

    pub fn claim(&self) -> &Claim {
        &self.0.claim
    }

    /// The premises in the rule's order. A side condition that has a proof comes last.
    pub fn premises(&self) -> &[Self] {
        &self.0.premises
    }

    /// What it assumes. Its claim is true wherever these are.
    pub fn hypotheses(&self) -> &[Claim] {
        self.0.general.as_ref().map_or(&[], |general| &general.hypotheses)
    }

    fn guarded(&self) -> &[Claim] {
        self.0.general.as_ref().map_or(&[], |general| &general.guarded)
    }

    pub fn choice(&self) -> &Choice {
        self.0.general.as_ref().map_or(&Choice::Nothing, |general| &general.choice)
    }

    /// Whether it has a hypothesis, an induction or a `∀` anywhere in it.
    pub fn is_general(&self) -> bool {
        self.0.general.is_some() && !matches!((self.choice(), self.hypotheses()), (Choice::Pairs(_), []))
    }

    /// Whether the last premise is a side condition: the `w ⊑ v` of `sub`, or its like.
    pub fn has_side_condition(&self) -> bool {
        self.side_conditions() > 0
    }

    /// One that rests on a hypothesis or an induction counts as a premise like any other.
    fn side_conditions(&self) -> usize {
        match self.rule() {
            Rule::Sub | Rule::TypeSub | Rule::Part | Rule::Smaller | Rule::LargerEnv | Rule::Reduce => {
                self.premises()[1..].iter().rev().take_while(|premise| !premise.is_general()).count()
            }
            _ => 0,
        }
    }

    /// Each distinct node once, premises before what they prove.
    pub fn nodes(&self, side_conditions: bool) -> Vec<&Self> {
        let mut seen = rustc_hash::FxHashSet::default();
        let mut nodes = Vec::new();
        let mut pending = vec![(self, false)];
        while let Some((node, expanded)) = pending.pop() {
            if expanded {
                nodes.push(node);
            } else if seen.insert(node) {
                pending.push((node, true));
                pending.extend(
                    node.shown_premises(side_conditions).iter().rev().map(|premise| (premise, false)),
                );
            }
        }
        nodes
    }

    /// The premises, with or without the side condition.
    pub fn shown_premises(&self, side_conditions: bool) -> &[Self] {
        let hidden = if side_conditions { 0 } else { self.side_conditions() };
        &self.premises()[..self.premises().len() - hidden]
    }
}

/// Draws the bar. Every rule ends here, after its own checks.
fn conclude(rule: Rule, premises: impl IntoIterator<Item = Derivation>, claim: Claim) -> Derivation {
    let premises: Premises = premises.into_iter().collect();
    if premises.iter().any(Derivation::is_general) {
        let hypotheses = hypotheses_of(&premises);
        return conclude_assuming(rule, premises, claim, General { hypotheses, ..General::default() });
    }
    Derivation(Rc::new(Inference { rule, claim, premises, general: None }))
}

/// The same, for the rules that make a choice, or that add or discharge hypotheses.
fn conclude_assuming(rule: Rule, premises: Premises, claim: Claim, general: General) -> Derivation {
    Derivation(Rc::new(Inference { rule, claim, premises, general: Some(Rc::new(general)) }))
}

fn hypotheses_of(premises: &[Derivation]) -> Vec<Claim> {
    let all: indexmap::IndexSet<_> = premises.iter().flat_map(Derivation::hypotheses).collect();
    all.into_iter().cloned().collect()
}

impl From<Limit> for Refusal {
    fn from(_: Limit) -> Self {
        Self("a value is too large, or cannot stand there")
    }
}

fn require(condition: bool, otherwise: &'static str) -> Result<(), Refusal> {
    if condition { Ok(()) } else { Err(Refusal(otherwise)) }
}

impl Drop for Inference {
    fn drop(&mut self) {
        if !self.premises.is_empty() {
            deep(|| self.premises.clear());
        }
    }
}

/// Two derivations are equal when they are the same node.
impl PartialEq for Derivation {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Derivation {}

impl std::hash::Hash for Derivation {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        Rc::as_ptr(&self.0).hash(state);
    }
}
