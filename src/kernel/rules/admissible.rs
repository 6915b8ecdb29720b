//! The sources' lemmas, as rules. Each is admissible: at any one number, the printed rules reach the same
//! conclusion. A proof for every number needs them, since it cannot look inside a hypothesis.

use crate::kernel::tables::is_below;
use crate::kernel::{
    Checked, Choice, Derivation, General, Refusal, Rule, conclude, conclude_assuming, hypotheses_of, require,
};
use crate::syntax::{Claim, Env, Model, Operator, Sort, Term, TermKind, Value};

/// PLFA's `⊑-env`, and the paper's Proposition 2.3. A `γ(x) ⊑ δ(x)` that is not evident is among `orders`.
///
/// ```text
/// γ ⊢ M ↓ v    γ(x) ⊑ δ(x) for each x that is free in M
/// ───────────────────────────────────────────────────── ⊑-env
///                       δ ⊢ M ↓ v
/// ```
pub fn larger_env(premise: Derivation, larger: &Env, orders: Vec<Derivation>) -> Checked {
    let (model, env, term, value) = has(&premise)?;
    require(larger.values().all(|(_, value)| model.covers(value.features())), "a value is of another model")?;
    // A term variable of a derived rule may stand for a term that uses any of them.
    let is_schematic = term.free().iter().any(|x| env.value_of(*x).is_none());
    require(
        !is_schematic || env.values().map(|(x, _)| x).eq(larger.values().map(|(x, _)| x)),
        "the variables differ",
    )?;
    for (x, small) in env.values().filter(|(x, _)| is_schematic || term.free().contains(x)) {
        let small = env.value_of(x).unwrap_or(small);
        let large = larger.value_of(x).ok_or(Refusal("a variable has no value in the larger environment"))?;
        let is_given =
            orders.iter().any(|order| *order.claim() == Claim::Below(small.clone(), large.clone()));
        require(is_given || is_below(small, large), "a variable's value may not be larger")?;
    }
    let claim = Claim::has(model, larger, term, value);
    Ok(conclude(Rule::LargerEnv, [premise].into_iter().chain(orders), claim))
}

/// Proposition 2.3. In filter this is the printed rule `sub`.
///
/// ```text
/// ρ ⊢ e ⇒ v    v′ ⊑ v
/// ─────────────────── sub
///     ρ ⊢ e ⇒ v′
/// ```
pub fn smaller(premise: Derivation, less: Derivation) -> Checked {
    let ((model, env, term, value), (small, large)) = (has(&premise)?, below(&less)?);
    require(model == Model::Cbv && value == large, "the right side of ⊑ is not the premise's value")?;
    let claim = Claim::has(model, env, term, small);
    Ok(conclude(Rule::Smaller, [premise, less], claim))
}

/// Lemma 3.5. It is only for a λ: a call may give t₁, and t₂, and not their union.
///
/// ```text
/// ρ ⊢ λx. e ⇒ t₁    ρ ⊢ λx. e ⇒ t₂
/// ──────────────────────────────── ∪-intro
///       ρ ⊢ λx. e ⇒ t₁ ∪ t₂
/// ```
pub fn union(left: Derivation, right: Derivation) -> Checked {
    let ((model, env, term, t1), (other_model, other_env, other_term, t2)) = (has(&left)?, has(&right)?);
    require(
        (model, env, term) == (other_model, other_env, other_term),
        "the premises are not about one term",
    )?;
    require(matches!(term.kind(), TermKind::Lam(..)), "the term is not a λ")?;
    let claim = Claim::has(model, env, term, &t1.union(t2).ok_or(Refusal("a value is not a table"))?);
    Ok(conclude(Rule::Union, [left, right], claim))
}

/// PLFA's `preserve` and `reflect`, and the paper's Corollary 3.10. The `≃` is between the terms
/// [`with_integers`] of the environment in them.
///
/// ```text
/// γ ⊢ N ↓ v    M ≃ N
/// ────────────────── reduce
///     γ ⊢ M ↓ v
/// ```
pub fn reduce(premise: Derivation, m: &Term, equal: Derivation) -> Checked {
    let (model, env, n, value) = has(&premise)?;
    let Claim::Equal(own, left, right) = equal.claim() else {
        return Err(Refusal("a premise is not M ≃ N"));
    };
    require(
        *own == model && left.alpha_eq(&with_integers(env, m)) && right.alpha_eq(&with_integers(env, n)),
        "the ≃ is about other terms",
    )?;
    require(
        m.free().iter().chain(n.free().iter()).all(|x| env.value_of(*x).is_some()),
        "a variable is not in the environment",
    )?;
    let claim = Claim::has(model, env, m, value);
    Ok(conclude(Rule::Reduce, [premise, equal], claim))
}

/// A variable that has an integer has no other value, so the integer can take its place.
pub fn with_integers(env: &Env, term: &Term) -> Term {
    let integer = |x: &_| Some((*x, Term::number(env.value_of(*x).filter(|value| value.is_number())?)));
    term.substitute_all(&term.free().iter().filter_map(integer).collect::<Vec<_>>())
}

