//! Makes candidates for a witness by value, from a symbolic run of one side.
//!
//! Each call to a free variable becomes a row of that variable's table, with an output of its own. The
//! way through the tests is chosen by chance, and integers are then found that take it. The engine
//! checks each candidate, so one that is no value does no harm.

use fastrand::Rng;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::engine::driver::{Driver, Halt};
use crate::engine::integers::Numbers;
use crate::engine::{Fuel, Search};
use crate::kernel::polynomial::Facts;
use crate::kernel::simulation::result_of;
use crate::kernel::symbolic::{Pause, Run};
use crate::syntax::{Env, Name, Row, Table, Term, TermKind, Value, deep};

const STEPS: usize = 3_000;
const MOST_TESTS: usize = 24;
const INTEGERS_FUEL: u64 = 5_000;

/// A value that may have variables in it.
enum Sketch {
    /// A variable, or arithmetic.
    Term(Term),
    Table(Vec<(Name, Sketch)>),
}

struct Explorer<'a> {
    facts: &'a Facts,
    random: Rng,
    steps: usize,
    /// The variable that is called, the argument, and the variable for the result.
    calls: Vec<(Name, Sketch, Name)>,
    integers: FxHashSet<Name>,
    parameters: usize,
    results: usize,
}

/// An environment for the free variables, and a value that `own` should have in it. Low seeds give small ones.
pub fn candidate(
    own: &Term,
    other: &Term,
    free: &[Name],
    seed: u64,
    fuel: &mut Fuel,
) -> Search<Option<(Env, Value)>> {
    let (mut facts, mut random) = (Facts::default(), Rng::with_seed(seed));
    // The terms' own variables must not be mistaken for the run's.
    let given: Vec<Name> = (0..free.len()).map(|index| Name::numbered("v", index)).collect();
    let renaming: Vec<_> = free.iter().copied().zip(given.iter().copied().map(Term::var)).collect();
    let [own, other] = [own, other].map(|term| term.substitute_all(&renaming));
    while facts.0.len() < MOST_TESTS {
        let mut explore = |term| {
            let (calls, integers) = Default::default();
            let mut explorer = Explorer {
                facts: &facts,
                random: Rng::with_seed(seed),
                steps: STEPS,
                calls,
                integers,
                parameters: 0,
                results: 0,
            };
            let sketch = explorer.run(term, 2 + (seed as usize / 3).min(6));
            fuel.burn(20 + 2 * (STEPS - explorer.steps)).map(|()| (sketch, explorer))
        };
        let test = match (explore(&own)?, explore(&other)?.0) {
            ((Err(Pause::Test(test)), _), _) | ((Ok(_), _), Err(Pause::Test(test))) => test,
            ((Ok(sketch), explorer), _) => {
                let (is_plain, mut noise) = (seed < 2, random.fork());
                let mut numbers =
                    Numbers::preferring(|place| if is_plain { place } else { 3 * place + noise.i64(-1..=1) });
                fuel.attempt(INTEGERS_FUEL, |fuel| numbers.satisfy(&facts, fuel))?;
                let known = FxHashMap::default();
                let mut values = Values { explorer: &explorer, known, numbers, random, is_plain, fuel };
                let env = free
                    .iter()
                    .zip(&given)
                    .try_fold(Env::EMPTY, |env, (x, own)| Search::Ok(env.bind(*x, values.variable(*own)?)))?;
                return Ok(Some((env, values.value(&sketch)?)));
            }
            _ => break,
        };
        let Some(sign) = random.choice(facts.signs(&test)) else { break };
        facts = facts.with(&test, sign);
    }
    Ok(None)
}

