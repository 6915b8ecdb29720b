//! `:zoom`: a part of the last drawing.

use crate::answer::{Answer, Block, Error, Role};
use crate::session::{Answered, Call, Session};

pub fn zoom(session: &mut Session, call: &Call) -> Answered {
    let open = session.proof.as_ref().filter(|_| !call.text().is_empty() || session.drawings.last.is_none());
    let last = open
        .map(|proof| Answer { labels: proof.labels.clone(), ..Answer::default() })
        .or_else(|| session.drawings.last.clone());
    let last = last.ok_or_else(|| Error::new("there is no derivation to open: `:derive` one first"))?;
    let digits: String = call
        .text()
        .trim_start_matches(['𝒟', 'D'])
        .chars()
        .map(|c| crate::syntax::subscript_digit(c).unwrap_or(c))
        .collect();
    let branch = match digits.parse::<usize>() {
        _ if call.text().is_empty() => last.tree().cloned().map(Block::Tree),
        Ok(number) => session.drawings.branches.get(number.wrapping_sub(1)).cloned(),
        Err(_) => None,
    };
    let branch = branch.ok_or_else(|| match session.drawings.branches.len() {
        0 => call.error("the last drawing has no numbered parts"),
        count => call.error(format!("`:zoom` takes a number from 1 to {count}")),
    })?;
    Ok(Answer { labels: last.labels, model: last.model, role: Role::Detail, ..Answer::of([branch]) })
}
