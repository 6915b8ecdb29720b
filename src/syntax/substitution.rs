//! Substitution that does not capture, and equality up to the names of bound variables.

use rustc_hash::FxHashMap;

use super::{Features, Name, Set, Term, TermKind, Type, TypeKind, Value, deep};

impl Term {
    /// `self[x := argument]`. A binder is renamed only if it would capture.
    pub fn substitute(&self, x: Name, argument: &Self) -> Self {
        self.substitute_all(&[(x, argument.clone())])
    }

    /// Replaces several variables at once.
    pub fn substitute_all(&self, arguments: &[(Name, Self)]) -> Self {
        substitute(self, arguments, &mut FxHashMap::default())
    }

    /// `self[a := ty]`, in the types that the term mentions.
    pub fn substitute_type(&self, a: Name, ty: &Type) -> Self {
        substitute_type(self, a, ty, &mut FxHashMap::default())
    }

    /// Equality up to renaming. It takes time in proportion to the written size.
    pub fn alpha_eq(&self, other: &Self) -> bool {
        Renaming::default().terms(self, other)
    }
}

fn substitute(term: &Term, arguments: &[(Name, Term)], done: &mut FxHashMap<Term, Term>) -> Term {
    let mut needed = arguments.iter().filter(|(x, _)| term.free().contains(x)).peekable();
    let Some((_, first)) = needed.peek() else { return term.clone() };
    if let TermKind::Var(_) = term.kind() {
        return first.clone();
    }
    if let Some(result) = done.get(term) {
        return result.clone();
    }
    let result = deep(|| {
        let mentions = |a: Name| needed.clone().any(|(_, argument)| argument.free_types().contains(&a));
        if let TermKind::TypeLam(a, body) = term.kind()
            && mentions(*a)
        {
            let (fresh, body) = renamed_apart(*a, body, mentions);
            return TermKind::TypeLam(fresh, substitute(&body, arguments, done)).into();
        }
        let Some((y, body)) = term.kind().binding() else {
            return term.map_children(|child| substitute(child, arguments, done));
        };
        let incoming = needed.clone().fold(Set::EMPTY, |all, (_, argument)| all.union(&names_in(argument)));
        if !incoming.contains(&y) && arguments.iter().all(|(x, _)| *x != y) {
            return term.map_children(|body| substitute(body, arguments, done));
        }
        let renamed = y.avoiding(|z| incoming.contains(&z) || z != y && body.free().contains(&z));
        let mut inner: Vec<_> = needed.cloned().collect();
        inner.push((y, Term::var(renamed)));
        let body = body.substitute_all(&inner);
        match term.kind() {
            TermKind::Fix(_, ty, _) => TermKind::Fix(renamed, ty.clone(), body).into(),
            kind => TermKind::Lam(renamed, kind.annotation().cloned(), body).into(),
        }
    });
    done.insert(term.clone(), result.clone());
    result
}

/// A λ cannot capture the variable of a `∀`, but it would seem to.
fn names_in(term: &Term) -> Set<Name> {
    if !term.features().contains(Features::SYMBOLIC) {
        return term.free().clone();
    }
    Value::variables(term.symbolic_numbers())
        .iter()
        .fold(term.free().clone(), |all, variable| all.with(variable.name))
}

fn substitute_type(term: &Term, a: Name, ty: &Type, done: &mut FxHashMap<Term, Term>) -> Term {
    if let Some(result) = done.get(term) {
        return result.clone();
    }
    let result = deep(|| match term.kind() {
        _ if !term.free_types().contains(&a) => term.clone(),
        TermKind::TypeLam(b, body) if ty.free().contains(b) => {
            let (fresh, body) = renamed_apart(*b, body, |c| ty.free().contains(&c));
            TermKind::TypeLam(fresh, substitute_type(&body, a, ty, done)).into()
        }
        _ => match term.map_children(|child| substitute_type(child, a, ty, done)).kind().clone() {
            TermKind::Lam(x, Some(own), body) => TermKind::Lam(x, Some(own.substitute(a, ty)), body).into(),
            TermKind::Fix(f, own, body) => TermKind::Fix(f, own.substitute(a, ty), body).into(),
            TermKind::Instance(e, own) => TermKind::Instance(e, own.substitute(a, ty)).into(),
            other => other.into(),
        },
    });
    done.insert(term.clone(), result.clone());
    result
}

/// The variable and the body of `Λa. body`, with another name for a if it is `taken`.
pub fn renamed_apart(a: Name, body: &Term, taken: impl Fn(Name) -> bool) -> (Name, Term) {
    let fresh = a.avoiding(|b| taken(b) || b != a && body.free_types().contains(&b));
    (fresh, if fresh == a { body.clone() } else { body.substitute_type(a, &TypeKind::Var(fresh).into()) })
}

