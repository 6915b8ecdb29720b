//! The paper's semantics as a type system: `A <: B` (Figure 5) and `Γ ⊢ e : A` (Figure 6).

use crate::kernel::{Checked, Derivation, Refusal, Rule, conclude, require};
use crate::syntax::{Claim, Entry, Env, Integer, Model, Name, Operator, Term, TermKind, Type, TypeKind};

/// `A <: A`
pub fn refl(a: &Type) -> Checked {
    subtype(Rule::SubRefl, [], a.clone(), a.clone())
}

/// ```text
/// A <: B    B <: C
/// ──────────────── <:-trans
///      A <: C
/// ```
pub fn trans(first: Derivation, second: Derivation) -> Checked {
    let ((a, b), (middle, c)) = (sides(&first)?, sides(&second)?);
    require(b == middle, "the premises do not meet in the middle")?;
    subtype(Rule::SubTrans, [first, second], a, c)
}

/// Arrows are invariant. Each `≈` is two premises, one for each direction.
///
/// ```text
/// A ≈ A′    B ≈ B′
/// ──────────────── <:-→
/// A → B <: A′ → B′
/// ```
pub fn arrow(premises: [Derivation; 4]) -> Checked {
    let ((a, a2), (b, b2)) = (sides(&premises[0])?, sides(&premises[2])?);
    let is_reversed =
        sides(&premises[1])? == (a2.clone(), a.clone()) && sides(&premises[3])? == (b2.clone(), b.clone());
    require(is_reversed, "the inputs and the outputs must each be subtypes both ways")?;
    subtype(Rule::SubArrow, premises, Type::arrow(a, b), Type::arrow(a2, b2))
}

/// ```text
/// H <: F    H <: G
/// ──────────────── <:-∧
///    H <: F ∧ G
/// ```
pub fn meet(left: Derivation, right: Derivation) -> Checked {
    let ((h, f), (other, g)) = (sides(&left)?, sides(&right)?);
    require(h == other, "the premises have different left sides")?;
    subtype(Rule::SubMeet, [left, right], h, functions(&f, &g)?)
}

/// `F ∧ G <: F`
pub fn meet_left(f: &Type, g: &Type) -> Checked {
    subtype(Rule::SubMeetLeft, [], functions(f, g)?, f.clone())
}

/// `F ∧ G <: G`
pub fn meet_right(f: &Type, g: &Type) -> Checked {
    subtype(Rule::SubMeetRight, [], functions(f, g)?, g.clone())
}

/// `A → B <: ⊤`
pub fn top(a: &Type, b: &Type) -> Checked {
    subtype(Rule::SubTop, [], Type::arrow(a.clone(), b.clone()), TypeKind::Top.into())
}

/// `Γ ⊢ n : n`
pub fn int(env: &Env, n: &Integer) -> Checked {
    typed(Rule::TypeInt, [], env.clone(), Term::int(n.clone()), TypeKind::Singleton(n.clone()).into())
}

/// ```text
/// Γ ⊢ e₁ : n₁    Γ ⊢ e₂ : n₂
/// ────────────────────────── op
///   Γ ⊢ e₁ ⊕ e₂ : n₁ ⊕ n₂
/// ```
pub fn op(operator: Operator, left: Derivation, right: Derivation) -> Checked {
    let (env, [(e1, a), (e2, b)]) = both(&left, &right)?;
    let n = operator.apply(singleton(&a)?, singleton(&b)?).map_err(|_| Refusal("the result is too large"))?;
    typed(
        Rule::TypeOp,
        [left, right],
        env,
        TermKind::Op(operator, e1, e2).into(),
        TypeKind::Singleton(n).into(),
    )
}

/// `Γ ⊢ x : Γ(x)`
pub fn var(env: &Env, x: Name) -> Checked {
    let ty = env.type_of(x).ok_or(Refusal("the variable is not in the environment"))?;
    typed(Rule::TypeVar, [], env.clone(), Term::var(x), ty.clone())
}

/// ```text
///  Γ, x : A ⊢ e : B
/// ───────────────── →-intro
/// Γ ⊢ λx. e : A → B
/// ```
pub fn arrow_intro(body: Derivation) -> Checked {
    let (extended, e, b) = typing(&body)?;
    let Some((env, Entry::Type(x, a))) = extended.split() else {
        return Err(Refusal("the premise's environment does not end with the parameter"));
    };
    typed(Rule::ArrowIntro, [body], env.clone(), Term::lam(*x, e), Type::arrow(a.clone(), b))
}

/// `Γ ⊢ λx. e : ⊤`
pub fn top_intro(env: &Env, function: &Term) -> Checked {
    require(matches!(function.kind(), TermKind::Lam(..)), "only a λ may introduce ⊤")?;
    typed(Rule::TopIntro, [], env.clone(), function.clone(), TypeKind::Top.into())
}

