//! Real values for unknowns.
//!
//! A judgement with unknowns speaks of all values in their place. When no single derivation
//! serves, it fails only if some choice of real values makes it fail.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::engine::{Fuel, Search};
use crate::syntax::{Env, Features, Name, Value, ValueKind, deep};

/// With more unknowns than this, an answer lists only a few of their values anyway.
const MOST_SIMPLIFIED: usize = 12;

/// A value for each of some unknowns.
#[derive(Clone)]
pub struct Choice(pub IndexMap<Name, Value, FxBuildHasher>);

impl Choice {
    pub fn apply(&self, value: &Value, fuel: &mut Fuel) -> Search<Value> {
        self.replace(value, &mut FxHashMap::default(), fuel)
    }

    pub fn apply_to_env(&self, env: &Env, fuel: &mut Fuel) -> Search<Env> {
        env.values().try_fold(Env::EMPTY, |env, (x, value)| Ok(env.bind(x, self.apply(value, fuel)?)))
    }

    fn replace(&self, value: &Value, done: &mut FxHashMap<Value, Value>, fuel: &mut Fuel) -> Search<Value> {
        if !value.features().contains(Features::UNKNOWNS) {
            return Ok(value.clone());
        }
        if let Some(known) = done.get(value) {
            return Ok(known.clone());
        }
        fuel.burn(2)?;
        let mut inside = |part| deep(|| self.replace(part, done, fuel));
        let result = match value.kind() {
            ValueKind::Map(v, w) => Value::map(inside(v)?, inside(w)?),
            ValueKind::Join(v, w) => Value::join(inside(v)?, inside(w)?),
            ValueKind::Unknown(name) => self.0.get(name).unwrap_or(value).clone(),
            _ => value.clone(),
        };
        done.insert(value.clone(), result.clone());
        Ok(result)
    }
}

/// The unknowns in some values, in alphabetical order.
pub fn unknowns_in<'a>(values: impl IntoIterator<Item = &'a Value>) -> Vec<Name> {
    let name = |part: &Value| if let ValueKind::Unknown(name) = part.kind() { Some(*name) } else { None };
    let with_unknowns = values.into_iter().filter(|value| value.features().contains(Features::UNKNOWNS));
    let mut unknowns: Vec<Name> = Value::parts(with_unknowns).filter_map(name).collect();
    unknowns.sort_by_key(|name| (name.as_str().len(), name.as_str()));
    unknowns
}

/// Looks for a choice that `fails`, and tries those that are easiest to read first.
pub fn counterexample(
    unknowns: &[Name],
    fuel: &mut Fuel,
    mut fails: impl FnMut(&Choice, &mut Fuel) -> Search<bool>,
) -> Search<Option<Choice>> {
    let mut attempt = |values: Vec<Value>, fuel: &mut Fuel| -> Search<Option<Choice>> {
        fuel.burn(4 * values.len())?;
        let choice = Choice(unknowns.iter().copied().zip(values).collect());
        let failed = fuel.share(4, |fuel| fails(&choice, fuel))?;
        Ok((failed == Some(true)).then_some(choice))
    };
    let small = fuel.share(4, |fuel| {
        small_choices(unknowns.len()).find_map(|values| attempt(values, fuel).transpose()).transpose()
    })?;
    if let Some(Some(choice)) = small {
        return Ok(Some(choice));
    }
    // With cₖ the chain of k arrows, no cₖ ↦ cₖ is ⊑ a join of the others, so these behave most
    // like unknowns. Longer chains outrun more of the λs in the term.
    for shortest in [1, 4, 16, 64, 1024] {
        fuel.burn(8 * unknowns.len())?;
        let rows: Vec<_> = chains()
            .skip(shortest)
            .take(unknowns.len())
            .map(|chain| Value::map(chain.clone(), chain))
            .collect();
        let reversed = rows.iter().rev().cloned().collect();
        for values in [rows, reversed] {
            if let Some(mut choice) = attempt(values, fuel)? {
                fuel.share(4, |fuel| simplify(&mut choice, &mut attempt, fuel))?;
                return Ok(Some(choice));
            }
        }
    }
    Ok(None)
}

/// Gives each unknown in turn the first small value with which `attempt` still succeeds.
fn simplify(
    choice: &mut Choice,
    mut attempt: impl FnMut(Vec<Value>, &mut Fuel) -> Search<Option<Choice>>,
    fuel: &mut Fuel,
) -> Search<()> {
    if choice.0.len() > MOST_SIMPLIFIED {
        return Ok(());
    }
    for position in 0..choice.0.len() {
        for small in small_values() {
            let mut values: Vec<_> = choice.0.values().cloned().collect();
            values[position] = small;
            if let Some(simpler) = attempt(values, fuel)? {
                *choice = simpler;
                break;
            }
        }
    }
    Ok(())
}

/// ⊥, ⊥ ↦ ⊥, ⊥ ↦ ⊥ ↦ ⊥, …
fn chains() -> impl Iterator<Item = Value> {
    std::iter::successors(Some(Value::bottom()), |chain| Some(Value::map(Value::bottom(), chain.clone())))
}

/// The easiest to read first.
fn small_values() -> Vec<Value> {
    let mut small: Vec<Value> = chains().take(4).collect();
    let row = small[1].clone();
    small.insert(3, Value::map(row.clone(), row.clone()));
    small.push(Value::join(Value::bottom(), row));
    small
}

fn small_choices(count: usize) -> Box<dyn Iterator<Item = Vec<Value>>> {
    let small = small_values();
    if count > 3 {
        // Too many to try in every combination: ⊥ ↦ ⊥ up to some point, and ⊥ or the same from there on.
        let splits = (0..=count.min(8))
            .flat_map(move |few| [(few, true), (few, false), (count - few, true), (count - few, false)]);
        let choose = move |(split, first): (usize, bool)| {
            (0..count).map(|i| small[usize::from((i < split) == first)].clone()).collect()
        };
        return Box::new(splits.map(choose));
    }
    let base = small.len();
    let digits =
        |number: usize| (0..count).map(|place| number / base.pow(place as u32) % base).collect::<Vec<_>>();
    let mut combinations: Vec<_> = (0..base.pow(count as u32)).map(digits).collect();
    combinations.sort_by_key(|digits| digits.iter().sum::<usize>());
    Box::new(
        combinations
            .into_iter()
            .map(move |digits| digits.into_iter().map(|digit| small[digit].clone()).collect()),
    )
}
