//! Judges a chain, which must lead from one side of the claim to the other by single, named steps.

use super::outcome::{Judged, Standing};
use crate::answer::{Answer, Block, Error, Prose, Verdict, say};
use crate::engine::equality::{free_in, links};
use crate::judge;
use crate::reader::scan;
use crate::session::{Call, Session};
use crate::syntax::{Chain, Form, Model, Term};

const NAME_THE_LAW: &str =
    "Write each link as `M ≃⟨ β ⟩ N`, or `M ~=< beta > N`. `:rules equality` has the laws.";

pub(super) fn judge(claim: &str, given: &Call, lesson: &Session, student: &Session) -> Judged {
    let Some((model, ends)) = sides(claim, lesson) else {
        return Error::new("this exercise is broken: its claim is not `M ≃ N`, in filter or in cbv").into();
    };
    // The claim's variables stay variables, and its model judges, whatever the student has set.
    let mut scope = student.with_variables(&free_in(&ends[0], &ends[1])).into_owned();
    scope.settings.model = Some(model);
    let mut judged = judge_chain(model, &ends, given, &scope).unwrap_or_else(Judged::from);
    judged.answer.warnings = scope.take_warnings();
    judged
}

fn sides(claim: &str, lesson: &Session) -> Option<(Model, [Term; 2])> {
    let (statement, lesson) = (scan::statements(claim).next()?, lesson.clone());
    let call = Call::from(&statement, 0);
    let (question, written) = lesson.read_question(&call).ok()?;
    let model = judge::model_for(&lesson, question.features(), &written, &call).ok()?;
    let Form::Equal(m, n) = question.form else { return None };
    (!model.has_wrong()).then_some((model, [m, n]))
}

fn judge_chain(model: Model, ends: &[Term; 2], given: &Call, scope: &Session) -> Result<Judged, Error> {
    let (question, written) = scope.read_question(given)?;
    let not_yet = |reason: Prose, blocks: Vec<Block>| {
        Ok(Judged::not_yet(reason, scope.labelled(Answer::of(blocks), &written, given)))
    };
    let chain = match &question.form {
        Form::Chain(chain) => Chain::clone(chain),
        Form::Equal(m, n) => Chain { first: m.clone(), rest: vec![(None, n.clone())] },
        _ => return Err(given.error("the answer here is a chain").with_help(NAME_THE_LAW.to_string())),
    };
    if !model.covers(question.features()) {
        return not_yet(
            say!("the claim is in the model {}, and a term of yours is not.", model.name()),
            Vec::new(),
        );
    }
    let mut answer = scope.labelled(judge::ask(scope, &question, &written, given)?, &written, given);
    if answer.verdict() == Some(Verdict::Fails) {
        answer.blocks.retain(|block| !matches!(block, Block::Verdict(_)));
        return Ok(Judged::not_yet("a link of your chain is false.", answer));
    } else if let Some(error) = answer.error.take() {
        return not_yet(say!("{}.", error.message), Vec::new());
    } else if let Some(index) = chain.links().position(|(_, law, _)| law.is_none()) {
        return not_yet(say!("link {} names no law.", index + 1), vec![Block::Note(NAME_THE_LAW.into())]);
    }
    let mut fuel = scope.fuel();
    let mut is_at = |own: &Term, end: &Term| links::is_same(own, end, &mut fuel).unwrap_or(false);
    let [m, n] = ends;
    let (first, last) = (&chain.first, chain.last());
    if !(is_at(first, m) && is_at(last, n) || is_at(first, n) && is_at(last, m)) {
        return not_yet(
            say!("the chain must lead from {} to {}, and yours leads from {} to {}.", m, n, first, last),
            Vec::new(),
        );
    }
    Ok(match answer.proof() {
        Some(_) => Judged::right(Answer::default()),
        None => Judged {
            standing: Standing::Undecided,
            ..Judged::not_yet("a link could not be checked.", answer)
        },
    })
}
