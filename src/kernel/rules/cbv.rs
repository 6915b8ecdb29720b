//! `ρ ⊢ e ⇒ v`: the paper's Figure 2.
//!
//! The same rules serve systemf and refs. So each also passes the store from one premise to the
//! next, and outside refs that store is always empty.

use super::tables::{is_below, store_is_below};
use crate::kernel::{Checked, Derivation, Premises, Refusal, Rule, conclude, require};
use crate::syntax::{
    Claim, Env, Evaluation, Integer, Model, Name, Operator, Row, Stores, Table, Term, TermKind, Value,
};

/// What a rule with no premise to learn them from is told: the model, ρ, and the store.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub model: Model,
    pub env: &'a Env,
    pub store: &'a Table,
}

/// ```text
/// ───────── int
/// ρ ⊢ n ⇒ n
/// ```
pub fn int(context: Context, n: &Integer) -> Checked {
    number(context, &Value::int(n.clone()))
}

/// The same rule, for an integer that may have variables.
pub fn number(context: Context, n: &Value) -> Checked {
    require(n.is_number(), "the value is not an integer")?;
    context.conclude(Rule::Int, [], Term::number(n), n.clone())
}

/// ```text
/// ρ ⊢ e₁ ⇒ n₁    ρ ⊢ e₂ ⇒ n₂
/// ────────────────────────── op
///   ρ ⊢ e₁ ⊕ e₂ ⇒ n₁ ⊕ n₂
/// ```
pub fn op(operator: Operator, left: Derivation, right: Derivation) -> Checked {
    let (e1, e2) = (evaluates(&left)?, evaluates(&right)?);
    let result = e1.value.combine(operator, &e2.value).map_err(|_| Refusal("the result is too large"))?;
    let result =
        result.ok_or(Refusal("an operand is not an integer, or the result depends on a variable"))?;
    let term = TermKind::Op(operator, e1.term.clone(), e2.term.clone());
    in_sequence(Rule::Op, [left, right], term.into(), result, None)
}

/// ```text
/// v ⊑ ρ(x)
/// ───────── var
/// ρ ⊢ x ⇒ v
/// ```
pub fn var(context: Context, x: Name, v: &Value) -> Checked {
    let whole = context.env.value_of(x).ok_or(Refusal("the variable is not in the environment"))?;
    require(is_below(v, whole), "the value is not ⊑ the variable's")?;
    context.conclude(Rule::Lookup, [], Term::var(x), v.clone())
}

/// ```text
/// ρ, x := v ⊢ e ⇒ v′  for each row (v, v′) of t
/// ───────────────────────────────────────────── lam
///                 ρ ⊢ λx. e ⇒ t
/// ```
///
/// The premises come in the order of [`Table::sorted`].
pub fn lam(context: Context, function: &Term, t: &Value, premises: Vec<Derivation>) -> Checked {
    let TermKind::Lam(x, _, body) = function.kind() else { return Err(Refusal("the term is not a λ")) };
    let rows = t.as_table().ok_or(Refusal("a λ has only tables"))?;
    require(rows.len() == premises.len(), "each row needs one premise")?;
    for (row, premise) in rows.sorted().into_iter().zip(&premises) {
        let call = row.as_call(context.model).ok_or(Refusal("a row does not carry its stores"))?;
        let run = evaluates(premise)?;
        require(run.model == context.model && run.term == *body, "a premise is not about the body")?;
        require(
            run.env == context.env.bind(*x, call.input.clone()),
            "a premise does not bind its row's input",
        )?;
        require(run.value == *call.output, "a premise does not give its row's output")?;
        let keeps =
            run.stores.before == call.stores.before && store_is_below(&call.stores.after, &run.stores.after);
        require(keeps, "a premise does not have its row's stores")?;
    }
    context.conclude(Rule::Lam, premises, function.clone(), t.clone())
}

