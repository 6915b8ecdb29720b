//! `ϱ ⊢ e ⇓ w`: the semantics with closures, with which the paper compares its own in section 2.1.

use rustc_hash::FxHashMap;

use crate::kernel::{Checked, Derivation, Refusal, Rule, conclude, require};
use crate::syntax::{Claim, Env, Integer, Model, Name, Term, TermKind, Value, ValueKind, deep};

/// ```text
/// ───────── int     ──────────── var     ────────────────────── lam
/// ϱ ⊢ n ⇓ n         ϱ ⊢ x ⇓ ϱ(x)         ϱ ⊢ λx. e ⇓ ⟨λx. e, ϱ⟩
/// ```
pub fn axiom(env: &Env, term: &Term) -> Checked {
    let (rule, result) = match term.kind() {
        TermKind::Int(n) => (Rule::Int, Value::int(n.clone())),
        TermKind::Var(x) => (
            Rule::ClosureVar,
            env.value_of(*x).ok_or(Refusal("the variable is not in the environment"))?.clone(),
        ),
        TermKind::Lam(..) => (Rule::ClosureLam, env.close(term)),
        _ => return Err(Refusal("the term's rule has premises")),
    };
    converges(rule, [], env, term, result)
}

/// ```text
/// ϱ ⊢ e₁ ⇓ n₁    ϱ ⊢ e₂ ⇓ n₂
/// ────────────────────────── op
///   ϱ ⊢ e₁ ⊕ e₂ ⇓ n₁ ⊕ n₂
/// ```
pub fn op(env: &Env, term: &Term, left: Derivation, right: Derivation) -> Checked {
    let TermKind::Op(operator, e1, e2) = term.kind() else {
        return Err(Refusal("the term is not arithmetic"));
    };
    let n = operator
        .apply(integer(&left, env, e1)?, integer(&right, env, e2)?)
        .map_err(|_| Refusal("the result is too large"))?;
    converges(Rule::Op, [left, right], env, term, Value::int(n))
}

/// The third premise is about no part of the application, so these rules are not compositional.
///
/// ```text
/// ϱ ⊢ e₁ ⇓ ⟨λx. e, ϱ′⟩    ϱ ⊢ e₂ ⇓ w₂    ϱ′, x := w₂ ⊢ e ⇓ w
/// ────────────────────────────────────────────────────────── app
///                       ϱ ⊢ e₁ e₂ ⇓ w
/// ```
pub fn app(env: &Env, term: &Term, [function, argument, call]: [Derivation; 3]) -> Checked {
    let TermKind::App(e1, e2) = term.kind() else { return Err(Refusal("the term is not an application")) };
    let (inner, body) = entered(result(&function, env, e1)?, result(&argument, env, e2)?)
        .ok_or(Refusal("the function gives no closure"))?;
    let w = result(&call, &inner, &body)?.clone();
    converges(Rule::ClosureApp, [function, argument, call], env, term, w)
}

/// ```text
/// ϱ ⊢ e₁ ⇓ n    ϱ ⊢ (e₂ if n ≠ 0, else e₃) ⇓ w
/// ──────────────────────────────────────────── if-true, if-false
///        ϱ ⊢ if e₁ then e₂ else e₃ ⇓ w
/// ```
pub fn conditional(env: &Env, term: &Term, test: Derivation, branch: Derivation) -> Checked {
    let TermKind::If(e1, e2, e3) = term.kind() else { return Err(Refusal("the term is not an `if`")) };
    let (rule, taken) =
        if *integer(&test, env, e1)? == Integer::ZERO { (Rule::IfFalse, e3) } else { (Rule::IfTrue, e2) };
    let w = result(&branch, env, taken)?.clone();
    converges(rule, [test, branch], env, term, w)
}

/// The environment and the body with which a call of a closure goes on.
pub fn entered(closure: &Value, argument: &Value) -> Option<(Env, Term)> {
    let ValueKind::Closure(closure) = closure.kind() else { return None };
    closure
        .function
        .kind()
        .binding()
        .map(|(x, body)| (Env::of_closure(closure).bind(x, argument.clone()), body.clone()))
}

/// The term that a run in some environment is a run of: each closure's λ stands for its variable. `None` unless
/// every variable has an integer, or a closure of which the same is true.
pub fn closed(env: &Env, term: &Term) -> Option<Term> {
    closing(env, term, &mut FxHashMap::default())
}

/// The closed term that runs to a result at once.
pub fn as_term(result: &Value) -> Option<Term> {
    let w = Name::new("w");
    closed(&Env::EMPTY.bind(w, result.clone()), &Term::var(w))
}

fn closing(env: &Env, term: &Term, done: &mut FxHashMap<Value, Term>) -> Option<Term> {
    let mut meanings = Vec::new();
    for x in term.free().iter() {
        let result = env.value_of(*x)?;
        let meaning = match (done.get(result), result.kind()) {
            (Some(known), _) => known.clone(),
            (_, ValueKind::Closure(own)) => deep(|| closing(&Env::of_closure(own), &own.function, done))?,
            _ => Term::int(result.as_int()?.clone()),
        };
        done.insert(result.clone(), meaning.clone());
        meanings.push((*x, meaning));
    }
    Some(term.substitute_all(&meanings))
}

pub(super) fn result<'a>(premise: &'a Derivation, env: &Env, term: &Term) -> Result<&'a Value, Refusal> {
    match premise.claim() {
        Claim::Converges(own_env, own_term, w) if own_env == env && own_term == term => Ok(w),
        _ => Err(Refusal("a premise is not about the right term in the right environment")),
    }
}

fn integer<'a>(premise: &'a Derivation, env: &Env, term: &Term) -> Result<&'a Integer, Refusal> {
    result(premise, env, term)?.as_int().ok_or(Refusal("an operand is not an integer"))
}

fn converges<const N: usize>(
    rule: Rule,
    premises: [Derivation; N],
    env: &Env,
    term: &Term,
    w: Value,
) -> Checked {
    require(Model::Cbv.covers(term.features()), "the term is not of cbv")?;
    Ok(conclude(rule, premises, Claim::Converges(env.clone(), term.clone(), w)))
}
