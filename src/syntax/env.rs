//! Environments: what stands to the left of ⊢.

use std::thread::LocalKey;

use super::intern::{Interned, Pool, Shape, pool};
use super::tree::Closure;
use super::{Name, Term, Type, Value, ValueKind};

/// A list of entries, in which a later one hides an earlier one of the same name.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Env(Option<Interned<Extension>>);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Entry {
    /// `x := v`
    Value(Name, Value),
    /// `x : A`
    Type(Name, Type),
}

#[derive(Debug, PartialEq, Eq, Hash)]
struct Extension(Option<(Env, Entry)>);

impl Entry {
    pub fn name(&self) -> Name {
        match self {
            Self::Value(x, _) | Self::Type(x, _) => *x,
        }
    }
}

impl Env {
    pub const EMPTY: Self = Self(None);

    pub fn with(&self, entry: Entry) -> Self {
        Self(Some(Extension(Some((self.clone(), entry))).into()))
    }

    /// `γ, x := v`
    pub fn bind(&self, x: Name, value: Value) -> Self {
        self.with(Entry::Value(x, value))
    }

    /// `Γ, x : A`
    pub fn declare(&self, x: Name, ty: Type) -> Self {
        self.with(Entry::Type(x, ty))
    }

    /// PLFA's `init` and `last`.
    pub fn split(&self) -> Option<(&Self, &Entry)> {
        self.0.as_ref()?.kind().0.as_ref().map(|(rest, last)| (rest, last))
    }

    pub fn len(&self) -> usize {
        self.0.as_ref().map_or(0, |last| *last.facts())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    pub fn innermost_first(&self) -> impl Iterator<Item = &Entry> {
        std::iter::successors(self.split(), |(rest, _)| rest.split()).map(|(_, entry)| entry)
    }

    pub fn outermost_first(&self) -> Vec<&Entry> {
        let mut entries: Vec<_> = self.innermost_first().collect();
        entries.reverse();
        entries
    }

    /// The entries `x := v`, outermost first.
    pub fn values(&self) -> impl Iterator<Item = (Name, &Value)> {
        self.outermost_first().into_iter().filter_map(|entry| match entry {
            Entry::Value(x, value) => Some((*x, value)),
            Entry::Type(..) => None,
        })
    }

    /// `⟨λx. e, ϱ⟩`
    pub fn close(&self, function: &Term) -> Value {
        let captives = self.values().map(|(x, value)| (x, value.clone())).collect();
        ValueKind::Closure(Box::new(Closure { function: function.clone(), captives })).into()
    }

    pub fn of_closure(closure: &Closure) -> Self {
        closure.captives.iter().fold(Self::EMPTY, |env, (x, value)| env.bind(*x, value.clone()))
    }

    pub fn entry(&self, x: Name) -> Option<&Entry> {
        self.innermost_first().find(|entry| entry.name() == x)
    }

    pub fn value_of(&self, x: Name) -> Option<&Value> {
        if let Entry::Value(_, value) = self.entry(x)? { Some(value) } else { None }
    }

    pub fn mentions_type_variable(&self, a: Name) -> bool {
        self.innermost_first().any(|entry| matches!(entry, Entry::Type(_, ty) if ty.free().contains(&a)))
    }

    pub fn type_of(&self, x: Name) -> Option<&Type> {
        if let Entry::Type(_, ty) = self.entry(x)? { Some(ty) } else { None }
    }
}

impl Shape for Extension {
    /// The length.
    type Facts = usize;
    const LEAF: Self = Self(None);

    fn facts(&self) -> usize {
        self.0.as_ref().map_or(0, |(rest, _)| rest.len() + 1)
    }

    fn pool() -> &'static LocalKey<Pool<Self>> {
        pool!(Extension)
    }
}
