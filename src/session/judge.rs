//! `:derive`, `:check`, `:assert` and `:refute`: picks the model, and puts the question to it.

use super::reading::Written;
use super::{Answered, Call, Session, cbv, comparison, equality, filter, order, suggest, typed, views};
use crate::answer::{Answer, Block, Error, Evidence, Prose, Ruling, Verdict, say};
use crate::engine::cbv::Query;
use crate::engine::{Fuel, Search, Stop};
use crate::kernel::{Derivation, tables};
use crate::syntax::{Features, Form, Model, Name, Question, Table, TermKind, Value, words};

/// An assertion that is met is quoted as it was typed if its values have more parts than this.
const LARGEST_WRITTEN_OUT: usize = 12;

pub const OUT_OF_FUEL: &str = "The fuel ran out before this was settled.";

/// What the code for each kind of question needs, besides the question.
pub struct Hearing<'a> {
    pub session: &'a Session,
    pub call: &'a Call<'a>,
    pub model: Model,
    pub fuel: Fuel,
}

/// What a search found, and its reasons in words. It is no verdict until it has been through the gate.
pub struct Finding {
    pub evidence: Evidence,
    pub reasons: Vec<Block>,
}

pub fn derive(session: &mut Session, call: &Call) -> Answered {
    let (question, written) = session.read_question(call)?;
    let mut answer = ask(session, &question, &written, call)?;
    comparison::doubt_derivation(session, &question, &written, &answer, call);
    answer.derivation = answer.proof().cloned();
    if let Some(derivation) = &answer.derivation {
        answer.reword_verdict(say!("checked by the kernel{}.", scope_of(derivation, answer.model)));
    }
    if let Some(tree) = answer.proof().or(answer.ruling.as_ref().and_then(Ruling::witness)).cloned() {
        answer.blocks.splice(0..0, [Block::Tree(tree.into()), Block::Blank]);
    }
    views::shown(session, session.labelled(answer, &written, call), call)
}

pub fn check(session: &mut Session, call: &Call) -> Answered {
    let (mut answer, _, written) = ask_as_claim(session, call)?;
    if let Some(derivation) = answer.proof() {
        let reason = say!(
            "The kernel accepted a derivation that ends in {}{}.",
            derivation.rule(),
            scope_of(derivation, answer.model)
        );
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
    if let (Form::Find(_), Some(ruling)) = (&question.form, &answer.ruling) {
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
            let is_whole =
                answer.value.is_none() && !matches!(question.form, Form::Find(_)) && call.text().len() < 400;
            if is_whole && Value::parts(question.values()).nth(LARGEST_WRITTEN_OUT).is_some() {
                answer.reword_verdict(Prose::code(words::shortened(call.text(), 400)));
            }
        }
    }
    Ok(session.labelled(answer, &written, call))
}

/// The verdict on a statement in which a comparison is the claim that it is true.
fn ask_as_claim(session: &Session, call: &Call) -> Result<(Answer, Question, Written), Error> {
    let (question, written) = session.read(call, |reader, span| reader.read_question(span))?;
    let claim = comparison::as_claim(&question, &written, call)?;
    session.require_bound(&question, &written, call)?;
    let mut answer = ask(session, claim.as_ref().unwrap_or(&question), &written, call)?;
    if let Some(claim) = &claim {
        comparison::explain(session, claim, &mut answer, call)?;
    }
    Ok((answer, claim.unwrap_or(question), written))
}

/// The verdict on a question, in the model that suits it.
pub fn ask(session: &Session, question: &Question, written: &Written, call: &Call) -> Answered {
    let model = session.model_for(question.features(), written, call)?;
    match question.form {
        Form::Equal(..) if model.has_wrong() => Err(call.error("`≃` compares the terms of filter or of cbv")),
        Form::InType(..) if model != Model::SystemF => {
            Err(call.error("the paper gives sets to the types of systemf only"))
        }
        _ => {
            let mut answer = session.hear(question, model, call, |hearing| hearing.rule(question))?;
            // One term has one name, so `I ≃ id` would come back as `I ≃ I`.
            if matches!(&question.form, Form::Equal(m, n) if m == n) && call.text().len() < 400 {
                answer.reword_verdict(Prose::code(words::shortened(call.text(), 400)));
            }
            let diverges = answer.verdict() != Some(Verdict::Holds) && model != Model::Filter;
            answer.blocks.extend(question.subject().filter(|_| diverges).and_then(cbv::advice_on_y));
            Ok(answer)
        }
    }
}