impl Explorer<'_> {
    fn run(&mut self, term: &Term, depth: usize) -> Result<Sketch, Pause> {
        let mut allowed = self.steps / 2;
        self.steps -= allowed;
        let mut driver = Driver::new(Run::new(term));
        driver.stops_recursion = false;
        let halt = loop {
            match driver.advance(self.facts, &mut allowed) {
                Halt::Paused(Pause::Call) => {
                    driver.leave_open(result_of(self.results + driver.run.calls.len()))
                }
                halt => break halt,
            }
        };
        self.steps += allowed;
        let (result, Run { calls, integers, .. }) = match halt {
            Halt::Paused(Pause::Returned) => (driver.run.redex(), driver.run),
            Halt::Paused(pause) => return Err(pause),
            Halt::Repeats(_) | Halt::OutOfSteps => return Err(Pause::Stuck),
        };
        let is_called = |x: &Name| self.calls.iter().any(|(callee, ..)| callee == x);
        let callees = calls.iter().filter_map(|call| {
            if let TermKind::Var(f) = call.function.kind() { Some((*f, call)) } else { None }
        });
        if integers.iter().any(is_called) || callees.clone().any(|(f, _)| self.integers.contains(&f)) {
            return Err(Pause::Stuck);
        }
        self.results += calls.len();
        self.integers.extend(integers);
        // The calls' variables are functions, which the arguments' own runs must know.
        let first = self.calls.len();
        self.calls.extend(callees.clone().map(|(f, call)| (f, Sketch::Table(Vec::new()), call.result)));
        for (index, (_, call)) in callees.enumerate() {
            self.calls[first + index].1 = self.sketch(&call.argument, depth)?;
        }
        self.sketch(&result, depth)
    }

    fn sketch(&mut self, value: &Term, depth: usize) -> Result<Sketch, Pause> {
        if !matches!(value.kind(), TermKind::Lam(..)) {
            return Ok(Sketch::Term(value.clone()));
        } else if depth == 0 || self.random.u8(..8) == 0 {
            return Ok(Sketch::Table(Vec::new()));
        }
        let parameter = Name::numbered("p", self.parameters);
        self.parameters += 1;
        match self.run(&Term::app(value.clone(), Term::var(parameter)), depth - 1) {
            Ok(output) => Ok(Sketch::Table(vec![(parameter, output)])),
            Err(test @ Pause::Test(_)) => Err(test),
            Err(_) => Ok(Sketch::Table(Vec::new())),
        }
    }
}

struct Values<'a, Preference> {
    explorer: &'a Explorer<'a>,
    known: FxHashMap<Name, Value>,
    numbers: Numbers<Preference>,
    random: Rng,
    /// Variables get 0, 1, 2, … in turn.
    is_plain: bool,
    fuel: &'a mut Fuel,
}

impl<Preference: FnMut(i64) -> i64> Values<'_, Preference> {
    /// A table that would have to hold itself holds the rows that it has so far.
    fn variable(&mut self, x: Name) -> Search<Value> {
        if let Some(known) = self.known.get(&x) {
            return Ok(known.clone());
        }
        let explorer = self.explorer;
        let calls: Vec<_> = explorer.calls.iter().filter(|(callee, ..)| *callee == x).collect();
        let mut value = Value::empty();
        if calls.is_empty() {
            value = self.numbers.value(&Term::var(x))?;
            if !explorer.integers.contains(&x) && !self.is_plain && self.random.bool() {
                value =
                    if self.random.bool() { Value::empty() } else { Value::single_row(value.clone(), value) };
            }
        }
        for (_, argument, result) in calls {
            self.known.insert(x, value.clone());
            let row = Row { input: deep(|| self.value(argument))?, output: deep(|| self.variable(*result))? };
            value = Value::table(value.as_table().unwrap_or(&Table::EMPTY).with(row));
        }
        self.known.insert(x, value.clone());
        Ok(value)
    }

    fn value(&mut self, sketch: &Sketch) -> Search<Value> {
        self.fuel.burn(8 + self.explorer.calls.len())?;
        Ok(match sketch {
            Sketch::Term(term) if let TermKind::Var(x) = term.kind() => self.variable(*x)?,
            Sketch::Term(term) => self.numbers.value(term)?,
            Sketch::Table(rows) => Value::table(
                rows.iter()
                    .map(|(x, output)| Ok(Row { input: self.variable(*x)?, output: self.value(output)? }))
                    .collect::<Search<_>>()?,
            ),
        })
    }
}
