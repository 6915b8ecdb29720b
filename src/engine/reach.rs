//! Whether one term reduces to another.
//!
//! By value there is one way to go. With full β there are many, but by the standardisation theorem
//! it is enough to reduce the head until the term has the target's shape, and then do so in each part.

use rustc_hash::FxHashSet;

use super::steps::{Order, Reducer, pay_for_step};
use super::{Fuel, LOST, Search, Stop};
use crate::kernel::refutation::reductions;
use crate::kernel::{Checked, Derivation, reduction};
use crate::syntax::{Model, Path, Reach, Term, TermKind, deep};

pub enum Reached {
    /// By contracting the redexes at these places in turn.
    By(Vec<Path>),
    Never(Barrier),
}

/// What the kernel needs, to see that there is no way.
#[derive(Default)]
pub struct Barrier {
    /// How long the line of terms is that it must follow.
    steps: usize,
    /// For each of them that has the target's shape, a pair of parts with no way between them.
    parts: Vec<(Term, Term, Barrier)>,
}

impl Barrier {
    pub fn refutation(&self, model: Model, m: &Term, reach: Reach, n: &Term) -> Checked {
        if reach == Reach::OneStep {
            return reductions::no_step(model, m, n);
        }
        let parts = self.parts.iter().map(|(from, to, own)| deep(|| own.refutation(model, from, reach, to)));
        reductions::never(model, m, n, self.steps, parts.collect::<Result<_, _>>()?)
    }
}

impl Drop for Barrier {
    fn drop(&mut self) {
        deep(|| self.parts.clear());
    }
}

pub fn reach(model: Model, m: &Term, reach: Reach, n: &Term, fuel: &mut Fuel) -> Search<Reached> {
    if !n.free().is_subset(m.free()) {
        return Ok(Reached::Never(Barrier::default()));
    }
    match (model, reach) {
        (_, Reach::OneStep) => in_one_step(model, m, n, fuel),
        (Model::Filter, _) => {
            for most_steps in (2..26).map(|power| 1 << power) {
                let mut search = Standard { most_steps, gave_up: false, steps: Vec::new() };
                match search.barrier(m, n, &mut Path::new(), fuel)? {
                    None => return Ok(Reached::By(search.steps)),
                    Some(barrier) if !search.gave_up => return Ok(Reached::Never(barrier)),
                    Some(_) => {}
                }
            }
            Err(Stop::OutOfFuel)
        }
        _ => by_value(m, n, fuel),
    }
}

/// The derivation of the step that contracts the redex at `path`.
pub fn step(model: Model, term: &Term, path: &[u8], fuel: &mut Fuel) -> Search<Derivation> {
    fuel.burn(8 * path.len())?;
    let mut around = vec![term];
    for turn in path {
        around.push(around.last().and_then(|outer| outer.at(&[*turn])).ok_or(LOST)?);
    }
    let mut step = reduction::at_the_top(model, around.pop().ok_or(LOST)?)?;
    for (outer, turn) in around.into_iter().zip(path).rev() {
        step = reduction::inside(outer, *turn, step)?;
    }
    Ok(step)
}

pub fn contracted(term: &Term, path: &[u8], fuel: &mut Fuel) -> Search<Term> {
    pay_for_step(term, path, fuel)?;
    Ok(term.replace(path, term.at(path).and_then(reduction::contract).ok_or(LOST)?))
}

fn is_same(m: &Term, n: &Term, fuel: &mut Fuel) -> Search<bool> {
    fuel.burn(if m.size() == n.size() && m != n { m.size() as usize } else { 1 })?;
    Ok(m == n || m.alpha_eq(n))
}

fn in_one_step(model: Model, m: &Term, n: &Term, fuel: &mut Fuel) -> Search<Reached> {
    let mut places = Vec::new();
    match model {
        Model::Filter => redexes(m, &mut Path::new(), &mut places, fuel)?,
        _ => places.extend(Reducer::new(Order::Value).next(m, fuel)?.map(|redex| redex.0)),
    }
    for path in places {
        if is_same(&contracted(m, &path, fuel)?, n, fuel)? {
            return Ok(Reached::By(vec![path]));
        }
    }
    Ok(Reached::Never(Barrier::default()))
}

fn redexes(term: &Term, path: &mut Path, found: &mut Vec<Path>, fuel: &mut Fuel) -> Search<()> {
    fuel.burn(1)?;
    if reduction::redex(Model::Filter, term).is_some() {
        fuel.burn(path.len() / 8)?;
        found.push(path.clone());
    }
    for (child, turn) in term.kind().children().zip(0..) {
        path.push(turn);
        deep(|| redexes(child, path, found, fuel))?;
        path.pop();
    }
    Ok(())
}

fn by_value(m: &Term, n: &Term, fuel: &mut Fuel) -> Search<Reached> {
    let (mut reducer, mut seen) = (Reducer::new(Order::Value), FxHashSet::default());
    let (mut here, mut steps) = (m.clone(), Vec::new());
    while !is_same(&here, n, fuel)? {
        let Some(redex) = reducer.next(&here, fuel)?.filter(|_| seen.insert(here.clone())) else {
            return Ok(Reached::Never(Barrier { steps: steps.len(), parts: Vec::new() }));
        };
        here = contracted(&here, &redex.0, fuel)?;
        steps.push(redex.0);
    }
    Ok(Reached::By(steps))
}

struct Standard {
    /// The most head steps to take in one place.
    most_steps: usize,
    gave_up: bool,
    steps: Vec<Path>,
}

impl Standard {
    /// `None` if m reaches n, by the steps that this adds.
    fn barrier(&mut self, m: &Term, n: &Term, place: &mut Path, fuel: &mut Fuel) -> Search<Option<Barrier>> {
        let (start, mut here, mut seen) = (self.steps.len(), m.clone(), FxHashSet::default());
        let mut barrier = Barrier::default();
        while seen.insert(here.clone()) && n.free().is_subset(here.free()) {
            if is_same(&here, n, fuel)? || deep(|| self.parts_reach(&here, n, place, &mut barrier, fuel))? {
                return Ok(None);
            }
            let (TermKind::Lam(..), arguments @ 1..) = (here.spine().0.kind(), here.spine().1) else { break };
            if seen.len() > self.most_steps {
                self.gave_up = true;
                break;
            }
            let head = vec![0; arguments - 1];
            fuel.burn(place.len() / 8)?;
            here = contracted(&here, &head, fuel)?;
            self.steps.push([place.as_slice(), &head].concat());
        }
        barrier.steps = self.steps.drain(start..).len();
        Ok(Some(barrier))
    }

    /// A part that does not is added to the barrier.
    fn parts_reach(
        &mut self,
        m: &Term,
        n: &Term,
        place: &mut Path,
        barrier: &mut Barrier,
        fuel: &mut Fuel,
    ) -> Search<bool> {
        if let (TermKind::Lam(..), TermKind::Lam(..)) = (m.kind(), n.kind()) {
            fuel.burn(m.size().saturating_add(n.size()).min(100_000) as usize)?;
        }
        let (start, parts) = (self.steps.len(), reductions::matching_parts(m, n));
        let has_its_shape = !parts.is_empty();
        for ((from, to), turn) in parts.into_iter().zip(0..) {
            place.push(turn);
            let inner = self.barrier(&from, &to, place, fuel)?;
            place.pop();
            if let Some(inner) = inner {
                fuel.burn(8)?;
                self.steps.truncate(start);
                barrier.parts.push((from, to, inner));
                return Ok(false);
            }
        }
        Ok(has_its_shape)
    }
}
