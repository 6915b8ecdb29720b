//! Finds a term's most general value, or the most general filling of a claim's holes.
//!
//! Run the term to a head. Each use of a parameter gets a fresh unknown for its result, and its
//! arguments get their values in the same way. A parameter's value is the join of what its uses
//! asked for.
//!
//! A hole in a given value is filled as a parameter is. The solver first counts each use of a hole as met, and the
//! uses on its way to `true` are then explored.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::goals::{Entry, Goal, Note, Questions};
use super::holes::{self, Bounds, Names, placeholder};
use super::machine::{Closure, ClosureKind, Head, Machine, ParameterId};
use super::read_back::ReadBack;
use super::trees::Turn;
use super::unknowns;
use crate::engine::loops::{Looping, Recurrence};
use crate::engine::solver::{GoalId, Solver};
use crate::engine::{Fuel, LOST, Search, Stop};
use crate::syntax::{Env, Filling, Hole, Term, Value, ValueKind, deep};

/// A value that the term should have. It is still to be checked.
pub struct General {
    pub value: Value,
    /// An application that never returns, if some part is ⊥ for that reason.
    pub looping: Option<Looping>,
    /// Some part is ⊥ only because it lies deeper than the limit.
    pub is_cut: bool,
    /// Some part is ⊥ only because its share of the fuel ran out.
    pub ran_out_of_fuel: bool,
}

/// The whole of the term's tree if that is finite, and else its first `depth` unfoldings.
pub fn find(env: &Env, term: &Term, depth: usize, names: Names, fuel: &mut Fuel) -> Search<General> {
    let start = Closure::given_in(env, term);
    let (explorer, value) =
        explored(depth, fuel, |explorer, fuel| explorer.value(&start, (0, Focus::All), fuel))?;
    let looping = match &explorer.looping {
        Some((function, argument, recurrence)) => {
            let term = ReadBack::under(env).application(function, std::slice::from_ref(argument), fuel)?;
            term.map(|term| Looping { term, recurrence: recurrence.clone() })
        }
        None => None,
    };
    let renaming =
        (0..).map(placeholder).zip(names(explorer.bounds.unknowns).into_iter().map(Value::unknown));
    let value = unknowns::Choice(renaming.collect()).apply(&value, fuel)?;
    Ok(General { value, looping, is_cut: explorer.is_cut, ran_out_of_fuel: explorer.ran_out_of_fuel })
}

/// Fillings with which the term should have the value, best first, or none if there can be none.
pub fn fillings(
    (env, term, value): (&Env, &Term, &Value),
    holes: &[Hole],
    depth: usize,
    names: Names,
    fuel: &mut Fuel,
) -> Search<Vec<Filling>> {
    let goal = Goal::Has(Closure::given_in(env, term), value.clone());
    let (explorer, is_possible) = explored(depth, fuel, |explorer, fuel| {
        let root = explorer.solver.solve(goal.clone(), fuel)?;
        let is_possible = explorer.solver.is_true(root);
        if is_possible {
            explorer.note_uses(root, 0, fuel)?;
        }
        Ok(is_possible)
    })?;
    let fillings = explorer.bounds.fillings(holes).into_iter().filter(|_| is_possible);
    fillings.map(|filling| holes::named(filling, names, fuel)).collect()
}

/// Explores without a limit if that ends, and else down to `depth`.
fn explored<T>(
    depth: usize,
    fuel: &mut Fuel,
    work: impl Fn(&mut Explorer, &mut Fuel) -> Search<T>,
) -> Search<(Explorer, T)> {
    let mut explorer = Explorer::new(None);
    if let Some(found) = fuel.share(4, |fuel| work(&mut explorer, fuel))? {
        return Ok((explorer, found));
    }
    explorer = Explorer::new(Some(depth));
    work(&mut explorer, fuel).map(|found| (explorer, found))
}

/// The part of a term's tree that a value should describe. The rest gets ⊥.
#[derive(Clone, Copy)]
pub enum Focus<'a> {
    All,
    Nothing,
    /// The nodes on a path, and so much of each part that branches off it.
    Along(&'a [Turn], &'a Focus<'a>),
}

