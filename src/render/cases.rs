//! A proof by induction as a lecturer writes it: what is to be shown, the base cases, and the step.

use indexmap::IndexSet;

use crate::answer::conditions::row_used;
use crate::answer::{Labels, Piece, Prose, say};
use crate::kernel::induction::within_bounds;
use crate::kernel::{Choice, Derivation, Rule};
use crate::syntax::{Claim, TermKind, Value, deep};

pub struct Cases {
    pub induction: Derivation,
    /// How the claim comes to be proved by that induction.
    pub opening: Prose,
    /// One for each of its premises.
    pub headings: Vec<Prose>,
}

/// One bar for a rule and the steps above it that are too plain to write.
pub struct Terse {
    pub premises: Vec<Derivation>,
    pub conditions: Vec<Prose>,
}

const MOST_BASES: usize = 3;
const LARGEST_ROUTINE: usize = 12;

/// The induction that a proof consists of, apart from some steps that lead straight to it.
pub fn by_cases(proof: &Derivation, labels: &Labels) -> Option<Cases> {
    let (mut node, mut rules) = (proof, IndexSet::new());
    let scheme = loop {
        match node.choice() {
            _ if labels.citations.contains_key(node) => return None,
            Choice::Induction(scheme) => break scheme,
            _ => rules.insert(node.rule()),
        };
        let mut needed = node.shown_premises(false).iter().filter(|premise| !is_step(premise));
        node = needed.next().filter(|_| needed.next().is_none())?;
    };
    let cases = scheme.cases(node.claim()).ok().filter(|cases| cases.bases.len() <= MOST_BASES)?;
    rules.shift_remove(&Rule::ForAllIntro);
    let (n, rules) = (&scheme.variable.value(), Prose::list(rules));
    let opening = if node.claim() == proof.claim().body() {
        say!("{}, by induction on {}.", proof.claim(), n)
    } else {
        let by = if rules.0.is_empty() { rules } else { say!(", by {},", rules) };
        say!(
            "{} comes down{} to {}{}. By induction on {}:",
            proof.claim(),
            by,
            node.claim(),
            bounds_met(proof),
            n
        )
    };
    let strong = |word: &str| Piece::Strong(word.into());
    let base = |number| say!("{}, {} = {}:", strong("Base"), n, number);
    let next = scheme.fresh.value().shifted(scheme.bases as i64).ok()?;
    let step = say!("{}, {} = {}, with ih: {}", strong("Step"), n, &next, Prose::list(&cases.hypotheses));
    Some(Cases {
        induction: node.clone(),
        opening,
        headings: (0..scheme.bases).map(base).chain([step]).collect(),
    })
}

/// `, where k = j + n`
fn bounds_met(proof: &Derivation) -> Prose {
    let Claim::ForAll(all) = proof.claim() else { return Prose::default() };
    let values =
        within_bounds(all).ok().and_then(|mut cases| cases.pop()).map(|case| case.values).unwrap_or_default();
    let replaced = all.variables.iter().zip(values).filter(|(variable, value)| variable.value() != *value);
    let equations = Prose::list(replaced.map(|(variable, value)| say!("{} = {}", &variable.value(), &value)));
    if equations.0.is_empty() { equations } else { say!(", where {}", equations) }
}

/// Leaves out β-steps, and the variables and arithmetic that a reader checks at a glance. A row that is looked
/// up in a variable's table is said to be in that whole table.
pub fn terse(node: &Derivation) -> Option<Terse> {
    let is_plain = |premise: &Derivation| match node.rule() {
        Rule::App | Rule::Op | Rule::IfTrue | Rule::IfFalse => is_routine(premise) && !is_routine(node),
        _ => node.rule() == Rule::CommonReduct && is_step(premise),
    };
    let premises: Vec<Derivation> =
        node.premises().iter().filter(|premise| !is_plain(premise)).cloned().collect();
    if premises.len() == node.premises().len() {
        return None;
    }
    let is_call = node.rule() == Rule::App;
    // `x x v` takes one bar.
    let mut own = match premises.as_slice() {
        [function]
            if is_call && function.rule() == Rule::App && node.premises().first() == Some(function) =>
        {
            deep(|| terse(function)).filter(|inner| inner.premises.is_empty())
        }
        _ => None,
    }
    .unwrap_or(Terse { premises, conditions: Vec::new() });
    let table = node.premises().first().and_then(|function| whole_value(function.claim()));
    let is_choice = |table: &&Value| table.as_table().is_none_or(|rows| rows.len() > 1);
    let lookup = table.filter(is_choice).zip(row_used(node).filter(|_| is_call));
    own.conditions.extend(lookup.map(|(table, row)| say!("({}, {}) ∈ {}", &row.input, &row.output, table)));
    Some(own)
}

fn whole_value(claim: &Claim) -> Option<&Value> {
    let (env, term) = claim.subject()?;
    if let TermKind::Var(x) = term.kind() { env.value_of(*x) } else { claim.value() }
}

fn is_step(node: &Derivation) -> bool {
    matches!(node.rule(), Rule::Beta | Rule::Delta | Rule::Branch)
}

/// Whether it is a few steps of `int`, `var` and `op`.
fn is_routine(node: &Derivation) -> bool {
    let mut pending = vec![node];
    for _ in 0..LARGEST_ROUTINE {
        match pending.pop() {
            Some(node) if matches!(node.rule(), Rule::Int | Rule::Lookup | Rule::Op) => {
                pending.extend(node.premises())
            }
            other => return other.is_none(),
        }
    }
    false
}
