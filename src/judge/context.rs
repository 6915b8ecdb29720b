//! Gives a search its fuel, and says what it means when something stops it.

use crate::answer::{Answer, Block, Error, Ruling, say};
use crate::engine::{Fuel, Search, Stop};
use crate::session::{Answered, Call, Session};
use crate::syntax::{Env, Form, Model, Question, Term};

/// What the code for each kind of question needs, besides the question.
pub struct SearchContext<'a> {
    pub session: &'a Session,
    pub call: &'a Call<'a>,
    pub model: Model,
    pub fuel: Fuel,
}

/// Runs `work` with the session's fuel. If something stops it, the question is unknown.
pub fn with_fuel(
    session: &Session,
    question: &Question,
    model: Model,
    call: &Call,
    work: impl FnOnce(&mut SearchContext) -> Search<Answer>,
) -> Answered {
    let answer = match work(&mut SearchContext { session, call, model, fuel: session.fuel() }) {
        Ok(answer) => answer,
        Err(Stop::OutOfFuel) => {
            let reason = Block::Point("The fuel ran out before this was settled.".into());
            Answer::ruled(Ruling::out_of_fuel(question, model), [reason, session.more_fuel()])
        }
        Err(Stop::Refused(refusal)) => {
            let reason = say!("The kernel did not accept what the search found: {}.", refusal.0);
            Answer::ruled(Ruling::unknown(question, model), [Block::Point(reason)])
        }
        Err(Stop::Limit(limit)) => return Err(Error::new(limit.to_string())),
        Err(Stop::Interrupted) => return Err(Error::new("interrupted")),
    };
    Ok(Answer { model: Some(model), ..answer })
}

/// Like [`with_fuel`], for a statement that asks for a result and not for a verdict.
pub fn for_result(
    session: &Session,
    term: &Term,
    model: Model,
    call: &Call,
    work: impl FnOnce(&mut SearchContext) -> Search<Answer>,
) -> Answered {
    with_fuel(
        session,
        &Question { env: Env::EMPTY, form: Form::Find(term.clone()) },
        model,
        call,
        |context| match work(context) {
            Err(Stop::OutOfFuel) => Ok(Answer::of([
                Block::Paragraph("No result yet: the fuel ran out.".into()),
                session.more_fuel(),
            ])),
            other => other,
        },
    )
}
