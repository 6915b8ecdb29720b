//! Words the verdicts on `M —→ N`, `M —↠ N` and `e ⇓ w`.

use super::cbv;
use super::context::SearchContext;
use super::finding::{Finding, disproved, fails, holds};
use crate::answer::{Block, Prose, say};
use crate::engine::cbv::plain::{self, Ran};
use crate::engine::equality::{self, Equality};
use crate::engine::reach::{self, Barrier, Reached};
use crate::engine::{Search, Stop, closures};
use crate::kernel::refutation::{Lack, corollaries};
use crate::kernel::{Derivation, reduction};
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
        Reached::Never(barrier) => fails([Block::Point(reason(m, &barrier))]),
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

fn reason(start: &Term, barrier: &Barrier) -> Prose {
    match barrier {
        Barrier::OtherReducts(others) if others.is_empty() => say!("{} takes no step at all.", start),
        Barrier::OtherReducts(others) => say!("One step leads only to {}.", Prose::list(others)),
        Barrier::Ends(last) => say!("By value there is one way to go, and it ends at {} without passing the right side.", last),
        Barrier::Loops(again) => say!("By value there is one way to go, and it comes round to {} again without passing the right side.", again),
        Barrier::NewVariable(x) => say!("{} is not free on the left, and no step brings a free variable in.", x),
        Barrier::Exhausted => "Any reduction can be put in the standard order, from the outside in, and none in that order leads there.".into(),
    }
}

pub fn converges(
    env: &Env,
    term: &Term,
    wanted: Option<&Value>,
    context: &mut SearchContext,
) -> Search<Finding> {
    let (fuel, claim) =
        (&mut context.fuel, wanted.map(|wanted| Claim::Converges(env.clone(), term.clone(), wanted.clone())));
    if let Ran::Never(obstacle) = plain::run(Model::Cbv, &closures::closed(env, term, fuel)?, fuel)? {
        let goal = Lack { model: Model::Cbv, env: env.clone(), term: term.clone(), value: None };
        let refutation = match (super::refuting::lack(&goal, &mut context.session.fuel())?, claim) {
            (Some(endless), Some(claim)) => Some(corollaries::by_theorem(&claim, endless)?),
            (endless, _) => endless,
        };
        return Ok(disproved(refutation, [Block::Point(cbv::reason(&obstacle, Model::Cbv))]));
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
