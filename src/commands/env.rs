//! `:env`: the definitions, as they were typed.

use std::rc::Rc;

use crate::answer::{Answer, Block, Prose, say};
use crate::session::definitions::{Definition, with_uses};
use crate::session::{Answered, Call, Session, suggest};
use crate::syntax::Name;

const MOST_LISTED: usize = 200;

pub fn env(session: &mut Session, call: &Call) -> Answered {
    let definitions = &session.definitions;
    if !call.text().is_empty() {
        let name = Name::read(call.text());
        let found: Vec<_> =
            definitions.term(name).into_iter().chain(definitions.value(name)).flat_map(sources).collect();
        if found.is_empty() {
            let names =
                definitions.terms().chain(definitions.values()).map(|definition| definition.name.as_str());
            let guess =
                suggest::nearest(name.as_str(), names).map(|guess| format!("did you mean `{guess}`?"));
            return Err(call.error(say!("{} is not defined", name)).with_help(guess));
        }
        return Ok(Answer::of(found));
    }
    let own = definitions.own().count();
    let mut blocks: Vec<_> =
        definitions.own().skip(own.saturating_sub(MOST_LISTED)).flat_map(sources).collect();
    match own {
        0 => blocks.push(Block::Paragraph("You have defined nothing yet.".into())),
        1..=MOST_LISTED => {}
        _ => blocks.push(Block::Note(say!(
            "Those are the last {} of {}; `:save` writes them all.",
            MOST_LISTED,
            own
        ))),
    }
    let names: Vec<_> = definitions.provided().map(|definition| definition.name.as_str()).collect();
    blocks.push(Block::Note(say!("Also defined: {}. `:env NAME` shows one.", names.join(" "))));
    Ok(Answer::of(blocks))
}

/// The statement that made a definition; for a family, one for each clause.
fn sources(definition: &Rc<Definition>) -> Vec<Block> {
    let count = definition.clauses().map_or(1, <[_]>::len);
    let versions = with_uses([definition]).filter(|older| older.name == definition.name).take(count);
    let show = |version: &Rc<Definition>| Block::Paragraph(Prose::code(version.as_typed(400)));
    let mut blocks: Vec<_> = versions.map(show).collect();
    blocks.reverse();
    blocks
}
