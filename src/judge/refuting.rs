//! Gets the kernel's refutation of a claim that is known to be false.

use crate::engine::cbv::{self, Query};
use crate::engine::filter::order::Order;
use crate::engine::{Fuel, LOST, Outcome, Search, filter};
use crate::kernel::Derivation;
use crate::kernel::refutation::{Lack, values};
use crate::syntax::{Claim, Model, Sort};

/// `None` if it is too large. The search for it has the session's fuel again.
pub fn refutation(claim: &Claim, fuel: &mut Fuel) -> Search<Option<Derivation>> {
    match claim {
        Claim::Below(v, u) if Sort::Filter.admits(v) => {
            fuel.attempt(u64::MAX, |fuel| Order::default().refute(v, u, fuel))
        }
        _ if let Some(goal) = Lack::of(&claim.clone().negated()) => lack(&goal, fuel),
        _ => Ok(values::by_inspection(claim).ok()),
    }
}

pub fn lack(goal: &Lack, fuel: &mut Fuel) -> Search<Option<Derivation>> {
    let Lack { model, env, term, value } = goal;
    let found = fuel.attempt(u64::MAX, |fuel| {
        Ok(if *model == Model::Filter {
            let outcome = filter::refute(env, term, value.as_ref().ok_or(LOST)?, fuel)?;
            if let Outcome::Fails((_, refutation)) = outcome { refutation } else { None }
        } else {
            let outcome = cbv::refute(&Query::new(*model, env, term, value.as_ref()), fuel)?;
            if let Outcome::Fails((_, refutation)) = outcome { refutation } else { None }
        })
    });
    Ok(found?.flatten())
}
