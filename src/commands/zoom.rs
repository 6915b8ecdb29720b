//! `:zoom`: a part of a drawing.

use crate::answer::{Answer, Block, Error, Naming, Opened, Prose, Role, say};
use crate::session::{Answered, Call, Session};
use crate::syntax::{Name, subscript_digit};

/// `:zoom`, `:zoom 2`, and on a page's buttons `:zoom 2 of 7`, where 7 counts the drawings.
pub fn zoom(session: &mut Session, call: &Call) -> Answered {
    let (part, drawing) = call.text().split_once("of").unwrap_or((call.text(), ""));
    let (part, drawing) = (part.trim().trim_start_matches(['𝒟', 'D']), drawing.trim());
    let named = (!drawing.is_empty()).then(|| drawing.parse().unwrap_or(0));
    let drawings = &session.drawings;
    let tree = drawings.tree(named);
    if call.text().is_empty()
        && let Some(last) = &drawings.last
        && let Some(whole) = last.tree()
        && drawings.last_tree().is_none()
    {
        let blocks = [Block::Tree(whole.clone())];
        return Ok(Answer {
            labels: last.labels.clone(),
            model: last.model,
            role: Role::Detail,
            ..Answer::of(blocks)
        });
    }
    let tree =
        tree.filter(|tree| !part.is_empty() || !tree.whole.blocks.is_empty()).ok_or_else(|| match named {
            Some(_) => Error::new("that drawing is no longer kept: run its statement again"),
            None => Error::new("there is no derivation to open: `:derive` one first"),
        })?;
    let opened = |part| tree.naming.drawing.map(|drawing| Opened { drawing, part });
    if part.is_empty() {
        return Ok(Answer { role: Role::Detail, opens: opened(None), ..tree.whole.clone() });
    }
    let digits: String = part.chars().map(|c| subscript_digit(c).unwrap_or(c)).collect();
    let number = digits.parse().ok().filter(|number| (1..=tree.naming.parts.len()).contains(number));
    let number: usize = number.ok_or_else(|| match tree.naming.parts.len() {
        0 => call.error("the last drawing has no numbered parts"),
        count => call.error(format!("`:zoom` takes a number from 1 to {count}")),
    })?;
    let name = |number| Name::numbered("𝒟", number).as_str();
    let opener = |part| Prose::code(Naming { drawing: named, ..Naming::default() }.opener(part));
    let way_back = match tree.parents[number - 1] {
        Some(parent) => say!(
            "`{}` goes back to {}, and `{}` to the whole.",
            opener(Some(parent)),
            name(parent),
            opener(None)
        ),
        None => say!("`{}` goes back to the whole.", opener(None)),
    };
    let blocks = vec![
        tree.naming.parts[number - 1].clone(),
        Block::Note(say!("This is {}. {}", name(number), way_back)),
    ];
    Ok(Answer { blocks, role: Role::Detail, opens: opened(Some(number)), ..tree.whole.clone() })
}
