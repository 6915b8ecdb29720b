//! The names that earlier sheets made up. An export may have thousands.

use std::cell::RefCell;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::answer::Formula;
use crate::syntax::Name;

#[derive(Clone, Default)]
pub struct Earlier {
    names: FxHashMap<Formula, Name>,
    taken: FxHashSet<Name>,
    /// By the first name of a series, such as t₁, a number below which all of the series is taken.
    taken_below: RefCell<FxHashMap<Name, usize>>,
}

impl Earlier {
    pub(super) fn name(&self, formula: &Formula) -> Option<Name> {
        self.names.get(formula).copied()
    }

    pub(super) fn has_taken(&self, name: Name) -> bool {
        self.taken.contains(&name)
    }

    pub(super) fn first_free(&self, series: impl Fn(usize) -> Name) -> usize {
        let mut taken_below = self.taken_below.borrow_mut();
        let number = taken_below.entry(series(1)).or_insert(1);
        while self.has_taken(series(*number)) {
            *number += 1;
        }
        *number
    }
}

impl Extend<(Formula, Name)> for Earlier {
    fn extend<T: IntoIterator<Item = (Formula, Name)>>(&mut self, names: T) {
        for (formula, name) in names {
            self.taken.insert(name);
            self.names.insert(formula, name);
        }
    }
}

impl FromIterator<(Formula, Name)> for Earlier {
    fn from_iter<T: IntoIterator<Item = (Formula, Name)>>(names: T) -> Self {
        let mut earlier = Self::default();
        earlier.extend(names);
        earlier
    }
}
