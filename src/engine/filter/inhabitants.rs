//! Finds a smallest normal form that has a value, as Urzyczyn's algorithm finds an inhabitant of an intersection type.
//!
//! One term must meet several demands at once, each a prime that it must have in an environment of its own. If they
//! are all rows, it may be a λ. Or it is a variable with arguments, where each demand picks an entry of that variable's
//! table, and each argument must have all the inputs that were picked for it. The problem is undecidable, so sizes are
//! tried in turn until the fuel runs out.

use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::goals::{Entry, Questions};
use crate::engine::cbv::synthesis::{Smallest, parameter};
use crate::engine::{Fuel, Search};
use crate::syntax::{Env, Name, Term, Value, deep};

const LARGEST_SIZE: usize = 1_000;
/// Unless the value has more parts, the search ends at this size.
const USUAL_SIZE: usize = 50;

/// What one term must have, and where. The environments have the same variables as `scope`.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Task {
    scope: Env,
    demands: Rc<[(Env, Value)]>,
}

#[derive(Default)]
struct Inhabiting {
    questions: Questions,
    /// For each task, its smallest term, or the size up to which it has none.
    known: FxHashMap<Task, Result<Term, usize>>,
}

pub fn smallest(env: &Env, value: &Value, fuel: &mut Fuel) -> Search<Smallest> {
    let mut search = Inhabiting::default();
    let task = search.task(env, [(env.clone(), value.clone())], fuel)?;
    let parts = Value::parts(env.values().map(|(_, given)| given).chain([value])).take(LARGEST_SIZE).count();
    let largest = (2 * parts).clamp(USUAL_SIZE, LARGEST_SIZE);
    let term = fuel.at_most(u64::MAX, |fuel| search.within(&task, largest, fuel))?.flatten();
    let size_reached = search
        .known
        .remove(&task)
        .map_or(0, |known| known.map_or_else(|size| size, |own| own.size() as usize - 1));
    Ok(Smallest { term, size_reached })
}

impl Inhabiting {
    fn task(
        &mut self,
        scope: &Env,
        wanted: impl IntoIterator<Item = (Env, Value)>,
        fuel: &mut Fuel,
    ) -> Search<Task> {
        let mut demands = IndexSet::new();
        for (env, value) in wanted {
            for leaf in value.leaves().into_iter().filter(|leaf| !leaf.is_bottom() && !leaf.is_hole()) {
                fuel.burn(4)?;
                demands.extend(
                    self.questions.primes(leaf, fuel)?.iter().map(|prime| (env.clone(), prime.clone())),
                );
            }
        }
        Ok(Task { scope: scope.clone(), demands: demands.into_iter().collect() })
    }

    /// The smallest term, if it has at most so many parts.
    fn within(&mut self, task: &Task, most: usize, fuel: &mut Fuel) -> Search<Option<Term>> {
        loop {
            fuel.burn(2 + task.demands.len())?;
            let size = match self.known.get(task) {
                Some(Ok(term)) => return Ok((term.size() as usize <= most).then(|| term.clone())),
                Some(Err(size)) => size + 1,
                None => 1,
            };
            if size > most {
                return Ok(None);
            }
            let found = deep(|| self.of_size(task, size, fuel))?;
            self.known.insert(task.clone(), found.ok_or(size));
        }
    }

    /// There is no smaller one.
    fn of_size(&mut self, task: &Task, size: usize, fuel: &mut Fuel) -> Search<Option<Term>> {
        for (x, _) in task.scope.values() {
            for arity in 0..size.div_ceil(2) {
                let mut choices = Vec::new();
                let mut is_too_many = false;
                for (env, prime) in task.demands.iter() {
                    let given = env.value_of(x).cloned().unwrap_or_else(Value::bottom);
                    is_too_many |= self.questions.entries(&given, arity, fuel)?.all.is_empty();
                    choices.push(self.questions.helpful_in(&given, arity, prime, fuel)?);
                }
                if is_too_many {
                    break;
                } else if let Some(call) = self.call(task, (x, arity), &choices, size, fuel)? {
                    return Ok(Some(call));
                }
            }
        }
        let rows =
            task.demands.iter().map(|(env, prime)| Some((env, prime.as_map()?))).collect::<Option<Vec<_>>>();
        let Some(rows) = rows else { return Ok(None) };
        let is_function =
            rows.iter().any(|(_, (input, _))| input.leaves().iter().any(|leaf| leaf.as_map().is_some()));
        let x = parameter(is_function, &task.scope);
        let inside =
            rows.into_iter().map(|(env, (input, output))| (env.bind(x, input.clone()), output.clone()));
        let body = self.task(&task.scope.bind(x, Value::bottom()), inside, fuel)?;
        Ok(self.within(&body, size - 1, fuel)?.map(|body| Term::lam(x, body)))
    }

    /// Tries each way for the demands to pick their entries.
    fn call(
        &mut self,
        task: &Task,
        (x, arity): (Name, usize),
        choices: &[Vec<Entry>],
        size: usize,
        fuel: &mut Fuel,
    ) -> Search<Option<Term>> {
        let mut picks = vec![0; choices.len()];
        while choices.iter().all(|entries| !entries.is_empty()) {
            fuel.burn(1 + choices.len())?;
            let mut call = Some(Term::var(x));
            for position in 0..arity {
                let Some(function) = call else { break };
                let picked =
                    choices.iter().zip(&picks).map(|(entries, pick)| entries[*pick].inputs[position].clone());
                let argument = self.task(
                    &task.scope,
                    task.demands.iter().map(|(env, _)| env.clone()).zip(picked),
                    fuel,
                )?;
                let room = size.saturating_sub(function.size() as usize + 2 * (arity - position) - 1);
                call = self.within(&argument, room, fuel)?.map(|argument| Term::app(function, argument));
            }
            let next = picks.iter().zip(choices).position(|(pick, entries)| pick + 1 < entries.len());
            let Some(next) = next.filter(|_| call.is_none()) else { return Ok(call) };
            picks[..next].fill(0);
            picks[next] += 1;
        }
        Ok(None)
    }
}
