//! Words the verdicts on static types: `Γ ⊢ e : A` and `v ∈ 𝒯⟦A⟧`.

use super::context::SearchContext;
use super::finding::written;
use super::finding::{Finding, fails, holds, unknown};
use crate::answer::{Block, Evidence, Prose, say};
use crate::engine::typecheck::{self, TypeError, Wanted};
use crate::engine::{Search, Stop};
use crate::kernel::type_sets::{self, Membership};
use crate::kernel::typing;
use crate::syntax::{Env, Term, Type, Value};

pub fn typing(env: &Env, term: &Term, wanted: Option<&Type>, context: &mut SearchContext) -> Search<Finding> {
    let derivation = match typecheck::infer(env, term, wanted, &mut context.fuel)?.map_err(|error| *error) {
        Ok(derivation) => derivation,
        Err(error @ TypeError::Unannotated(_)) => {
            return Ok(unknown([Block::Point(reason(&error))]));
        }
        Err(ref error @ TypeError::Mismatch { ref whole, ref part, .. }) => {
            let evidence = Evidence::IllTyped { whole: whole.clone(), part: part.clone() };
            return Ok(Finding { evidence, reasons: vec![Block::Point(reason(error))] });
        }
    };
    let found = derivation.claim().ty().cloned();
    Ok(match found.as_ref().zip(wanted) {
        None => holds(derivation),
        Some((found, wanted)) if found.size() == wanted.size() && found.alpha_eq(wanted) => {
            holds(typing::restate(&derivation, wanted)?)
        }
        Some((found, wanted)) => fails([Block::Point(say!("Its type is {}, and not {}.", found, wanted))]),
    })
}

fn reason(error: &TypeError) -> Prose {
    match error {
        TypeError::Unannotated(x) => say!("Nothing says which type {} has; write `λ{}:A.`", *x, x.as_str()),
        TypeError::Mismatch { whole, part, found, wanted } => {
            let wanted = match wanted {
                Wanted::Exactly(ty) => ty.into(),
                Wanted::Kind(kind) => Prose::from(*kind),
            };
            say!(
                "In {}, the part {} has the type {}, but needs {}.",
                crate::answer::Piece::Glimpse(whole.clone()),
                part,
                found,
                wanted
            )
        }
    }
}

/// A note for a closed program that is ill typed, and is run all the same.
pub fn warning(term: &Term, context: &mut SearchContext) -> Search<Option<Block>> {
    if !context.model.has_wrong() || !term.free().is_empty() {
        return Ok(None);
    }
    Ok(
        match context
            .fuel
            .attempt(context.fuel.left() / 16, |fuel| typecheck::infer(&Env::EMPTY, term, None, fuel))?
        {
            Some(Err(error)) if matches!(*error, TypeError::Mismatch { .. }) => Some(Block::Note(say!(
                "This program is ill typed, and is run all the same. {}",
                reason(&error)
            ))),
            _ => None,
        },
    )
}

pub fn in_type(value: &Value, ty: &Type, context: &mut SearchContext) -> Search<Finding> {
    let exclusion =
        match type_sets::member(value, ty, usize::try_from(context.fuel.left()).unwrap_or(usize::MAX)) {
            Membership::Holds(derivation) => return Ok(holds(derivation)),
            Membership::Fails(exclusion) => exclusion,
            Membership::TooLong => return Err(Stop::OutOfFuel),
        };
    let set = |(a, values): &(_, Vec<Value>)| {
        if values.is_empty() {
            say!("Take the empty set for {}.", *a)
        } else {
            say!("For {}, take the set that holds just {}, with whatever is ⊑ that.", *a, Prose::list(values))
        }
    };
    let reason = match &exclusion.row {
        Some((row, a, b)) => say!("The row {} has its input in 𝒯⟦{}⟧, but its output is not in 𝒯⟦{}⟧.", written(row), a, b),
        None => "`int` has integers, an arrow has tables, and `∀` has thunks whose content suits every set, the empty one too. No type has `wrong`.".into(),
    };
    Ok(fails(exclusion.sets.iter().map(set).chain([reason]).map(Block::Point)))
}
