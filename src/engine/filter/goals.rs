//! What it takes for a closure to have a value, as goals for the solver.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::machine::{Closure, ClosureKind, Head, Machine, ParameterId};
use super::order::Order;
use crate::engine::loops::Recurrence;
use crate::engine::solver::{Expansion, Problem, take_turn};
use crate::engine::{Fuel, Search};
use crate::syntax::{Name, Value, ValueKind, deep};

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Goal {
    Has(Closure, Value),
    /// Some one entry of a given variable's table yields this prime, on these arguments.
    Yields(Rc<Neutral>, Value),
    /// Each argument has its input.
    Fit(Rc<[Closure]>, Rc<[Value]>),
}

/// A given variable, applied.
#[derive(PartialEq, Eq, Hash)]
pub struct Neutral {
    pub variable: Name,
    pub value: Value,
    pub arguments: Vec<Closure>,
}

/// One way through a table of several arguments: `v₁ ↦ … ↦ vₙ ↦ w`.
#[derive(Clone)]
pub struct Entry {
    pub inputs: Rc<[Value]>,
    pub output: Value,
    /// It goes through a hole, which is its output, and which takes the arguments from this position on.
    pub opens_at: Option<usize>,
}

pub enum Note {
    /// The goal is the sum of its parts.
    Parts,
    /// The run ended at a λ, whose body is the one goal.
    Lambda,
    /// The run ended at a λ, but an unknown was wanted.
    NotAnUnknown,
    Loop(Closure, Closure, Recurrence),
    /// The run ended at a given variable.
    Given(Rc<Neutral>),
    /// The entries that would do, one for each way.
    Entries(Vec<Entry>),
    /// The run ended at a parameter, which obliges if it is given this value.
    Asks(ParameterId, Value),
}

#[derive(Default)]
pub struct Questions {
    pub order: Order,
    tables: FxHashMap<(Value, usize), Rc<Entries>>,
    primes: FxHashMap<Value, Rc<[Value]>>,
}

#[derive(Default)]
pub struct Entries {
    pub all: Vec<Entry>,
    /// The entries whose output holds each unknown, so that a long path is not scanned at each step.
    by_unknown: FxHashMap<Value, Vec<usize>>,
}

impl Problem for Questions {
    type Goal = Goal;
    type Work = Machine;
    type Note = Note;

    fn advance(
        &mut self,
        goal: &Goal,
        work: &mut Option<Box<Machine>>,
        fuel: &mut Fuel,
    ) -> Search<Option<Expansion<Self>>> {
        let (note, ways) = match goal {
            Goal::Yields(call, prime) => {
                let entries = self.helpful(call, prime, fuel)?;
                let ways = entries.iter().map(|entry| fit(&call.arguments, &entry.inputs)).collect();
                (Note::Entries(entries), ways)
            }
            Goal::Fit(arguments, inputs) => (Note::Parts, vec![fit(arguments, inputs)]),
            Goal::Has(closure, value)
                if matches!(value.kind(), ValueKind::Bottom | ValueKind::Join(..) | ValueKind::Hole(_)) =>
            {
                let parts = value.leaves().into_iter().filter(|leaf| !leaf.is_bottom() && !value.is_hole());
                (Note::Parts, vec![parts.map(|leaf| Goal::Has(closure.clone(), leaf.clone())).collect()])
            }
            Goal::Has(closure, value) => {
                let halted = take_turn(work, || Machine::new(closure), |machine| machine.step(fuel))?;
                let Some((_, head)) = halted else { return Ok(None) };
                self.meet(head, value, fuel)?
            }
        };
        Ok(Some(Expansion { note, ways }))
    }
}

impl Questions {
    /// What is left to ask when a run that must have `wanted`, a row or an unknown, reaches its head.
    fn meet(&mut self, head: Head, wanted: &Value, fuel: &mut Fuel) -> Search<(Note, Vec<Vec<Goal>>)> {
        Ok(match (head, wanted.as_map()) {
            (Head::Loop(function, argument, recurrence), _) => {
                (Note::Loop(function, argument, recurrence), vec![])
            }
            (Head::Lambda(_), None) => (Note::NotAnUnknown, vec![]),
            (Head::Lambda(lambda), Some((v, w))) => {
                let parameter = ClosureKind::Given(lambda.parameter, v.clone());
                (Note::Lambda, vec![vec![Goal::Has(lambda.open(parameter), w.clone())]])
            }
            (Head::Variable(head, arguments), _) => match head.kind() {
                ClosureKind::Given(variable, value) => {
                    let call = Rc::new(Neutral { variable: *variable, value: value.clone(), arguments });
                    let ways = if call.arguments.is_empty() {
                        self.order.below(wanted, value, fuel)?.then(Vec::new).into_iter().collect()
                    } else {
                        let primes = self.primes(wanted, fuel)?;
                        vec![primes.iter().map(|prime| Goal::Yields(call.clone(), prime.clone())).collect()]
                    };
                    (Note::Given(call), ways)
                }
                ClosureKind::Parameter(_, id) => {
                    let asked = arguments.iter().fold(wanted.clone(), |w, _| Value::map(Value::bottom(), w));
                    (Note::Asks(*id, asked), vec![vec![]])
                }
                _ => (Note::Parts, vec![]),
            },
        })
    }