/// ```text
/// Γ ⊢ λx. e : A    Γ ⊢ λx. e : B
/// ────────────────────────────── ∧-intro
///       Γ ⊢ λx. e : A ∧ B
/// ```
pub fn meet_intro(left: Derivation, right: Derivation) -> Checked {
    let (env, [(e, a), (other, b)]) = both(&left, &right)?;
    require(e == other && matches!(e.kind(), TermKind::Lam(..)), "only one λ may introduce ∧")?;
    typed(Rule::MeetIntro, [left, right], env, e, functions(&a, &b)?)
}

/// ```text
/// Γ ⊢ e₁ : A → B    Γ ⊢ e₂ : A
/// ──────────────────────────── →-elim
///        Γ ⊢ e₁ e₂ : B
/// ```
pub fn arrow_elim(function: Derivation, argument: Derivation) -> Checked {
    let (env, [(e1, f), (e2, given)]) = both(&function, &argument)?;
    let (_, b) = f
        .as_arrow()
        .filter(|(a, _)| **a == given)
        .ok_or(Refusal("the argument's type is not the arrow's input"))?;
    typed(Rule::ArrowElim, [function, argument], env, Term::app(e1, e2), b.clone())
}

/// ```text
/// Γ ⊢ e : A    A <: B
/// ─────────────────── sub
///      Γ ⊢ e : B
/// ```
pub fn sub(premise: Derivation, subtyping: Derivation) -> Checked {
    let ((env, e, a), (lower, b)) = (typing(&premise)?, sides(&subtyping)?);
    require(a == lower, "the left side of <: is not the premise's type")?;
    typed(Rule::TypeSub, [premise, subtyping], env, e, b)
}

/// ```text
/// Γ ⊢ e₁ : n    Γ ⊢ (e₂ if n ≠ 0, else e₃) : B
/// ──────────────────────────────────────────── if-true, if-false
///        Γ ⊢ if e₁ then e₂ else e₃ : B
/// ```
pub fn conditional(test: Derivation, branch: Derivation, untaken: &Term) -> Checked {
    let (env, [(e1, n), (taken, b)]) = both(&test, &branch)?;
    let (rule, e2, e3) = match singleton(&n)? {
        &Integer::ZERO => (Rule::TypeIfFalse, untaken.clone(), taken),
        _ => (Rule::TypeIfTrue, taken, untaken.clone()),
    };
    typed(rule, [test, branch], env, TermKind::If(e1, e2, e3).into(), b)
}

fn subtype<const N: usize>(rule: Rule, premises: [Derivation; N], a: Type, b: Type) -> Checked {
    require(Model::Cbv.covers(a.features() | b.features()), "these are not intersection types")?;
    Ok(conclude(rule, premises, Claim::Subtype(a, b)))
}

fn typed<const N: usize>(rule: Rule, premises: [Derivation; N], env: Env, term: Term, ty: Type) -> Checked {
    require(Model::Cbv.covers(term.features() | ty.features()), "the term or type is not of cbv")?;
    Ok(conclude(rule, premises, Claim::Typed(env, term, ty)))
}

fn sides(premise: &Derivation) -> Result<(Type, Type), Refusal> {
    match premise.claim() {
        Claim::Subtype(a, b) => Ok((a.clone(), b.clone())),
        _ => Err(Refusal("a premise is not of the form A <: B")),
    }
}

fn typing(premise: &Derivation) -> Result<(Env, Term, Type), Refusal> {
    match premise.claim() {
        Claim::Typed(env, term, ty) => Ok((env.clone(), term.clone(), ty.clone())),
        _ => Err(Refusal("a premise is not of the form Γ ⊢ e : A")),
    }
}

fn both(first: &Derivation, second: &Derivation) -> Result<(Env, [(Term, Type); 2]), Refusal> {
    let ((env, e1, a), (other, e2, b)) = (typing(first)?, typing(second)?);
    require(env == other, "the premises have different environments")?;
    Ok((env, [(e1, a), (e2, b)]))
}

fn singleton(ty: &Type) -> Result<&Integer, Refusal> {
    if let TypeKind::Singleton(n) = ty.kind() { Ok(n) } else { Err(Refusal("the type is not an integer")) }
}

/// `F ∧ G`, which is a type only if both are types of functions.
fn functions(f: &Type, g: &Type) -> Result<Type, Refusal> {
    require(singleton(f).is_err() && singleton(g).is_err(), "∧ joins types of functions only")?;
    Ok(Type::meet(f.clone(), g.clone()))
}
