//! Looks for a relation that the kernel's rule of simulation accepts. A pair is assumed while its reason
//! is sought, and all that rested on it is withdrawn if none is found.

use rustc_hash::FxHashSet;

use crate::engine::{Fuel, Search, Stop, flow};
use crate::kernel::Derivation;
use crate::kernel::simulation::{self, Observer, Pair, Reason, Relation};
use crate::syntax::{Env, Term, deep};

pub struct Simulated {
    pub proof: Derivation,
    /// Some pair came round again.
    pub is_circular: bool,
    /// A side was run, and not only taken apart.
    pub has_run: bool,
}

/// How deep the reasons may nest, and how many steps each run may take.
const ROUNDS: [(usize, usize); 3] = [(10, 1_500), (40, 8_000), (400, 40_000)];

pub fn simulate(observer: Observer, m: &Term, n: &Term, fuel: &mut Fuel) -> Search<Option<Simulated>> {
    let Some((relation, is_circular)) = relation(observer, m, n, fuel)? else { return Ok(None) };
    let has_run = relation.values().any(|reason| matches!(reason, Reason::Run(_)));
    Ok(Some(Simulated { proof: simulation::both_ways(observer, m, n, &relation)?, is_circular, has_run }))
}

pub fn relation(observer: Observer, m: &Term, n: &Term, fuel: &mut Fuel) -> Search<Option<(Relation, bool)>> {
    for (depth, steps) in ROUNDS {
        let (relation, failed, open) = Default::default();
        let mut search = RelationSearch {
            observer,
            steps,
            relation,
            failed,
            open,
            was_cut: false,
            is_circular: false,
            stop: None,
            fuel,
        };
        let is_found = search.relates(m, n, depth) && search.relates(n, m, depth);
        match search.stop {
            Some(stop) => return Err(stop),
            None if is_found => return Ok(Some((search.relation, search.is_circular))),
            None if !search.was_cut => break,
            None => {}
        }
    }
    Ok(None)
}

struct RelationSearch<'a> {
    observer: Observer,
    steps: usize,
    relation: Relation,
    failed: FxHashSet<Pair>,
    /// The pairs that are being assumed.
    open: FxHashSet<Pair>,
    /// Something failed only for want of depth or steps.
    was_cut: bool,
    is_circular: bool,
    stop: Option<Stop>,
    fuel: &'a mut Fuel,
}

impl RelationSearch<'_> {
    fn relates(&mut self, m: &Term, n: &Term, depth: usize) -> bool {
        if m == n {
            return true;
        }
        if self.stop.is_some() {
            return false;
        }
        match deep(|| self.seek(m, n, depth)) {
            Ok(is_found) => is_found,
            Err(stop) => {
                self.stop = Some(stop);
                false
            }
        }
    }

    fn seek(&mut self, m: &Term, n: &Term, depth: usize) -> Search<bool> {
        let Some(pair) = Pair::of(m, n) else { return Ok(false) };
        self.fuel.burn(8 + 3 * (m.size() + n.size()) as usize)?;
        self.is_circular |= self.open.contains(&pair);
        if pair.is_trivial() || self.relation.contains_key(&pair) {
            return Ok(true);
        } else if depth == 0 || self.failed.contains(&pair) {
            self.was_cut |= depth == 0;
            return Ok(false);
        }
        self.open.insert(pair.clone());
        let is_found = self.attempt(&pair, Reason::Run(self.steps), depth)?
            || self.attempt(&pair, Reason::Parts, depth)?
            || self.has_no_value(&pair)?;
        self.open.remove(&pair);
        if !is_found {
            self.failed.insert(pair);
        }
        Ok(is_found)
    }

    fn attempt(&mut self, pair: &Pair, reason: Reason, depth: usize) -> Search<bool> {
        let (mark, observer) = (self.relation.len(), self.observer);
        // The kernel may try its choices in another order, so it gets more steps.
        self.relation.insert(
            pair.clone(),
            if let Reason::Run(steps) = reason { Reason::Run(4 * steps) } else { reason.clone() },
        );
        let (follows, steps) = pair.follows(observer, &reason, &mut |m, n| self.relates(m, n, depth - 1));
        self.was_cut |= 10 * steps >= 9 * self.steps;
        self.fuel.burn(2 * steps)?;
        if !follows {
            self.relation.truncate(mark);
        }
        Ok(follows)
    }

    fn has_no_value(&mut self, pair: &Pair) -> Search<bool> {
        self.fuel.burn(12 * pair.left().size() as usize)?;
        let endless = flow::endless(self.observer.model(), &Env::EMPTY, pair.left(), self.fuel)?;
        let Some(endless) = endless else { return Ok(false) };
        Ok(self.relation.insert(pair.clone(), Reason::NoValue(endless.proof.clone())).is_none())
    }
}