impl Focus<'_> {
    fn after(self, turn: Turn) -> Self {
        match self {
            Self::Along([next, rest @ ..], aside) if *next == turn => Self::Along(rest, aside),
            // A λ at the end of the path is all the difference, and its body would only blur that.
            Self::Along([], _) if turn == Turn::Body => Self::Nothing,
            Self::Along(_, aside) => *aside,
            whole => whole,
        }
    }
}

/// A value of a closed term that describes just the focus. Its unknowns have no names fit to show.
pub fn focused(term: &Term, focus: &Focus, fuel: &mut Fuel) -> Search<Value> {
    Explorer::new(Some(2)).value(&Closure::given_in(&Env::EMPTY, term), (0, *focus), fuel)
}

/// What some closure gives, in terms of the given variables alone.
pub(super) fn glimpse(closure: &Closure, fuel: &mut Fuel) -> Search<Option<Value>> {
    let mut explorer = Explorer::new(Some(2));
    let value = fuel.at_most(20_000, |fuel| explorer.value(closure, (0, Focus::All), fuel))?;
    Ok(value.filter(|_| explorer.bounds.unknowns == 0 && !explorer.ran_out_of_fuel))
}

struct Explorer {
    /// How many times a branch may reduce before it is cut.
    depth_limit: Option<usize>,
    /// What each open parameter has been asked for.
    asked: Vec<IndexSet<Value, FxBuildHasher>>,
    bounds: Bounds,
    /// The goals whose holes are in the bounds.
    noted: FxHashSet<GoalId>,
    ancestors: FxHashSet<Closure>,
    solver: Solver<Questions>,
    looping: Option<(Closure, Closure, Recurrence)>,
    is_cut: bool,
    ran_out_of_fuel: bool,
}

impl Explorer {
    fn new(depth_limit: Option<usize>) -> Self {
        Self {
            depth_limit,
            asked: Vec::new(),
            bounds: Bounds::default(),
            noted: FxHashSet::default(),
            ancestors: FxHashSet::default(),
            solver: Solver::new(Questions::default()),
            looping: None,
            is_cut: false,
            ran_out_of_fuel: false,
        }
    }

    fn value(&mut self, closure: &Closure, (depth, focus): (usize, Focus), fuel: &mut Fuel) -> Search<Value> {
        if let Focus::Nothing = focus {
            return Ok(Value::bottom());
        }
        // Each level of the tree keeps a frame of this function, and that is most of the price.
        fuel.burn(30)?;
        let mut machine = Machine::new(closure);
        let head = match self.depth_limit {
            Some(_) => fuel.share(8, |fuel| machine.run(fuel))?,
            // A tree that contains itself is endless, and no amount of fuel would finish it.
            None if !self.ancestors.insert(closure.clone()) => return Err(Stop::OutOfFuel),
            None => Some(machine.run(fuel)?),
        };
        let depth = depth + usize::from(machine.has_reduced && matches!(focus, Focus::All));
        drop(machine);
        let value = match head {
            None => {
                self.ran_out_of_fuel = true;
                Value::bottom()
            }
            Some(Head::Loop(function, argument, recurrence)) => {
                self.looping.get_or_insert((function, argument, recurrence));
                Value::bottom()
            }
            Some(_) if self.depth_limit.is_some_and(|limit| depth > limit) => {
                self.is_cut = true;
                Value::bottom()
            }
            Some(Head::Lambda(lambda)) => {
                let id = ParameterId(self.asked.len());
                self.asked.push(IndexSet::default());
                let parameter = ClosureKind::Parameter(lambda.parameter, id);
                let body = lambda.open(parameter);
                let output = deep(|| self.value(&body, (depth, focus.after(Turn::Body)), fuel))?;
                let asked = std::mem::take(&mut self.asked[id.0]).into_iter();
                let (bare, rows): (Vec<_>, Vec<_>) =
                    asked.partition(|v| matches!(v.kind(), ValueKind::Unknown(_)));
                Value::map(Value::join_all(rows.into_iter().chain(bare)), output)
            }
            Some(Head::Variable(head, arguments)) => match head.kind() {
                ClosureKind::Parameter(_, id) => {
                    deep(|| self.parameter(*id, &arguments, (depth, focus), fuel))?
                }
                ClosureKind::Given(_, value) => deep(|| self.given(value, arguments, depth, fuel))?,
                _ => Value::bottom(),
            },
        };
        self.ancestors.remove(closure);
        Ok(value)
    }

