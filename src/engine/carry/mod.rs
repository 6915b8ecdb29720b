//! Soundness, as a construction: a derivation and a step of reduction give a derivation for the other
//! side of the step. These are PLFA's `preserve` and `reflect`, and the paper's Lemmas 3.5 to 3.9.
//! Nothing here searches for a derivation.

mod backwards;
mod forwards;
mod rebuild;

use rustc_hash::FxHashMap;

use super::{Fuel, LOST, Search};
use crate::kernel::{Derivation, Rule};
use crate::syntax::{Name, Term, deep};
use rebuild::{Rebuilder, turn_to};

pub(super) use rebuild::{context, grafted, joined_premises, judgement, lam};
pub use rebuild::{fitted, in_larger_environment, renamed};

/// What became of an argument at one β-redex. A derivation may have the same redex several times, or not at all.
pub struct Passing {
    pub variable: Name,
    /// Where the redex stands: the derivation of its argument.
    pub argument: Derivation,
    /// Where it is contracted: a derivation for each use of the variable.
    pub uses: Vec<Derivation>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Forwards,
    Backwards,
}

/// The derivation for `other`, which is one step away, at `path`, from the term of `derivation`.
pub fn carry(
    derivation: &Derivation,
    direction: Direction,
    path: &[u8],
    other: &Term,
    fuel: &mut Fuel,
) -> Search<(Derivation, Vec<Passing>)> {
    let mut carrier = Carrier {
        direction,
        rebuilder: Rebuilder::default(),
        done: FxHashMap::default(),
        passings: Vec::new(),
    };
    Ok((carrier.inside(derivation, path, other, fuel)?, carrier.passings))
}

struct Carrier {
    direction: Direction,
    rebuilder: Rebuilder,
    done: FxHashMap<(Derivation, usize), Derivation>,
    passings: Vec<Passing>,
}

impl Carrier {
    /// Below the redex each rule stays as it is.
    fn inside(
        &mut self,
        node: &Derivation,
        path: &[u8],
        other: &Term,
        fuel: &mut Fuel,
    ) -> Search<Derivation> {
        if let Some(known) = self.done.get(&(node.clone(), path.len())) {
            return Ok(known.clone());
        }
        fuel.burn(12)?;
        let carried = match (path, self.direction, node.rule()) {
            ([], Direction::Backwards, rule) if rule != Rule::BottomIntro => {
                self.reflect(node, other, fuel)?
            }
            ([], _, Rule::MapElim | Rule::App | Rule::Op | Rule::IfTrue | Rule::IfFalse) => {
                self.preserve(node, other, fuel)?
            }
            _ => {
                let mut premises = Vec::new();
                for (position, premise) in node.shown_premises(false).iter().enumerate() {
                    premises.push(match (turn_to(node.rule(), position), path) {
                        (None, _) => deep(|| self.inside(premise, path, other, fuel))?,
                        (Some(turn), [next, rest @ ..]) if turn == *next => {
                            deep(|| self.inside(premise, rest, other.at(&[turn]).ok_or(LOST)?, fuel))?
                        }
                        _ => premise.clone(),
                    });
                }
                let (env, _, value) = judgement(node)?;
                joined_premises(node, env, other, value, premises)?
            }
        };
        self.done.insert((node.clone(), path.len()), carried.clone());
        Ok(carried)
    }
}