/// ```text
/// ρ ⊢ e₁ ⇒ t    ρ ⊢ e₂ ⇒ v₂    (v₃, v₃′) ∈ t    v₃ ⊑ v₂    v ⊑ v₃′
/// ──────────────────────────────────────────────────────────────── app
///                          ρ ⊢ e₁ e₂ ⇒ v
/// ```
pub fn app(function: Derivation, argument: Derivation, row: &Row, v: &Value) -> Checked {
    let (e1, e2) = (evaluates(&function)?, evaluates(&argument)?);
    require(e1.value.as_table().is_some_and(|t| t.contains(row)), "the row is not in the function's table")?;
    let call = row.as_call(e1.model).ok_or(Refusal("the row does not carry its stores"))?;
    require(!e2.value.is_wrong(), "the argument is wrong")?;
    require(is_below(call.input, &e2.value), "the row's input is not ⊑ the argument")?;
    require(
        store_is_below(&call.stores.before, &e2.stores.after),
        "the row's store is not ⊑ the current one",
    )?;
    require(is_below(v, call.output), "the result is not ⊑ the row's output")?;
    let term = Term::app(e1.term.clone(), e2.term.clone());
    in_sequence(Rule::App, [function, argument], term, v.clone(), Some(call.stores.after))
}

/// ```text
/// ρ ⊢ e₁ ⇒ n    n ≠ 0    ρ ⊢ e₂ ⇒ v
/// ───────────────────────────────── if-true
///   ρ ⊢ if e₁ then e₂ else e₃ ⇒ v
/// ```
pub fn if_true(test: Derivation, branch: Derivation, e3: &Term) -> Checked {
    let (e1, e2) = (evaluates(&test)?, evaluates(&branch)?);
    require(e1.value.is_zero() == Some(false), "the test is not an integer other than 0")?;
    let (term, v) = (TermKind::If(e1.term.clone(), e2.term.clone(), e3.clone()), e2.value.clone());
    in_sequence(Rule::IfTrue, [test, branch], term.into(), v, None)
}

/// ```text
/// ρ ⊢ e₁ ⇒ 0    ρ ⊢ e₃ ⇒ v
/// ───────────────────────────── if-false
/// ρ ⊢ if e₁ then e₂ else e₃ ⇒ v
/// ```
pub fn if_false(test: Derivation, e2: &Term, branch: Derivation) -> Checked {
    let (e1, e3) = (evaluates(&test)?, evaluates(&branch)?);
    require(e1.value.is_zero() == Some(true), "the test is not 0")?;
    let (term, v) = (TermKind::If(e1.term.clone(), e2.clone(), e3.term.clone()), e3.value.clone());
    in_sequence(Rule::IfFalse, [test, branch], term.into(), v, None)
}

pub(super) fn evaluates(premise: &Derivation) -> Result<&Evaluation, Refusal> {
    match premise.claim() {
        Claim::Evaluates(evaluation) => Ok(evaluation),
        _ => Err(Refusal("a premise is not of the form ρ ⊢ e ⇒ v")),
    }
}

/// Concludes from premises that run one after another in one environment. The store ends as the
/// last of them leaves it, unless the rule gives another.
pub(super) fn in_sequence(
    rule: Rule,
    premises: impl IntoIterator<Item = Derivation>,
    term: Term,
    value: Value,
    after: Option<Table>,
) -> Checked {
    let premises = Premises::from_iter(premises);
    let first = evaluates(premises.first().ok_or(Refusal("a premise is missing"))?)?;
    let mut store = &first.stores.before;
    for premise in &premises {
        let run = evaluates(premise)?;
        require(
            run.model == first.model && run.env == first.env,
            "the premises have different environments",
        )?;
        require(
            run.stores.before == *store,
            "a premise does not start from the store that the last one left",
        )?;
        store = &run.stores.after;
    }
    let stores =
        Stores { before: first.stores.before.clone(), after: after.unwrap_or_else(|| store.clone()) };
    let claim = Evaluation { model: first.model, env: first.env.clone(), term, value, stores };
    evaluation(rule, premises, claim)
}

impl Context<'_> {
    /// Concludes a rule that leaves the store alone.
    pub(super) fn conclude(
        self,
        rule: Rule,
        premises: impl IntoIterator<Item = Derivation>,
        term: Term,
        value: Value,
    ) -> Checked {
        let stores = Stores::unchanged(self.store);
        evaluation(
            rule,
            premises,
            Evaluation { model: self.model, env: self.env.clone(), term, value, stores },
        )
    }
}

fn evaluation(rule: Rule, premises: impl IntoIterator<Item = Derivation>, claim: Evaluation) -> Checked {
    let is_covered =
        claim.model != Model::Filter && claim.model.covers(claim.term.features() | claim.value.features());
    require(is_covered, "the term or value is not of this model")?;
    require(claim.model == Model::Refs || claim.stores == Stores::EMPTY, "only refs has a store")?;
    Ok(conclude(rule, premises, Claim::Evaluates(claim)))
}