impl Type {
    /// `self[a := argument]`.
    pub fn substitute(&self, a: Name, argument: &Self) -> Self {
        if !self.free().contains(&a) {
            return self.clone();
        }
        let inside = |part: &Self| deep(|| part.substitute(a, argument));
        match self.kind() {
            TypeKind::Var(_) => argument.clone(),
            TypeKind::Arrow(x, y) => Self::arrow(inside(x), inside(y)),
            TypeKind::Product(x, y) => TypeKind::Product(inside(x), inside(y)).into(),
            TypeKind::Ref(x) => TypeKind::Ref(inside(x)).into(),
            TypeKind::Forall(b, body) => {
                let fresh = b.avoiding(|c| argument.free().contains(&c) || self.free().contains(&c));
                let body = if fresh == *b {
                    body.clone()
                } else {
                    body.substitute(*b, &TypeKind::Var(fresh).into())
                };
                TypeKind::Forall(fresh, inside(&body)).into()
            }
            TypeKind::Int | TypeKind::Singleton(_) | TypeKind::Top | TypeKind::Meet(..) => self.clone(),
        }
    }

    pub fn alpha_eq(&self, other: &Self) -> bool {
        self == other || Renaming::default().types(self, other)
    }
}

/// The binders passed on the way into two terms, in pairs.
#[derive(Default)]
struct Renaming {
    variables: Binders,
    type_variables: Binders,
}

/// For each side, the depths at which each name is bound.
#[derive(Default)]
struct Binders {
    sides: [FxHashMap<Name, Vec<usize>>; 2],
    depth: usize,
}

impl Binders {
    fn enter(&mut self, names: [Name; 2]) {
        self.depth += 1;
        for (side, name) in self.sides.iter_mut().zip(names) {
            side.entry(name).or_default().push(self.depth);
        }
    }

    fn leave(&mut self, names: [Name; 2]) {
        self.depth -= 1;
        for (side, name) in self.sides.iter_mut().zip(names) {
            side.entry(name).or_default().pop();
        }
    }

    fn agree(&self, x: Name, y: Name) -> bool {
        let depth = |side: usize, name| self.sides[side].get(&name).and_then(|depths| depths.last());
        depth(0, x) == depth(1, y) && (depth(0, x).is_some() || x == y)
    }
}

impl Renaming {
    fn terms(&mut self, a: &Term, b: &Term) -> bool {
        use TermKind::*;
        let annotations_agree = match (a.kind().annotation(), b.kind().annotation()) {
            (Some(s), Some(t)) => self.types(s, t),
            (s, t) => s == t,
        };
        if a.size() != b.size() || !annotations_agree {
            return false;
        }
        deep(|| match (a.kind(), b.kind()) {
            (Var(x), Var(y)) => self.variables.agree(*x, *y),
            (Int(m), Int(n)) => m == n,
            (Number(m), Number(n)) => m == n,
            (Iterate(_, m, _), Iterate(_, n, _)) if m != n => false,
            (Op(p, ..), Op(q, ..)) if p != q => false,
            (Project(p, _), Project(q, _)) if p != q => false,
            (Lam(x, _, m), Lam(y, _, n)) | (Fix(x, _, m), Fix(y, _, n)) => {
                self.under(|all| &mut all.variables, [*x, *y], |all| all.terms(m, n))
            }
            (TypeLam(x, m), TypeLam(y, n)) => {
                self.under(|all| &mut all.type_variables, [*x, *y], |all| all.terms(m, n))
            }
            (m, n) => {
                std::mem::discriminant(m) == std::mem::discriminant(n)
                    && m.children().zip(n.children()).all(|(m, n)| self.terms(m, n))
            }
        })
    }

    fn types(&mut self, a: &Type, b: &Type) -> bool {
        use TypeKind::*;
        deep(|| match (a.kind(), b.kind()) {
            (Var(x), Var(y)) => self.type_variables.agree(*x, *y),
            (Arrow(a, b), Arrow(c, d)) | (Product(a, b), Product(c, d)) => {
                self.types(a, c) && self.types(b, d)
            }
            (Ref(a), Ref(b)) => self.types(a, b),
            (Forall(x, a), Forall(y, b)) => {
                self.under(|all| &mut all.type_variables, [*x, *y], |all| all.types(a, b))
            }
            _ => a == b,
        })
    }

    fn under(
        &mut self,
        binders: fn(&mut Self) -> &mut Binders,
        names: [Name; 2],
        compare: impl FnOnce(&mut Self) -> bool,
    ) -> bool {
        binders(self).enter(names);
        let same = compare(self);
        binders(self).leave(names);
        same
    }
}
