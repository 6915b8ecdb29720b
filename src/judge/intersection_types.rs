//! Words the verdicts on cbv read as a type system: `Γ ⊢ e : A` and `A <: B`.

use super::cbv;
use super::context::SearchContext;
use super::finding::{Finding, disproved, holds};
use crate::answer::{Block, Evidence, say};
use crate::engine::Search;
use crate::engine::cbv::Query;
use crate::engine::cbv::typing::Typing;
use crate::kernel::refutation::{corollaries, values};
use crate::kernel::tables::is_below;
use crate::syntax::{Claim, Env, Model, Term, Type};

/// `Γ ⊢ e : A` is decided as `valof(Γ) ⊢ e ⇒ valof(A)`, which Theorem 2.6 shows to be the same.
pub fn typed(env: &Env, term: &Term, ty: Option<&Type>, context: &mut SearchContext) -> Search<Finding> {
    let mut typing = Typing::default();
    let values = corollaries::as_values(env, &mut typing.conversion);
    let wanted = ty.map(|ty| typing.conversion.valof(ty));
    let Finding { evidence, mut reasons } =
        cbv::decide(&Query::new(Model::Cbv, &values, term, wanted.as_ref()), context)?;
    let Evidence::Derived(run) = evidence else {
        reasons.splice(0..0, wanted.map(|wanted| Block::Point(say!("As a value, the type is {}.", &wanted))));
        let evidence = match (evidence, ty) {
            (Evidence::Disproved(lacks), Some(ty)) => Evidence::Disproved(corollaries::by_theorem(
                &Claim::Typed(env.clone(), term.clone(), ty.clone()),
                lacks,
            )?),
            (other, _) => other,
        };
        return Ok(Finding { evidence, reasons });
    };
    let typing = match ty {
        Some(ty) => typing.at(&run, env, ty, &mut context.fuel)?,
        None => typing.as_is(&run, env, &mut context.fuel)?,
    };
    Ok(Finding { evidence: Evidence::Translated { typing, run }, reasons })
}

pub fn subtype(a: &Type, b: &Type, context: &mut SearchContext) -> Search<Finding> {
    let mut typing = Typing::default();
    let (large, small) = (typing.conversion.valof(a), typing.conversion.valof(b));
    if is_below(&small, &large) {
        return typing.subtype(a, b, &mut context.fuel).map(holds);
    }
    let reason = match cbv::missing_row(&small, &large) {
        Some(row) => {
            let arrow =
                Type::arrow(typing.conversion.typof(&row.input)?, typing.conversion.typof(&row.output)?);
            say!(
                "The left side has no arrow equivalent to {}. Arrows are invariant here, and do not distribute over ∧.",
                &arrow
            )
        }
        None => "An integer's type is related only to itself.".into(),
    };
    let mirror = say!("<: is ⊑ reversed, and {} ⊑ {} fails.", &small, &large);
    Ok(disproved(
        values::by_inspection(&Claim::Subtype(a.clone(), b.clone())).ok(),
        [reason, mirror].map(Block::Point),
    ))
}
