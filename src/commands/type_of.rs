//! `:type`: a term's type.

use crate::answer::{Answer, Block, say};
use crate::judge;
use crate::session::{Answered, Call, Session};
use crate::syntax::{Form, Model, Question};

pub fn type_of(session: &mut Session, call: &Call) -> Answered {
    let (question, written) = session.read_question(call)?;
    let (Form::Find(term) | Form::Typed(term, None)) = question.form else {
        return Err(call.error("`:type` takes a term; `:check e : A` checks a type"));
    };
    let question = Question { env: question.env, form: Form::Typed(term.clone(), None) };
    if question.env.values().next().is_some() {
        return Err(call.error("in a typing judgement each variable gets a type, as in `x : A`"));
    }
    let mut answer = judge::ask(session, &question, &written, call)?;
    if let (Some(ty), Some(first)) = (answer.content.ty(), answer.blocks.first_mut()) {
        *first = Block::Paragraph(say!("{} : {}", &term, ty));
    }
    if let (true, [_, Block::Point(reason)]) =
        (answer.model.is_some_and(Model::has_wrong), answer.blocks.as_slice())
    {
        answer =
            Answer { error: Some(crate::answer::Error::new(reason.clone())), blocks: Vec::new(), ..answer };
    }
    Ok(session.labelled(answer, &written, call))
}
