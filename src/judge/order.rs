//! Words the verdicts on `⊑`, `∈` and `⊆` between PLFA's values.

use super::context::SearchContext;
use super::filter::refuted;
use super::finding::{Finding, holds};
use crate::answer::{Block, Prose, say};
use crate::engine::filter::order::{Factor, Order};
use crate::engine::{Fuel, Search};
use crate::kernel::order as rule;
use crate::syntax::{Claim, Value, ValueKind};

pub fn below(v: &Value, u: &Value, context: &mut SearchContext) -> Search<Finding> {
    let (mut order, fuel) = (Order::default(), &mut context.fuel);
    if !order.below(v, u, fuel)? {
        let reasons = why_not(v, u, &mut order, fuel)?;
        return refuted(&Claim::Below(v.clone(), u.clone()), reasons, context, |choice, fuel| {
            Ok(!order.below(&choice.apply(v, fuel)?, &choice.apply(u, fuel)?, fuel)?)
        });
    }
    let mut finding = holds(order.prove(v, u, fuel)?);
    if let Some((input, output)) = v.as_map() {
        let factor = order.small_factor(input, output, u, fuel)?;
        finding.reasons.push(Block::Columns(vec![
            vec!["factor".into(), (&Value::join_all(factor.0.iter().cloned())).into()],
            vec!["⨆dom".into(), say!("{}, which is ⊑ the input {}", &factor.domain(), input)],
            vec!["⨆cod".into(), say!("{}, and the output {} is ⊑ that", &factor.codomain(), output)],
        ]));
    }
    Ok(finding)
}

/// Follows the inversion lemma into outputs until it finds what is missing.
fn why_not(v: &Value, u: &Value, order: &mut Order, fuel: &mut Fuel) -> Search<Vec<Block>> {
    let (mut v, mut u) = (v.clone(), u.clone());
    let mut points: Vec<Prose> = Vec::new();
    loop {
        let leaves = v.leaves();
        let lacking = leaves
            .iter()
            .find_map(|leaf| order.below(leaf, &u, fuel).map(|is| (!is).then_some(*leaf)).transpose());
        let leaf = lacking.transpose()?.unwrap_or(&v).clone();
        if leaf != v {
            points.push(say!("Each part of a join must be ⊑ {}, and {} is not.", &u, &leaf));
        }
        let Some((input, output)) = leaf.as_map() else {
            points.push(say!(
                "{} may be any value, so it is ⊑ only a join that contains it; {} does not.",
                &leaf,
                &u
            ));
            break;
        };
        let factor: Factor = order.factor(input, &u, fuel)?;
        if factor.0.is_empty() {
            points.push(say!(
                "{} needs a row whose input is ⊑ {}, and {} has none: there is no factor.",
                &leaf,
                input,
                &u
            ));
            break;
        }
        let rows = Value::join_all(factor.0.iter().cloned());
        (v, u) = (output.clone(), factor.codomain());
        points.push(say!(
            "The rows whose input is ⊑ {} are {}. Their ⨆cod is {}, and {} must be ⊑ that.",
            input,
            &rows,
            &u,
            &v
        ));
    }
    if points.len() > 5 {
        points.splice(2..points.len() - 2, ["And so on, into the outputs.".into()]);
    }
    Ok(points.into_iter().map(Block::Point).collect())
}

pub fn member(u: &Value, v: &Value, context: &mut SearchContext) -> Search<Finding> {
    if let Ok(derivation) = rule::member(u, v) {
        return Ok(holds(derivation));
    }
    let reason = match u.kind() {
        ValueKind::Join(..) => {
            say!("∈ asks for one leaf of a ⊔-tree, and {} is a join. `⊆` asks for each of its leaves.", u)
        }
        ValueKind::Unknown(_) if v.leaves().contains(&u) => {
            say!("{} may stand for a join, and a join is not a leaf. `⊆` holds here.", u)
        }
        _ => not_a_leaf(u, v),
    };
    refuted(&Claim::Member(u.clone(), v.clone()), vec![Block::Point(reason)], context, |choice, fuel| {
        Ok(rule::member(&choice.apply(u, fuel)?, &choice.apply(v, fuel)?).is_err())
    })
}

pub fn subset(v: &Value, w: &Value, context: &mut SearchContext) -> Search<Finding> {
    if let Ok(derivation) = rule::subset(v, w) {
        return Ok(holds(derivation));
    }
    let present: rustc_hash::FxHashSet<_> = w.leaves().into_iter().collect();
    let missing = v.leaves().into_iter().find(|leaf| !present.contains(leaf)).unwrap_or(v);
    refuted(
        &Claim::Subset(v.clone(), w.clone()),
        vec![Block::Point(not_a_leaf(missing, w))],
        context,
        |choice, fuel| Ok(rule::subset(&choice.apply(v, fuel)?, &choice.apply(w, fuel)?).is_err()),
    )
}

fn not_a_leaf(leaf: &Value, whole: &Value) -> Prose {
    say!(
        "{} is not among the leaves {}. Leaves are compared as written, and ⊥ is one too.",
        leaf,
        Prose::list(whole.leaves())
    )
}
