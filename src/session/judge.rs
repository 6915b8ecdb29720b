//! `:derive`, `:check`, `:assert` and `:refute`: picks the model, and puts the question to it.

use super::reading::Written;
use super::{Answered, Call, Session, cbv, equality, filter, order, shortened, suggest, typed, views};
use crate::answer::{Answer, Block, Error, Prose, Verdict, say};
use crate::engine::cbv::Query;
use crate::engine::{Fuel, Search, Stop};
use crate::kernel::{Derivation, tables};
use crate::syntax::parse::{Form, Question};
use crate::syntax::{Claim, Entry, Features, Model, Name, Table};

/// What the code for each kind of question needs, besides the question.
pub struct Hearing<'a> {
    pub session: &'a Session,
    pub call: &'a Call<'a>,
    pub model: Model,
    pub fuel: Fuel,
}

pub fn derive(session: &mut Session, call: &Call) -> Answered {
    let (mut answer, written) = ask(session, call)?;
    if let Some(derivation) = answer.derivation.clone().or(answer.witness.clone()) {
        // The tree already ends in the claim.
        if let Some(Block::Verdict(Verdict::Holds, prose)) = answer.blocks.first_mut() {
            *prose = say!("checked by the kernel{}.", scope_of(&derivation, answer.model));
        }
        answer.blocks.splice(0..0, [Block::Tree(derivation.into()), Block::Blank]);
    }
    views::shown(session, session.labelled(answer, &written, call), call)
}

