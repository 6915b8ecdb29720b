//! What the two models share in handing a failed search to the kernel.
//!
//! The solver knows which goal ruled out each way of a false one. Its goals are about closures, and the kernel's are
//! about terms, so each term is run again by the kernel's step function, which halts wherever the machine did.

use rustc_hash::{FxHashMap, FxHashSet};

use super::loops::{LoopWatch, Recurrence};
use super::{Fuel, LOST, Outcome, Search, flow};
use crate::kernel::Derivation;
use crate::kernel::refutation::{self, Lack, by_value};
use crate::kernel::run::{Next, Run};
use crate::syntax::{Claim, Term, TermKind};

/// A tree that the kernel has checked. The words under a `fails` are read off it.
pub struct Refutation {
    pub tree: Derivation,
    /// For a node whose run grows for ever, the flow analysis that has the user's own variables.
    growths: FxHashMap<Derivation, Recurrence>,
}

/// Why a claim is false.
pub enum Failure<Obstacle> {
    Checked(Refutation),
    /// Where the search ended. The claim has unknowns or is of a typed model, or its refutation is too large.
    Unchecked(Vec<Obstacle>),
}

/// The goals that are being refuted, and those that have been.
#[derive(Default)]
pub struct Goals {
    open: FxHashSet<Claim>,
    done: FxHashMap<Lack, Derivation>,
    growths: FxHashMap<Derivation, Recurrence>,
}

/// A refutation may take so many times the fuel of its search, and a little more. It has fuel of its own, so that
/// a verdict never depends on it.
const TIMES_THE_SEARCH: u64 = 6;
const LEAST_FUEL: u64 = 300_000;

impl Refutation {
    /// How it is known that the run at a node never ends, if it does not.
    pub fn recurrence(&self, node: &Derivation) -> Recurrence {
        self.growths.get(node).cloned().unwrap_or(Recurrence::Repeats)
    }
}

impl From<Derivation> for Refutation {
    fn from(tree: Derivation) -> Self {
        Self { tree, growths: FxHashMap::default() }
    }
}

impl<Obstacle> Outcome<Failure<Obstacle>> {
    pub fn refutation(self) -> Option<Refutation> {
        if let Self::Fails(Failure::Checked(refutation)) = self { Some(refutation) } else { None }
    }
}

impl Goals {
    /// The refutation of a goal that has been met before. Any other is now open.
    pub fn begin(&mut self, goal: &Lack) -> Option<Derivation> {
        let is_usable =
            |known: &&Derivation| known.hypotheses().iter().all(|assumed| self.open.contains(assumed));
        let known = self.done.get(goal).filter(is_usable).cloned();
        known.or_else(|| (!self.open.insert(goal.essence())).then(|| refutation::again(goal)))
    }

    pub fn end(&mut self, goal: Lack, refutation: Derivation) -> Derivation {
        self.open.remove(&goal.essence());
        self.done.insert(goal, refutation.clone());
        refutation
    }

    /// For a goal that could not be refuted after all.
    pub fn abandon(&mut self, goal: &Lack) {
        self.open.remove(&goal.essence());
    }

    /// Notes why the run at a node never ends.
    pub fn never_ends(&mut self, node: Derivation, how: &Recurrence) -> Derivation {
        self.growths.insert(node.clone(), how.clone());
        node
    }

    pub fn finish(self, tree: Derivation) -> Refutation {
        Refutation { tree, growths: self.growths }
    }
}

/// Builds a refutation after a search that took `spent`. `None` if it is too large.
pub fn aside(
    spent: u64,
    fuel: &Fuel,
    build: impl FnOnce(&mut Fuel) -> Search<Refutation>,
) -> Search<Option<Refutation>> {
    let allowance = spent.saturating_mul(TIMES_THE_SEARCH).saturating_add(LEAST_FUEL);
    fuel.aside(allowance).attempt(allowance, build)
}

/// Runs a term that is known to halt.
pub fn halted(goal: &Lack, fuel: &mut Fuel) -> Search<Run> {
    let mut run = started(goal, &goal.term, fuel)?;
    while matches!(run.next(), Next::Step) {
        step(&mut run, fuel)?;
    }
    fuel.burn(4 * run.height())?;
    Ok(run)
}

/// Runs a term that is known never to halt, up to a part that never returns; and shows that it does not.
pub fn endless(goal: &Lack, how: &Recurrence, fuel: &mut Fuel) -> Search<(Run, Derivation)> {
    let start = started(goal, &goal.term, fuel)?;
    let grows = matches!(how, Recurrence::Grows(_));
    if grows && let Some(whole) = flow::endless(goal.model, &goal.env, &goal.term, fuel)? {
        return Ok((start, whole.proof.clone()));
    }
    let (mut run, mut watch) = (start.clone(), LoopWatch::<([Term; 2], usize)>::default());
    let replayed = |steps: usize, fuel: &mut Fuel| {
        let mut run = start.clone();
        (0..steps).try_for_each(|_| step(&mut run, fuel).map(drop)).map(|()| run)
    };
    let mut first_seen = FxHashMap::default();
    loop {
        let call = run.operands().ok_or(LOST)?;
        if matches!(call[0].kind(), TermKind::Lam(..)) {
            if first_seen.len() < EARLY_CALLS {
                first_seen.entry(call.clone()).or_insert(run.steps());
            }
            let mut earlier = None;
            let is_same = |(own, steps): &([Term; 2], usize)| {
                earlier = Some(*steps);
                *own == call
            };
            if watch.repeats(run.height(), is_same, || (call.clone(), run.steps())) {
                let there = replayed(first_seen.get(&call).copied().or(earlier).ok_or(LOST)?, fuel)?;
                let mut alone = started(&goal.about(there.env(), &goal.term), &there.redex(), fuel)?;
                while !alone.has_come_back() {
                    step(&mut alone, fuel)?;
                }
                return Ok((there, refutation::comes_back(&alone)?));
            } else if grows && let Some(((_, steps), _)) = watch.due_for_analysis() {
                let there = replayed(*steps, fuel)?;
                if let Some(found) = flow::endless(goal.model, there.env(), &there.redex(), fuel)? {
                    return Ok((there, found.proof.clone()));
                }
            }
        }
        watch.popped_to(step(&mut run, fuel)?);
    }
}

/// By value: refutes a goal whose term is known never to halt.
pub fn never_halts(goal: &Lack, how: &Recurrence, fuel: &mut Fuel) -> Search<Derivation> {
    let (run, endless) = endless(goal, how, fuel)?;
    let reached = goal.about(run.env(), &run.term());
    reduced(
        &run,
        if *endless.claim() == reached.claim() { endless } else { by_value::strict(&reached, endless)? },
    )
}

/// A loop is shown from where its call first stands, if that is among so many.
const EARLY_CALLS: usize = 64;

/// `reduce`, unless the run has taken no step.
pub fn reduced(run: &Run, premise: Derivation) -> Search<Derivation> {
    Ok(if run.steps() == 0 { premise } else { refutation::reduce(run, premise)? })
}

fn started(goal: &Lack, term: &Term, fuel: &mut Fuel) -> Search<Run> {
    fuel.burn(10 + goal.env.len())?;
    Ok(Run::new(goal.model, &goal.env, term)?)
}

pub fn step(run: &mut Run, fuel: &mut Fuel) -> Search<usize> {
    let size = run.operands().map_or(0, |[function, _]| function.size().min(256));
    fuel.burn(2 + size as usize / 16 + run.env().len() / 16)?;
    Ok(run.step()?)
}
