//! Gets the kernel's refutation of a claim that is known to be false.

use crate::engine::cbv::{self, Query};
use crate::engine::filter::order::Order;
use crate::engine::refuting::Refutation;
use crate::engine::{Fuel, LOST, Search, filter};
use crate::kernel::refutation::{Lack, values};
use crate::syntax::{Claim, Model, Sort};

/// `None` if it is too large. The search for it has the session's fuel again.
pub fn refutation(claim: &Claim, fuel: &mut Fuel) -> Search<Option<Refutation>> {
    let tree = match claim {
        Claim::Below(v, u) if Sort::Filter.admits(v) => {
            fuel.attempt(u64::MAX, |fuel| Order::by_factors().refute(v, u, fuel))?
        }
        _ if let Some(goal) = Lack::of(&claim.clone().negated()) => return lack(&goal, fuel),
        _ => values::by_inspection(claim).ok(),
    };
    Ok(tree.map(Refutation::from))
}

pub fn lack(goal: &Lack, fuel: &mut Fuel) -> Search<Option<Refutation>> {
    let Lack { model, env, term, value } = goal;
    let found = fuel.attempt(u64::MAX, |fuel| {
        Ok(if *model == Model::Filter {
            filter::refute(env, term, value.as_ref().ok_or(LOST)?, fuel)?.refutation()
        } else {
            cbv::refute(&Query::new(*model, env, term, value.as_ref()), fuel)?.refutation()
        })
    });
    Ok(found?.flatten())
}
