//! Random well-typed programs.

use fastrand::Rng;

use super::generate::{integer, operator};
use crate::syntax::{Model, Name, Operator, Side, Term, TermKind, Type, TypeKind};

/// Programs of a model with their types. Those of cbv are simply typed, with the types left off.
pub fn programs(model: Model, seed: u64, size: usize) -> impl Iterator<Item = (Term, Type)> {
    let mut generator = Generator { model, random: Rng::with_seed(seed), scope: Vec::new(), names: 0 };
    let attempt = move || {
        generator.scope.clear();
        let ty = if generator.random.u8(..3) == 0 { generator.ty(2) } else { Type::int() };
        Some((generator.term(&ty, size)?, ty))
    };
    std::iter::repeat_with(attempt).flatten()
}

struct Generator {
    model: Model,
    random: Rng,
    scope: Vec<(Name, Type)>,
    names: usize,
}

impl Generator {
    fn ty(&mut self, depth: usize) -> Type {
        match (if depth == 0 { 0 } else { self.random.u8(..6) }, self.model) {
            (0 | 1, _) => Type::int(),
            (2, Model::Refs) => TypeKind::Product(self.ty(depth - 1), self.ty(depth - 1)).into(),
            (3 | 4, Model::Refs) => TypeKind::Ref(self.ty(depth - 1)).into(),
            (2 | 3, Model::SystemF) => {
                let name = self.name("a");
                let a = Type::from(TypeKind::Var(name));
                let result = if self.random.bool() { a.clone() } else { self.ty(depth - 1) };
                let body = Type::arrow(a.clone(), result);
                TypeKind::Forall(
                    name,
                    if self.random.bool() { body } else { Type::arrow(Type::arrow(a.clone(), a), body) },
                )
                .into()
            }
            _ => Type::arrow(self.ty(depth - 1), self.ty(depth - 1)),
        }
    }

    fn name(&mut self, stem: &str) -> Name {
        self.names += 1;
        Name::numbered(stem, self.names % 1000)
    }

    fn term(&mut self, ty: &Type, size: usize) -> Option<Term> {
        let half = size / 2;
        match self.random.u8(..if size == 0 { 4 } else { 12 }) {
            0..=2 | 4 | 5 => self.use_variable(ty, half).or_else(|| self.introduce(ty, size)),
            3 | 6 => self.introduce(ty, size),
            7 => Some(
                TermKind::If(self.term(&Type::int(), half)?, self.term(ty, half)?, self.term(ty, half)?)
                    .into(),
            ),
            8 if self.model == Model::Refs => {
                let cells = self
                    .scope
                    .iter()
                    .filter(|(_, ty)| matches!(ty.kind(), TypeKind::Ref(_)))
                    .cloned()
                    .collect::<Vec<_>>();
                let Some((cell, kind)) = self.random.choice(cells) else { return self.term(ty, size) };
                let TypeKind::Ref(content) = kind.kind() else { return None };
                let write = TermKind::Assign(Term::var(cell), self.term(content, half)?).into();
                Some(Term::app(self.function(&kind, ty, half)?, write))
            }
            _ => {
                let local = self.ty(2);
                Some(Term::app(self.function(&local, ty, size - 1)?, self.term(&local, half)?))
            }
        }
    }

    fn introduce(&mut self, ty: &Type, size: usize) -> Option<Term> {
        let half = size / 2;
        Some(match ty.kind() {
            TypeKind::Int if size == 0 => Term::int(integer(&mut self.random)),
            TypeKind::Int => {
                TermKind::Op(operator(&mut self.random), self.term(ty, half)?, self.term(ty, half)?).into()
            }
            TypeKind::Arrow(a, b)
                if self.model == Model::SystemF && *a == Type::int() && self.random.bool() =>
            {
                self.countdown(ty, b, half)?
            }
            TypeKind::Arrow(a, b) => self.function(a, b, size)?,
            TypeKind::Forall(a, body) => {
                let fresh = self.name("a");
                TermKind::TypeLam(fresh, self.term(&body.substitute(*a, &TypeKind::Var(fresh).into()), half)?)
                    .into()
            }
            TypeKind::Product(a, b) => TermKind::Pair(self.term(a, half)?, self.term(b, half)?).into(),
            TypeKind::Ref(a) => TermKind::Ref(self.term(a, half)?).into(),
            _ => self.use_variable(ty, 0)?,
        })
    }

    fn function(&mut self, from: &Type, to: &Type, size: usize) -> Option<Term> {
        let x = self.name("x");
        self.scope.push((x, from.clone()));
        let body = self.term(to, size);
        self.scope.pop();
        Some(TermKind::Lam(x, (self.model != Model::Cbv).then(|| from.clone()), body?).into())
    }

    /// `fix f. λn. if n < 1 then … else (λr. …) (f (n − 1))`
    fn countdown(&mut self, ty: &Type, result: &Type, size: usize) -> Option<Term> {
        let (f, n) = (self.name("f"), self.name("n"));
        let with_one = |operator| Term::from(TermKind::Op(operator, Term::var(n), Term::int(1.into())));
        let step = Term::app(
            self.function(result, result, size)?,
            Term::app(Term::var(f), with_one(Operator::Subtract)),
        );
        let body = TermKind::If(with_one(Operator::Less), self.term(result, size)?, step).into();
        Some(TermKind::Fix(f, ty.clone(), TermKind::Lam(n, Some(Type::int()), body).into()).into())
    }

    /// Takes some variable apart until it has the type that is wanted.
    fn use_variable(&mut self, wanted: &Type, size: usize) -> Option<Term> {
        let mut scope = self.scope.clone();
        self.random.shuffle(&mut scope);
        scope.into_iter().take(4).find_map(|(x, mut ty)| {
            let mut term = Term::var(x);
            while !ty.alpha_eq(wanted) {
                let side = if self.random.bool() { Side::Left } else { Side::Right };
                (term, ty) = match ty.kind() {
                    TypeKind::Arrow(a, b) if size > 0 => {
                        (Term::app(term, self.term(a, size / 2)?), b.clone())
                    }
                    TypeKind::Forall(a, body) if size > 0 => {
                        (TermKind::Instance(term, wanted.clone()).into(), body.substitute(*a, wanted))
                    }
                    TypeKind::Product(a, b) => {
                        (TermKind::Project(side, term).into(), side.pick(a, b).clone())
                    }
                    TypeKind::Ref(a) => (TermKind::Deref(term).into(), a.clone()),
                    _ => return None,
                };
            }
            Some(term)
        })
    }
}
