//! `:walk`: a derivation one rule at a time, with a sentence for each.

use crate::answer::why::why;
use crate::answer::{Block, Prose, Role, say};
use crate::kernel::Derivation;
use crate::session::{Answered, Call, Session};

const MOST_LISTED: usize = 60;

pub fn walk(session: &mut Session, call: &Call) -> Answered {
    let mut answer = super::derive::as_tree(session, call)?;
    if answer.tree().is_some() {
        answer.role = Role::Walk;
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