    fn parameter(
        &mut self,
        id: ParameterId,
        arguments: &[Closure],
        (depth, focus): (usize, Focus),
        fuel: &mut Fuel,
    ) -> Search<Value> {
        let inputs = arguments
            .iter()
            .zip(0..)
            .map(|(argument, position)| {
                self.value(argument, (depth, focus.after(Turn::Argument(position))), fuel)
            })
            .collect::<Search<Vec<_>>>()?;
        let result = self.bounds.fresh();
        self.asked[id.0]
            .insert(inputs.into_iter().rfold(result.clone(), |output, input| Value::map(input, output)));
        Ok(result)
    }

    /// The join of the outputs of all the entries that fit. A hole is used only where they give nothing.
    fn given(
        &mut self,
        value: &Value,
        arguments: Vec<Closure>,
        depth: usize,
        fuel: &mut Fuel,
    ) -> Search<Value> {
        let entries = self.solver.problem.entries(value, arguments.len(), fuel)?;
        let arguments: std::rc::Rc<[Closure]> = arguments.into();
        let mut outputs = IndexSet::<Value, FxBuildHasher>::default();
        for entry in &entries.all {
            let uses_hole = entry.output.is_hole() || entry.inputs.iter().any(Value::has_holes);
            if uses_hole && !outputs.is_empty() {
                continue;
            }
            let goal = Goal::Fit(arguments.clone(), entry.inputs.clone());
            match fuel.share(8, |fuel| self.solver.solve(goal, fuel))? {
                None => self.ran_out_of_fuel = true,
                Some(fit) if self.solver.is_true(fit) => {
                    self.note_uses(fit, depth, fuel)?;
                    outputs.insert(match entry.output.is_hole() {
                        true => self.ask_entry(entry, &arguments, None, depth, fuel)?,
                        false => holes::solid(&entry.output),
                    });
                }
                Some(_) => {}
            }
        }
        Ok(Value::join_all(outputs))
    }

    /// Notes what a true goal asks of parameters and of holes.
    fn note_uses(&mut self, root: GoalId, depth: usize, fuel: &mut Fuel) -> Search<()> {
        for id in self.solver.proof(root) {
            fuel.burn(1)?;
            match self.solver.finished(id) {
                Some((_, Note::Asks(parameter, asked))) => {
                    self.asked[parameter.0].insert(asked.clone());
                }
                Some((Goal::Has(closure, wanted), _))
                    if let Some(hole) = wanted.as_hole()
                        && self.noted.insert(id) =>
                {
                    let offer = self.value(&closure.clone(), (depth, Focus::All), fuel)?;
                    self.bounds.offer(hole, offer);
                }
                Some((Goal::Has(_, wanted), Note::Given(call))) if call.arguments.is_empty() => {
                    let (wanted, given) = (wanted.clone(), call.value.clone());
                    if wanted.has_holes() || given.has_holes() {
                        self.bounds.constrain(&wanted, &given, &mut self.solver.problem.order, fuel)?;
                    }
                }
                Some((Goal::Yields(call, prime), Note::Entries(entries)))
                    if (prime.has_holes() || call.value.has_holes()) && self.noted.insert(id) =>
                {
                    let entry = self.solver.reason(id).and_then(|(way, _)| entries.get(way)).ok_or(LOST)?;
                    let (entry, call, prime) = (entry.clone(), call.clone(), prime.clone());
                    self.ask_entry(&entry, &call.arguments, Some(prime), depth, fuel)?;
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Asks an entry for a result, or for a fresh one. A hole that takes arguments gets a row for their values.
    fn ask_entry(
        &mut self,
        entry: &Entry,
        arguments: &[Closure],
        result: Option<Value>,
        depth: usize,
        fuel: &mut Fuel,
    ) -> Search<Value> {
        let taken = arguments.iter().skip(entry.opens_at.unwrap_or(arguments.len()));
        let inputs =
            taken.map(|own| self.value(own, (depth, Focus::All), fuel)).collect::<Search<Vec<_>>>()?;
        let result = result.unwrap_or_else(|| self.bounds.fresh());
        let row = inputs.into_iter().rfold(result.clone(), |output, input| Value::map(input, output));
        self.bounds.constrain(&row, &entry.output, &mut self.solver.problem.order, fuel)?;
        Ok(result)
    }
}
