//! A normal form as the machine leaves it, and the term that it stands for.

use rustc_hash::FxHashMap;

use super::ids::NameId;
use crate::engine::{Fuel, LOST, Search};
use crate::syntax::{Name, Term};

#[derive(Default)]
pub struct NormalForm {
    /// In prefix order: each item is followed by its parts.
    pub(super) items: Vec<Item>,
    pub(super) names: Vec<Name>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Item {
    Lam(NameId),
    App,
    Bound(Level),
    Free(NameId),
}

/// How many λs stand outside a variable's own.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Level(pub u32);

impl NormalForm {
    /// n and the names of the two binders, if it is the Church numeral n.
    pub fn as_numeral(&self) -> Option<(usize, Name, Name)> {
        let [Item::Lam(f), Item::Lam(x), calls @ .., Item::Bound(Level(1))] = self.items.as_slice() else {
            return None;
        };
        let (pairs, []) = calls.as_chunks() else { return None };
        let is_numeral = pairs.iter().all(|call| matches!(call, [Item::App, Item::Bound(Level(0))]));
        let (n, f) = (pairs.len(), self.name(*f));
        is_numeral.then(|| (n, f, self.name(*x).avoiding(|x| n > 0 && x == f)))
    }

    /// Equality up to the names of bound variables.
    pub fn is_same(&self, other: &Self) -> bool {
        let agree = |pair: (&Item, &Item)| match pair {
            (Item::Lam(_), Item::Lam(_)) => true,
            (Item::Free(x), Item::Free(y)) => self.name(*x) == other.name(*y),
            (a, b) => a == b,
        };
        self.items.len() == other.items.len() && self.items.iter().zip(&other.items).all(agree)
    }

    pub fn term(&self, fuel: &mut Fuel) -> Search<Term> {
        fuel.burn(4 * self.items.len())?;
        let mut built: Vec<Term> = Vec::new();
        for (item, name) in self.items.iter().zip(self.item_names()?).rev() {
            let mut part = || built.pop().ok_or(LOST);
            let term = match (item, name) {
                (Item::Lam(_), Some(x)) => Term::lam(x, part()?),
                (_, Some(x)) => Term::var(x),
                (_, None) => Term::app(part()?, part()?),
            };
            fuel.burn(term.free().len().min(64) / 4)?;
            built.push(term);
        }
        built.pop().ok_or(LOST)
    }

    /// The name of each λ and variable. A λ keeps its own, unless its body uses another variable of that name.
    fn item_names(&self) -> Search<Vec<Option<Name>>> {
        let (ends, uses) = (self.ends(), self.uses());
        let mut open: Vec<(Name, usize)> = Vec::new();
        let mut levels_named: FxHashMap<Name, Vec<Level>> = FxHashMap::default();
        let mut names = Vec::with_capacity(self.items.len());
        for (at, item) in self.items.iter().enumerate() {
            while let Some((name, _)) = open.pop_if(|(_, end)| *end <= at) {
                levels_named.entry(name).or_default().pop();
            }
            names.push(match item {
                Item::App => None,
                Item::Free(name) => Some(self.name(*name)),
                Item::Bound(level) => Some(open[level.0 as usize].0),
                Item::Lam(wanted) => {
                    let captures = |name: Name| {
                        let binder = levels_named.get(&name).and_then(|levels| levels.last());
                        let places =
                            uses.get(&binder.map_or(Variable::Free(name), |level| Variable::Bound(*level)));
                        let next =
                            places.and_then(|places| places.get(places.partition_point(|place| *place < at)));
                        next.is_some_and(|place| *place < ends[at])
                    };
                    // After a few tries, the level makes a name that is most likely free, without a long search.
                    let mut attempts =
                        (0..3).chain(open.len().max(3)..).map(|attempt| self.name(*wanted).variant(attempt));
                    let name = attempts.find(|name| !captures(*name)).ok_or(LOST)?;
                    levels_named.entry(name).or_default().push(Level(open.len() as u32));
                    open.push((name, ends[at]));
                    Some(name)
                }
            });
        }
        Ok(names)
    }

    /// For each item, the position after its last part.
    fn ends(&self) -> Vec<usize> {
        let mut ends = vec![0; self.items.len()];
        for (at, item) in self.items.iter().enumerate().rev() {
            ends[at] = match item {
                Item::Lam(_) => ends[at + 1],
                Item::App => ends[ends[at + 1]],
                Item::Bound(_) | Item::Free(_) => at + 1,
            };
        }
        ends
    }

    /// The positions of each variable. Within one λ's body, each smaller level is one variable.
    fn uses(&self) -> FxHashMap<Variable, Vec<usize>> {
        let mut uses: FxHashMap<Variable, Vec<usize>> = FxHashMap::default();
        for (at, item) in self.items.iter().enumerate() {
            match item {
                Item::Bound(level) => uses.entry(Variable::Bound(*level)).or_default().push(at),
                Item::Free(name) => uses.entry(Variable::Free(self.name(*name))).or_default().push(at),
                Item::Lam(_) | Item::App => {}
            }
        }
        uses
    }

    fn name(&self, id: NameId) -> Name {
        self.names[id.0 as usize]
    }
}

#[derive(PartialEq, Eq, Hash)]
enum Variable {
    Bound(Level),
    Free(Name),
}
