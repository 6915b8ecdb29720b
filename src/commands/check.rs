//! `:check`, and the two that insist on a verdict: `:assert` and `:refute`.

use super::lemma;
use crate::answer::{Answer, Block, Error, Verdict, say};
use crate::judge::{ask, comparison, scope_of};
use crate::reader::words;
use crate::session::{Answered, Call, Session, Written};
use crate::syntax::{Form, Question, Value};

/// An assertion that is met is quoted as it was typed if its values have more parts than this.
const LARGEST_WRITTEN_OUT: usize = 12;

pub fn check(session: &mut Session, call: &Call) -> Answered {
    if let Some(answer) = lemma::named_or_rule(session, call).or_else(|| lemma::unrolled(session, call)) {
        return answer;
    }
    let (mut answer, _, written) = ask_as_claim(session, call)?;
    if let Some(derivation) = answer.proof() {
        let reason = say!("The kernel accepted a derivation{}.", scope_of(derivation));
        answer.blocks.insert(1, Block::Note(reason));
    }
    Ok(session.labelled(answer, &written, call))
}

pub fn assert(session: &mut Session, call: &Call) -> Answered {
    expect(session, call, Verdict::Holds, "`:assert` is not met")
}

pub fn refute(session: &mut Session, call: &Call) -> Answered {
    expect(session, call, Verdict::Fails, "`:refute` is not met")
}

fn expect(session: &Session, call: &Call, wanted: Verdict, complaint: &str) -> Answered {
    let (mut answer, question, written) = ask_as_claim(session, call)?;
    if let (Form::Find(_), Some(ruling)) = (&question.form, answer.content.ruling()) {
        let message = say!(
            "A bare term claims only that it has some value, so this is read as {}. Say which, as in `M ↓ v` or `e ⇒ v`.",
            ruling.question()
        );
        session.warn(call.argument.clone(), message);
    }
    match answer.verdict() {
        Some(verdict) if verdict != wanted => {
            answer.error = Some(Error::new(say!("{}: the verdict is {}", complaint, verdict.word())));
        }
        _ => {
            answer.blocks.truncate(1);
            // `Dᶜ 100` says more than its hundred rows.
            let is_whole = answer.content.value().is_none()
                && !matches!(question.form, Form::Find(_))
                && !question.has_holes()
                && call.text().len() < 400;
            if is_whole && Value::parts(question.values()).nth(LARGEST_WRITTEN_OUT).is_some() {
                answer.quote_claim(words::shortened(call.text(), 400));
            }
        }
    }
    Ok(session.labelled(answer, &written, call))
}

/// The verdict on a statement in which a comparison is the claim that it is true.
fn ask_as_claim(session: &Session, call: &Call) -> Result<(Answer, Question, Written), Error> {
    let (question, written) = session.read_open_question(call)?;
    let claim = comparison::as_claim(&question, &written, call)?;
    session.require_bound(&question, &written, call)?;
    let mut answer = ask(session, claim.as_ref().unwrap_or(&question), &written, call)?;
    if let Some(claim) = &claim {
        comparison::explain(session, claim, &mut answer, call)?;
    }
    Ok((answer, claim.unwrap_or(question), written))
}
