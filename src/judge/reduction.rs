//! Words the verdicts on `M —→ N`, `M —↠ N` and `e ⇓ w`.

use super::cbv;
use super::context::SearchContext;
use super::finding::{Finding, disproved, holds};
use crate::answer::{Block, Prose, say};
use crate::engine::cbv::plain::{self, Ran};
use crate::engine::cbv::reading;
use crate::engine::equality::{self, Equality};
use crate::engine::reach::{self, Reached};
use crate::engine::{LOST, Search, Stop, closures};
use crate::kernel::refutation::{Lack, corollaries, reductions};
use crate::kernel::{self, Choice, Derivation, reduction};
use crate::syntax::{Claim, Env, Model, Path, Reach, Term, Value};

const FIRST_TRY: u64 = 100_000;

pub fn reduces(m: &Term, wanted: Reach, n: &Term, context: &mut SearchContext) -> Search<Finding> {
    let (model, fuel) = (context.model, &mut context.fuel);
    let mut reached = fuel.at_most(FIRST_TRY, |fuel| reach::reach(model, m, wanted, n, fuel))?;
    if reached.is_none() {
        if let Some(Equality::Differ(witness)) =
            fuel.attempt(fuel.left() / 4, |fuel| equality::decide(model, m, n, fuel))?
        {
            let reason = say!(
                "Reduction keeps a term's values, and only {} has {}.",
                witness.side.pick(m, n),
                &witness.value
            );
            let claim = Claim::Reduces(model, m.clone(), wanted, n.clone());
            let differ = super::equality::refuted_by(&witness, m, n, context)?;
            let refutation = differ.map(|differ| corollaries::by_theorem(&claim, differ)).transpose()?;
            return Ok(disproved(refutation, [Block::Point(reason)]));
        }
        reached = Some(reach::reach(model, m, wanted, n, fuel)?);
    }
    Ok(match reached.ok_or(Stop::OutOfFuel)? {
        Reached::By(places) => {
            let mut steps = checked(m, &places, context)?;
            let count = Block::Note(say!(
                "It takes {} step{}.",
                steps.len(),
                if steps.len() == 1 { "" } else { "s" }
            ));
            match steps.pop_if(|_| wanted == Reach::OneStep) {
                Some(step) => holds(step),
                None => Finding { reasons: vec![count], ..holds(reduction::steps(model, m, steps)?) },
            }
        }
        Reached::Never(barrier) => {
            let refutation = barrier.refutation(model, m, wanted, n)?;
            let reason = Block::Point(reason(&refutation)?);
            disproved(Some(refutation), [reason])
        }
    })
}

fn checked(start: &Term, places: &[Path], context: &mut SearchContext) -> Search<Vec<Derivation>> {
    let (mut steps, mut here) = (Vec::new(), start.clone());
    for path in places {
        let step = reach::step(context.model, &here, path, &mut context.fuel)?;
        if let Claim::Reduces(.., next) = step.claim() {
            here = next.clone();
        }
        steps.push(step);
    }
    Ok(steps)
}

fn reason(refutation: &Derivation) -> Search<Prose> {
    let (Claim::Reduces(model, m, reach, n), Choice::Steps(steps)) =
        (refutation.claim().affirmed(), refutation.choice())
    else {
        return Err(LOST);
    };
    if let Some(x) = n.free().iter().find(|x| !m.free().contains(x)) {
        return Ok(say!("{} is not free on the left, and no step brings a free variable in.", *x));
    } else if *reach == Reach::OneStep {
        let others = reductions::reducts(*model, m)?;
        let none = || say!("{} takes no step at all.", m);
        return Ok(if others.is_empty() {
            none()
        } else {
            say!("One step leads only to {}.", Prose::list(&others))
        });
    } else if *model == Model::Filter {
        return Ok("Any reduction can be put in the standard order, from the outside in, and none in that order leads there.".into());
    }
    let line = reductions::line(*model, m, n, *steps)?;
    let last = line.last().ok_or(LOST)?;
    let fate = match reductions::reducts(*model, last)?.pop() {
        None => say!("it ends at {}", last),
        Some(again) if line.contains(&again) => say!("it comes round to {} again", &again),
        Some(next) => say!("it comes to {}, which has lost a variable of the right side,", &next),
    };
    Ok(say!("By value there is one way to go, and {} without passing the right side.", fate))
}

pub fn converges(
    env: &Env,
    term: &Term,
    wanted: Option<&Value>,
    context: &mut SearchContext,
) -> Search<Finding> {
    let (fuel, claim) =
        (&mut context.fuel, wanted.map(|wanted| Claim::Converges(env.clone(), term.clone(), wanted.clone())));
    let whole = kernel::closures::closed(env, term).ok_or(LOST)?;
    if let Ran::Never(obstacle) = plain::run(Model::Cbv, &whole, fuel)? {
        let goal = Lack { model: Model::Cbv, env: Env::EMPTY, term: whole, value: None };
        let Some(endless) = super::refuting::lack(&goal, &mut context.session.fuel())? else {
            return Ok(disproved(None, cbv::explain(&[obstacle], Model::Cbv)));
        };
        let reasons = cbv::explain(&reading::obstacles(&endless)?, Model::Cbv);
        let refutation = match claim {
            Some(claim) => corollaries::by_theorem(&claim, endless.tree)?,
            None => endless.tree,
        };
        return Ok(disproved(Some(refutation), reasons));
    }
    let derivation = closures::derive(env, term, fuel)?;
    Ok(match derivation.claim().value().zip(wanted) {
        Some((result, wanted)) if !result.is_same_result(wanted) => {
            let hint =
                result.as_int().or(wanted.as_int()).is_none().then(|| {
                    Block::Note("A closure has its λ as written, and the whole environment.".into())
                });
            disproved(
                claim.and_then(|claim| corollaries::by_theorem(&claim, derivation.clone()).ok()),
                [Block::Point(say!("The rules leave no choice, and the result is {}.", result))]
                    .into_iter()
                    .chain(hint),
            )
        }
        _ => holds(derivation),
    })
}
