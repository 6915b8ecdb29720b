//! Types: the intersection types of the paper's Figure 5, and the static types of sections 5 and 6.

use std::thread::LocalKey;

use super::intern::{Interned, Pool, Shape, pool};
use super::{Features, Integer, Name, Set};

pub type Type = Interned<TypeKind>;

#[derive(Debug, PartialEq, Eq, Hash)]
pub enum TypeKind {
    Arrow(Type, Type),
    // Intersection types.
    Singleton(Integer),
    Meet(Type, Type),
    Top,
    // Static types.
    Int,
    Var(Name),
    Forall(Name, Type),
    Product(Type, Type),
    Ref(Type),
}

pub struct TypeFacts {
    free: Set<Name>,
    size: u32,
    features: Features,
}

impl Type {
    pub fn arrow(from: Self, to: Self) -> Self {
        TypeKind::Arrow(from, to).into()
    }

    pub fn meet(left: Self, right: Self) -> Self {
        TypeKind::Meet(left, right).into()
    }

    pub fn int() -> Self {
        TypeKind::Int.into()
    }

    pub fn as_arrow(&self) -> Option<(&Self, &Self)> {
        if let TypeKind::Arrow(from, to) = self.kind() { Some((from, to)) } else { None }
    }

    pub fn free(&self) -> &Set<Name> {
        &self.facts().free
    }

    /// How many parts it has when written out, or `u32::MAX` if it has more.
    pub fn size(&self) -> u32 {
        self.facts().size
    }

    pub fn features(&self) -> Features {
        self.facts().features
    }
}

impl Shape for TypeKind {
    type Facts = TypeFacts;
    const LEAF: Self = Self::Top;

    fn facts(&self) -> TypeFacts {
        let (features, children) = match self {
            Self::Arrow(a, b) => (Features::empty(), [Some(a), Some(b)]),
            Self::Singleton(_) | Self::Top => (Features::INTERSECTION, [None, None]),
            Self::Meet(a, b) => (Features::INTERSECTION, [Some(a), Some(b)]),
            Self::Int => (Features::TYPED, [None, None]),
            Self::Var(_) => (Features::TYPED | Features::POLYMORPHIC, [None, None]),
            Self::Forall(_, a) => (Features::TYPED | Features::POLYMORPHIC, [Some(a), None]),
            Self::Product(a, b) => (Features::TYPED | Features::STATE, [Some(a), Some(b)]),
            Self::Ref(a) => (Features::TYPED | Features::STATE, [Some(a), None]),
        };
        let mut facts = TypeFacts { free: Set::EMPTY, size: 1, features };
        for child in children.into_iter().flatten() {
            facts.free = facts.free.union(child.free());
            facts.size = facts.size.saturating_add(child.size());
            facts.features |= child.features();
        }
        match self {
            Self::Var(a) => facts.free = Set::of(*a),
            Self::Forall(a, _) => facts.free = facts.free.without(a),
            _ => {}
        }
        facts
    }

    fn pool() -> &'static LocalKey<Pool<Self>> {
        pool!(TypeKind)
    }
}
