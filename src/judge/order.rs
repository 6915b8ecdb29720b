//! Words the verdicts on `⊑`, `∈` and `⊆` between PLFA's values.

use rustc_hash::FxHashSet;

use super::context::SearchContext;
use super::filter::{Reasons, refuted};
use super::finding::{Finding, holds};
use crate::answer::{Block, Prose, say};
use crate::engine::filter::order::{Factor, Order};
use crate::engine::filter::unknowns::Choice;
use crate::engine::{Fuel, LOST, Search};
use crate::kernel::{Derivation, Rule, order as rule};
use crate::syntax::{Claim, Value, ValueKind};

pub fn below(v: &Value, u: &Value, context: &mut SearchContext) -> Search<Finding> {
    let (mut order, fuel) = (Order::default(), &mut context.fuel);
    if !order.below(v, u, fuel)? {
        let general = by_search(v, u, &mut order, fuel)?;
        let is_false = |choice: &Choice, fuel: &mut Fuel| {
            Ok(!Order::default().below(&choice.apply(v, fuel)?, &choice.apply(u, fuel)?, fuel)?)
        };
        let claim = Claim::Below(v.clone(), u.clone());
        return refuted(&claim, why_not(&general), context, is_false, |choice, refutation, fuel| {
            let real = in_refutation(&refutation.tree)?;
            let mut is_same = real.len() >= general.len();
            for (step, real) in general.iter().zip(&real) {
                is_same &= step.is_borne_out_by(real, choice, fuel)?;
            }
            Ok(if is_same { Reasons::Same } else { Reasons::Other(why_not(&real)) })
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

/// One step of an explanation: `part ⊑ whole` fails at this leaf, and these rows are its factor.
struct Blamed {
    part: Value,
    leaf: Value,
    whole: Value,
    factor: Factor,
}

impl Blamed {
    /// An unknown leaf may have become a join, and then it is enough that one of its leaves is blamed.
    fn is_borne_out_by(&self, real: &Self, choice: &Choice, fuel: &mut Fuel) -> Search<bool> {
        let (leaf, whole) = (choice.apply(&self.leaf, fuel)?, choice.apply(&self.whole, fuel)?);
        let stated =
            self.factor.0.iter().map(|row| choice.apply(row, fuel)).collect::<Search<FxHashSet<_>>>()?;
        let is_its_factor = self.leaf.as_map().is_none() || stated == real.factor.0.iter().cloned().collect();
        Ok(leaf.leaves().contains(&&real.leaf) && whole == real.whole && is_its_factor)
    }
}

/// Follows the inversion lemma into outputs until it finds what is missing. This is for a claim with unknowns.
fn by_search(v: &Value, u: &Value, order: &mut Order, fuel: &mut Fuel) -> Search<Vec<Blamed>> {
    let (mut steps, mut next) = (Vec::new(), Some((v.clone(), u.clone())));
    while let Some((part, whole)) = next.take() {
        let is_lacking =
            |leaf: &Value| order.below(leaf, &whole, fuel).map(|is| (!is).then(|| leaf.clone())).transpose();
        let leaf = part.leaves().into_iter().find_map(is_lacking).ok_or(LOST)??;
        let mut factor = Factor(Vec::new());
        if let Some((input, output)) = leaf.as_map() {
            factor = order.factor(input, &whole, fuel)?;
            next = (!factor.0.is_empty()).then(|| (output.clone(), factor.codomain()));
        }
        steps.push(Blamed { part, leaf, whole, factor });
    }
    Ok(steps)
}

/// The same steps, read off a refutation.
fn in_refutation(tree: &Derivation) -> Search<Vec<Blamed>> {
    let sides = |node: &Derivation| match node.claim().affirmed() {
        Claim::Below(v, u) => Ok((v.clone(), u.clone())),
        _ => Err(LOST),
    };
    let (mut steps, mut next) = (Vec::new(), Some(tree));
    while let Some(mut node) = next {
        let (part, whole) = sides(node)?;
        while let (Rule::NotPart, [side]) = (node.rule(), node.premises()) {
            node = side;
        }
        let leaf = sides(node)?.0;
        let (input, _) = leaf.as_map().ok_or(LOST)?;
        let refuted = node.premises().iter().map(sides).collect::<Search<FxHashSet<_>>>()?;
        let is_kept = |row: &&Value| {
            row.as_map().is_some_and(|(own, _)| !refuted.contains(&(own.clone(), input.clone())))
        };
        let factor = Factor(whole.leaves().into_iter().filter(is_kept).cloned().collect());
        next = node.premises().last().filter(|_| !factor.0.is_empty());
        steps.push(Blamed { part, leaf, whole, factor });
    }
    Ok(steps)
}

fn why_not(steps: &[Blamed]) -> Vec<Block> {
    let mut points: Vec<Prose> = Vec::new();
    for Blamed { part, leaf, whole, factor } in steps {
        if leaf != part {
            points.push(say!("Each part of a join must be ⊑ {}, and {} is not.", whole, leaf));
        }
        points.push(match leaf.as_map() {
            None => say!(
                "{} may be any value, so it is ⊑ only a join that contains it; {} does not.",
                leaf,
                whole
            ),
            Some((input, _)) if factor.0.is_empty() => {
                say!(
                    "{} needs a row whose input is ⊑ {}, and {} has none: there is no factor.",
                    leaf,
                    input,
                    whole
                )
            }
            Some((input, output)) => say!(
                "The rows whose input is ⊑ {} are {}. Their ⨆cod is {}, and {} must be ⊑ that.",
                input,
                &Value::join_all(factor.0.iter().cloned()),
                &factor.codomain(),
                output
            ),
        });
    }
    if points.len() > 5 {
        points.splice(2..points.len() - 2, ["And so on, into the outputs.".into()]);
    }
    points.into_iter().map(Block::Point).collect()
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
    refuted(&claim, vec![Block::Point(reason)], context, is_false, |_, _, _| Ok(Reasons::Same))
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
    refuted(&Claim::Subset(v.clone(), w.clone()), why_not(v, w), context, is_false, |choice, _, fuel| {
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
