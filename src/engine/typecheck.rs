//! Finds a term's static type, or the part that has the wrong one.

use super::{Fuel, LOST, Search};
use crate::kernel::{Derivation, typing};
use crate::syntax::limits::{self, Limit};
use crate::syntax::{Env, Name, Term, TermKind, Type, TypeKind, deep, renamed_apart};

pub enum TypeError {
    /// This part of that term has one type, and needs another.
    Mismatch { whole: Term, part: Term, found: Type, wanted: Wanted },
    /// A λ has no type on its parameter, and nothing around it says which.
    Unannotated(Name),
}

pub enum Wanted {
    Exactly(Type),
    /// Such as "a function type".
    Kind(&'static str),
}

type Typed = Search<Result<Derivation, Box<TypeError>>>;

/// `expected` only gives types to the parameters that have none.
pub fn infer(env: &Env, term: &Term, expected: Option<&Type>, fuel: &mut Fuel) -> Typed {
    fuel.burn(6 + env.len() / 64)?;
    deep(|| step(env, term, expected, fuel))
}

macro_rules! typed {
    ($search:expr) => {
        match $search? {
            Ok(derivation) => derivation,
            Err(error) => return Ok(Err(error)),
        }
    };
}

fn step(env: &Env, term: &Term, expected: Option<&Type>, fuel: &mut Fuel) -> Typed {
    let premises = match term.kind() {
        TermKind::Lam(x, written, body) => {
            let (from, to) = expected.and_then(Type::as_arrow).unzip();
            let Some(from) = written.as_ref().or(from) else {
                return Ok(Err(Box::new(TypeError::Unannotated(*x))));
            };
            vec![typed!(infer(&env.declare(*x, from.clone()), body, to, fuel))]
        }
        TermKind::Fix(f, ty, body) => vec![typed!(infer(&env.declare(*f, ty.clone()), body, Some(ty), fuel))],
        TermKind::TypeLam(a, body) => {
            let is_taken =
                |b| env.mentions_type_variable(b) || expected.is_some_and(|ty| ty.free().contains(&b));
            fuel.burn(env.len() + if is_taken(*a) { term.size() as usize } else { 0 })?;
            let (fresh, body) = renamed_apart(*a, body, is_taken);
            let variable = TypeKind::Var(fresh).into();
            let expected = expected.and_then(|ty| {
                if let TypeKind::Forall(b, inner) = ty.kind() {
                    Some(inner.substitute(*b, &variable))
                } else {
                    None
                }
            });
            return Ok(Ok(typing::generalise(
                term,
                fresh,
                typed!(infer(env, &body, expected.as_ref(), fuel)),
            )?));
        }
        // This is a `let`: the argument gives the parameter its type.
        TermKind::App(function, argument) if let TermKind::Lam(x, None, body) = function.kind() => {
            let argument = typed!(infer(env, argument, None, fuel));
            let body = typed!(infer(&env.declare(*x, type_of(&argument)?.clone()), body, expected, fuel));
            vec![typing::step(env, function, vec![body])?, argument]
        }
        kind => {
            let mut premises: Vec<Derivation> = Vec::new();
            for part in kind.children() {
                let hint = match (
                    kind,
                    premises.first().map(type_of).transpose()?.map(Type::kind),
                    expected.map(Type::kind),
                ) {
                    (TermKind::App(..), Some(TypeKind::Arrow(a, _)), _)
                    | (TermKind::Assign(..), Some(TypeKind::Ref(a)), _) => Some(a),
                    (TermKind::Ref(_), _, Some(TypeKind::Ref(a))) => Some(a),
                    (TermKind::Pair(..), first, Some(TypeKind::Product(a, b))) => {
                        Some(if first.is_none() { a } else { b })
                    }
                    (TermKind::If(..), Some(_), _) => expected,
                    _ => None,
                };
                let premise = typed!(infer(env, part, hint, fuel));
                premises.push(premise);
            }
            premises
        }
    };
    let types = premises.iter().map(type_of).collect::<Search<Vec<_>>>()?;
    if !matches!(term.kind(), TermKind::Lam(..)) {
        let size = types.iter().map(|ty| ty.size()).max().unwrap_or(0);
        if size > limits::WRITTEN_SIZE {
            return Err(Limit::WrittenSize.into());
        }
        // Instantiating builds a type anew; the other rules only compare types.
        fuel.burn(if let TermKind::Instance(..) = term.kind() { 4 * size } else { size / 16 } as usize)?;
    }
    if let Some((position, wanted)) = misfit(term, &types) {
        let part = term.at(&[position]).ok_or(LOST)?.clone();
        return Ok(Err(Box::new(TypeError::Mismatch {
            whole: term.clone(),
            part,
            found: types[usize::from(position)].clone(),
            wanted,
        })));
    }
    Ok(Ok(typing::step(env, term, premises)?))
}

/// The first part whose type does not fit the term's rule.
fn misfit(term: &Term, types: &[&Type]) -> Option<(u8, Wanted)> {
    let exactly = |position: u8, ty: &Type| {
        (!types[usize::from(position)].alpha_eq(ty)).then(|| (position, Wanted::Exactly(ty.clone())))
    };
    match (term.kind(), types.first()?.kind()) {
        (TermKind::Op(..), _) => exactly(0, &Type::int()).or_else(|| exactly(1, &Type::int())),
        (TermKind::If(..), _) => exactly(0, &Type::int()).or_else(|| exactly(2, types[1])),
        (TermKind::App(..), TypeKind::Arrow(a, _)) | (TermKind::Assign(..), TypeKind::Ref(a)) => {
            exactly(1, a)
        }
        (TermKind::Fix(_, ty, _), TypeKind::Arrow(..)) => exactly(0, ty),
        (TermKind::Instance(..), TypeKind::Forall(..))
        | (TermKind::Project(..), TypeKind::Product(..))
        | (TermKind::Deref(_), TypeKind::Ref(_)) => None,
        (TermKind::App(..) | TermKind::Fix(..), _) => Some((0, Wanted::Kind("a function type, A → B"))),
        (TermKind::Instance(..), _) => Some((0, Wanted::Kind("a polymorphic type, ∀a. A"))),
        (TermKind::Project(..), _) => Some((0, Wanted::Kind("a pair type, A × B"))),
        (TermKind::Deref(_) | TermKind::Assign(..), _) => Some((0, Wanted::Kind("a reference type, ref A"))),
        _ => None,
    }
}

fn type_of(derivation: &Derivation) -> Search<&Type> {
    derivation.claim().ty().ok_or(LOST)
}
