//! A question in, a verdict out. There is a file for each kind of question, which puts it to the
//! engine and words what comes back. Changes no state.

pub mod cbv;
mod chain;
pub mod comparison;
mod context;
pub mod endless;
mod equality;
mod filter;
mod finding;
pub mod for_all;
mod holes;
mod intersection_types;
mod model;
mod order;
pub mod readings;
mod reduction;
mod refuting;
mod relation;
pub mod static_types;

use crate::answer::{Answer, Block, Content, Evidence, Found, Prose, Reading, Ruling, Verdict, say};
use crate::engine::cbv::Query;
use crate::engine::{LOST, Search};
use crate::kernel::{Derivation, closures, tables};
use crate::reader::words;
use crate::session::{Answered, Call, Session, Written};
use crate::syntax::{Claim, Features, Form, Model, Name, Question, Table, Term, Value, ValueKind};
pub use context::{SearchContext, for_result, with_fuel};
pub use finding::written;
use finding::{Finding, unknown};
pub use model::model_for;

const MOST_LINKS_QUOTED: usize = 3;

/// The verdict on a question, in the model that suits it.
pub fn ask(session: &Session, question: &Question, written: &Written, call: &Call) -> Answered {
    let is_no_result = matches!(question.affirmed().form, Form::Related(..))
        && misuse(question.affirmed(), Model::Cbv).is_some();
    let model =
        if is_no_result { Model::Cbv } else { model_for(session, question.features(), written, call)? };
    match misuse(question.affirmed(), model) {
        Some((message, None)) => Err(call.error(message)),
        Some((message, Some(help))) => Err(call.error(message).with_help(help.to_string())),
        _ if let Form::Chain(links) = &question.form => {
            with_fuel(session, question, model, call, |context| {
                let mut answer = decide(question, context)?;
                // A false link has a witness, which says more. A true one under the wrong law is neither verdict.
                if answer.verdict() != Some(Verdict::Fails)
                    && let Some(mistake) = chain::misnamed(links, model, &mut session.fuel())?
                {
                    return Ok(call.error(mistake).into());
                }
                if links.rest.len() > MOST_LINKS_QUOTED {
                    let (count, first, last) = (links.rest.len(), &links.first, links.last());
                    answer.reword_verdict(|model| {
                        say!("the chain of {} links from {} to {}, {}", count, first, last, model)
                    });
                }
                Ok(answer)
            })
        }
        _ => {
            let mut answer = with_fuel(session, question, model, call, |context| decide(question, context))?;
            // One term has one name, so `I ≃ id` would come back as `I ≃ I`.
            if matches!(&question.form, Form::Equal(m, n) if m == n) && call.text().len() < 400 {
                answer.quote_claim(words::shortened(call.text(), 400));
            }
            readings::advise(&mut answer, question, session, written, call);
            Ok(answer)
        }
    }
}

/// What is wrong with asking this of a model, and any advice.
fn misuse(question: &Question, model: Model) -> Option<(&'static str, Option<&'static str>)> {
    let is_result =
        |part: &Value| matches!(part.kind(), ValueKind::Int(_) | ValueKind::Closure(..) | ValueKind::Hole(_));
    let is_closed = |w: &Value| w.has_holes() || closures::as_term(w).is_some();
    Some(match &question.form {
        Form::ForAll(_) if model.has_wrong() => ("`∀` is for the claims of filter and of cbv", None),
        Form::Equal(..) | Form::Chain(_) if model.has_wrong() => {
            ("`≃` compares the terms of filter or of cbv", None)
        }
        Form::Interchangeable(..) | Form::Reduces(..) | Form::Converges(..) | Form::Related(..)
            if model.has_wrong() =>
        {
            ("this judgement is about the terms of filter or of cbv", None)
        }
        Form::Converges(..) if !Value::parts(question.values()).all(is_result) => {
            ("`⇓` has integers and closures, such as `⟨λy. x, x := 1⟩`", Some("tables go with `⇒`"))
        }
        Form::Related(w, _) if !Value::parts([w]).all(is_result) || !is_closed(w) => (
            "𝒢 holds integers and closures, such as `⟨λy. x, x := 1⟩`",
            Some("`:check e ⇓ ?` gives the closure that a term runs to"),
        ),
        Form::InType(..) if model != Model::SystemF => {
            ("the paper gives sets to the types of systemf only", None)
        }
        _ if question.seeks_term() && model.has_wrong() => (
            "a `?` finds terms of filter and of cbv only",
            Some("try `? ↓ u ↦ u`, `? ⇒ {(1, 2)}` or `? : A → B → A`"),
        ),
        _ => return None,
    })
}

/// Searches, and puts what was found through the gate.
pub fn decide(question: &Question, context: &mut SearchContext) -> Search<Answer> {
    if let Form::Not(denied) = &question.form {
        return negated(question, decide(denied, context)?, context.model);
    }
    let asked = question.in_model(context.model);
    let mut answer =
        if asked.has_holes() { holes::decide(&asked, context)? } else { without_holes(&asked, context)? };
    let omega = Name::new("Ω");
    if matches!(
        asked.body().form,
        Form::Equal(..) | Form::Chain(_) | Form::Interchangeable(..) | Form::Related(..)
    ) && context.session.definitions.term(omega).is_some_and(|own| own.is_prelude)
    {
        answer.labels.terms.insert(Term::omega(), omega);
    }
    if matches!(question.form, Form::InDenotation(..)) && context.model != Model::Filter {
        answer.labels.reading = Reading::Denotation;
    }
    Ok(answer)
}

