//! Reads a derivation off a successful search.
//!
//! Each run is replayed and then walked backwards. That gives a *sketch*: a derivation without its
//! environments, together with what it wants of each free variable. At a λ the wants of the
//! parameter are complete, and their join is the argument's value. Environments are filled in
//! last, from the conclusion up, and every step goes through the kernel.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::goals::{Goal, Note, Questions};
use super::machine::{Closure, Head, Machine, Move};
use super::order::Order;
use crate::engine::solver::{GoalId, Solver};
use crate::engine::{Fuel, LOST, Search};
use crate::kernel::{Derivation, filter};
use crate::syntax::{Env, Name, Term, TermKind, Value, ValueKind, deep};

pub fn derive(
    solver: &mut Solver<Questions>,
    root: GoalId,
    (env, term, value): (&Env, &Term, &Value),
    fuel: &mut Fuel,
) -> Search<Derivation> {
    let mut sketches = Sketches::default();
    for id in solver.proof(root) {
        sketches.replay(solver, id, fuel)?;
    }
    let whole = sketches.of_term(term, &Closure::given_in(env, term), value, fuel)?.sketch;
    let order = &mut solver.problem.order;
    Builder { sketches: &sketches.all, order, built: FxHashMap::default(), fuel }.build(whole, env, term)
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct SketchId(usize);

struct Sketch {
    value: Value,
    shape: Shape,
}

#[derive(Clone, Copy)]
enum Shape {
    Variable,
    Bottom,
    Join(SketchId, SketchId),
    Intro(SketchId),
    Elim(SketchId, SketchId),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct WantId(usize);

/// What one variable is wanted for. It is a tree so that putting two together is one step.
enum Want {
    One(Value),
    Both(WantId, WantId),
}

#[derive(Clone)]
struct Found {
    sketch: SketchId,
    wants: Vec<(Name, WantId)>,
}

#[derive(Default)]
struct Sketches {
    all: Vec<Sketch>,
    wants: Vec<Want>,
    found: FxHashMap<(Closure, Value), Found>,
}

impl Sketches {
    /// Sketches one true goal. All the goals that it rests on have been sketched.
    fn replay(&mut self, solver: &Solver<Questions>, id: GoalId, fuel: &mut Fuel) -> Search<()> {
        let Some((Goal::Has(closure, wanted), Note::Lambda | Note::Given(_))) = solver.finished(id) else {
            return Ok(());
        };
        let needs = solver.reason(id).ok_or(LOST)?.1;
        let mut machine = Machine::recording(closure);
        let mut found = match (machine.run(fuel)?, needs.first().and_then(|need| solver.finished(*need))) {
            (Head::Lambda(lambda), Some((Goal::Has(body, output), _))) => {
                let mut found = self.of_term(&lambda.body, body, output, fuel)?;
                found.wants.retain(|(x, _)| *x != lambda.parameter);
                Found { sketch: self.add(wanted.clone(), Shape::Intro(found.sketch)), ..found }
            }
            (Head::Variable(_, arguments), _) => {
                let asked = asked_of_head(solver, needs, arguments.len(), wanted);
                Found { sketch: self.add(asked, Shape::Variable), wants: Vec::new() }
            }
            _ => return Err(LOST),
        };
        for step in machine.moves.into_iter().flatten().rev() {
            fuel.burn(2)?;
            found = self.undo(step, found, fuel)?;
        }
        self.found.insert((closure.clone(), wanted.clone()), found);
        Ok(())
    }

    /// From the sketch of the term after a move, the sketch of the term before it.
    fn undo(&mut self, step: Move, mut after: Found, fuel: &mut Fuel) -> Search<Found> {
        let value = self.all[after.sketch.0].value.clone();
        Ok(match step {
            Move::Enter(x, closure) => {
                self.found.entry((closure, value.clone())).or_insert(after);
                self.variable(x, value)
            }
            Move::Beta(x) => {
                let wanted = after.wants.extract_if(.., |(y, _)| *y == x).next().map(|(_, want)| want);
                let input = self.join_of(wanted, fuel)?;
                Found { sketch: self.add(Value::map(input, value), Shape::Intro(after.sketch)), ..after }
            }
            Move::Push(argument, closure) => {
                let (input, output) = value.as_map().ok_or(LOST)?;
                let argument = self.of_term(&argument, &closure, input, fuel)?;
                let sketch = self.add(output.clone(), Shape::Elim(after.sketch, argument.sketch));
                // The argument's wants come first, so that rows are listed as data flows through them.
                Found { sketch, wants: self.merge(argument.wants, after.wants, fuel)? }
            }
        })
    }

    /// The sketch of a term, which `closure` closes, at a value whose leaves have all been found.
    fn of_term(&mut self, term: &Term, closure: &Closure, value: &Value, fuel: &mut Fuel) -> Search<Found> {
        if let TermKind::Var(x) = term.kind() {
            return Ok(self.variable(*x, value.clone()));
        }
        let key = (closure.clone(), value.clone());
        if let Some(found) = self.found.get(&key) {
            return Ok(found.clone());
        }
        let found = match value.kind() {
            ValueKind::Bottom => Found { sketch: self.add(value.clone(), Shape::Bottom), wants: Vec::new() },
            ValueKind::Join(v, w) => {
                let left = deep(|| self.of_term(term, closure, v, fuel))?;
                let right = deep(|| self.of_term(term, closure, w, fuel))?;
                let sketch = self.add(value.clone(), Shape::Join(left.sketch, right.sketch));
                Found { sketch, wants: self.merge(left.wants, right.wants, fuel)? }
            }
            _ => return Err(LOST),
        };
        self.found.insert(key, found.clone());
        Ok(found)
    }

    fn variable(&mut self, x: Name, value: Value) -> Found {
        let wants = vec![(x, self.want(Want::One(value.clone())))];
        Found { sketch: self.add(value, Shape::Variable), wants }
    }

    fn merge(
        &mut self,
        mut first: Vec<(Name, WantId)>,
        second: Vec<(Name, WantId)>,
        fuel: &mut Fuel,
    ) -> Search<Vec<(Name, WantId)>> {
        fuel.burn(1 + (first.len() + second.len()) / 4 + first.len() * second.len() / 128)?;
        let known = first.len();
        for (x, later) in second {
            match first[..known].iter_mut().find(|(y, _)| *y == x) {
                Some((_, earlier)) => *earlier = self.want(Want::Both(*earlier, later)),
                None => first.push((x, later)),
            }
        }
        Ok(first)
    }

    fn join_of(&self, wanted: Option<WantId>, fuel: &mut Fuel) -> Search<Value> {
        let mut leaves = IndexSet::<Value, FxBuildHasher>::default();
        let mut seen = FxHashSet::default();
        let mut pending = Vec::from_iter(wanted);
        while let Some(id) = pending.pop() {
            match &self.wants[id.0] {
                _ if !seen.insert(id) => {}
                Want::Both(first, second) => pending.extend([second, first]),
                Want::One(value) => {
                    let more = value.leaves();
                    fuel.burn(more.len())?;
                    leaves.extend(more.into_iter().filter(|leaf| !leaf.is_bottom()).cloned());
                }
            }
        }
        Ok(Value::join_all(leaves))
    }

    fn add(&mut self, value: Value, shape: Shape) -> SketchId {
        self.all.push(Sketch { value, shape });
        SketchId(self.all.len() - 1)
    }

    fn want(&mut self, want: Want) -> WantId {
        self.wants.push(want);
        WantId(self.wants.len() - 1)
    }
}

/// `v₁ ↦ … ↦ vₙ ↦ wanted`, where each input joins those of the entries that were used.
fn asked_of_head(solver: &Solver<Questions>, primes: &[GoalId], arity: usize, wanted: &Value) -> Value {
    let used = primes.iter().filter_map(|prime| match (solver.finished(*prime)?, solver.reason(*prime)?) {
        ((_, Note::Entries(entries)), (way, _)) => entries.get(way),
        _ => None,
    });
    (0..arity).rev().fold(wanted.clone(), |output, position| {
        let inputs: IndexSet<_, FxBuildHasher> =
            used.clone().map(|entry| entry.inputs[position].clone()).collect();
        Value::map(Value::join_all(inputs), output)
    })
}

struct Builder<'a> {
    sketches: &'a [Sketch],
    order: &'a mut Order,
    built: FxHashMap<(Env, Term, Value), Derivation>,
    fuel: &'a mut Fuel,
}

impl Builder<'_> {
    fn build(&mut self, id: SketchId, env: &Env, term: &Term) -> Search<Derivation> {
        let Sketch { value, shape } = &self.sketches[id.0];
        let claim = (env.clone(), term.clone(), value.clone());
        if let Some(known) = self.built.get(&claim) {
            return Ok(known.clone());
        }
        self.fuel.burn(4 + env.len() / 64)?;
        let derivation = deep(|| -> Search<Derivation> {
            Ok(match (*shape, term.kind(), value.as_map()) {
                (Shape::Variable, TermKind::Var(x), _) => self.variable(env, *x, value)?,
                (Shape::Bottom, ..) => filter::bottom_intro(env, term)?,
                (Shape::Join(v, w), ..) => {
                    filter::join_intro(self.build(v, env, term)?, self.build(w, env, term)?)?
                }
                (Shape::Intro(body), TermKind::Lam(x, _, n), Some((v, _))) => {
                    filter::map_intro(self.build(body, &env.bind(*x, v.clone()), n)?)?
                }
                (Shape::Elim(function, argument), TermKind::App(l, m), _) => {
                    filter::map_elim(self.build(function, env, l)?, self.build(argument, env, m)?)?
                }
                _ => return Err(LOST),
            })
        })?;
        self.built.insert(claim, derivation.clone());
        Ok(derivation)
    }

    /// `var`, under `sub` when the use asked for less than the whole.
    fn variable(&mut self, env: &Env, x: Name, asked: &Value) -> Search<Derivation> {
        let whole = env.value_of(x).ok_or(LOST)?;
        if whole != asked && asked.is_bottom() {
            return Ok(filter::bottom_intro(env, &Term::var(x))?);
        }
        let key = (env.clone(), Term::var(x), whole.clone());
        let var = self.built.entry(key).or_insert(filter::var(env, x)?).clone();
        if whole == asked {
            return Ok(var);
        }
        Ok(filter::sub(var, self.order.prove(asked, whole, self.fuel)?)?)
    }
}
