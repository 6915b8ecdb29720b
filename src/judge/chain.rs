//! Words the verdict on `M₀ ≃ M₁ ≃ M₂ …`, which is that on each of its links.

use super::context::SearchContext;
use super::equality;
use super::finding::{Finding, holds, unknown};
use crate::answer::{Block, Evidence, Prose, Ruling, Verdict, say};
use crate::engine::equality::links::by_law;
use crate::engine::{Fuel, Search, Stop};
use crate::kernel;
use crate::syntax::{Chain, Law, Model, Question, Term};

/// A link that fails settles the chain, even if an earlier one is unsettled.
pub fn decide(chain: &Chain, context: &mut SearchContext) -> Search<Finding> {
    let (mut proofs, mut trusted, mut unsettled) = (Vec::new(), None, None);
    for (index, (m, law, n)) in chain.links().enumerate() {
        let (number, question) = (index + 1, Question::equal(m, n));
        let allowance = context.fuel.left() / if number == chain.rest.len() { 1 } else { 2 };
        let mut own = SearchContext { fuel: context.fuel.aside(allowance), ..*context };
        let Finding { evidence, reasons } = match link(m, law, n, &mut own) {
            Err(Stop::OutOfFuel) => unknown([context.session.more_fuel()]),
            other => other?,
        };
        context.fuel.burn((allowance - own.fuel.left()) as usize)?;
        let ruling = Ruling::on(&question, context.model, evidence)?;
        let named = |verdict: &str| {
            let heading = Block::Point(say!("Link {} {}: {}.", number, verdict, &question));
            [vec![heading], reasons].concat()
        };
        match (ruling.verdict(), ruling.derivation()) {
            (Verdict::Fails, _) => {
                return Ok(Finding { reasons: named("fails"), evidence: Evidence::Link(Box::new(ruling)) });
            }
            (Verdict::Unknown, _) => unsettled = unsettled.or(Some(named("is not settled"))),
            (Verdict::Holds, Some(proof)) => proofs.push(proof.clone()),
            (Verdict::Holds, None) => trusted = trusted.or(Some(named("holds"))),
        }
    }
    Ok(match (unsettled, trusted) {
        (Some(reasons), _) => unknown(reasons),
        (None, Some(reasons)) => Finding { evidence: Evidence::Trusted, reasons },
        (None, None) => holds(kernel::equality::transitive(proofs)?),
    })
}

/// A link that is not the step that it names may still be true, or have a witness against it.
fn link(m: &Term, law: Option<Law>, n: &Term, context: &mut SearchContext) -> Search<Finding> {
    if let Some(law) = law
        && let Some(step) = by_law(context.model, m, law, n, &mut context.fuel)?
    {
        return Ok(holds(step));
    }
    equality::decide(m, n, context)
}

/// What is wrong with the first link that names a law, and is not one step by it.
pub fn misnamed(chain: &Chain, model: Model, fuel: &mut Fuel) -> Search<Option<Prose>> {
    for (index, (m, law, n)) in chain.links().enumerate() {
        let Some(law) = law else { continue };
        if by_law(model, m, law, n, fuel)?.is_some() {
            continue;
        }
        let mut advice = match (law, model) {
            (Law::Alpha, _) => "α only renames, and unfolds definitions".into(),
            (Law::Beta, Model::Cbv) => {
                "a step contracts one redex, and by value its argument is a value".into()
            }
            _ => Prose::from("a step contracts one redex, forwards or backwards"),
        };
        for other in Law::ALL {
            if by_law(model, m, other, n, fuel)?.is_some() {
                advice = say!("it is one by {}", other.name());
                break;
            }
        }
        let link = Question::equal(m, n);
        return Ok(Some(say!(
            "link {}, {}, is not one step by {}: {}",
            index + 1,
            &link,
            law.name(),
            advice
        )));
    }
    Ok(None)
}