fn without_holes(asked: &Question, context: &mut SearchContext) -> Search<Answer> {
    let Finding { evidence, reasons } = search(asked, context)?;
    let mut answer = Answer::ruled(Ruling::on(asked, context.model, evidence)?, reasons);
    if let Content::Verdict(ruling, found) = &mut answer.content
        && let Form::Denotes(_, None)
        | Form::Converges(_, None)
        | Form::Evaluates { value: None, .. }
        | Form::Typed(_, None) = asked.form
    {
        let value = ruling.run().or(ruling.derivation()).and_then(|proof| proof.claim().value().cloned());
        *found = match (ruling.derivation().and_then(|proof| proof.claim().ty().cloned()), value) {
            (Some(ty), Some(value)) => Found::TypedValue(ty, value),
            (Some(ty), None) => Found::Type(ty),
            (None, value) => value.map_or(Found::Nothing, Found::Value),
        };
    }
    Ok(answer)
}

/// The reasons for the verdict on J are those for the verdict on `¬ J`.
fn negated(question: &Question, mut answer: Answer, model: Model) -> Search<Answer> {
    let inner = answer.content.ruling().ok_or(LOST)?.clone();
    let because =
        (inner.verdict() == Verdict::Holds).then(|| Block::Point(say!("{} holds.", inner.question())));
    let has_hole = question.has_holes()
        || matches!(
            question.affirmed().form,
            Form::Denotes(_, None)
                | Form::Evaluates { value: None, .. }
                | Form::Converges(_, None)
                | Form::Typed(_, None)
        );
    let reading = has_hole.then(|| Block::Note("Here `¬` says that nothing can stand for the `?`.".into()));
    let reasons: Vec<_> = reading
        .filter(|_| because.is_some())
        .into_iter()
        .chain(because)
        .chain(answer.blocks.drain(1..))
        .collect();
    let ruled = Answer::ruled(Ruling::on(question, model, Evidence::Negated(Box::new(inner)))?, reasons);
    Ok(Answer { labels: answer.labels, ..ruled })
}

fn search(question: &Question, context: &mut SearchContext) -> Search<Finding> {
    let env = &question.env;
    if question.features().contains(Features::SYMBOLIC) {
        return for_all::decide(&question.claim(context.model).ok_or(LOST)?, &[], context);
    }
    match (&question.form, context.model) {
        (Form::Denotes(term, None), _) => filter::find(env, term, context),
        (Form::Denotes(term, Some(value)), _) => filter::check(env, term, value, context),
        (Form::Below(v, w), Model::Filter) => order::below(v, w, context),
        (Form::Member(v, w), Model::Filter) => order::member(v, w, context),
        (Form::Subset(v, w), Model::Filter) => order::subset(v, w, context),
        (Form::Evaluates { term, value, before, after }, model) => {
            let before = before.clone().unwrap_or(Table::EMPTY);
            cbv::decide(
                &Query { before, after: after.clone(), ..Query::new(model, env, term, value.as_ref()) },
                context,
            )
        }
        (Form::Typed(term, ty), Model::Cbv) => intersection_types::typed(env, term, ty.as_ref(), context),
        (Form::Typed(term, ty), _) => static_types::typing(env, term, ty.as_ref(), context),
        (Form::InType(value, ty), _) => static_types::in_type(value, ty, context),
        (Form::Subtype(a, b), _) => intersection_types::subtype(a, b, context),
        (Form::Below(v, w), _) => {
            Ok(cbv::compare(tables::below(v, w), &Claim::Below(v.clone(), w.clone()), cbv::ORDER))
        }
        (Form::Subset(v, w), _) => Ok(cbv::compare(
            tables::subset(v, w),
            &Claim::Subset(v.clone(), w.clone()),
            "⊆ compares two tables.",
        )),
        (Form::Member(v, w), _) => Ok(cbv::member(v, w)),
        (Form::Equal(m, n), _) => equality::decide(m, n, context),
        (Form::Chain(links), _) => chain::decide(links, context),
        (Form::Interchangeable(m, n), _) => equality::in_every_context(m, n, context),
        (Form::Reduces(m, reach, n), _) => reduction::reduces(m, *reach, n, context),
        (Form::Converges(term, result), _) => reduction::converges(env, term, result.as_ref(), context),
        (Form::Related(w, v), _) => relation::decide(w, v, context),
        (
            Form::Find(_)
            | Form::InDenotation(..)
            | Form::NoValue(_)
            | Form::AtMost(..)
            | Form::Not(_)
            | Form::ForAll(_),
            _,
        ) => Ok(unknown([])),
    }
}

/// `, for all u and v`, or nothing if the claim has no unknowns.
pub fn scope_of(derivation: &Derivation) -> Prose {
    if let Claim::ForAll(_) = derivation.claim() {
        return Prose::default();
    }
    let unknowns = crate::engine::filter::unknowns::unknowns_in(derivation.claim().values());
    if unknowns.is_empty() {
        return Prose::default();
    }
    say!(", for all {}", Prose::list(unknowns.into_iter().map(|u| Prose::from(&Value::unknown(u)))))
}
