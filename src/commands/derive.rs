//! `:derive`: a verdict, under its tree.

use super::{lemma, reasoning, view};
use crate::answer::{Answer, Block, Content, Ruling, say};
use crate::judge::{ask, comparison, scope_of};
use crate::session::{Answered, Call, Session};
use crate::syntax::{Form, Question};

pub fn derive(session: &mut Session, call: &Call) -> Answered {
    as_tree(session, call).map(reasoning::as_chain)
}

/// Even an equality, for the commands that go from bar to bar.
pub fn as_tree(session: &mut Session, call: &Call) -> Answered {
    let mut answer = derivation(session, call)?;
    if let Some((ruling, proof)) = answer.content.ruling().zip(answer.proof()) {
        let scope = scope_of(proof).then(ruling.ranges());
        let defined = session.families_defined_in(proof);
        answer.reword_verdict(|model| say!("checked by the kernel, {}{}.", model, scope));
        answer.blocks.extend(defined.into_iter().map(Block::Paragraph));
    }
    if let Some(ruling) = answer.content.ruling()
        && let (Form::Not(denied), Some(refutation)) = (&ruling.question().form, ruling.refutation())
    {
        // The tree is the reason. At a counterexample, the words say which one.
        if refutation.claim().denied().is_none_or(|own| Question::from(own) == **denied) {
            answer.blocks.truncate(3);
        }
        answer.reword_verdict(|model| say!("checked by the kernel, {}.", model));
        return Ok(answer);
    }
    view::shown(session, answer, call)
}

/// The verdict on a judgement or a lemma, with any tree before it.
pub fn derivation(session: &Session, call: &Call) -> Answered {
    let with_tree = |mut answer: Answer| {
        if let Some(tree) = answer.content.ruling().and_then(Ruling::exhibit).cloned() {
            answer.blocks.splice(0..0, [Block::Tree(tree.into()), Block::Blank]);
        }
        answer
    };
    if let Some(mut answer) = lemma::named(session, call).transpose()? {
        answer.blocks.truncate(1);
        return Ok(with_tree(answer));
    }
    if let Some(answer) = lemma::unrolled(session, call) {
        return answer.map(with_tree);
    }
    let (question, written) = session.read_open_question(call)?;
    session.require_bound(&question, &written, call)?;
    let mut answer = ask(session, &question, &written, call)?;
    comparison::doubt_derivation(session, &question, &written, &answer, call);
    if let Content::Verdict(ruling, found) = answer.content {
        answer.content = Content::Derivation(ruling, found);
    }
    Ok(session.labelled(with_tree(answer), &written, call))
}
