//! `:derive`: a verdict, under its tree.

use super::view;
use crate::answer::{Block, Content, Ruling, say};
use crate::judge::{ask, comparison, scope_of};
use crate::session::{Answered, Call, Session};

pub fn derive(session: &mut Session, call: &Call) -> Answered {
    let (question, written) = session.read_question(call)?;
    let mut answer = ask(session, &question, &written, call)?;
    comparison::doubt_derivation(session, &question, &written, &answer, call);
    if let Content::Verdict(ruling, found) = answer.content {
        answer.content = Content::Derivation(ruling, found);
    }
    if let Some(derivation) = answer.proof() {
        answer.reword_verdict(say!("checked by the kernel{}.", scope_of(derivation, answer.model)));
    }
    if let Some(tree) = answer.proof().or(answer.content.ruling().and_then(Ruling::witness)).cloned() {
        answer.blocks.splice(0..0, [Block::Tree(tree.into()), Block::Blank]);
    }
    view::shown(session, session.labelled(answer, &written, call), call)
}
