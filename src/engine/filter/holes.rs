//! What is known of the holes in some values, and the most general way to fill them.
//!
//! A hole in a value that is given, such as a variable's, is *needed* for some rows, and gets their join. A hole in a
//! value that must be had is *offered* what stands opposite it, and gets what all the offers have. No hole is both.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashMap;

use super::order::Order;
use super::unknowns::{Choice, unknowns_in};
use crate::engine::{Fuel, Search};
use crate::syntax::{Filling, Hole, Name, Value, deep};

#[derive(Default)]
pub struct Bounds {
    needs: IndexMap<Hole, IndexSet<Value>>,
    offers: IndexMap<Hole, Vec<Value>>,
    /// How many unknowns have been made.
    pub unknowns: usize,
}

/// Supplies as many names for unknowns as it is asked for.
pub type Names<'a> = &'a dyn Fn(usize) -> Vec<Name>;

/// Fillings for `v ⊑ u`, or none if there can be none.
pub fn below(v: &Value, u: &Value, holes: &[Hole], names: Names, fuel: &mut Fuel) -> Search<Vec<Filling>> {
    let (mut bounds, mut order) = (Bounds::default(), Order::default());
    if !order.below(v, u, fuel)? {
        return Ok(Vec::new());
    }
    bounds.constrain(v, u, &mut order, fuel)?;
    bounds.fillings(holes).into_iter().map(|filling| named(filling, names, fuel)).collect()
}

/// With names that are fit to show for the unknowns that were made.
pub fn named(mut filling: Filling, names: Names, fuel: &mut Fuel) -> Search<Filling> {
    let mut made = unknowns_in(filling.values.values());
    made.retain(|name| name.is_numbered_like(placeholder(0)));
    let renaming =
        Choice(made.iter().copied().zip(names(made.len()).into_iter().map(Value::unknown)).collect());
    for value in filling.values.values_mut() {
        *value = renaming.apply(value, fuel)?;
    }
    Ok(filling)
}

/// A name that no user can write.
pub fn placeholder(number: usize) -> Name {
    Name::numbered("?", number)
}

/// A value without the holes among its leaves.
pub fn solid(value: &Value) -> Value {
    match value.open_end() {
        None => value.clone(),
        Some(_) => Value::join_all(value.leaves().into_iter().filter(|leaf| !leaf.is_hole()).cloned()),
    }
}

impl Bounds {
    pub fn fresh(&mut self) -> Value {
        self.unknowns += 1;
        Value::unknown(placeholder(self.unknowns - 1))
    }

    pub fn need(&mut self, hole: Hole, value: Value) {
        self.needs.entry(hole).or_default().insert(value);
    }

    pub fn offer(&mut self, hole: Hole, value: Value) {
        self.offers.entry(hole).or_default().push(value);
    }

    /// Notes what `v ⊑ u` asks of their holes. It must be possible.
    pub fn constrain(&mut self, v: &Value, u: &Value, order: &mut Order, fuel: &mut Fuel) -> Search<()> {
        let rest = solid(u);
        for leaf in v.leaves().into_iter().filter(|leaf| leaf.has_holes() || u.has_holes()) {
            fuel.burn(4)?;
            if let Some(hole) = leaf.as_hole() {
                self.offer(hole, u.clone());
            } else if !order.below(leaf, &rest, fuel)? {
                u.open_end().into_iter().for_each(|hole| self.need(hole, leaf.clone()));
            } else if let Some((input, output)) = leaf.as_map() {
                let factor = match output.open_end() {
                    Some(_) => order.factor(input, &rest, fuel)?,
                    None => order.small_factor(input, output, &rest, fuel)?,
                };
                for (own, _) in factor.0.iter().filter_map(Value::as_map) {
                    deep(|| self.constrain(own, input, order, fuel))?;
                }
                deep(|| self.constrain(output, &factor.codomain(), order, fuel))?;
            }
        }
        Ok(())
    }

    /// The most general one, and then the one that turns every offer down.
    pub fn fillings(mut self, holes: &[Hole]) -> Vec<Filling> {
        let general = self.filling(holes);
        self.offers.values_mut().for_each(|offers| *offers = vec![Value::bottom()]);
        let mut both = vec![general, self.filling(holes)];
        both.dedup();
        both
    }

    fn filling(&mut self, holes: &[Hole]) -> Filling {
        let mut done = FxHashMap::default();
        let bounded: Vec<Hole> = self.needs.keys().chain(self.offers.keys()).copied().collect();
        for hole in bounded {
            self.value(hole, &mut done);
        }
        let values = holes.iter().map(|hole| (*hole, done.remove(hole).unwrap_or_else(Value::bottom)));
        Filling { term: None, values: values.collect() }
    }

    /// A hole that is only passed on to another may be anything. One that leads back to itself is ⊥ there.
    fn value(&mut self, hole: Hole, done: &mut FxHashMap<Hole, Value>) -> Value {
        if let Some(known) = done.get(&hole) {
            return known.clone();
        }
        done.insert(hole, Value::bottom());
        let (needs, offers) = (self.needs.get(&hole).cloned(), self.offers.get(&hole).cloned());
        let mut filled = |bound: Value| bound.filled(&mut |inner| Some(deep(|| self.value(inner, done))));
        let value = match (needs, offers) {
            (Some(needs), _) => {
                let (rows, bare): (Vec<_>, Vec<_>) =
                    needs.into_iter().partition(|own| own.as_map().is_some());
                Value::join_all(rows.into_iter().chain(bare).map(filled))
            }
            (None, Some(offers)) => {
                offers.into_iter().map(&mut filled).reduce(common).unwrap_or_else(Value::bottom)
            }
            (None, None) => self.fresh(),
        };
        done.insert(hole, value.clone());
        value
    }
}

fn common(these: Value, those: Value) -> Value {
    let others: IndexSet<&Value> = those.leaves().into_iter().collect();
    Value::join_all(these.leaves().into_iter().filter(|leaf| others.contains(leaf)).cloned())
}