/// Compositionality. The place is not under a λ, so a derivation visits it once at most.
///
/// ```text
/// ρ ⊢ e ⇒ n    ρ ⊢ C[n] ⇒ v
/// ───────────────────────── replace
///       ρ ⊢ C[e] ⇒ v
/// ```
pub fn replace(part: Derivation, rest: Derivation, place: &[u8]) -> Checked {
    let ((model, env, e, n), (other_model, other_env, around, value)) = (has(&part)?, has(&rest)?);
    require(model == other_model && env == other_env, "the premises have different environments")?;
    require(
        around.at(place).and_then(Term::as_number).as_ref() == Some(n),
        "that integer does not stand there",
    )?;
    let is_plain = |depth| {
        matches!(
            around.at(&place[..depth]).map(Term::kind),
            Some(TermKind::App(..) | TermKind::Op(..) | TermKind::If(..))
        )
    };
    require((0..place.len()).all(is_plain), "the place is under a λ")?;
    let claim = Claim::has(model, env, &around.replace(place, e.clone()), value);
    let premises = [part, rest];
    let general = General {
        hypotheses: hypotheses_of(&premises),
        choice: Choice::Place(place.to_vec()),
        ..General::default()
    };
    Ok(conclude_assuming(Rule::Replace, premises.into(), claim, general))
}

/// An integer is ⊑ only itself, so these are equations.
///
/// ```text
/// a₁ ⊑ b₁    a₂ ⊑ b₂    …    a − b = q₁ × (a₁ − b₁) + q₂ × (a₂ − b₂) + …
/// ────────────────────────────────────────────────────────────────────── arithmetic
///                                 a ⊑ b
/// ```
pub fn arithmetic(a: &Value, b: &Value, multiples: Vec<(Value, Derivation)>) -> Checked {
    let work =
        |x: &Value, operator, y: &Value| x.combine(operator, y)?.ok_or(Refusal("a value is not an integer"));
    let mut rest = work(a, Operator::Subtract, b)?;
    for (q, equation) in &multiples {
        let (left, right) = below(equation)?;
        rest = work(
            &rest,
            Operator::Subtract,
            &work(q, Operator::Multiply, &work(left, Operator::Subtract, right)?)?,
        )?;
    }
    require(rest == Value::int(0), "the equation does not follow")?;
    let premises = multiples.into_iter().map(|(_, equation)| equation);
    Ok(conclude(Rule::Arithmetic, premises, Claim::Below(a.clone(), b.clone())))
}

/// ```text
/// t₁ ⊑ t₁′    t₂ ⊑ t₂′    …    each tᵢ′ ⊆ t′    t ⊆ t′ ∪ t₁ ∪ t₂ ∪ …
/// ────────────────────────────────────────────────────────────────── ⊑-∪
///                               t ⊑ t′
/// ```
///
/// A later premise may use what the earlier ones have shown to be in t′.
pub fn union_below(t: &Value, larger: &Value, premises: Vec<Derivation>) -> Checked {
    require(Sort::Table.admits(larger), "the right side is not a table")?;
    let mut within = larger.clone();
    for premise in &premises {
        let (small, large) = below(premise)?;
        require(is_below(large, &within), "a premise is about a table that may not be in the right side")?;
        within = within.union(small).ok_or(Refusal("a premise is not about tables"))?;
    }
    require(is_below(t, &within), "a row may be missing")?;
    Ok(conclude(Rule::UnionBelow, premises, Claim::Below(t.clone(), larger.clone())))
}

/// Between tables, `⊑` is `⊆`.
///
/// ```text
/// t ⊑ t′        {(v, v′)} ⊑ t′
/// ────── ⊆      ────────────── ∈
/// t ⊆ t′         (v, v′) ∈ t′
/// ```
pub fn rows_within(goal: &Claim, premise: Derivation) -> Checked {
    let (small, large) = below(&premise)?;
    let is_alone =
        |row: &Value| row.as_pair().is_some_and(|(v, w)| Value::single_row(v.clone(), w.clone()) == *small);
    let rule = match goal {
        Claim::Subset(t, whole) if t == small && whole == large && Sort::Table.admits(t) => Rule::Subset,
        Claim::Member(row, whole) if is_alone(row) && whole == large => Rule::Member,
        _ => return Err(Refusal("the premise is about other tables")),
    };
    Ok(conclude(rule, [premise], goal.clone()))
}

/// PLFA's `compositionality`, and the paper's Lemma 3.8. `≃` is about every environment, so C may bind.
///
/// ```text
///    M ≃ N
/// ─────────── ≃-cong
/// C[M] ≃ C[N]
/// ```
pub fn congruence(whole: &Term, place: &[u8], equal: Derivation) -> Checked {
    let Claim::Equal(model, m, n) = equal.claim() else { return Err(Refusal("the premise is not M ≃ N")) };
    super::reduction::require_model(*model, whole)?;
    require(whole.at(place).is_some_and(|part| part.alpha_eq(m)), "the premise is not about that part")?;
    let claim = Claim::Equal(*model, whole.clone(), whole.replace(place, n.clone()));
    let general = General {
        hypotheses: equal.hypotheses().to_vec(),
        choice: Choice::Place(place.to_vec()),
        ..General::default()
    };
    Ok(conclude_assuming(Rule::Congruence, [equal].into_iter().collect(), claim, general))
}

fn has(premise: &Derivation) -> Result<(Model, &Env, &Term, &Value), Refusal> {
    match premise.claim() {
        Claim::Denotes(env, term, value) => Ok((Model::Filter, env, term, value)),
        Claim::Evaluates(run) if run.model == Model::Cbv => Ok((Model::Cbv, &run.env, &run.term, &run.value)),
        _ => Err(Refusal("a premise is not of the form γ ⊢ M ↓ v, or ρ ⊢ e ⇒ v in cbv")),
    }
}

fn below(premise: &Derivation) -> Result<(&Value, &Value), Refusal> {
    match premise.claim() {
        Claim::Below(v, w) if Sort::ByValue.admits(v) && Sort::ByValue.admits(w) => Ok((v, w)),
        _ => Err(Refusal("a premise is not of the form v ⊑ w, between the paper's values")),
    }
}
