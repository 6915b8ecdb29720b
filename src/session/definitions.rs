//! The names that a user has defined, over those of the prelude.
//!
//! A definition holds what it meant when it was made, so redefining a name changes nothing older.

use std::cell::Cell;
use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::proof::state::lemma::Lemma;
use crate::reader::formula::{Formula, Pattern};
use crate::reader::parse::Notes;
use crate::reader::words;
use crate::settings::Names;
use crate::syntax::{Name, Term, Type, Value, deep, limits};

#[derive(Clone)]
pub struct Definitions {
    own: Layer,
    /// Where a name is looked for next, in order.
    beneath: Vec<Rc<Layer>>,
    /// What has happened to `own` since someone last asked.
    changes: Vec<Change>,
}

#[derive(Clone)]
pub enum Change {
    Added(Rc<Definition>),
    Cleared,
}

/// A name, with the kind of thing that it names.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Key {
    Term(Name),
    Value(Name),
}

/// Terms have names of their own. Values share theirs with families, types and lemmas.
#[derive(Clone, Default)]
pub struct Layer {
    terms: Named,
    values: Named,
}

type Named = IndexMap<Name, Rc<Definition>, FxBuildHasher>;

pub struct Definition {
    pub name: Name,
    pub meaning: Meaning,
    /// The statement that made it.
    pub source: String,
    /// The definitions that it mentions, as they were then.
    pub uses: Vec<Rc<Definition>>,
    /// The names in it that were not defined then.
    pub undefined: Vec<Key>,
    pub numerals: Vec<(Term, usize)>,
    pub lets: Vec<Term>,
    /// Later definitions have larger numbers.
    pub serial: u64,
    pub is_prelude: bool,
}

pub enum Meaning {
    Term(Term),
    Value(Value),
    Type(Type),
    Family(Vec<Clause>),
    Lemma(Rc<Lemma>),
}

#[derive(Clone)]
pub struct Clause {
    pub pattern: Pattern,
    pub formula: Rc<Formula>,
    /// What the other names in the formula meant when the clause was made.
    pub uses: Rc<[Rc<Definition>]>,
}

/// How a statement was written, and the definitions that it mentions.
#[derive(Default)]
pub struct Written {
    pub notes: Notes,
    pub uses: Vec<Rc<Definition>>,
}

thread_local!(static SERIAL: Cell<u64> = const { Cell::new(0) });

impl Definitions {
    pub fn over(beneath: Vec<Rc<Layer>>) -> Self {
        Self { own: Layer::default(), beneath, changes: Vec::new() }
    }

    pub fn snapshot(&self) -> Rc<Layer> {
        Rc::new(self.own.clone())
    }

    pub fn get(&self, key: Key) -> Option<&Rc<Definition>> {
        match key {
            Key::Term(name) => self.term(name),
            Key::Value(name) => self.value(name),
        }
    }

    pub fn term(&self, name: Name) -> Option<&Rc<Definition>> {
        self.layers().find_map(|layer| layer.terms.get(&name))
    }

    pub fn value(&self, name: Name) -> Option<&Rc<Definition>> {
        self.layers().find_map(|layer| layer.values.get(&name))
    }

    /// The user's own family of this name, which a new clause extends.
    pub fn own_value(&self, name: Name) -> Option<&Rc<Definition>> {
        self.own.values.get(&name)
    }

    pub fn add(&mut self, name: Name, meaning: Meaning, source: String, written: Written) {
        let mut mentioned: Vec<Key> =
            written.notes.values.iter().map(|(name, _)| Key::Value(*name)).collect();
        match &meaning {
            Meaning::Term(term) if !term.free().is_empty() => {
                mentioned.extend(term.free().iter().copied().map(Key::Term))
            }
            Meaning::Lemma(_) => {
                mentioned.extend(words::words(&source).map(|(_, word)| Key::Value(Name::read(word))))
            }
            _ => {}
        }
        mentioned.retain(|key| self.get(*key).is_none());
        self.insert(Rc::new(Definition {
            name,
            meaning,
            source,
            uses: written.uses,
            undefined: mentioned,
            numerals: written.notes.numerals,
            lets: written.notes.lets,
            serial: SERIAL.replace(SERIAL.get() + 1),
            is_prelude: self.beneath.is_empty(),
        }));
    }

    /// Gives a name a meaning that was made elsewhere.
    pub fn insert(&mut self, definition: Rc<Definition>) {
        let names = if definition.term().is_some() { &mut self.own.terms } else { &mut self.own.values };
        names.insert(definition.name, definition.clone());
        self.changes.push(Change::Added(definition));
    }

    pub fn clear(&mut self) {
        self.own = Layer::default();
        self.changes.push(Change::Cleared);
    }

    pub fn has_changes(&self) -> bool {
        !self.changes.is_empty()
    }

    pub fn take_changes(&mut self) -> Vec<Change> {
        std::mem::take(&mut self.changes)
    }

    /// Puts a lesson's own definitions between these and the prelude, in place of any other lesson's.
    pub fn use_lesson(&mut self, lesson: Option<&Self>) {
        self.beneath.splice(..self.beneath.len().saturating_sub(1), lesson.map(Self::snapshot));
    }

    /// Looks among another's own definitions last of all.
    pub fn fall_back_on(&mut self, other: &Self) {
        self.beneath.push(other.snapshot());
    }

    pub fn own(&self) -> impl DoubleEndedIterator<Item = &Rc<Definition>> {
        self.own.terms.values().chain(self.own.values.values())
    }

