//! The order of a reduction, and how a step of one is labelled.

use super::eval::store;
use crate::answer::{Error, Step};
use crate::engine::steps::{Configuration, Order, Redex};
use crate::session::{Call, Session};
use crate::settings::Strategy;
use crate::syntax::{Model, TermKind};

pub fn order(session: &Session, model: Model, call: &Call) -> Result<Order, Error> {
    let order = match (session.settings.strategy, model) {
        (Strategy::Normal, Model::Filter | Model::Cbv | Model::SystemF) | (Strategy::Auto, Model::Filter) => {
            Order::Normal
        }
        (Strategy::Name, Model::Filter | Model::Cbv | Model::SystemF) => Order::Name,
        (Strategy::Value | Strategy::Auto, _) => Order::Value,
        (_, Model::Refs) => {
            return Err(call
                .error("a term with references reduces only by value")
                .with_help("`:set strategy auto`".to_string()));
        }
    };
    Ok(order)
}

/// A step is labelled as PLFA would prove it: a rule for each level down to the redex, then the redex's own.
pub fn step(before: &Configuration, redex: Option<&Redex>) -> Step {
    let label = redex.map(|Redex(path, rule)| {
        let mut here = Some(&before.term);
        let levels: Vec<&str> = path
            .iter()
            .map(|turn| {
                let is_binder =
                    here.is_some_and(|term| matches!(term.kind(), TermKind::Lam(..) | TermKind::TypeLam(..)));
                here = here.and_then(|term| term.at(&[*turn]));
                if is_binder { "ζ" } else { ["ξ₁", "ξ₂", "ξ₃"][usize::from(*turn).min(2)] }
            })
            .collect();
        let shown = &levels[levels.len().saturating_sub(6)..];
        [&["…"][..usize::from(shown.len() < levels.len())], shown, &[rule.name()]].concat().join(" ")
    });
    Step {
        term: before.term.clone(),
        redex: redex.map(|redex| redex.0.clone()).zip(label),
        aside: store(before),
        law: None,
    }
}
