//! Words the verdicts on `⊑`, `∈` and `⊆` between PLFA's values.

use rustc_hash::FxHashSet;

use super::context::SearchContext;
use super::filter::{Reasons, refuted};
use super::finding::{Finding, holds};
use crate::answer::{Block, Prose, say};
use crate::engine::filter::order::{Factor, Order};
use crate::engine::filter::unknowns::Choice;
use crate::engine::{Fuel, Search};
use crate::kernel::order as rule;
use crate::syntax::{Claim, Value, ValueKind};

pub fn below(v: &Value, u: &Value, context: &mut SearchContext) -> Search<Finding> {
    let (mut order, fuel) = (Order::default(), &mut context.fuel);
    if !order.below(v, u, fuel)? {
        let (reasons, blamed) = why_not(v, u, &mut order, fuel)?;
        let is_false = |choice: &Choice, fuel: &mut Fuel| {
            Ok(!Order::default().below(&choice.apply(v, fuel)?, &choice.apply(u, fuel)?, fuel)?)
        };
        return refuted(&Claim::Below(v.clone(), u.clone()), reasons, context, is_false, |choice, fuel| {
            let mut order = Order::default();
            for step in &blamed {
                if !step.is_true_at(choice, &mut order, fuel)? {
                    let (v, u) = (choice.apply(v, fuel)?, choice.apply(u, fuel)?);
                    return Ok(Reasons::Other(why_not(&v, &u, &mut order, fuel)?.0));
                }
            }
            Ok(Reasons::Same)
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

/// What one step of an explanation states: `leaf ⊑ whole` fails, and these rows are its factor.
struct Blamed {
    leaf: Value,
    whole: Value,
    factor: Vec<Value>,
}

impl Blamed {
    fn is_true_at(&self, choice: &Choice, order: &mut Order, fuel: &mut Fuel) -> Search<bool> {
        let (leaf, whole) = (choice.apply(&self.leaf, fuel)?, choice.apply(&self.whole, fuel)?);
        if order.below(&leaf, &whole, fuel)? {
            return Ok(false);
        }
        let Some((input, _)) = self.leaf.as_map() else { return Ok(true) };
        let stated =
            self.factor.iter().map(|row| choice.apply(row, fuel)).collect::<Search<FxHashSet<_>>>()?;
        let real = order.factor(&choice.apply(input, fuel)?, &whole, fuel)?;
        Ok(stated == real.0.iter().cloned().collect())
    }
}

/// Follows the inversion lemma into outputs until it finds what is missing.
fn why_not(v: &Value, u: &Value, order: &mut Order, fuel: &mut Fuel) -> Search<(Vec<Block>, Vec<Blamed>)> {
    let (mut v, mut u) = (v.clone(), u.clone());
    let mut points: Vec<Prose> = Vec::new();
    let mut blamed = Vec::new();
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
            blamed.push(Blamed { leaf, whole: u, factor: Vec::new() });
            break;
        };
        let factor: Factor = order.factor(input, &u, fuel)?;
        blamed.push(Blamed { leaf: leaf.clone(), whole: u.clone(), factor: factor.0.to_vec() });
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
    Ok((points.into_iter().map(Block::Point).collect(), blamed))
}

pub fn member(u: &Value, v: &Value, context: &mut SearchContext) -> Search<Finding> {
    if let Ok(derivation) = rule::member(u, v) {
        return Ok(holds(derivation));
    }
    let is_false = |choice: &Choice, fuel: &mut Fuel| {
        Ok(rule::member(&choice.apply(u, fuel)?, &choice.apply(v, fuel)?).is_err())
    };
    let reason = match u.kind() {
        ValueKind::Join(..) => {
            say!("∈ asks for one leaf of a ⊔-tree, and {} is a join. `⊆` asks for each of its leaves.", u)
        }
        ValueKind::Unknown(_) if v.leaves().contains(&u) => {
            say!("{} may stand for a join, and a join is not a leaf. `⊆` holds here.", u)
        }
        _ => not_a_leaf(u, v),
    };
    // What is blamed is the whole claim.
    let claim = Claim::Member(u.clone(), v.clone());
    refuted(&claim, vec![Block::Point(reason)], context, is_false, |_, _| Ok(Reasons::Same))
}

pub fn subset(v: &Value, w: &Value, context: &mut SearchContext) -> Search<Finding> {
    if let Ok(derivation) = rule::subset(v, w) {
        return Ok(holds(derivation));
    }
    let lacks = |part: &Value, choice: &Choice, fuel: &mut Fuel| {
        Ok(rule::subset(&choice.apply(part, fuel)?, &choice.apply(w, fuel)?).is_err())
    };
    let why_not = |v: &Value, w: &Value| vec![Block::Point(not_a_leaf(missing_leaf(v, w), w))];
    let is_false = |choice: &Choice, fuel: &mut Fuel| lacks(v, choice, fuel);
    refuted(&Claim::Subset(v.clone(), w.clone()), why_not(v, w), context, is_false, |choice, fuel| {
        if lacks(missing_leaf(v, w), choice, fuel)? {
            return Ok(Reasons::Same);
        }
        Ok(Reasons::Other(why_not(&choice.apply(v, fuel)?, &choice.apply(w, fuel)?)))
    })
}

fn missing_leaf<'a>(v: &'a Value, w: &Value) -> &'a Value {
    let present: FxHashSet<_> = w.leaves().into_iter().collect();
    v.leaves().into_iter().find(|leaf| !present.contains(leaf)).unwrap_or(v)
}

fn not_a_leaf(leaf: &Value, whole: &Value) -> Prose {
    say!(
        "{} is not among the leaves {}. Leaves are compared as written, and ⊥ is one too.",
        leaf,
        Prose::list(whole.leaves())
    )
}