    /// The definitions in force that some text may mention. A word may be read letter by letter.
    pub fn named_in(&self, text: &str, names: Names) -> Vec<&Rc<Definition>> {
        let lemmas = text.split(|c: char| c.is_whitespace() || "(){};".contains(c));
        let words = words::words(text).map(|(_, word)| word).chain(lemmas);
        let words = words.filter(|word| word.len() <= limits::NAME).map(Name::read);
        let mut named: Vec<_> =
            words.flat_map(|name| [self.term(name), self.value(name)]).flatten().collect();
        if names == Names::Letters {
            named.extend(self.terms().filter(|definition| text.contains(definition.name.as_str())));
        }
        named.sort_by_key(|definition| definition.serial);
        named.dedup_by_key(|definition| definition.serial);
        named
    }

    pub fn is_own(&self, definition: &Rc<Definition>) -> bool {
        let names = if definition.term().is_some() { &self.own.terms } else { &self.own.values };
        names.get(&definition.name).is_some_and(|own| Rc::ptr_eq(own, definition))
    }

    /// The definitions in force that are not the user's.
    pub fn provided(&self) -> impl Iterator<Item = &Rc<Definition>> {
        let all = self.beneath.iter().flat_map(|layer| layer.terms.values().chain(layer.values.values()));
        all.filter(|definition| self.is_current(definition))
    }

    /// The defined terms that are not hidden, the user's first.
    pub fn terms(&self) -> impl Iterator<Item = &Rc<Definition>> {
        self.layers().flat_map(|layer| layer.terms.values()).filter(|definition| self.is_current(definition))
    }

    /// The defined values and families that are not hidden, the user's first.
    pub fn values(&self) -> impl Iterator<Item = &Rc<Definition>> {
        self.layers().flat_map(|layer| layer.values.values()).filter(|definition| self.is_current(definition))
    }

    /// Whether its name still means it.
    pub fn is_current(&self, definition: &Rc<Definition>) -> bool {
        self.get(definition.key()).is_some_and(|current| Rc::ptr_eq(current, definition))
    }

    fn layers(&self) -> impl Iterator<Item = &Layer> {
        std::iter::once(&self.own).chain(self.beneath.iter().map(Rc::as_ref))
    }
}

/// Some definitions, and all that they rest on, nearest first.
pub fn with_uses<'a>(
    roots: impl IntoIterator<Item = &'a Rc<Definition>>,
) -> impl Iterator<Item = &'a Rc<Definition>> {
    let mut seen = FxHashSet::default();
    let mut queue: std::collections::VecDeque<_> = roots.into_iter().collect();
    std::iter::from_fn(move || {
        let next =
            std::iter::from_fn(|| queue.pop_front()).find(|definition| seen.insert(definition.serial))?;
        queue.extend(&next.uses);
        Some(next)
    })
}

impl Definition {
    pub fn key(&self) -> Key {
        if self.term().is_some() { Key::Term(self.name) } else { Key::Value(self.name) }
    }

    /// Whether nothing would change if the other took its place.
    pub fn means_the_same(&self, other: &Self) -> bool {
        match (&self.meaning, &other.meaning) {
            (Meaning::Term(m), Meaning::Term(n)) => m == n,
            (Meaning::Value(v), Meaning::Value(w)) => v == w,
            (Meaning::Type(a), Meaning::Type(b)) => a == b,
            _ => {
                let behind = |definition: &Self| {
                    with_uses(&definition.uses).map(|used| used.source.clone()).collect::<Vec<_>>()
                };
                self.source == other.source && behind(self) == behind(other)
            }
        }
    }

    pub fn term(&self) -> Option<&Term> {
        if let Meaning::Term(term) = &self.meaning { Some(term) } else { None }
    }

    /// Whether the name of a value reads back as it, which `bot` and `wrong` do not.
    pub fn can_be_written(&self) -> bool {
        let name = self.name.as_str();
        let is_word = ["bot", "wrong", "elem", "subset", "thunk", "valof", "Dᶜ", "D^suc"].contains(&name);
        !is_word
            && (self.clauses().is_none()
                || !["dom", "cod", "typof", "top", "int", "ref", "forall"].contains(&name))
    }

    /// The letters that it uses with a number, as in `a₀`.
    pub fn numbered_letters(&self) -> impl Iterator<Item = &str> {
        words::numbered_letters(&self.source).filter(|_| self.term().is_none())
    }

    /// The equation that made it, in about `most` bytes.
    pub fn as_typed(&self, most: usize) -> String {
        words::shortened(
            self.source.trim_start_matches(":value ").trim_start_matches(":type ").trim_start_matches("let "),
            most,
        )
    }

    pub fn ty(&self) -> Option<&Type> {
        if let Meaning::Type(ty) = &self.meaning { Some(ty) } else { None }
    }

    pub fn lemma(&self) -> Option<&Rc<Lemma>> {
        if let Meaning::Lemma(lemma) = &self.meaning { Some(lemma) } else { None }
    }

    pub fn clauses(&self) -> Option<&[Clause]> {
        if let Meaning::Family(clauses) = &self.meaning { Some(clauses) } else { None }
    }
}

impl Drop for Definition {
    fn drop(&mut self) {
        let older = (
            std::mem::take(&mut self.uses),
            std::mem::replace(&mut self.meaning, Meaning::Family(Vec::new())),
        );
        deep(|| drop(older));
    }
}
