//! `Γ ⊢ e : A` with static types: the paper's Figure 8, and the usual rules for what it leaves out.
//!
//! The term decides the rule, so there is one arm for each. Types are equal up to renaming.

use crate::kernel::{Checked, Derivation, Refusal, Rule, conclude, require};
use crate::syntax::{Claim, Entry, Env, Features, Term, TermKind, Type, TypeKind};

/// The typing of a term, from one for each of its parts.
pub fn step(env: &Env, term: &Term, premises: Vec<Derivation>) -> Checked {
    let parts = premises.iter().map(typing).collect::<Result<Vec<_>, _>>()?;
    let is_binder = matches!(term.kind(), TermKind::Lam(..) | TermKind::Fix(..));
    let is_about = |(child, (own, part, _)): (&Term, &(&Env, &Term, &Type))| {
        child == *part && (is_binder || *own == env)
    };
    let children = || term.kind().children();
    require(
        children().count() == parts.len() && children().zip(&parts).all(is_about),
        "the premises are not about the term's parts",
    )?;
    let parameter = parts.first().and_then(|(own, ..)| match own.split()? {
        (outer, Entry::Type(x, a)) if outer == env && Some(*x) == term.kind().binding().map(|(x, _)| x) => {
            Some(a)
        }
        _ => None,
    });
    let types: Vec<&Type> = parts.iter().map(|(.., ty)| *ty).collect();
    let kinds: Vec<&TypeKind> = types.iter().map(|ty| ty.kind()).collect();
    let (rule, ty) = match (term.kind(), kinds.as_slice(), parameter) {
        (TermKind::Int(_), ..) => (Rule::TInt, Type::int()),
        (TermKind::Var(x), ..) if let Some(ty) = env.type_of(*x) => (Rule::TVar, ty.clone()),
        (TermKind::Op(..), [TypeKind::Int, TypeKind::Int], _) => (Rule::TOp, Type::int()),
        (TermKind::If(..), [TypeKind::Int, _, _], _) if types[1].alpha_eq(types[2]) => {
            (Rule::TIf, types[1].clone())
        }
        (TermKind::Lam(_, written, _), _, Some(a)) if written.as_ref().is_none_or(|written| written == a) => {
            (Rule::TLam, Type::arrow(a.clone(), types[0].clone()))
        }
        (TermKind::App(..), [TypeKind::Arrow(a, b), _], _) if a.alpha_eq(types[1]) => (Rule::TApp, b.clone()),
        (TermKind::Fix(_, written, _), [TypeKind::Arrow(..)], Some(a))
            if written == a && a.alpha_eq(types[0]) =>
        {
            (Rule::TFix, a.clone())
        }
        (TermKind::Instance(_, b), [TypeKind::Forall(a, body)], _) => {
            (Rule::TInstance, body.substitute(*a, b))
        }
        (TermKind::Pair(..), ..) => {
            (Rule::TPair, TypeKind::Product(types[0].clone(), types[1].clone()).into())
        }
        (TermKind::Project(side, _), [TypeKind::Product(a, b)], _) => {
            (Rule::TProject, side.pick(a, b).clone())
        }
        (TermKind::Ref(_), ..) => (Rule::TRef, TypeKind::Ref(types[0].clone()).into()),
        (TermKind::Deref(_), [TypeKind::Ref(a)], _) => (Rule::TDeref, a.clone()),
        (TermKind::Assign(..), [TypeKind::Ref(a), _], _) if a.alpha_eq(types[1]) => {
            (Rule::TAssign, types[0].clone())
        }
        _ => return Err(Refusal("the types of the parts do not fit the rule")),
    };
    well_typed(rule, premises, env, term, ty)
}

/// The premise may call the type variable something else, and must if Γ mentions the Λ's own name.
///
/// ```text
/// Γ ⊢ e : A    a is not free in Γ
/// ─────────────────────────────── T-Λ
///        Γ ⊢ Λa. e : ∀a. A
/// ```
pub fn generalise(term: &Term, a: crate::syntax::Name, body: Derivation) -> Checked {
    let (env, e, ty) = typing(&body)?;
    let renamed: Term = TermKind::TypeLam(a, e.clone()).into();
    require(renamed == *term || renamed.alpha_eq(term), "the premise is not about the body of the Λ")?;
    require(!env.mentions_type_variable(a), "the type variable is free in the environment")?;
    let (env, ty) = (env.clone(), TypeKind::Forall(a, ty.clone()).into());
    well_typed(Rule::TTypeLam, vec![body], &env, term, ty)
}

/// The same derivation, with other names for the bound variables of its type.
pub fn restate(derivation: &Derivation, ty: &Type) -> Checked {
    let (env, term, own) = typing(derivation)?;
    require(own.alpha_eq(ty), "the types differ")?;
    well_typed(derivation.rule(), derivation.premises().into(), env, term, ty.clone())
}

fn well_typed(rule: Rule, premises: Vec<Derivation>, env: &Env, term: &Term, ty: Type) -> Checked {
    require(!ty.features().contains(Features::INTERSECTION), "the type is not a static one")?;
    Ok(conclude(rule, premises, Claim::WellTyped(env.clone(), term.clone(), ty)))
}

fn typing(premise: &Derivation) -> Result<(&Env, &Term, &Type), Refusal> {
    match premise.claim() {
        Claim::WellTyped(env, term, ty) => Ok((env, term, ty)),
        _ => Err(Refusal("a premise is not of the form Γ ⊢ e : A")),
    }
}
