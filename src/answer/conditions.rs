//! The side conditions of the rules by value: which row was looked up, and which `⊑` was used.

use super::{Prose, say};
use crate::kernel::refutation::Lack;
use crate::kernel::refutation::by_value::may_serve;
use crate::kernel::run::{Next, Run};
use crate::kernel::tables::{is_below, store_is_below};
use crate::kernel::{Choice, Derivation, Rule};
use crate::syntax::{Claim, Evaluation, Row, TermKind, Value, ValueKind};

/// Those of a derivation's last rule. Unless `all` are wanted, the ones that say nothing are left out:
/// a `⊑` between equals, and the choice of a table's only row.
pub fn conditions(node: &Derivation, all: bool) -> Vec<Prose> {
    if let Choice::Induction(scheme) = node.choice()
        && let Ok(cases) = scheme.cases(node.claim())
    {
        return vec![say!("ih: {}", Prose::list(&cases.hypotheses))];
    }
    if let Some(reason) = against(node) {
        return vec![reason];
    }
    let Some(own) = run(node) else { return Vec::new() };
    let premises: Vec<&Evaluation> = node.premises().iter().take(2).filter_map(run).collect();
    let below = |v: &Value, w: &Value| (all || v != w).then(|| say!("{} ⊑ {}", v, w));
    let whole = match (node.rule(), own.term.kind(), premises.as_slice()) {
        (Rule::Lookup, TermKind::Var(x), _) => own.env.value_of(*x).cloned(),
        (Rule::Deref, _, [cell]) => cell.stores.after.cell(&cell.value),
        (Rule::Instance, _, [thunk]) if let ValueKind::Thunk(content) = thunk.value.kind() => content.clone(),
        (Rule::App, _, [function, argument]) => {
            let Some((row, call)) = row_used(node).and_then(|row| Some((row, row.as_call(own.model)?)))
            else {
                return Vec::new();
            };
            let orders = [below(call.input, &argument.value), below(&own.value, call.output)];
            let is_choice = function.value.as_table().is_some_and(|rows| rows.len() > 1);
            let is_narrowed = |premise: &Derivation| {
                premise.rule() == Rule::Lookup && !conditions(premise, false).is_empty()
            };
            let matters = is_choice
                || orders.iter().any(Option::is_some)
                || node.premises().last().is_some_and(is_narrowed);
            let lookup = matters.then(|| say!("({}, {}) ∈ {}", &row.input, &row.output, &function.value));
            return [lookup].into_iter().chain(orders).flatten().collect();
        }
        _ => None,
    };
    whole.and_then(|whole| below(&own.value, &whole)).into_iter().collect()
}

/// What a step of a refutation by value looks at.
fn against(node: &Derivation) -> Option<Prose> {
    let goal = Lack::of(node.claim())
        .filter(|_| matches!(node.rule(), Rule::Mismatch | Rule::Stuck | Rule::Rows))?;
    let run = Run::new(goal.model, &goal.env, &goal.term).ok()?;
    Some(match (run.next(), goal.term.kind(), &goal.value) {
        (Next::End, TermKind::Var(x), Some(value)) => say!("¬ {} ⊑ {}", value, goal.env.value_of(*x)?),
        (Next::Stuck, ..) if run.height() > 0 => say!("at {}", &run.redex()),
        (Next::Call(f, rows), _, wanted) => {
            let (table, [_, argument]) = (goal.env.value_of(f)?, run.operands()?);
            match (rows.iter().filter(|row| may_serve(&goal, &run, row)).count(), wanted) {
                (0, Some(value)) if !rows.is_empty() => {
                    say!("no row of {} that may fit gives {}", table, value)
                }
                (0, _) => say!("no row of {} fits {}", table, &argument),
                (1, _) => say!("one row of {} may serve", table),
                (count, _) => say!("{} rows of {} may serve", count, table),
            }
        }
        _ => return None,
    })
}

/// The row of the function's table that an `app` looks up. One for exactly the argument comes first.
pub fn row_used(node: &Derivation) -> Option<&Row> {
    let [function, argument] = node.premises() else { return None };
    let (own, rows, argument) = (run(node)?, run(function)?.value.as_table()?, run(argument)?);
    let serves = |row: &&Row| {
        row.as_call(own.model).is_some_and(|call| {
            is_below(&own.value, call.output)
                && is_below(call.input, &argument.value)
                && call.stores.after == own.stores.after
                && store_is_below(&call.stores.before, &argument.stores.after)
        })
    };
    let is_exact = |row: &&Row| row.input == argument.value && row.output == own.value;
    rows.iter().filter(is_exact).chain(rows.iter()).find(serves)
}

fn run(node: &Derivation) -> Option<&Evaluation> {
    if let Claim::Evaluates(run) = node.claim() { Some(run) } else { None }
}
