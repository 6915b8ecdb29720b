//! Finds a term's most general value.
//!
//! Run the term to a head. Each use of a parameter gets a fresh unknown for its result, and its
//! arguments get their values in the same way. A parameter's value is the join of what its uses
//! asked for.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::goals::{Goal, Note, Questions};
use super::machine::{Closure, ClosureKind, Head, Machine, ParameterId};
use super::read_back::ReadBack;
use super::trees::Turn;
use super::unknowns;
use crate::engine::loops::{Looping, Recurrence};
use crate::engine::solver::Solver;
use crate::engine::{Fuel, Search, Stop};
use crate::syntax::{Env, Name, Term, Value, ValueKind, deep};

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
/// `names` supplies as many names for unknowns as it is asked for.
pub fn find(
    env: &Env,
    term: &Term,
    depth: usize,
    names: &dyn Fn(usize) -> Vec<Name>,
    fuel: &mut Fuel,
) -> Search<General> {
    let start = Closure::given_in(env, term);
    let mut explorer = Explorer::new(None);
    let value = match fuel.share(4, |fuel| explorer.value(&start, (0, Focus::All), fuel))? {
        Some(value) => value,
        None => {
            explorer = Explorer::new(Some(depth));
            explorer.value(&start, (0, Focus::All), fuel)?
        }
    };
    let looping = match &explorer.looping {
        Some((function, argument, recurrence)) => {
            let term = ReadBack::under(env).application(function, std::slice::from_ref(argument), fuel)?;
            term.map(|term| Looping { term, recurrence: recurrence.clone() })
        }
        None => None,
    };
    let renaming = (0..).map(placeholder).zip(names(explorer.unknowns).into_iter().map(Value::unknown));
    let value = unknowns::Choice(renaming.collect()).apply(&value, fuel)?;
    Ok(General { value, looping, is_cut: explorer.is_cut, ran_out_of_fuel: explorer.ran_out_of_fuel })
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
    Ok(value.filter(|_| explorer.unknowns == 0 && !explorer.ran_out_of_fuel))
}

struct Explorer {
    /// How many times a branch may reduce before it is cut.
    depth_limit: Option<usize>,
    /// What each open parameter has been asked for.
    asked: Vec<IndexSet<Value, FxBuildHasher>>,
    unknowns: usize,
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
            unknowns: 0,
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
                ClosureKind::Given(_, value) => self.given(value, arguments, fuel)?,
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
        let result = Value::unknown(placeholder(self.unknowns));
        self.unknowns += 1;
        self.asked[id.0]
            .insert(inputs.into_iter().rfold(result.clone(), |output, input| Value::map(input, output)));
        Ok(result)
    }

    /// The join of the outputs of all the entries that fit.
    fn given(&mut self, value: &Value, arguments: Vec<Closure>, fuel: &mut Fuel) -> Search<Value> {
        let entries = self.solver.problem.entries(value, arguments.len(), fuel)?;
        let arguments: std::rc::Rc<[Closure]> = arguments.into();
        let mut outputs = IndexSet::<Value, FxBuildHasher>::default();
        for entry in &entries.all {
            let goal = Goal::Fit(arguments.clone(), entry.inputs.clone());
            match fuel.share(8, |fuel| self.solver.solve(goal, fuel))? {
                None => self.ran_out_of_fuel = true,
                Some(fit) if self.solver.is_true(fit) => {
                    outputs.insert(entry.output.clone());
                    for step in self.solver.proof(fit) {
                        fuel.burn(1)?;
                        if let Some((_, Note::Asks(id, asked))) = self.solver.finished(step) {
                            self.asked[id.0].insert(asked.clone());
                        }
                    }
                }
                Some(_) => {}
            }
        }
        Ok(Value::join_all(outputs))
    }
}

/// A name that no user can write.
fn placeholder(number: usize) -> Name {
    Name::numbered("?", number)
}
