//! Words the verdicts on `w ∈ 𝒢(v)`.

use super::context::SearchContext;
use super::finding::{Finding, disproved, holds, unknown};
use crate::answer::{Block, Prose, say};
use crate::engine::{LOST, Search, relation};
use crate::kernel::{Derivation, Rule};
use crate::syntax::{Claim, Value};

const MOST_STEPS: usize = 4;

pub fn decide(w: &Value, v: &Value, context: &mut SearchContext) -> Search<Finding> {
    Ok(match relation::decide(w, v, &mut context.fuel)? {
        Some(refutation) if refutation.claim().denied().is_some() => {
            let reasons = why_not(&refutation)?;
            disproved(Some(refutation), reasons)
        }
        Some(proof) => {
            let is_idle = proof.premises().iter().any(|premise| premise.rule() == Rule::RelatedToNothing);
            let idle = "A row whose input is no function's table asks nothing, since no argument is related to that.";
            Finding { reasons: Vec::from_iter(is_idle.then(|| Block::Point(idle.into()))), ..holds(proof) }
        }
        None => unknown([Block::Point(
            "A row that takes a function speaks of every function related to its input. Lemma 3.3 does not give that row here, and no argument was found on which it fails.".into(),
        )]),
    })
}

/// Follows a refutation from its conclusion up.
pub fn why_not(refutation: &Derivation) -> Search<Vec<Block>> {
    let sides = |node: &Derivation| match node.claim().affirmed() {
        Claim::Related(w, v) => Ok((w.clone(), v.clone())),
        _ => Err(LOST),
    };
    let (mut points, mut next): (Vec<Prose>, _) = (Vec::new(), Some(refutation));
    while let Some(node) = next.take().filter(|_| points.len() < MOST_STEPS) {
        let (w, v) = sides(node)?;
        let Some((argument, rest)) = node.premises().split_first() else {
            points.push(match v.as_int() {
                Some(n) => say!("𝒢({}) holds only the integer {}.", n, n),
                None => say!("𝒢 of a table holds only closures, and {} is an integer.", &w),
            });
            break;
        };
        let (argument, input) = sides(argument)?;
        let fits =
            if argument == input { Prose::default() } else { say!(", and {} is in 𝒢 of that", &argument) };
        points.push(match rest {
            _ if node.rule() == Rule::RelatedToNothing => say!(
                "A function gives one result on {}. It would have to be in 𝒢 of the output of each row of {} that this fits, and nothing is.",
                &argument,
                &v
            ),
            [_, outside] => {
                next = Some(outside);
                let (result, output) = sides(outside)?;
                say!("There is a row ({}, {}){}. The closure, run on {}, gives {}.", &input, &output, fits, &argument, &result)
            }
            _ => say!("A row has the input {}{}. The closure, run on it, gives no result.", &input, fits),
        });
    }
    Ok(points.into_iter().map(Block::Point).collect())
}
