//! Words the verdicts on `M ≃ N` and `M ≅ N`.

use super::context::SearchContext;
use super::finding::{Finding, holds, unknown};
use crate::answer::{Block, Evidence, Prose, say};
use crate::engine::Search;
use crate::engine::cbv::failure::Obstacle;
use crate::engine::cbv::plain::{self, Ran};
use crate::engine::equality::contexts::{self, Separation};
use crate::engine::equality::{self, Equality, Reason, Witness};
use crate::kernel::{self, Derivation, Rule};
use crate::syntax::{Claim, Model, Term};

pub fn decide(m: &Term, n: &Term, context: &mut SearchContext) -> Search<Finding> {
    let tank = context.fuel.left();
    let found = equality::decide(context.model, m, n, &mut context.fuel)?;
    worded(found, (m, n), tank, context)
}

/// Neither model is fully abstract, so a witness against `≃` is not enough: it takes a context.
pub fn in_every_context(m: &Term, n: &Term, context: &mut SearchContext) -> Search<Finding> {
    let tank = context.fuel.left();
    let witness = match equality::decide(context.model, m, n, &mut context.fuel)? {
        Equality::Differ(witness) => witness,
        other => {
            let mut finding = worded(other, (m, n), tank, context)?;
            if let Evidence::Derived(equal) = finding.evidence {
                finding.evidence = Evidence::Derived(kernel::equality::contextual(equal)?);
            }
            let theorem = Block::Point(
                "So they have the same values, and no context can tell such terms apart.".into(),
            );
            finding
                .reasons
                .splice(1..1, (!matches!(finding.evidence, Evidence::Unsettled)).then_some(theorem));
            return Ok(finding);
        }
    };
    let separation = match (context.model, &witness.arguments) {
        (Model::Filter, _) => contexts::by_name(m, n, &mut context.fuel)?,
        (_, Some(arguments)) => contexts::by_value(m, n, arguments, &mut context.fuel)?,
        _ => None,
    };
    Ok(match separation {
        Some(found) => Finding {
            reasons: vec![Block::Point(separating(&found, context.model))],
            evidence: Evidence::Separated(found.ending),
        },
        None => unknown([Block::Point(say!(
            "They differ in their values: only {} has {}. But no context was found that tells them apart, and there need be none.",
            witness.side.pick(m, n),
            &witness.value
        ))]),
    })
}

fn separating(Separation { context, side, .. }: &Separation, model: Model) -> Prose {
    let (ends, other) = side.pick(("left", "right"), ("right", "left"));
    let how = if model == Model::Filter { "reaches a λ" } else { "ends" };
    say!(
        "The context {} tells them apart: with the {} side in it the run {}, and with the {} it provably does not.",
        context,
        ends,
        how,
        other
    )
}

/// `tank` is the fuel that there was before the search.
fn worded(
    found: Equality,
    (m, n): (&Term, &Term),
    tank: u64,
    context: &mut SearchContext,
) -> Search<Finding> {
    Ok(match found {
        Equality::Proved(derivation) => {
            Finding { reasons: vec![Block::Point(checked(&derivation))], ..holds(derivation) }
        }
        Equality::Trusted(reason) => {
            let trust = Block::Note("This reason rests on the engine; the kernel cannot check it.".into());
            Finding { evidence: Evidence::Trusted, reasons: vec![Block::Point(trusted(&reason)), trust] }
        }
        Equality::Differ(witness) => {
            let reasons = differences(&witness, m, n, context)?;
            Finding { evidence: Evidence::Witness(witness.derivation), reasons }
        }
        Equality::Unsettled => {
            let doubt = "No reason was found for them to be equal, and no value that just one of them has.";
            // A search that left nearly all the fuel unspent gave up for another reason.
            let advice = (tank - context.fuel.left() >= tank / 16).then(|| context.session.more_fuel());
            unknown([Block::Point(doubt.into())].into_iter().chain(advice))
        }
    })
}

fn checked(derivation: &Derivation) -> Prose {
    match (derivation.rule(), derivation.premises()) {
        (Rule::SameInteger, [run, _]) => say!(
            "Both run to {}, and a program that does has no other value.",
            run.claim().value().map(Prose::from).unwrap_or_default()
        ),
        (_, [.., last]) if let Claim::Equal(_, _, reduct) = last.claim() => {
            say!("They have a common reduct, {}, and reduction keeps a term's values.", reduct)
        }
        _ => "They differ at most in the names of bound variables.".into(),
    }
}

fn trusted(reason: &Reason) -> Prose {
    match reason {
        Reason::SameNormalForm => "They have the same normal form, and reduction keeps a term's values.".into(),
        Reason::SameTree { has_loops: true } => "They unfold to the same tree, once the parts that provably loop count as ⊥.".into(),
        Reason::SameTree { has_loops: false } => "They unfold to the same tree.".into(),
        Reason::SameOptimized(term) => say!("The optimizer, which keeps a term's values, turns both into {}.", term),
        Reason::AgreeByArithmetic => "They agree part by part, and where their arithmetic differs it is the same polynomial in the same variables.".into(),
        Reason::AgreeButForLoops => "They reduce to the same, part by part, once the parts that provably have no value count as equal.".into(),
    }
}

fn differences(witness: &Witness, m: &Term, n: &Term, context: &mut SearchContext) -> Search<Vec<Block>> {
    let (own, other) = witness.side.pick((m, n), (n, m));
    let under = if witness.env.is_empty() { Prose::default() } else { say!(" when {}", &witness.env) };
    let mut points = vec![say!(
        "The witness is {}{}. {} has it, as the kernel has checked, and {} provably does not.",
        &witness.value,
        under,
        own,
        other
    )];
    if context.model == Model::Filter {
        points.extend(
            contexts::by_name(m, n, &mut context.fuel)?.map(|found| separating(&found, Model::Filter)),
        );
    } else if let Some(arguments) = &witness.arguments {
        let free = equality::free_in(m, n);
        let around =
            |hole: &Term| arguments.iter().cloned().fold(equality::closed_over(&free, hole), Term::app);
        let mut outcome = |term| -> Search<Prose> {
            Ok(match context.fuel.share(2, |fuel| plain::run(Model::Cbv, &around(term), fuel))? {
                Some(Ran::To(end)) => say!("gives {}", &end.term),
                Some(Ran::Never(Obstacle::Loop { .. })) => "never ends".into(),
                Some(_) => "gets stuck".into(),
                None => "outlasts the fuel".into(),
            })
        };
        let hole = around(&contexts::hole());
        points.push(say!(
            "The context {} tells them apart: with the left side in it the run {}, and with the right it {}.",
            &hole,
            outcome(m)?,
            outcome(n)?
        ));
    }
    Ok(points.into_iter().map(Block::Point).collect())
}
