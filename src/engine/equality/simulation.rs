//! Looks for a relation that the kernel's rule of simulation accepts. A pair is assumed while its reason
//! is sought, and all that rested on it is withdrawn if none is found.

use rustc_hash::FxHashSet;

use super::traces::TraceSearch;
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

#[derive(Clone, Copy)]
pub struct Round {
    /// How deep the reasons may nest.
    depth: usize,
    /// How many steps each run may take.
    steps: usize,
    /// The size of the largest side.
    largest: u32,
    /// The sides are taken apart, if that will do, before they are run.
    is_parts_first: bool,
}

const SHORT: Round = Round { depth: 10, steps: 1_500, largest: 5_000, is_parts_first: false };
pub const USUAL: &[Round] =
    &[SHORT, Round { depth: 40, steps: 8_000, ..SHORT }, Round { depth: 400, steps: 40_000, ..SHORT }];
/// For large terms that differ only in some parts, such as a program and its optimized form.
pub const LARGE: &[Round] = &[Round { depth: 400, steps: 400_000, largest: 200_000, is_parts_first: true }];

pub fn simulate(
    observer: Observer,
    [m, n]: [&Term; 2],
    rounds: &[Round],
    fuel: &mut Fuel,
) -> Search<Option<Simulated>> {
    let Some((relation, is_circular)) = relation(observer, [m, n], rounds, fuel)? else { return Ok(None) };
    let has_run = relation.values().any(|reason| matches!(reason, Reason::Run(_)));
    Ok(Some(Simulated { proof: simulation::both_ways(observer, m, n, &relation)?, is_circular, has_run }))
}

pub fn relation(
    observer: Observer,
    [m, n]: [&Term; 2],
    rounds: &[Round],
    fuel: &mut Fuel,
) -> Search<Option<(Relation, bool)>> {
    for &round in rounds {
        let (relation, failed, open) = Default::default();
        let mut search = RelationSearch {
            observer,
            round,
            relation,
            failed,
            open,
            was_cut: false,
            is_circular: false,
            stop: None,
            fuel,
        };
        let is_found = search.relates(m, n, round.depth) && search.relates(n, m, round.depth);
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
    round: Round,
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
        if m.size().max(n.size()) > self.round.largest {
            return Ok(false);
        }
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
        let is_parts_first = self.round.is_parts_first;
        let is_found = is_parts_first && self.by_parts(&pair, depth)
            || self.by_running(&pair, depth)?
            || !is_parts_first && self.by_parts(&pair, depth)
            || self.has_no_value(&pair)?;
        self.open.remove(&pair);
        if !is_found {
            self.failed.insert(pair);
        }
        Ok(is_found)
    }

    fn by_parts(&mut self, pair: &Pair, depth: usize) -> bool {
        let (position, _) = self.relation.insert_full(pair.clone(), Reason::Parts);
        let follows = pair.follows(self.observer, &Reason::Parts, &mut |m, n| self.relates(m, n, depth - 1));
        if !follows {
            self.relation.truncate(position);
        }
        follows
    }

    fn by_running(&mut self, pair: &Pair, depth: usize) -> Search<bool> {
        // Any reason will hold the pair's place until its own is found.
        let (position, _) = self.relation.insert_full(pair.clone(), Reason::Parts);
        let (observer, allowance) = (self.observer, self.round.steps);
        let related = &mut |m: &Term, n: &Term| self.relates(m, n, depth - 1);
        let mut search = TraceSearch { observer, allowance, related };
        let trace = search.find(pair);
        let steps = allowance - search.allowance;
        self.was_cut |= 10 * steps >= 9 * allowance;
        self.fuel.burn(2 * steps)?;
        let Some(trace) = trace else {
            self.relation.truncate(position);
            return Ok(false);
        };
        self.relation[position] = Reason::Run(trace);
        Ok(true)
    }

    fn has_no_value(&mut self, pair: &Pair) -> Search<bool> {
        self.fuel.burn(12 * pair.left().size() as usize)?;
        let endless = flow::endless(self.observer.model(), &Env::EMPTY, pair.left(), self.fuel)?;
        let Some(endless) = endless else { return Ok(false) };
        Ok(self.relation.insert(pair.clone(), Reason::NoValue(endless.proof.clone())).is_none())
    }
}
