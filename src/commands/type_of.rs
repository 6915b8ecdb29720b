//! `:type`: a term's type, or the name of a type.

use crate::answer::{Answer, Block, say};
use crate::judge;
use crate::reader::words::is_name_char;
use crate::session::{Answered, Call, Session};
use crate::syntax::{Form, Model, Name, Question};

pub fn type_of(session: &mut Session, call: &Call) -> Answered {
    if names_a_type(session, call) {
        return session.define_type(call);
    }
    let (question, mut written) = session.read_question(call)?;
    let (term, is_translated) = match question.form {
        Form::Find(term) | Form::Typed(term, None) => (term, false),
        Form::Denotes(term, None) if written.notes.has_filter_types => (term, true),
        _ => return Err(call.error("`:type` takes a term; `:check e : A` checks a type")),
    };
    if question.env.values().next().is_some() && !is_translated {
        return Err(call.error("in a typing judgement each variable gets a type, as in `x : A`"));
    }
    written.notes.has_filter_types |= session.settings.model == Some(Model::Filter);
    let form = if written.notes.has_filter_types { Form::Denotes } else { |term, _| Form::Typed(term, None) };
    let question = Question { env: question.env, form: form(term.clone(), None) };
    let mut answer = judge::ask(session, &question, &written, call)?;
    if std::mem::take(&mut written.notes.has_filter_types) {
        answer.read_as_filter_types();
    }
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

/// `NAME = …`, unless that is a comparison of terms.
fn names_a_type(session: &Session, call: &Call) -> bool {
    let Some((name, rest)) = call.text().split_once(['=', '≡']) else { return false };
    let name = name.trim();
    let is_name =
        name.starts_with(char::is_alphabetic) && name.chars().all(is_name_char) && !rest.starts_with('>');
    is_name
        && (session.definitions.term(Name::read(name)).is_none()
            || session.clone().read_question(call).is_err())
}
