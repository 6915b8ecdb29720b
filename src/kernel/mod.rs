//! The trusted core. Only this module can make a [`Derivation`], so to hold one is to know that its claim is true.
//!
//! `rules` has the printed rules, and knows nothing of search or fuel. `certificates` checks the claims that
//! no tree of those rules can show, and some of its checks do search, within a count of steps. Neither
//! knows the engine or prints anything.

mod certificates;
mod rule;
mod rules;
#[cfg(test)]
mod tests;

use std::rc::Rc;

pub use certificates::{divergence, flow, polynomial, range, simulation, symbolic, type_sets};
pub use rule::Rule;
pub use rules::{
    cbv, closures, equality, filter, intersection, order, reduction, refs, systemf, tables, typing,
};

use crate::syntax::{Claim, deep};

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

    /// Whether the last premise is a side condition: the `w ⊑ v` of `sub`, or its like.
    pub fn has_side_condition(&self) -> bool {
        matches!(self.rule(), Rule::Sub | Rule::TypeSub)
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
        let hidden = usize::from(self.has_side_condition() && !side_conditions);
        &self.premises()[..self.premises().len() - hidden]
    }
}

/// Draws the bar. Every rule ends here, after its own checks.
fn conclude(rule: Rule, premises: impl IntoIterator<Item = Derivation>, claim: Claim) -> Derivation {
    Derivation(Rc::new(Inference { rule, claim, premises: premises.into_iter().collect() }))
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
