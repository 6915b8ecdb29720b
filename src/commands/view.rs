//! The other views of a derivation: as a type system, by value as a set, and by name as a proof term.

use crate::answer::{Answer, Block, Prose, Reading, Role, Ruling};
use crate::engine::Stop;
use crate::engine::cbv::typing::Typing;
use crate::kernel::Rule;
use crate::render::agda;
use crate::session::{Answered, Call, Session};
use crate::settings::View;
use crate::syntax::Model;

/// An answer with its derivation drawn in the view that the settings ask for.
pub fn shown(session: &Session, mut answer: Answer, call: &Call) -> Answered {
    if answer.proof().is_some_and(|proof| proof.is_general() || proof.claim().is_symbolic()) {
        return Ok(for_every_number(answer, session.settings.view));
    }
    if answer.model == Some(Model::Filter) {
        answer.labels.reading = match session.settings.view {
            View::Types => Reading::FilterTypes,
            View::Agda => Reading::ProofTerm,
            View::Auto if answer.role != Role::Detail => answer.labels.reading,
            _ => Reading::Plain,
        };
    }
    let Some((run, asked)) =
        answer.run().cloned().zip(answer.content.ruling().and_then(Ruling::derivation).cloned())
    else {
        return Ok(answer);
    };
    answer.blocks.retain(|block| !matches!(block, Block::Columns(_)));
    let view = session.settings.view;
    let tree = match view {
        View::Auto | View::Agda => Some(asked),
        View::Types if asked.claim().ty().is_some() => Some(asked),
        View::Types => match Typing::default().of(&run, &mut session.fuel()) {
            Err(Stop::Limit(limit)) => return Err(call.error(limit.to_string())),
            Err(Stop::Interrupted) => return Err(call.error("interrupted")),
            typing => typing.ok(),
        },
        View::Tables | View::Denotation => Some(run.clone()),
    };
    let is_denotation =
        view == View::Denotation || view == View::Auto && answer.labels.reading == Reading::Denotation;
    answer.labels.reading = if is_denotation { Reading::Denotation } else { Reading::Plain };
    match (tree, answer.blocks.first_mut()) {
        (Some(tree), Some(Block::Tree(branch))) => *branch = tree.into(),
        _ => {
            answer.blocks.push(Block::Note("The fuel ran out before this could be turned into types.".into()))
        }
    }
    if is_denotation {
        let used: rustc_hash::FxHashSet<Rule> =
            run.nodes(false).into_iter().map(|node| node.rule()).collect();
        answer.blocks.push(clauses(|rule| used.contains(&rule)));
    }
    Ok(answer)
}

/// Such a proof has no other view than Agda's.
fn for_every_number(mut answer: Answer, view: View) -> Answer {
    const ONLY_RULES: &str =
        "A proof for every number is not drawn in this view; one of its instances can be.";
    let is_filter = answer.model == Some(Model::Filter);
    answer.labels.reading = Reading::Plain;
    answer.blocks.retain(|block| !matches!(block, Block::Note(note) if *note == Prose::from(ONLY_RULES)));
    match (view, answer.proof()) {
        (View::Agda, Some(proof)) if is_filter && agda::declaration(proof, "proof").is_ok() => {
            answer.labels.reading = Reading::ProofTerm
        }
        (View::Agda, _) if is_filter => answer.blocks.push(Block::Note(ONLY_RULES.into())),
        (View::Types, _) => answer.blocks.push(Block::Note(ONLY_RULES.into())),
        (View::Denotation, _) if !is_filter => answer.blocks.push(Block::Note(ONLY_RULES.into())),
        _ => {}
    }
    answer
}

/// The clauses of Figure 3, each beside the rule that it mirrors.
pub fn clauses(is_wanted: impl Fn(Rule) -> bool) -> Block {
    let clauses = [
        (Rule::Int, "ℰ⟦n⟧ρ = {n}"),
        (Rule::Op, "ℰ⟦e₁ ⊕ e₂⟧ρ = {n₁ ⊕ n₂ | n₁ ∈ ℰ⟦e₁⟧ρ, n₂ ∈ ℰ⟦e₂⟧ρ}"),
        (Rule::Lookup, "ℰ⟦x⟧ρ = {v | v ⊑ ρ(x)}"),
        (Rule::Lam, "ℰ⟦λx. e⟧ρ = {t | v′ ∈ ℰ⟦e⟧(ρ, x := v) for each (v, v′) ∈ t}"),
        (Rule::App, "ℰ⟦e₁ e₂⟧ρ = {v | t ∈ ℰ⟦e₁⟧ρ, v₂ ∈ ℰ⟦e₂⟧ρ, (v₃, v₃′) ∈ t, v₃ ⊑ v₂, v ⊑ v₃′}"),
        (Rule::IfTrue, "ℰ⟦if e₁ then e₂ else e₃⟧ρ contains ℰ⟦e₂⟧ρ if some n ≠ 0 is in ℰ⟦e₁⟧ρ"),
        (Rule::IfFalse, "ℰ⟦if e₁ then e₂ else e₃⟧ρ contains ℰ⟦e₃⟧ρ if 0 is in ℰ⟦e₁⟧ρ"),
    ];
    let wanted = clauses.into_iter().filter(|(rule, _)| is_wanted(*rule));
    Block::Columns(wanted.map(|(rule, clause)| vec![Prose::from(rule), clause.into()]).collect())
}
