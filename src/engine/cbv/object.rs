//! What the machine computes with. An object stands for a set of values: a closure for all its
//! tables, and a given table for all its subsets.

use std::cell::OnceCell;
use std::thread::LocalKey;

use crate::syntax::intern::{Interned, Pool, Shape, pool};
use crate::syntax::{
    Address, Integer, Member, Name, Set, Table, Term, TermKind, Trie, Value, ValueKind, deep,
};

/// Objects are interned, so a question about a closure is recognised when it is asked again.
pub type Object = Interned<ObjectKind>;

#[derive(PartialEq, Eq, Hash)]
pub enum ObjectKind {
    Int(Integer),
    /// A term, with what its free variables stand for.
    Closure(Term, Box<[(Name, Object)]>),
    Given(Value),
    Wrong,
    Thunk(Option<Object>),
    Pair(Object, Object),
    Address(Address),
    /// In a scope only: the variable has exactly this value in the derivation's environment,
    /// where an argument may be bound to any value below its own.
    Exactly(Object),
}

/// The variables of a running body: those that its closure captured, and the parameter.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Scope {
    pub closure: Object,
    pub parameter: Option<(Name, Object)>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Store(pub Set<Cell>);

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Cell(pub Address, pub Object);

impl Object {
    /// Small integers are kept, since a run makes and drops the same few again and again.
    pub fn int(n: Integer) -> Self {
        thread_local!(static SMALL: [OnceCell<Object>; 256] = const { [const { OnceCell::new() }; _] });
        let Integer::Small(small @ 0..256) = n else { return ObjectKind::Int(n).into() };
        SMALL.with(|kept| kept[small as usize].get_or_init(|| ObjectKind::Int(n).into()).clone())
    }

    pub fn given(value: &Value) -> Self {
        Self::convert(value, &mut rustc_hash::FxHashMap::default())
    }

    fn convert(value: &Value, done: &mut rustc_hash::FxHashMap<Value, Self>) -> Self {
        let kind = match value.kind() {
            ValueKind::Int(n) => ObjectKind::Int(n.clone()),
            ValueKind::Wrong => ObjectKind::Wrong,
            ValueKind::Address(address) => ObjectKind::Address(*address),
            ValueKind::Thunk(content) => {
                ObjectKind::Thunk(content.as_ref().map(|v| deep(|| Self::convert(v, done))))
            }
            ValueKind::Pair(v, w) => {
                if let Some(known) = done.get(value) {
                    return known.clone();
                }
                let pair: Self =
                    deep(|| ObjectKind::Pair(Self::convert(v, done), Self::convert(w, done))).into();
                done.insert(value.clone(), pair.clone());
                return pair;
            }
            _ => ObjectKind::Given(value.clone()),
        };
        kind.into()
    }

    /// A given value as a variable's exact meaning.
    pub fn exactly(value: &Value) -> Self {
        ObjectKind::Exactly(Self::given(value)).into()
    }

    /// What a use of a variable gives.
    pub fn loosened(&self) -> &Self {
        if let ObjectKind::Exactly(object) = self.kind() { object } else { self }
    }

    pub fn is_wrong(&self) -> bool {
        *self.kind() == ObjectKind::Wrong
    }

    pub fn term(&self) -> Option<&Term> {
        if let ObjectKind::Closure(term, _) = self.kind() { Some(term) } else { None }
    }

    /// The parameter and body of a closure of a λ, or of a `fix` around a λ.
    pub fn as_function(&self) -> Option<(Name, &Term)> {
        let term = match self.term()?.kind() {
            TermKind::Fix(_, _, inner) => inner,
            _ => self.term()?,
        };
        if let TermKind::Lam(x, _, body) = term.kind() { Some((*x, body)) } else { None }
    }
}

impl Scope {
    pub fn look_up(&self, x: Name) -> Option<&Object> {
        if let Some((parameter, argument)) = &self.parameter
            && *parameter == x
        {
            return Some(argument);
        }
        let ObjectKind::Closure(term, captured) = self.closure.kind() else { return None };
        let is_itself = matches!(term.kind(), TermKind::Fix(f, ..) if *f == x);
        captured
            .iter()
            .find(|(name, _)| *name == x)
            .map(|(_, object)| object)
            .or(is_itself.then_some(&self.closure))
    }

    pub fn close(&self, term: &Term) -> Object {
        let captured = term.free().iter().filter_map(|x| Some((*x, self.look_up(*x)?.clone())));
        ObjectKind::Closure(term.clone(), captured.collect()).into()
    }

    pub fn len(&self) -> usize {
        if let ObjectKind::Closure(_, captured) = self.closure.kind() { captured.len() } else { 0 }
    }
}

impl Store {
    pub fn given(store: &Table) -> Self {
        let cell = |row: &crate::syntax::Row| Some(Cell(row.input.as_address()?, Object::given(&row.output)));
        Self(store.iter().filter_map(cell).collect())
    }

    pub fn get(&self, address: Address) -> Option<Object> {
        self.0.near((address.0 as u128) << 64, 64).iter().next().map(|cell| cell.1.clone())
    }

    /// Writes a cell, and gives what it held.
    pub fn put(&mut self, address: Address, content: Object) -> Option<Object> {
        let old = self.get(address);
        if let Some(old) = &old {
            self.0 = self.0.without(&Cell(address, old.clone()));
        }
        self.0 = self.0.with(Cell(address, content));
        old
    }

    pub fn lowest_free(&self) -> Address {
        // The summary is the highest address plus one, so this store has no gap.
        if self.0.summary() == self.0.len() {
            return Address(self.0.len());
        }
        Address(self.0.iter().zip(0..).take_while(|(cell, index)| cell.0.0 == *index).count())
    }
}

impl Member for Cell {
    type Summary = usize;

    fn key(&self) -> u128 {
        (self.0.0 as u128) << 64 | u128::from(self.1.id())
    }

    fn summary(&self) -> usize {
        self.0.0 + 1
    }

    fn merge(left: usize, right: usize) -> usize {
        left.max(right)
    }

    fn pool() -> &'static LocalKey<Pool<Trie<Self>>> {
        pool!(Trie<Cell>)
    }
}

impl Shape for ObjectKind {
    type Facts = ();
    const LEAF: Self = Self::Wrong;

    fn facts(&self) {}

    fn pool() -> &'static LocalKey<Pool<Self>> {
        pool!(ObjectKind)
    }

    fn youngest_child(&self) -> Option<&Interned<Self>> {
        match self {
            Self::Closure(_, captured) => captured.iter().map(|(_, object)| object).reduce(Object::younger),
            Self::Pair(a, b) => Some(a.younger(b)),
            _ => None,
        }
    }
}
