//! What the paper's Figure 9 adds to Figure 2: `wrong`, thunks and `fix`.

use super::cbv::{Context, evaluates, in_sequence};
use super::tables::is_below;
use crate::kernel::{Checked, Derivation, Refusal, Rule, require};
use crate::syntax::{Claim, Term, TermKind, Value, ValueKind};

/// The premises are the term's operands, from the left, as far as they run. The term is `wrong`
/// if the last of them is (*propagate*), or if all of them ran and one is of the wrong kind.
pub fn wrong(term: &Term, premises: Vec<Derivation>) -> Checked {
    let runs = premises.iter().map(evaluates).collect::<Result<Vec<_>, _>>()?;
    let operands = match term.kind() {
        TermKind::Lam(..) | TermKind::TypeLam(..) | TermKind::Fix(..) => 0,
        TermKind::If(..) => 1,
        kind => kind.children().count(),
    };
    let are_operands = runs.len() <= operands
        && runs.iter().zip(term.kind().children()).all(|(run, part)| run.term == *part);
    require(are_operands, "the premises are not the term's operands")?;
    let kinds: Vec<_> = runs.iter().map(|run| run.value.kind()).collect();
    let (last, earlier) = kinds.split_last().ok_or(Refusal("a premise is missing"))?;
    require(!earlier.contains(&&ValueKind::Wrong), "an operand ran after one that was wrong")?;
    let is_misuse = kinds.len() == operands
        && !matches!(
            (term.kind(), kinds.as_slice()),
            (TermKind::Op(..), [ValueKind::Int(_), ValueKind::Int(_)])
                | (TermKind::If(..), [ValueKind::Int(_)])
                | (TermKind::App(..), [ValueKind::Table(_), _])
                | (TermKind::Instance(..), [ValueKind::Thunk(_)])
                | (TermKind::Project(..), [ValueKind::Pair(..)])
                | (TermKind::Deref(_) | TermKind::Assign(..), [ValueKind::Address(_), ..])
                | (TermKind::Pair(..) | TermKind::Ref(_), _)
        );
    let rule = if **last == ValueKind::Wrong { Rule::Propagate } else { Rule::Wrong };
    require(rule == Rule::Propagate || is_misuse, "nothing goes wrong here")?;
    in_sequence(rule, premises, term.clone(), Value::wrong(), None)
}

/// ```text
///          ρ ⊢ e ⇒ v
/// ────────────────────────── thunk-some
/// ρ ⊢ Λa. e ⇒ thunk(some(v))
/// ```
pub fn thunk_some(term: &Term, body: Derivation) -> Checked {
    let run = evaluates(&body)?;
    require(
        matches!(term.kind(), TermKind::TypeLam(_, e) if *e == run.term),
        "the premise is not about the body of a Λ",
    )?;
    let thunk = ValueKind::Thunk(Some(run.value.clone())).into();
    in_sequence(Rule::ThunkSome, [body], term.clone(), thunk, None)
}

/// ```text
///   ρ ⊢ e has no value
/// ─────────────────────── thunk-none
/// ρ ⊢ Λa. e ⇒ thunk(none)
/// ```
pub fn thunk_none(context: Context, term: &Term, empty: Derivation) -> Checked {
    let TermKind::TypeLam(_, body) = term.kind() else { return Err(Refusal("the term is not a Λ")) };
    require(
        *empty.claim() == Claim::NoValue(context.model, context.env.clone(), body.clone()),
        "the premise does not show that the body has no value",
    )?;
    context.conclude(Rule::ThunkNone, [empty], term.clone(), ValueKind::Thunk(None).into())
}

/// ```text
/// ρ ⊢ e ⇒ thunk(some(v′))    v ⊑ v′
/// ───────────────────────────────── inst
///           ρ ⊢ e [A] ⇒ v
/// ```
pub fn instance(term: &Term, thunk: Derivation, v: &Value) -> Checked {
    let run = evaluates(&thunk)?;
    require(
        matches!(term.kind(), TermKind::Instance(e, _) if *e == run.term),
        "the premise is not about what is instantiated",
    )?;
    require(
        matches!(run.value.kind(), ValueKind::Thunk(Some(content)) if is_below(v, content)),
        "the result is not ⊑ the thunk's content",
    )?;
    in_sequence(Rule::Instance, [thunk], term.clone(), v.clone(), None)
}

/// `ρ ⊢ fix f:A. e ⇒ ∅`
pub fn fix_empty(context: Context, term: &Term) -> Checked {
    require(matches!(term.kind(), TermKind::Fix(..)), "the term is not a fix")?;
    context.conclude(Rule::FixEmpty, [], term.clone(), Value::empty())
}

/// ```text
/// ρ ⊢ fix f:A. e ⇒ v    ρ, f := v ⊢ e ⇒ v′
/// ──────────────────────────────────────── fix
///           ρ ⊢ fix f:A. e ⇒ v′
/// ```
pub fn fix_step(so_far: Derivation, body: Derivation) -> Checked {
    let (earlier, run) = (evaluates(&so_far)?.clone(), evaluates(&body)?);
    let TermKind::Fix(f, _, e) = earlier.term.kind() else {
        return Err(Refusal("the first premise is not about a fix"));
    };
    require(!earlier.value.is_wrong(), "the fix has gone wrong already")?;
    let is_next = run.model == earlier.model
        && run.term == *e
        && run.env == earlier.env.bind(*f, earlier.value.clone());
    require(is_next, "the second premise is not about the body, with the first one's value")?;
    let (context, value) = (
        Context { model: earlier.model, env: &earlier.env, store: &earlier.stores.before },
        run.value.clone(),
    );
    context.conclude(Rule::FixStep, [so_far, body], earlier.term.clone(), value)
}