pub fn check(session: &mut Session, call: &Call) -> Answered {
    let (mut answer, written) = ask(session, call)?;
    if let Some(derivation) = answer.derivation.take() {
        let reason = say!(
            "The kernel accepted a derivation that ends in {}{}.",
            derivation.rule(),
            scope_of(&derivation, answer.model)
        );
        answer.blocks.insert(1, Block::Note(reason));
        answer.spent = Some(derivation);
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
    let (mut answer, written) = ask(session, call)?;
    (answer.spent, answer.relation) = (answer.derivation.take(), None);
    match answer.verdict {
        Some(verdict) if verdict != wanted => {
            answer.error = Some(Error::new(say!("{}: the verdict is {}", complaint, verdict.word())));
        }
        _ => answer.blocks = vec![Block::Verdict(wanted, Prose::code(shortened(call.text())))],
    }
    Ok(session.labelled(answer, &written, call))
}

/// The verdict on a statement's judgement, with its derivation if it holds.
pub fn ask(session: &Session, call: &Call) -> Result<(Answer, Written), Error> {
    let (question, written) = session.read_question(call)?;
    let model = session.model_for(question.features(), &written, call)?;
    Ok((session.hear(model, call, |hearing| decide(&question, hearing))?, written))
}

pub fn decide(question: &Question, hearing: &mut Hearing) -> Search<Answer> {
    let env = &question.env;
    match (&question.form, hearing.model) {
        (Form::Find(term) | Form::Denotes(term, None), Model::Filter) => filter::find(env, term, hearing),
        (Form::Denotes(term, Some(value)) | Form::InDenotation(term, value), Model::Filter) => {
            filter::check(env, term, value, hearing)
        }
        (Form::Below(v, w), Model::Filter) => order::below(v, w, hearing),
        (Form::Member(v, w), Model::Filter) => order::member(v, w, hearing),
        (Form::Subset(v, w), Model::Filter) => order::subset(v, w, hearing),
        (Form::Find(term), Model::Cbv) if matches!(env.split(), Some((_, Entry::Type(..)))) => {
            views::typed(env, term, None, hearing)
        }
        (Form::Find(term), _) if matches!(env.split(), Some((_, Entry::Type(..)))) => {
            typed::typing(env, term, None, hearing)
        }
        (Form::Find(term), model) => cbv::decide(&Query::new(model, env, term, None), hearing),
        (Form::Evaluates { term, value, before, after }, model) => {
            let before = before.clone().unwrap_or(Table::EMPTY);
            cbv::decide(
                &Query { before, after: after.clone(), ..Query::new(model, env, term, value.as_ref()) },
                hearing,
            )
        }
        (Form::InDenotation(term, value), model) => {
            let mut answer = cbv::decide(&Query::new(model, env, term, Some(value)), hearing)?;
            answer.labels.as_denotation = true;
            Ok(answer)
        }
        (Form::Typed(term, ty), Model::Cbv) => views::typed(env, term, ty.as_ref(), hearing),
        (Form::Typed(term, ty), _) => typed::typing(env, term, ty.as_ref(), hearing),
        (Form::InType(value, ty), _) => typed::in_type(value, ty, hearing),
        (Form::Subtype(a, b), _) => views::subtype(a, b, hearing),
        (Form::Below(v, w), _) => {
            Ok(cbv::compare(Claim::Below(v.clone(), w.clone()), tables::below(v, w), (v, w)))
        }
        (Form::Subset(v, w), _) => {
            Ok(cbv::compare(Claim::Subset(v.clone(), w.clone()), tables::subset(v, w), (v, w)))
        }
        (Form::Member(v, w), _) => Ok(cbv::member(v, w)),
        (Form::Equal(m, n), _) => equality::decide(m, n, hearing),
        (Form::Denotes(..), _) => Ok(hearing.call.error("`↓` belongs to the filter model").into()),
    }
}

impl Session {
    /// Runs `work` with this session's fuel, and words whatever stopped it.
    pub(super) fn hear(
        &self,
        model: Model,
        call: &Call,
        work: impl FnOnce(&mut Hearing) -> Search<Answer>,
    ) -> Answered {
        let answer = match work(&mut Hearing { session: self, call, model, fuel: self.fuel() }) {
            Ok(answer) => answer,
            Err(Stop::OutOfFuel) => {
                unknown(say!("the fuel ran out before this was settled."), [self.more_fuel()])
            }
            Err(Stop::Refused(refusal)) => {
                unknown(say!("the kernel did not accept what the search found: {}.", refusal.0), [])
            }
            Err(Stop::Limit(limit)) => return Err(Error::new(limit.to_string())),
            Err(Stop::Interrupted) => return Err(Error::new("interrupted")),
        };
        Ok(Answer { model: Some(model), ..answer })
    }

    pub(super) fn more_fuel(&self) -> Block {
        let fuel = self.settings.fuel;
        let more = fuel.saturating_mul(4).max(1000);
        Block::Note(
            format!("The fuel is {fuel}. Give more with `:set fuel {more}` or `--fuel {more}`.").into(),
        )
    }

    /// The pinned model, or else the first whose syntax covers the statement.
    pub(super) fn model_for(&self, used: Features, written: &Written, call: &Call) -> Result<Model, Error> {
        let pinned = self.settings.model;
        let fitting = Model::ALL.into_iter().find(|model| model.covers(used));
        if let Some(model) = pinned.or(fitting).filter(|model| model.covers(used)) {
            return Ok(model);
        }
        if let (Some(pinned), Some(fitting)) = (pinned, fitting) {
            let message = say!(
                "this is the syntax of {}, but the model is pinned to {}",
                fitting.name(),
                pinned.name()
            );
            return Err(call.error(message).with_help("`:model auto` unpins it".to_string()));
        }
        let is_undefined = |(name, _): &&(Name, _)| self.definitions.value(*name).is_none();
        if let Some((name, span)) = written.notes.values.iter().find(is_undefined)
            && used.contains(Features::UNKNOWNS)
        {
            let message = say!("there is no value named {}, and only the filter model has unknowns", *name);
            return Err(Error::new(message).at(span.clone()).with_help(suggest::value(*name, self)));
        }
        let (message, help) = if used.contains(Features::FILTER) {
            (
                "this mixes the book's model with the paper's",
                "`↓`, `⊥`, `↦` and `⊔` go with pure λ-terms; `⇒` goes with integers and tables",
            )
        } else if used.contains(Features::INTERSECTION) {
            (
                "this mixes intersection types with a typed language",
                "`3`, `∧` and `⊤` type the terms of cbv, which have no annotations",
            )
        } else {
            (
                "no model has both System F and references",
                "`Λ`, `∀` and `fix` belong to systemf; pairs and `ref` belong to refs",
            )
        };
        Err(call.error(message).with_help(help.to_string()))
    }
}

/// `, in the filter model, for all u and v`
fn scope_of(derivation: &Derivation, model: Option<Model>) -> Prose {
    let unknowns = crate::engine::filter::unknowns::unknowns_in(derivation.claim().values());
    let scope = say!(" in the {} model", model.map_or("", Model::name));
    match unknowns.len() {
        0 => scope,
        _ => say!(
            "{}, for all {}",
            scope,
            Prose::list(unknowns.into_iter().map(|u| Prose::from(&crate::syntax::Value::unknown(u))))
        ),
    }
}

pub fn holds(derivation: Derivation) -> Answer {
    let verdict = Block::Verdict(Verdict::Holds, derivation.claim().into());
    Answer { verdict: Some(Verdict::Holds), derivation: Some(derivation), ..Answer::of([verdict]) }
}

pub fn fails(what: impl Into<Prose>, reasons: impl IntoIterator<Item = Block>) -> Answer {
    ruling(Verdict::Fails, what.into(), reasons)
}

pub fn unknown(what: impl Into<Prose>, reasons: impl IntoIterator<Item = Block>) -> Answer {
    ruling(Verdict::Unknown, what.into(), reasons)
}

fn ruling(verdict: Verdict, what: Prose, reasons: impl IntoIterator<Item = Block>) -> Answer {
    Answer {
        verdict: Some(verdict),
        ..Answer::of([Block::Verdict(verdict, what)].into_iter().chain(reasons))
    }
}
