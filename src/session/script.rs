//! Writes definitions out as statements that give each the meaning that it has.
//!
//! The definitions of one session can simply be listed in the order in which they were made. But they may rest
//! on a lesson's, or come from several sessions that used the same names. So a definition is written before any
//! name that it left undefined, and a name that has come to mean something else is defined again before a use.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::definitions::{Definition, Key, with_uses};
use crate::syntax::deep;

/// Names could take turns without end, so only so many statements are ever written a second time.
const MOST_REPEATS: usize = 100_000;

#[derive(Default)]
pub struct Script {
    pub text: String,
    /// What the text so far has made of each name.
    bound: FxHashMap<Key, Rc<Definition>>,
    /// The serial numbers of the definitions that are written, or about to be.
    begun: FxHashSet<u64>,
    repeats: usize,
}

type Waiting<'a> = FxHashMap<Key, Vec<&'a Rc<Definition>>>;

impl Script {
    pub fn of<'a>(wanted: impl IntoIterator<Item = &'a Rc<Definition>>) -> String {
        let mut script = Self::default();
        script.define(wanted);
        script.text
    }

    /// Afterwards each of these has its name. Of two with one name, the later has it.
    pub fn define<'a>(&mut self, wanted: impl IntoIterator<Item = &'a Rc<Definition>>) {
        let wanted: FxHashMap<Key, &Rc<Definition>> =
            wanted.into_iter().map(|own| (own.key(), own)).collect();
        let mut needed: Vec<_> = with_uses(wanted.values().copied()).collect();
        needed.sort_by_key(|definition| definition.serial);
        let mut waiting = Waiting::default();
        for definition in &needed {
            for key in &definition.undefined {
                waiting.entry(*key).or_default().push(definition);
            }
        }
        for definition in needed {
            self.write_once(definition, &waiting);
        }
        self.bind(wanted.into_values().collect());
    }

    /// Gives these their names back, where the text so far has taken them.
    pub fn restore(&mut self, mut wanted: Vec<&Rc<Definition>>) {
        if wanted.iter().any(|own| self.bound.get(&own.key()).is_some_and(|bound| !Rc::ptr_eq(bound, own))) {
            wanted.retain(|own| self.bound.contains_key(&own.key()));
            self.bind(wanted);
        }
    }

    pub fn add(&mut self, statement: &str) {
        self.text.extend([statement.trim_end(), "\n"]);
    }

    pub fn reset(&mut self) {
        self.add(":reset");
        self.bound.clear();
    }

    /// `waiting` has the definitions that need each name to be undefined still.
    fn write_once(&mut self, definition: &Rc<Definition>, waiting: &Waiting) {
        if definition.is_prelude || !self.begun.insert(definition.serial) {
            return;
        }
        let earlier = waiting.get(&definition.key()).into_iter().flatten().copied();
        for other in earlier.chain(&definition.uses) {
            deep(|| self.write_once(other, waiting));
        }
        self.write(definition);
    }

    fn write(&mut self, definition: &Rc<Definition>) {
        self.bind(definition.uses.iter().collect());
        let is_family = |definition: &Rc<Definition>| definition.clauses().is_some();
        let is_first_clause = definition.clauses().is_some_and(|clauses| clauses.len() == 1);
        let would_extend = |old: &Rc<Definition>| {
            is_family(old) && !definition.uses.iter().any(|used| Rc::ptr_eq(used, old))
        };
        if is_first_clause && self.bound.get(&definition.key()).is_some_and(would_extend) {
            self.add(&format!(":value {} = ∅", definition.name));
        }
        self.add(&definition.source);
        self.bound.insert(definition.key(), definition.clone());
    }

    /// Writes those again whose names mean something else. One may displace another, so this goes round.
    fn bind(&mut self, mut wanted: Vec<&Rc<Definition>>) {
        wanted.sort_by_key(|definition| definition.serial);
        for _ in 0..3 {
            for definition in &wanted {
                let is_bound = self
                    .bound
                    .get(&definition.key())
                    .map_or(definition.is_prelude, |own| Rc::ptr_eq(own, definition));
                if !is_bound && self.repeats < MOST_REPEATS {
                    self.repeats += 1;
                    deep(|| self.write(definition));
                }
            }
        }
    }
}
