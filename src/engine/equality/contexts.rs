//! Looks for a context in which one term ends and the other does not.
//!
//! The context binds the free variables and supplies arguments. By name they are Böhm's: selectors that
//! pick out a part of the tree, permutators that keep its parts for later, and terms that loop.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{SIDES, closed_over, free_in};
use crate::engine::cbv::{self, Query};
use crate::engine::filter::trees::{self, Comparison};
use crate::engine::{Fuel, Outcome, Search, filter};
use crate::kernel::Derivation;
use crate::syntax::{Env, Integer, Model, Name, Operator, Path, Side, Term, TermKind, Value};

pub struct Separation {
    /// With the variable [`hole`] in it.
    pub context: Term,
    /// The side with which it ends.
    pub side: Side,
    pub ending: Derivation,
}

const HOLE: &str = "[ ]";
const RUN_FUEL: u64 = 4_000;
const SEARCH_FUEL: u64 = 400_000;
const MOST_PLACES: usize = 4;

pub fn hole() -> Term {
    Term::var(Name::new(HOLE))
}

pub fn place_of_hole(mut context: &Term) -> Path {
    let (mut place, hole) = (Path::new(), Name::new(HOLE));
    while let Some((turn, part)) =
        (0..).zip(context.kind().children()).find(|(_, part)| part.free().contains(&hole))
    {
        place.push(turn);
        context = part;
    }
    place
}

pub fn by_name(m: &Term, n: &Term, fuel: &mut Fuel) -> Search<Option<Separation>> {
    let (free, pool) = (free_in(m, n), arguments());
    let around = |arguments: &[usize], term: &Term| {
        arguments.iter().fold(closed_over(&free, term), |term, index| Term::app(term, pool[*index].clone()))
    };
    let found = fuel.attempt(SEARCH_FUEL, |fuel| {
        let mut queue = BinaryHeap::from([Reverse((0, Vec::new()))]);
        while let Some(Reverse((_, shorter))) = queue.pop() {
            if let Some(found) =
                separates(Model::Filter, |term| around(&shorter, term), [m, n], RUN_FUEL, fuel)?
            {
                return Ok(Some(found));
            }
            for arguments in (0..pool.len()).map(|next| [shorter.as_slice(), &[next]].concat()) {
                fuel.burn(8 * arguments.len())?;
                let compared = fuel.attempt(RUN_FUEL, |fuel| {
                    trees::compare(&around(&arguments, m), &around(&arguments, n), fuel)
                })?;
                if let Some(Comparison::Differ(way)) = compared {
                    queue.push(Reverse((
                        if way.is_empty() { 0 } else { way.len() + arguments.len() },
                        arguments,
                    )));
                }
            }
        }
        Ok(None)
    });
    Ok(found?.flatten())
}

/// From arguments on which the two give different results, or only one gives any.
pub fn by_value(m: &Term, n: &Term, arguments: &[Term], fuel: &mut Fuel) -> Search<Option<Separation>> {
    let (free, allowance) = (free_in(m, n), fuel.left() / 8);
    let applied = |term: &Term| arguments.iter().cloned().fold(closed_over(&free, term), Term::app);
    let mut found = separates(Model::Cbv, applied, [m, n], allowance, fuel)?;
    for side in [m, n] {
        if found.is_none()
            && let Some(Outcome::Holds(run)) = fuel.attempt(allowance, |fuel| {
                cbv::check(&Query::new(Model::Cbv, &Env::EMPTY, &applied(side), None), fuel)
            })?
            && let Some(result) = run.claim().value().and_then(Value::as_int)
        {
            let test =
                |term: &Term| TermKind::Op(Operator::Equal, applied(term), Term::int(result.clone())).into();
            let around =
                |term: &Term| TermKind::If(test(term), Term::int(Integer::ZERO), Term::omega()).into();
            found = separates(Model::Cbv, around, [m, n], allowance, fuel)?;
        }
    }
    Ok(found)
}

/// A closed term ends just when it has a value, or by name one that is more than ⊥.
fn separates(
    model: Model,
    around: impl Fn(&Term) -> Term,
    sides: [&Term; 2],
    allowance: u64,
    fuel: &mut Fuel,
) -> Search<Option<Separation>> {
    let mut ending = |term: &Term| {
        fuel.attempt(allowance, |fuel| {
            let row = Value::map(Value::bottom(), Value::bottom());
            Ok(match model {
                Model::Filter => filter::check(&Env::EMPTY, &around(term), &row, fuel)?.derivation(),
                _ => cbv::check(&Query::new(model, &Env::EMPTY, &around(term), None), fuel)?.derivation(),
            })
        })
    };
    let endings = [ending(sides[0])?, ending(sides[1])?];
    Ok(SIDES.into_iter().find_map(|(side, index)| match (&endings[index], &endings[1 - index]) {
        (Some(Some(ending)), Some(None)) => {
            Some(Separation { context: around(&hole()), side, ending: ending.clone() })
        }
        _ => None,
    }))
}

fn arguments() -> Vec<Term> {
    let names: Vec<Name> = ["x", "y", "z", "w", "s"].map(Name::new).into();
    let mut pool = vec![Term::omega()];
    for count in 1..=MOST_PLACES {
        let (taken, last) = (&names[..count], names[count]);
        let permuted = taken.iter().fold(Term::var(last), |call, x| Term::app(call, Term::var(*x)));
        let bodies = taken.iter().copied().map(Term::var).chain([Term::omega(), Term::lam(last, permuted)]);
        pool.extend(bodies.map(|body| closed_over(taken, &body)));
    }
    pool
}
