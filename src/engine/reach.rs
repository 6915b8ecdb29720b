//! Whether one term reduces to another.
//!
//! By value there is one way to go. With full β there are many, but by the standardisation theorem
//! it is enough to reduce the head until the term has the target's shape, and then do so in each part.

use rustc_hash::FxHashSet;

use super::steps::{Order, Reducer, pay_for_step};
use super::{Fuel, LOST, Search, Stop};
use crate::kernel::{Derivation, reduction};
use crate::syntax::{Model, Path, Reach, Term, TermKind, deep};

pub enum Reached {
    /// By contracting the redexes at these places in turn.
    By(Vec<Path>),
    Never(Barrier),
}

pub enum Barrier {
    /// These are all the terms that are one step away.
    OtherReducts(Vec<Term>),
    /// The one reduction ends here, or comes back to here.
    Ends(Term),
    Loops(Term),
    /// No step brings a free variable in.
    NewVariable(Term),
    /// Every standard reduction has been tried.
    Exhausted,
}

pub fn reach(model: Model, m: &Term, reach: Reach, n: &Term, fuel: &mut Fuel) -> Search<Reached> {
    if let Some(x) = n.free().iter().find(|x| !m.free().contains(x)) {
        return Ok(Reached::Never(Barrier::NewVariable(Term::var(*x))));
    }
    match (model, reach) {
        (_, Reach::OneStep) => in_one_step(model, m, n, fuel),
        (Model::Filter, _) => {
            for most_steps in (2..26).map(|power| 1 << power) {
                let mut search = Standard { most_steps, gave_up: false, steps: Vec::new() };
                if search.reaches(m, n, &mut Path::new(), fuel)? {
                    return Ok(Reached::By(search.steps));
                } else if !search.gave_up {
                    return Ok(Reached::Never(Barrier::Exhausted));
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
    let mut others = Vec::new();
    for path in places {
        others.push(contracted(m, &path, fuel)?);
        if is_same(&others[others.len() - 1], n, fuel)? {
            return Ok(Reached::By(vec![path]));
        }
    }
    Ok(Reached::Never(Barrier::OtherReducts(others)))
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
        let Some(redex) = reducer.next(&here, fuel)? else { return Ok(Reached::Never(Barrier::Ends(here))) };
        if !seen.insert(here.clone()) {
            return Ok(Reached::Never(Barrier::Loops(here)));
        }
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
    fn reaches(&mut self, m: &Term, n: &Term, place: &mut Path, fuel: &mut Fuel) -> Search<bool> {
        let (start, mut here, mut seen) = (self.steps.len(), m.clone(), FxHashSet::default());
        while seen.insert(here.clone()) && n.free().is_subset(here.free()) {
            if is_same(&here, n, fuel)? || deep(|| self.parts_reach(&here, n, place, fuel))? {
                return Ok(true);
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
        self.steps.truncate(start);
        Ok(false)
    }

    fn parts_reach(&mut self, m: &Term, n: &Term, place: &mut Path, fuel: &mut Fuel) -> Search<bool> {
        let parts = match (m.kind(), n.kind()) {
            (TermKind::App(a, b), TermKind::App(c, d)) => {
                vec![(a.clone(), c.clone()), (b.clone(), d.clone())]
            }
            (TermKind::Lam(x, _, a), TermKind::Lam(y, _, b)) => {
                fuel.burn(m.size().saturating_add(n.size()).min(100_000) as usize)?;
                let common = Term::var(x.avoiding(|z| m.free().contains(&z) || n.free().contains(&z)));
                vec![(a.substitute(*x, &common), b.substitute(*y, &common))]
            }
            _ => return Ok(false),
        };
        let start = self.steps.len();
        for ((from, to), turn) in parts.iter().zip(0..) {
            place.push(turn);
            let is_reached = self.reaches(from, to, place, fuel)?;
            place.pop();
            if !is_reached {
                self.steps.truncate(start);
                return Ok(false);
            }
        }
        Ok(true)
    }
}
