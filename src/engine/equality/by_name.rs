//! Equality in PLFA's model: compare the trees, and make a witness from where they differ.

use super::{Equality, Reason, SIDES, Sides, Witness, simulated};
use crate::engine::cbv::probe;
use crate::engine::filter::general::{self, Focus};
use crate::engine::filter::trees::{self, Comparison, Turn};
use crate::engine::filter::{self, unknowns};
use crate::engine::normalise::Normaliser;
use crate::engine::{Fuel, LOST, Outcome, Search};
use crate::kernel::Derivation;
use crate::kernel::simulation::Observer;
use crate::syntax::{Env, Model};

pub(super) fn decide(
    sides: &Sides,
    common_reduct: impl FnOnce(&mut Fuel) -> Search<Option<Derivation>>,
    fuel: &mut Fuel,
) -> Search<Equality> {
    let [m, n] = &sides.closed;
    // Small trees first: sharing helps only large normal forms, and an endless tree has none.
    let mut comparison = fuel.at_most((fuel.left() / 8).min(50_000), |fuel| trees::compare(m, n, fuel))?;
    if !matches!(comparison, Some(Comparison::Differ(_))) {
        if let Some(found) = simulated(Observer::Tables(Model::Filter), sides.open, fuel)? {
            return Ok(Equality::Simulated(found));
        } else if let Some(proof) = common_reduct(fuel)? {
            return Ok(Equality::Proved(proof));
        }
    }
    if let None | Some(Comparison::Unsettled) = comparison {
        let normal_forms = fuel.share(3, |fuel| {
            Ok((Normaliser::new(m, fuel)?.finish(fuel)?, Normaliser::new(n, fuel)?.finish(fuel)?))
        })?;
        if normal_forms.is_some_and(|(left, right)| left.is_same(&right)) {
            return Ok(Equality::Trusted(Reason::NormalForm));
        }
        comparison = fuel.share(2, |fuel| trees::compare(m, n, fuel))?;
    }
    Ok(match comparison {
        Some(Comparison::Same { has_loops }) => Equality::Trusted(Reason::Tree { has_loops }),
        Some(Comparison::Differ(path)) => witness(sides, &path, fuel)?
            .map_or(Equality::Unsettled, |witness| Equality::Differ(Box::new(witness))),
        Some(Comparison::Unsettled) | None => Equality::Unsettled,
    })
}

/// Tries values that lead down to the difference: first with ⊥ for all that is off the way there,
/// and then with more, in case the ⊥s let the other side through.
fn witness(sides: &Sides, path: &[Turn], fuel: &mut Fuel) -> Search<Option<Witness>> {
    let focuses = [Focus::Along(path, &Focus::Nothing), Focus::Along(path, &Focus::All), Focus::All];
    for (focus, (side, index)) in focuses.iter().flat_map(|focus| SIDES.map(|side| (focus, side))) {
        let (own, other) = (&sides.closed[index], &sides.closed[1 - index]);
        let found = fuel.attempt(fuel.left() / 2, |fuel| {
            let general = general::focused(own, focus, fuel)?;
            if filter::has(&Env::EMPTY, other, &general, fuel)? {
                return Ok(None);
            }
            let lacks = |choice: &unknowns::Choice, fuel: &mut Fuel| {
                Ok(!filter::has(&Env::EMPTY, other, &choice.apply(&general, fuel)?, fuel)?)
            };
            let Some(choice) = unknowns::counterexample(&unknowns::unknowns_in([&general]), fuel, lacks)?
            else {
                return Ok(None);
            };
            let (env, value) = probe::opened(&sides.free, choice.apply(&general, fuel)?)?;
            let Outcome::Holds(derivation) = filter::check(&env, sides.open[index], &value, fuel)? else {
                return Err(LOST);
            };
            Ok(Some(Witness { side, derivation, env, value, arguments: None }))
        })?;
        if let Some(Some(witness)) = found {
            return Ok(Some(witness));
        }
    }
    Ok(None)
}
