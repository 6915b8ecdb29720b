//! `:walk`: a derivation one rule at a time, with a sentence for each.

use super::{Answered, Call, Session, judge};
use crate::answer::{Block, Piece, Prose, Request, say};
use crate::kernel::{Derivation, Rule};
use crate::syntax::{Claim, Entry, Value};

/// A longer derivation is walked only this far from its conclusion.
pub const MOST_STEPS: usize = 200;

const MOST_LISTED: usize = 60;

pub fn walk(session: &mut Session, call: &Call) -> Answered {
    let mut answer = judge::derive(session, call)?;
    if let Some(Block::Tree(branch)) = answer.blocks.first() {
        answer.request = Some(Request::Walk(branch.derivation.clone()));
    }
    Ok(answer)
}

/// The steps as a list, for a pipe.
pub fn steps(root: &Derivation, side_conditions: bool) -> Vec<Block> {
    let mut seen = rustc_hash::FxHashSet::default();
    let (mut rows, mut pending) = (Vec::new(), vec![root]);
    while let Some(node) = pending.pop().filter(|_| rows.len() < 2 * MOST_LISTED) {
        let premises = node.shown_premises(side_conditions);
        let is_new = premises.is_empty() || seen.insert(node);
        let reason = if is_new { why(node) } else { "this was shown above.".into() };
        rows.push(vec![say!("{}.", rows.len() / 2 + 1), node.claim().into()]);
        rows.push(vec![Prose::default(), say!("{}: {}", node.rule(), reason)]);
        pending.extend(premises.iter().rev().filter(|_| is_new));
    }
    let is_cut = rows.len() >= 2 * MOST_LISTED && !pending.is_empty();
    [Block::Columns(rows)]
        .into_iter()
        .chain(is_cut.then(|| Block::Note(say!("Those are the first {} steps.", MOST_LISTED))))
        .collect()
}

/// Why the last rule of a derivation applies.
pub fn why(node: &Derivation) -> Prose {
    let part = |index: usize| node.premises().get(index).map(Derivation::claim);
    let glimpse = |claim: Option<&Claim>| {
        claim
            .and_then(Claim::subject)
            .map(|(_, term)| Prose::from(Piece::Glimpse(term.clone())))
            .unwrap_or_default()
    };
    let result = |claim: Option<&Claim>| {
        let value = claim.and_then(|claim| claim.values().next()).map(Prose::from);
        claim.and_then(Claim::ty).map(Prose::from).or(value).unwrap_or_default()
    };
    let (term, value) = (glimpse(Some(node.claim())), result(Some(node.claim())));
    let (first, second) = (result(part(0)), result(part(1)));
    let parameter = match part(0).and_then(Claim::subject).and_then(|(env, _)| env.split()) {
        Some((_, Entry::Value(x, v))) => say!("{} := {}", *x, v),
        Some((_, Entry::Type(x, a))) => say!("{} : {}", *x, a),
        None => Prose::default(),
    };
    match node.rule() {
        Rule::Var | Rule::TypeVar => say!("the environment gives {} exactly {}.", term, value),
        Rule::MapIntro | Rule::ArrowIntro => {
            say!("the term is a λ, so take {} and show that the body has {}.", parameter, first)
        }
        Rule::MapElim | Rule::ArrowElim => {
            say!("the term is an application: the argument has {}, and the function has {}.", second, first)
        }
        Rule::BottomIntro => say!("nothing is asked of {}, and every term has ⊥.", term),
        Rule::JoinIntro | Rule::MeetIntro => {
            say!("two things are asked, so show {} and {} one at a time.", first, second)
        }
        Rule::Sub => say!("{} has {}, and only {} is needed, which is ⊑ that.", term, first, value),
        Rule::TypeSub => say!("{} has the type {}, which is <: {}.", term, first, value),
        Rule::Lookup => say!("a variable has whatever is ⊑ its value, and {} is.", value),
        Rule::Int | Rule::TypeInt => "an integer means itself.".into(),
        Rule::Op | Rule::TypeOp => say!("the operands give {} and {}, which make {}.", first, second, value),
        Rule::Lam => match node.premises().len() {
            0 => "the table is empty, so there is nothing to show about the body.".into(),
            1 => say!("the table has one row, so take {} and show that the body gives {}.", parameter, first),
            rows => say!("the table has {} rows, and the body must bear out each.", rows),
        },
        Rule::App => say!("the function has {}, and one row of that fits the argument, {}.", first, second),
        Rule::IfTrue | Rule::TypeIfTrue => {
            say!("the test gives {}, which is not 0, so the `then` branch counts.", first)
        }
        Rule::IfFalse | Rule::TypeIfFalse => "the test gives 0, so the `else` branch counts.".into(),
        Rule::BelowTable => say!(
            "a table is ⊑ any that has all its rows, and {} is one such part.",
            node.claim().values().next().unwrap_or(&Value::empty())
        ),
        rule => super::rulebook::nudge(rule).into(),
    }
}
