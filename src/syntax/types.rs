//! Types: the intersection types of the paper's Figure 5, and the static types of sections 5 and 6.

use std::thread::LocalKey;

use super::facts::Facts;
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
}

impl Shape for TypeKind {
    type Facts = Facts;
    const LEAF: Self = Self::Top;

    fn facts(&self) -> Facts {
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
        let mut facts = Facts::around(features, children.into_iter().flatten().map(Type::facts));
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
