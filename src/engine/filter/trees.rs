//! A term's tree: its head, then the tree of its body or of each argument, with ⊥ for a part that
//! loops. (This is the Lévy–Longo tree.) A term's values depend only on its tree.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::machine::{Closure, ClosureKind, Head, Lambda, Machine, ParameterId};
use super::read_back::ReadBack;
use crate::engine::loops::Looping;
use crate::engine::{Fuel, Search};
use crate::syntax::{Env, Term, deep};

/// One step down a tree.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Turn {
    Body,
    Argument(usize),
}

/// Why a term has no normal form.
pub enum Divergence {
    /// It runs into this application, which never returns. So it has only ⊥.
    Loop(Option<Looping>),
    /// It reaches a λ, or else a variable, and only a part of that loops.
    LoopInside { is_lambda: bool, part: Option<Looping> },
    /// Its tree contains itself.
    Endless,
}

pub enum Comparison {
    Same {
        has_loops: bool,
    },
    /// The way to the shallowest place where the trees differ.
    Differ(Vec<Turn>),
    /// No difference was found, but some part was not finished.
    Unsettled,
}

/// Looks for a proof that a term has no normal form.
pub fn divergence(term: &Term, fuel: &mut Fuel) -> Search<Option<Divergence>> {
    diverges(&Closure::given_in(&Env::EMPTY, term), 0, &mut FxHashSet::default(), fuel)
}

fn diverges(
    closure: &Closure,
    level: usize,
    above: &mut FxHashSet<Closure>,
    fuel: &mut Fuel,
) -> Search<Option<Divergence>> {
    fuel.burn(10)?;
    if !above.insert(closure.clone()) {
        return Ok(Some(Divergence::Endless));
    }
    let head = Machine::new(closure).run(fuel)?;
    let is_lambda = matches!(head, Head::Lambda(_));
    let parts = match head {
        Head::Loop(function, argument, recurrence) => {
            let term = ReadBack::default().application(&function, &[argument], fuel)?;
            return Ok(Some(Divergence::Loop(term.map(|term| Looping { term, recurrence }))));
        }
        Head::Lambda(lambda) => vec![open(lambda, level)],
        Head::Variable(_, arguments) => arguments,
    };
    let found = parts.iter().find_map(|part| deep(|| diverges(part, level + 1, above, fuel)).transpose());
    above.remove(closure);
    Ok(found.transpose()?.map(|divergence| match divergence {
        Divergence::Loop(part) | Divergence::LoopInside { part, .. } => {
            Divergence::LoopInside { is_lambda, part }
        }
        Divergence::Endless => Divergence::Endless,
    }))
}

/// Compares the trees of two closed terms, level by level. A pair of parts that comes round again
/// needs no second look, and so endless trees can be found equal too.
pub fn compare(m: &Term, n: &Term, fuel: &mut Fuel) -> Search<Comparison> {
    let start = |term| Closure::given_in(&Env::EMPTY, term);
    // For each pair but the first: the pair above it, and the turn from there.
    let mut ways: Vec<Option<(usize, Turn)>> = vec![None];
    let mut queue = VecDeque::from([(start(m), start(n), 0, 0)]);
    let mut seen = FxHashSet::default();
    let (mut has_loops, mut is_settled) = (false, true);
    while let Some((left, right, level, here)) = queue.pop_front() {
        fuel.burn(10)?;
        if left == right || !seen.insert((left.clone(), right.clone())) {
            continue;
        }
        let mut head = |closure| fuel.share(4, |fuel| Machine::new(closure).run(fuel));
        let parts: Vec<_> = match (head(&left)?, head(&right)?) {
            (None, _) | (_, None) => {
                is_settled = false;
                continue;
            }
            (Some(Head::Loop(..)), Some(Head::Loop(..))) => {
                has_loops = true;
                continue;
            }
            (Some(Head::Lambda(a)), Some(Head::Lambda(b))) => {
                vec![(Turn::Body, (open(a, level), open(b, level)))]
            }
            (Some(Head::Variable(f, these)), Some(Head::Variable(g, those)))
                if f == g && these.len() == those.len() =>
            {
                (0..).map(Turn::Argument).zip(these.into_iter().zip(those)).collect()
            }
            _ => {
                let mut path: Vec<_> = std::iter::successors(ways[here], |(above, _)| ways[*above])
                    .map(|(_, turn)| turn)
                    .collect();
                path.reverse();
                return Ok(Comparison::Differ(path));
            }
        };
        for (turn, (left, right)) in parts {
            queue.push_back((left, right, level + 1, ways.len()));
            ways.push(Some((here, turn)));
        }
    }
    Ok(if is_settled { Comparison::Same { has_loops } } else { Comparison::Unsettled })
}

/// The body, with a parameter that is told apart from the others by its level alone.
fn open(lambda: Lambda, level: usize) -> Closure {
    lambda.open(ClosureKind::Parameter(crate::syntax::Name::new("x"), ParameterId(level)))
}
