//! The terms of all four models.
//!
//! Variables keep their names, as they do on the blackboard. Running a term never substitutes, so
//! only reduction has to think about capture.

use std::thread::LocalKey;

use super::facts::Facts;
use super::intern::{Interned, Pool, Shape, pool};
use super::{Features, Integer, Name, Set, Side, Term, TermKind, Type};

/// The way from a term down to one of its parts: which child to take at each step.
pub type Path = Vec<u8>;

impl Side {
    pub fn pick<T>(self, left: T, right: T) -> T {
        if self == Self::Left { left } else { right }
    }
}

impl Term {
    pub fn var(x: Name) -> Self {
        TermKind::Var(x).into()
    }

    pub fn lam(x: Name, body: Self) -> Self {
        TermKind::Lam(x, None, body).into()
    }

    pub fn app(function: Self, argument: Self) -> Self {
        TermKind::App(function, argument).into()
    }

    pub fn int(n: Integer) -> Self {
        TermKind::Int(n).into()
    }

    /// Ω
    pub fn omega() -> Self {
        let x = Name::new("x");
        let delta = Self::lam(x, Self::app(Self::var(x), Self::var(x)));
        Self::app(delta.clone(), delta)
    }

    /// `λf. λx. f (… (f x))`, with n applications.
    pub fn church(n: usize) -> Self {
        Self::numeral(n, Name::new("f"), Name::new("x"))
    }

    /// The same, with other names for f and x.
    pub fn numeral(n: usize, f: Name, x: Name) -> Self {
        let successor = Self::var(f);
        let body = (0..n).fold(Self::var(x), |body, _| Self::app(successor.clone(), body));
        Self::lam(f, Self::lam(x, body))
    }

    /// The type variables that its annotations mention, and that no Λ in it binds.
    pub fn free_types(&self) -> &Set<Name> {
        &self.facts().free_types
    }

    /// The same construct around other children.
    pub fn map_children(&self, mut change: impl FnMut(&Self) -> Self) -> Self {
        let mut kind = self.kind().clone();
        match &mut kind {
            TermKind::Var(_) | TermKind::Int(_) | TermKind::Number(_) => {}
            TermKind::Iterate(f, count, x) => return Self::iterate(&change(f), count, &change(x)),
            TermKind::Lam(_, _, a)
            | TermKind::TypeLam(_, a)
            | TermKind::Instance(a, _)
            | TermKind::Fix(_, _, a)
            | TermKind::Project(_, a)
            | TermKind::Ref(a)
            | TermKind::Deref(a) => *a = change(a),
            TermKind::App(a, b) | TermKind::Op(_, a, b) | TermKind::Pair(a, b) | TermKind::Assign(a, b) => {
                (*a, *b) = (change(a), change(b));
            }
            TermKind::If(a, b, c) => (*a, *b, *c) = (change(a), change(b), change(c)),
        }
        kind.into()
    }

    /// Every distinct part, outermost first. Each is visited only when asked for.
    pub fn parts(&self) -> impl Iterator<Item = &Self> {
        let (mut seen, mut pending) = (rustc_hash::FxHashSet::default(), vec![self]);
        std::iter::from_fn(move || {
            let part = std::iter::from_fn(|| pending.pop()).find(|term| seen.insert(*term))?;
            pending.extend(part.kind().children());
            Some(part)
        })
    }

    /// The head of an application, and how many arguments it has.
    pub fn spine(&self) -> (&Self, usize) {
        let (mut head, mut arguments) = (self, 0);
        while let TermKind::App(function, _) = head.kind() {
            (head, arguments) = (function, arguments + 1);
        }
        (head, arguments)
    }

    pub fn at(&self, path: &[u8]) -> Option<&Self> {
        path.iter().try_fold(self, |term, step| term.kind().children().nth(usize::from(*step)))
    }

    /// The term with `part` in place of what is at `path`. Its free variables may be captured.
    pub fn replace(&self, path: &[u8], part: Self) -> Self {
        let mut above = Vec::new();
        let mut here = self;
        for &step in path {
            above.push((here, step));
            here = here.at(&[step]).unwrap_or(here);
        }
        above.into_iter().rev().fold(part, |part, (parent, step)| {
            let mut positions = 0..;
            parent.map_children(|child| if positions.next() == Some(step) { &part } else { child }.clone())
        })
    }
}

impl TermKind {
    /// The immediate subterms, from left to right.
    pub fn children(&self) -> impl Iterator<Item = &Term> {
        let children = match self {
            Self::Var(_) | Self::Int(_) | Self::Number(_) => [None; 3],
            Self::Lam(_, _, a)
            | Self::TypeLam(_, a)
            | Self::Instance(a, _)
            | Self::Fix(_, _, a)
            | Self::Project(_, a)
            | Self::Ref(a)
            | Self::Deref(a) => [Some(a), None, None],
            Self::App(a, b)
            | Self::Op(_, a, b)
            | Self::Pair(a, b)
            | Self::Assign(a, b)
            | Self::Iterate(a, _, b) => [Some(a), Some(b), None],
            Self::If(a, b, c) => [Some(a), Some(b), Some(c)],
        };
        children.into_iter().flatten()
    }

    /// The term variable that it binds, and the body in which it is bound.
    pub fn binding(&self) -> Option<(Name, &Term)> {
        match self {
            Self::Lam(x, _, body) | Self::Fix(x, _, body) => Some((*x, body)),
            _ => None,
        }
    }

    pub fn annotation(&self) -> Option<&Type> {
        match self {
            Self::Lam(_, Some(ty), _) | Self::Fix(_, ty, _) | Self::Instance(_, ty) => Some(ty),
            _ => None,
        }
    }

    fn own_features(&self) -> Features {
        let own = match self {
            Self::Var(_) | Self::App(..) | Self::Lam(_, None, _) => Features::empty(),
            Self::Int(_) | Self::Op(..) | Self::If(..) => Features::BY_VALUE,
            Self::Number(_) => Features::BY_VALUE | Features::SYMBOLIC,
            Self::Iterate(..) => Features::SYMBOLIC,
            Self::Lam(..) => Features::TYPED,
            Self::TypeLam(..) | Self::Instance(..) | Self::Fix(..) => Features::TYPED | Features::POLYMORPHIC,
            Self::Pair(..) | Self::Project(..) | Self::Ref(_) | Self::Deref(_) | Self::Assign(..) => {
                Features::TYPED | Features::STATE
            }
        };
        own | self.annotation().map(Type::features).unwrap_or_default()
    }
}

impl Shape for TermKind {
    type Facts = Facts;
    const LEAF: Self = Self::Int(Integer::ZERO);

    fn facts(&self) -> Facts {
        let mut facts = Facts::around(self.own_features(), self.children().map(Term::facts));
        if let Some(ty) = self.annotation() {
            facts.free_types = facts.free_types.union(ty.free());
        }
        if let Self::Var(x) = self {
            facts.free = Set::of(*x);
        } else if let Some((x, _)) = self.binding() {
            facts.free = facts.free.without(&x);
        } else if let Self::TypeLam(a, _) = self {
            facts.free_types = facts.free_types.without(a);
        }
        facts
    }

    fn pool() -> &'static LocalKey<Pool<Self>> {
        pool!(TermKind)
    }

    fn youngest_child(&self) -> Option<&Interned<Self>> {
        self.children().reduce(Term::younger)
    }
}
