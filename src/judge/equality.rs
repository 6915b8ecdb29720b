//! Words the verdicts on `M ≃ N` and `M ≅ N`.

use super::context::SearchContext;
use super::finding::{Finding, holds, unknown};
use super::{endless, refuting};
use crate::answer::{Block, Evidence, Prose, say};
use crate::engine::cbv::failure::Obstacle;
use crate::engine::cbv::plain::{self, Ran};
use crate::engine::equality::contexts::{self, Separation};
use crate::engine::equality::simulation::Simulated;
use crate::engine::equality::{self, Equality, Reason, Witness};
use crate::engine::loops::Recurrence;
use crate::engine::{Search, flow};
use crate::kernel::refutation::{Lack, corollaries};
use crate::kernel::simulation::Observer;
use crate::kernel::{self, Derivation, Rule};
use crate::syntax::{Claim, Env, Model, Term};

const NO_PROGRAM: &str = "No program can tell them apart. A table may give one input two outputs, which no function that a program passes does, and only that makes them differ.";

pub fn decide(m: &Term, n: &Term, context: &mut SearchContext) -> Search<Finding> {
    let fuel_before = context.fuel.left();
    let found = equality::decide(context.model, m, n, &mut context.fuel)?;
    worded(found, (m, n), fuel_before, context)
}

/// Neither model is fully abstract, so a witness against `≃` is not enough: it takes a context.
pub fn in_every_context(m: &Term, n: &Term, context: &mut SearchContext) -> Search<Finding> {
    let fuel_before = context.fuel.left();
    let witness = match equality::decide(context.model, m, n, &mut context.fuel)? {
        Equality::Differ(witness) => witness,
        other => {
            let mut finding = worded(other, (m, n), fuel_before, context)?;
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
    if context.model == Model::Cbv
        && witness.arguments.is_none()
        && let Some(found) = equality::simulated(Observer::Programs, [m, n], &mut context.fuel)?
    {
        return Ok(Finding { reasons: vec![Block::Point(NO_PROGRAM.into())], ..holds(found.proof) });
    }
    let separation = match (context.model, &witness.arguments) {
        (Model::Filter, _) => contexts::by_name(m, n, &mut context.fuel)?,
        (_, Some(arguments)) => contexts::by_value(m, n, arguments, &mut context.fuel)?,
        _ => None,
    };
    Ok(match separation {
        Some(found) => Finding {
            reasons: vec![Block::Point(separating(&found, context.model))],
            evidence: separated(found, m, n, context)?,
        },
        None => unknown([Block::Point(say!(
            "They differ in their values: only {} has {}. But no context was found that tells them apart, and there need be none.",
            witness.side.pick(m, n),
            &witness.value
        ))]),
    })
}

/// `¬ M ≃ N`, if the kernel can be shown the half of a witness that is missing.
pub fn refuted_by(
    witness: &Witness,
    m: &Term,
    n: &Term,
    context: &SearchContext,
) -> Search<Option<Derivation>> {
    let (env, term, value) =
        (witness.env.clone(), witness.side.pick(n, m).clone(), Some(witness.value.clone()));
    let lacks =
        refuting::lack(&Lack { model: context.model, env, term, value }, &mut context.session.fuel())?;
    Ok(lacks.map(|lacks| corollaries::witness(m, n, witness.derivation.clone(), lacks.tree)).transpose()?)
}

fn separated(found: Separation, m: &Term, n: &Term, context: &SearchContext) -> Search<Evidence> {
    let (model, place) = (context.model, contexts::place_of_hole(&found.context));
    let value = found.ending.claim().value().filter(|_| model == Model::Filter).cloned();
    let term = found.context.replace(&place, found.side.pick(n, m).clone());
    Ok(match refuting::lack(&Lack { model, env: Env::EMPTY, term, value }, &mut context.session.fuel())? {
        Some(never) => Evidence::Disproved(corollaries::context(m, n, &place, found.ending, never.tree)?),
        None => Evidence::Separated(found.ending),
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

/// `fuel_before` is what was left before the search.
fn worded(
    found: Equality,
    (m, n): (&Term, &Term),
    fuel_before: u64,
    context: &mut SearchContext,
) -> Search<Finding> {
    Ok(match found {
        Equality::Proved(derivation) => {
            Finding { reasons: vec![Block::Point(checked(&derivation))], ..holds(derivation) }
        }
        Equality::Simulated(found) => {
            Finding { reasons: vec![Block::Point(alike(&found, (m, n), context)?)], ..holds(found.proof) }
        }
        Equality::Trusted(reason) => {
            let trust = Block::Note(
                "This reason rests on the engine: its evidence is too large for the kernel to check.".into(),
            );
            Finding { evidence: Evidence::Trusted, reasons: vec![Block::Point(trusted(&reason)), trust] }
        }
        Equality::Differ(witness) => {
            let reasons = differences(&witness, m, n, context)?;
            let checked = refuted_by(&witness, m, n, context)?;
            Finding {
                evidence: checked.map_or(Evidence::Witness(witness.derivation), Evidence::Disproved),
                reasons,
            }
        }
        Equality::Unsettled => {
            let doubt = "No reason was found for them to be equal, and no value that just one of them has.";
            // A search that left nearly all the fuel unspent gave up for another reason.
            let advice =
                (fuel_before - context.fuel.left() >= fuel_before / 16).then(|| context.session.more_fuel());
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

fn alike(found: &Simulated, (m, n): (&Term, &Term), context: &SearchContext) -> Search<Prose> {
    let (model, is_by_name) = (context.model, context.model == Model::Filter);
    let [left, right] = [m, n].map(|term| flow::endless(model, &Env::EMPTY, term, &context.fuel));
    Ok(match (left?.zip(right?), found) {
        (Some((left, _)), _) if left.facts.call.is_some() => {
            say!("{} On the left, {}", if is_by_name { "Both have only ⊥." } else { "Neither has a value." }, endless::reason(&left))
        }
        (Some(_), _) if is_by_name => "Both have only ⊥: neither ever reaches a λ.".into(),
        (Some(_), _) => "Neither has a value: each gets stuck, or never ends.".into(),
        (_, Simulated { has_run: false, .. }) => "They agree part by part, where parts that provably have no value count as equal.".into(),
        (_, Simulated { is_circular: true, .. }) => {
            "They unfold alike: after the same steps they come round to a pair that has been seen before, up to renaming. The kernel checked each pair.".into()
        }
        _ if is_by_name => "They unfold to the same tree, where parts that provably loop count as ⊥. The kernel checked each level.".into(),
        _ => "Whichever way their tests go, both have no value, or they make the same calls and give the same result, with arithmetic compared as polynomials. The kernel checked each way.".into(),
    })
}

fn trusted(reason: &Reason) -> Prose {
    match reason {
        Reason::NormalForm => "They have the same normal form, and reduction keeps a term's values.".into(),
        Reason::Tree { has_loops: true } => {
            "They unfold to the same tree, once the parts that provably loop count as ⊥.".into()
        }
        Reason::Tree { has_loops: false } => "They unfold to the same tree.".into(),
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
                Some(Ran::Never(Obstacle::Loop { recurrence: Recurrence::Grows(found), .. })) => {
                    endless::fate(&found).into()
                }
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
    } else if equality::simulated(Observer::Programs, [m, n], &mut context.fuel)?.is_some() {
        points.push(NO_PROGRAM.into());
    }
    Ok(points.into_iter().map(Block::Point).collect())
}