impl Hearing<'_> {
    /// Searches, and puts what was found through the gate.
    pub fn rule(&mut self, question: &Question) -> Search<Answer> {
        let asked = question.in_model(self.model);
        let Finding { evidence, reasons } = decide(&asked, self)?;
        let mut answer = Answer::ruled(Ruling::on(&asked, self.model, evidence)?, reasons);
        let found = answer.run().or(answer.proof()).map(|proof| proof.claim().value().cloned());
        if let Form::Denotes(_, None) | Form::Evaluates { value: None, .. } | Form::Typed(_, None) =
            asked.form
        {
            (answer.value, answer.ty) =
                (found.flatten(), answer.proof().and_then(|proof| proof.claim().ty().cloned()));
        }
        answer.labels.as_denotation =
            matches!(question.form, Form::InDenotation(..)) && self.model != Model::Filter;
        Ok(answer)
    }
}

fn decide(question: &Question, hearing: &mut Hearing) -> Search<Finding> {
    let env = &question.env;
    match (&question.form, hearing.model) {
        (Form::Denotes(term, None), _) => filter::find(env, term, hearing),
        (Form::Denotes(term, Some(value)), _) => filter::check(env, term, value, hearing),
        (Form::Below(v, w), Model::Filter) => order::below(v, w, hearing),
        (Form::Member(v, w), Model::Filter) => order::member(v, w, hearing),
        (Form::Subset(v, w), Model::Filter) => order::subset(v, w, hearing),
        (Form::Evaluates { term, value, before, after }, model) => {
            let before = before.clone().unwrap_or(Table::EMPTY);
            cbv::decide(
                &Query { before, after: after.clone(), ..Query::new(model, env, term, value.as_ref()) },
                hearing,
            )
        }
        (Form::Typed(term, ty), Model::Cbv) => views::typed(env, term, ty.as_ref(), hearing),
        (Form::Typed(term, ty), _) => typed::typing(env, term, ty.as_ref(), hearing),
        (Form::InType(value, ty), _) => typed::in_type(value, ty, hearing),
        (Form::Subtype(a, b), _) => views::subtype(a, b, hearing),
        (Form::Below(v, w), _) => Ok(cbv::compare(tables::below(v, w), (v, w), cbv::ORDER)),
        (Form::Subset(v, w), _) => Ok(cbv::compare(tables::subset(v, w), (v, w), "⊆ compares two tables.")),
        (Form::Member(v, w), _) => Ok(cbv::member(v, w)),
        (Form::Equal(m, n), _) => equality::decide(m, n, hearing),
        (Form::Find(_) | Form::InDenotation(..) | Form::NoValue(_), _) => Ok(unknown([])),
    }
}

impl Session {
    /// Runs `work` with this session's fuel. If something stops it, the question is unknown.
    pub(super) fn hear(
        &self,
        question: &Question,
        model: Model,
        call: &Call,
        work: impl FnOnce(&mut Hearing) -> Search<Answer>,
    ) -> Answered {
        let unsettled = |reasons: &[Block]| Answer::ruled(Ruling::unknown(question, model), reasons.to_vec());
        let answer = match work(&mut Hearing { session: self, call, model, fuel: self.fuel() }) {
            Ok(answer) => answer,
            Err(Stop::OutOfFuel) => unsettled(&[Block::Point(OUT_OF_FUEL.into()), self.more_fuel()]),
            Err(Stop::Refused(refusal)) => unsettled(&[Block::Point(say!(
                "The kernel did not accept what the search found: {}.",
                refusal.0
            ))]),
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
        let numeral = written.notes.places.iter().find_map(|(term, span)| match term.kind() {
            TermKind::Int(n) if n.as_index().is_some() && used.contains(Features::FILTER) => Some((n, span)),
            _ => None,
        });
        let computes = || {
            written
                .notes
                .places
                .iter()
                .any(|(term, _)| matches!(term.kind(), TermKind::Op(..) | TermKind::If(..)))
        };
        if let Some((n, span)) = numeral.filter(|_| !computes()) {
            let help = format!("the Church numeral is `{n}ᶜ`, or `{n}^c`; integers go with `⇒`");
            return Err(Error::new("the filter model has no integers").at(span.clone()).with_help(help));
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

pub fn holds(derivation: Derivation) -> Finding {
    Finding { evidence: Evidence::Derived(derivation), reasons: Vec::new() }
}

pub fn fails(reasons: impl IntoIterator<Item = Block>) -> Finding {
    Finding { evidence: Evidence::Refuted, reasons: Vec::from_iter(reasons) }
}

pub fn unknown(reasons: impl IntoIterator<Item = Block>) -> Finding {
    Finding { evidence: Evidence::Unsettled, reasons: Vec::from_iter(reasons) }
}