    /// Splits a value, by ⊑-dist, into *primes*: values with no join in any output. A prime is ⊑ a
    /// join only if it is ⊑ one side, so each prime can look for one entry by itself.
    pub fn primes(&mut self, value: &Value, fuel: &mut Fuel) -> Search<Rc<[Value]>> {
        if let Some(known) = self.primes.get(value) {
            return Ok(known.clone());
        }
        let Some((input, output)) = value.as_map() else { return Ok(Rc::new([value.clone()])) };
        let mut primes = Vec::new();
        for leaf in output.leaves().into_iter().filter(|leaf| !leaf.is_bottom()) {
            let outputs = deep(|| self.primes(leaf, fuel))?;
            fuel.burn(2 * outputs.len())?;
            primes.extend(outputs.iter().map(|prime| Value::map(input.clone(), prime.clone())));
        }
        if primes.is_empty() {
            primes.push(Value::map(input.clone(), Value::bottom()));
        }
        Ok(self.primes.entry(value.clone()).or_insert(primes.into()).clone())
    }

    /// The entries whose output is large enough.
    pub fn helpful(&mut self, call: &Neutral, prime: &Value, fuel: &mut Fuel) -> Search<Vec<Entry>> {
        self.helpful_in(&call.value, call.arguments.len(), prime, fuel)
    }

    pub fn helpful_in(
        &mut self,
        table: &Value,
        arity: usize,
        prime: &Value,
        fuel: &mut Fuel,
    ) -> Search<Vec<Entry>> {
        let entries = self.entries(table, arity, fuel)?;
        if prime.as_map().is_none() && !table.has_holes() {
            let found = entries.by_unknown.get(prime).into_iter().flatten();
            return Ok(found.map(|index| entries.all[*index].clone()).collect());
        }
        let mut helpful = Vec::new();
        for entry in &entries.all {
            if self.order.below(prime, &entry.output, fuel)? {
                helpful.push(entry.clone());
            }
        }
        Ok(helpful)
    }

    /// A value read as a table of `arity` arguments.
    pub fn entries(&mut self, value: &Value, arity: usize, fuel: &mut Fuel) -> Search<Rc<Entries>> {
        if let Some(known) = self.tables.get(&(value.clone(), arity)) {
            return Ok(known.clone());
        }
        let mut all = vec![Entry { inputs: Rc::new([]), output: value.clone(), opens_at: None }];
        for _ in 0..arity {
            for entry in std::mem::take(&mut all) {
                for (input, output) in entry.output.leaves().into_iter().filter_map(Value::as_map) {
                    fuel.burn(2 + entry.inputs.len() / 32)?;
                    let inputs = entry.inputs.iter().chain([input]).cloned().collect();
                    all.push(Entry { inputs, output: output.clone(), opens_at: None });
                }
                if let Some(hole) = entry.output.open_end() {
                    let inputs = entry.inputs.iter().cloned().chain([Value::bottom()]).collect();
                    let opens_at = entry.opens_at.or(Some(entry.inputs.len()));
                    all.push(Entry { inputs, output: Value::hole(hole), opens_at });
                }
            }
        }
        all.sort_by_key(|entry| (entry.opens_at.is_some(), entry.inputs.iter().any(Value::has_holes)));
        let mut by_unknown: FxHashMap<Value, Vec<usize>> = FxHashMap::default();
        for (index, entry) in all.iter().enumerate() {
            for leaf in entry.output.leaves() {
                fuel.burn(1)?;
                if matches!(leaf.kind(), ValueKind::Unknown(_)) {
                    by_unknown.entry(leaf.clone()).or_default().push(index);
                }
            }
        }
        let entries = Rc::new(Entries { all, by_unknown });
        self.tables.insert((value.clone(), arity), entries.clone());
        Ok(entries)
    }
}

fn fit(arguments: &[Closure], inputs: &[Value]) -> Vec<Goal> {
    arguments.iter().zip(inputs).map(|(argument, input)| Goal::Has(argument.clone(), input.clone())).collect()
}
