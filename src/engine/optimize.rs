//! The paper's Figure 7: constant folding and inlining, to a depth.

use rustc_hash::FxHashMap;

use super::{Fuel, LOST, Search, steps};
use crate::kernel::{Rule, reduction};
use crate::syntax::{Model, Term, TermKind, deep};

/// One thing that the optimizer did.
pub struct Change {
    pub rule: Rule,
    pub before: Term,
    pub after: Term,
}

#[derive(Default)]
pub struct Optimizer {
    /// The first changes, in order.
    pub changes: Vec<Change>,
    pub count: usize,
    done: FxHashMap<(Term, usize), Term>,
}

const CHANGES_KEPT: usize = 14;

impl Optimizer {
    /// `O⟦e⟧k`
    pub fn optimize(&mut self, term: &Term, depth: usize, fuel: &mut Fuel) -> Search<Term> {
        let key = (term.clone(), depth);
        if let Some(known) = self.done.get(&key) {
            return Ok(known.clone());
        }
        fuel.burn(16)?;
        let result = deep(|| self.clause(term, depth, fuel))?;
        self.done.insert(key, result.clone());
        Ok(result)
    }

    fn clause(&mut self, term: &Term, depth: usize, fuel: &mut Fuel) -> Search<Term> {
        // The figure has no `if`. With a constant test, the branch not taken is never looked at.
        if let TermKind::If(test, ..) = term.kind() {
            let test = self.optimize(test, depth, fuel)?;
            if let TermKind::Int(_) = test.kind() {
                let branch = self.change(Rule::Branch, term.replace(&[0], test), fuel)?;
                return self.optimize(&branch, depth, fuel);
            }
        }
        let parts = term
            .kind()
            .children()
            .map(|part| self.optimize(part, depth, fuel))
            .collect::<Search<Vec<_>>>()?;
        let mut parts = parts.into_iter();
        let term = term.map_children(|part| parts.next().unwrap_or_else(|| part.clone()));
        match (reduction::redex(Model::Cbv, &term), term.kind()) {
            (Some(Rule::Delta), _) => self.change(Rule::Delta, term, fuel),
            (Some(Rule::Beta), TermKind::App(_, argument)) if depth > 0 && argument.free().is_empty() => {
                let inlined = self.change(Rule::Beta, term, fuel)?;
                self.optimize(&inlined, depth - 1, fuel)
            }
            _ => Ok(term),
        }
    }

    fn change(&mut self, rule: Rule, before: Term, fuel: &mut Fuel) -> Search<Term> {
        steps::pay_for_step(&before, &[], fuel)?;
        let after = reduction::contract(&before).ok_or(LOST)?;
        self.count += 1;
        if self.count <= CHANGES_KEPT {
            self.changes.push(Change { rule, before, after: after.clone() });
        }
        Ok(after)
    }
}
