//! Questions with a `?` inside a value, or for the whole term.
//!
//! A search guesses what to put there, and the question that this makes is decided like any other. It fails only by a
//! refutation that never looks into a hole.

use super::context::SearchContext;
use super::finding::{Finding, disproved, unknown};
use super::{cbv, filter, order, relation};
use crate::answer::{Answer, Block, Content, Prose, Ruling, Verdict, say};
use crate::engine::cbv::programs::{self, Elsewhere};
use crate::engine::cbv::synthesis::{self, Smallest};
use crate::engine::cbv::{narrowing, reading, running};
use crate::engine::filter::{general, holes, inhabitants, unknowns};
use crate::engine::{self, Fuel, LOST, Search, Stop, small_fillings};
use crate::kernel::refutation::{Lack, corollaries, values::by_inspection};
use crate::syntax::{Claim, Conversion, Env, Filling, Form, Hole, Model, Name, Question, Term, Value};

/// The parts of the fuel that a search may take. It goes on for ever when there is nothing to find.
const SEARCH_SHARE: u64 = 16;
const MOST_GUESSES: usize = 12;
/// For one of the many small fillings.
const TRIAL_FUEL: u64 = 20_000;

/// `ρ ⊢ e ⇒ v`, or the like, as the searches take a question.
struct Demand {
    env: Env,
    term: Term,
    value: Value,
}

pub fn decide(asked: &Question, context: &mut SearchContext) -> Search<Answer> {
    let demand = Demand::of(asked);
    let finding = match (&asked.form, &demand) {
        (_, Some(demand)) if asked.seeks_term() => return with_term(asked, demand, context),
        (Form::Related(w, v), Some(demand)) if w.is_hole() && v.as_table().is_some() && !v.has_holes() => {
            return with_term(asked, demand, context);
        }
        (_, Some(demand)) => {
            let guesses = guesses(asked, demand, context)?;
            for filling in guesses.iter().take(MOST_GUESSES) {
                if let Some(answer) = filled(asked, filling, context.fuel.left() / 2, context)? {
                    return Ok(answer);
                }
            }
            if guesses.is_empty() { refuted(asked, demand, context)? } else { None }
        }
        _ => None,
    };
    if finding.is_none() {
        for filling in small_fillings::fillings(asked, &results(asked, context)?, context.model) {
            if let Some(answer) = filled(asked, &filling, TRIAL_FUEL.min(context.fuel.left() / 8), context)? {
                return Ok(answer);
            }
        }
    }
    let none = || {
        unknown([Block::Point(
            "Nothing was found to put for the `?`, and no proof that nothing will do.".into(),
        )])
    };
    ruled(asked, finding.unwrap_or_else(none), context)
}

impl Demand {
    /// An order between two values is a demand on a variable.
    fn of(question: &Question) -> Option<Self> {
        let (any, x) = (Value::hole(Hole::ANY), Name::new("x"));
        let on_variable =
            |own: &Value, value| Self { env: Env::EMPTY.bind(x, own.clone()), term: Term::var(x), value };
        Some(match &question.form {
            Form::Denotes(term, value)
            | Form::Converges(term, value)
            | Form::Evaluates { term, value, .. } => {
                Self { env: question.env.clone(), term: term.clone(), value: value.clone().unwrap_or(any) }
            }
            Form::Typed(term, ty) => {
                let mut conversion = Conversion::default();
                let env = corollaries::as_values(&question.env, &mut conversion);
                Self { env, term: term.clone(), value: ty.as_ref().map_or(any, |ty| conversion.valof(ty)) }
            }
            Form::Below(v, w) | Form::Subset(v, w) | Form::Related(w, v) => on_variable(w, v.clone()),
            Form::Member(row, t) => match row.as_pair() {
                Some((input, output)) => on_variable(t, Value::single_row(input.clone(), output.clone())),
                None => on_variable(t, row.clone()),
            },
            _ => return None,
        })
    }
}

/// In filter there are none only if the question is false whatever fills it.
fn guesses(
    asked: &Question,
    Demand { env, term, value }: &Demand,
    context: &mut SearchContext,
) -> Search<Vec<Filling>> {
    let (session, fuel, all) = (context.session, &mut context.fuel, Vec::from_iter(asked.holes()));
    if context.model == Model::Filter {
        let own = unknowns::unknowns_in(asked.values());
        let names = |count| session.spare_unknowns(&context.call.statement.code, &own, count);
        return match &asked.form {
            Form::Below(v, u) => holes::below(v, u, &all, &names, fuel),
            _ => general::fillings((env, term, value), &all, session.settings.depth, &names, fuel),
        };
    }
    let found =
        fuel.attempt(fuel.left() / SEARCH_SHARE * 4, |fuel| narrowing::fillings(env, term, value, fuel))?;
    // A result of `⇓` is a closure where the search has a table.
    let results = match &asked.form {
        Form::Converges(..) => asked.holes(),
        Form::Related(w, _) => Value::parts([w]).filter_map(Value::as_hole).collect(),
        _ => Default::default(),
    };
    let complete = |mut filling: Filling| {
        filling.values.remove(&Hole::ANY);
        for hole in &all {
            let is_in_union = |part: &Value| {
                !part.is_hole()
                    && Value::children(part).contains(&&Value::hole(*hole))
                    && part.open_end().is_some()
            };
            let unused =
                if Value::parts(asked.values()).any(is_in_union) { Value::empty() } else { Value::int(0) };
            let value = filling.values.entry(*hole).or_insert(unused);
            if results.contains(hole) {
                *value = programs::result(value, Elsewhere::AsLastRow, fuel)?;
            }
        }
        Ok(filling)
    };
    found.into_iter().flatten().take(MOST_GUESSES).map(complete).collect()
}

/// What the term gives when nothing is asked of its result, if it has no other holes.
fn results(asked: &Question, context: &mut SearchContext) -> Search<Vec<Value>> {
    let mut open = asked.clone();
    match &mut open.form {
        Form::Converges(_, value) => *value = None,
        Form::Evaluates { value, after, .. } => (*value, *after) = (None, None),
        _ => {}
    }
    let answer = if open.holes().is_empty() { tried(&open, context.fuel.left() / 4, context)? } else { None };
    let after = answer.iter().filter_map(|answer| match &answer.content.ruling()?.question().form {
        Form::Evaluates { after, .. } => after.clone().map(Value::table),
        _ => None,
    });
    Ok(answer.iter().filter_map(|answer| answer.content.value().cloned()).chain(after).collect())
}

/// The answer to another question, if it holds.
fn tried(question: &Question, allowance: u64, context: &mut SearchContext) -> Search<Option<Answer>> {
    let SearchContext { session, call, model, fuel } = context;
    let answer = fuel.attempt(allowance, |fuel| {
        let mut inner = SearchContext { session, call, model: *model, fuel: fuel.aside(fuel.left()) };
        let answer = super::decide(question, &mut inner);
        fuel.burn((fuel.left() - inner.fuel.left()) as usize).and(answer)
    })?;
    Ok(answer.filter(|answer| answer.verdict() == Some(Verdict::Holds)))
}

fn filled(
    asked: &Question,
    filling: &Filling,
    allowance: u64,
    context: &mut SearchContext,
) -> Search<Option<Answer>> {
    let question = asked.filled(filling);
    let is_filled = !question.has_holes() || filling.term.is_some();
    if !is_filled
        || !context.model.covers(question.features())
        || super::misuse(&question, context.model).is_some()
    {
        return Ok(None);
    }
    let Some(mut answer) = tried(&question, allowance, context)? else { return Ok(None) };
    let Content::Verdict(ruling, found) = answer.content else { return Err(LOST) };
    answer.content = Content::Verdict(ruling.filling(asked, filling.clone())?, found);
    let values: Vec<&Value> = filling.values.values().collect();
    let became = match (&filling.term, values.as_slice()) {
        (Some(term), _) => say!("The term is {}.", term),
        (_, [only]) => say!("The `?` is {}.", *only),
        _ => say!("In the order typed, the `?`s are {}.", Prose::list(values)),
    };
    answer.blocks.insert(1, Block::Paragraph(became));
    Ok(Some(answer))
}

fn refuted(
    asked: &Question,
    Demand { env, term, value }: &Demand,
    context: &mut SearchContext,
) -> Search<Option<Finding>> {
    let inspected = asked.claim(context.model).and_then(|claim| Some((by_inspection(&claim).ok()?, claim)));
    let finding = match (&asked.form, context.model, inspected) {
        (Form::Denotes(..), ..) => filter::check(env, term, value, context)?,
        (Form::Below(v, u), Model::Filter, _) => order::below(v, u, context)?,
        (Form::Member(v, w), _, Some(_)) => cbv::member(v, w),
        (Form::Below(..) | Form::Subset(..), _, Some((_, claim))) => cbv::differ(&claim, cbv::ORDER),
        (Form::Related(w, v), ..)
            if let Ok(refutation) = by_inspection(&Claim::Related(w.clone(), v.clone())) =>
        {
            let reasons = relation::why_not(&refutation)?;
            disproved(Some(refutation), reasons)
        }
        (Form::Evaluates { value, .. }, Model::Cbv, _) => {
            let goal = Lack { model: Model::Cbv, env: env.clone(), term: term.clone(), value: value.clone() };
            let fuel = &mut context.fuel;
            let found = fuel.attempt(fuel.left() / 4, |fuel| running::refutation(goal, fuel))?;
            let Some(refutation) = found.flatten() else { return Ok(None) };
            let reasons = cbv::explain(&reading::obstacles(&refutation)?, Model::Cbv);
            disproved(Some(refutation.tree), reasons)
        }
        _ => return Ok(None),
    };
    Ok(Some(finding))
}

fn with_term(
    asked: &Question,
    Demand { env, value, .. }: &Demand,
    context: &mut SearchContext,
) -> Search<Answer> {
    let (model, wanted) =
        (context.model, if let Form::Related(w, _) = &asked.form { w.as_hole() } else { None });
    let env = if wanted.is_some() { &Env::EMPTY } else { env };
    if let Some(finding) = no_program(asked, wanted, value, context)? {
        return ruled(asked, finding, context);
    }
    let search = |fuel: &mut Fuel| match model {
        Model::Filter => inhabitants::smallest(env, value, fuel),
        _ => synthesis::smallest(env, value, fuel),
    };
    let Smallest { term, size_reached } = context.fuel.share(SEARCH_SHARE, search)?.ok_or(Stop::OutOfFuel)?;
    let kind = if model == Model::Filter { "normal form" } else { "term" };
    if let Some(term) = term {
        let filling = match wanted {
            Some(hole) => Filling { term: None, values: [(hole, Env::EMPTY.close(&term))].into() },
            None => Filling { term: Some(term.clone()), ..Filling::default() },
        };
        if let Some(mut answer) = filled(asked, &filling, u64::MAX, context)? {
            let size = term.size() as usize;
            answer.blocks.push(Block::Note(match size_reached + 1 >= size {
                true => say!("Its size is {}, and no smaller {} was found.", size, kind),
                false => {
                    say!("Its size is {}. The search for a smaller one got to size {}.", size, size_reached)
                }
            }));
            return Ok(answer);
        }
    }
    let reason =
        say!("No {} was found that has it, up to size {}. There may be a larger one.", kind, size_reached);
    ruled(asked, unknown([Block::Point(reason)]), context)
}

/// By Lemma 3.3, no closed term has a value to which nothing is related.
fn no_program(
    asked: &Question,
    hole: Option<Hole>,
    value: &Value,
    context: &mut SearchContext,
) -> Search<Option<Finding>> {
    let search = |fuel: &mut Fuel| engine::relation::empty(hole.unwrap_or(Hole::ANY), value, fuel);
    let found = context.fuel.attempt(context.fuel.left() / SEARCH_SHARE, search)?;
    let Some(empty) = found.flatten().filter(|_| context.model == Model::Cbv) else { return Ok(None) };
    let mut reasons = relation::why_not(&empty)?;
    if hole.is_some() {
        return Ok(Some(disproved(Some(empty), reasons)));
    }
    reasons.insert(
        0,
        Block::Point(say!(
            "A program with this table would run to a function in 𝒢({}), by Lemma 3.3.",
            value
        )),
    );
    let refutation = asked.claim(Model::Cbv).and_then(|claim| corollaries::by_theorem(&claim, empty).ok());
    Ok(refutation.map(|refutation| disproved(Some(refutation), reasons)))
}

fn ruled(
    asked: &Question,
    Finding { evidence, reasons }: Finding,
    context: &SearchContext,
) -> Search<Answer> {
    let ruling = Ruling::on(asked, context.model, evidence)?;
    let whatever = (ruling.verdict() == Verdict::Fails)
        .then(|| Block::Paragraph("Nothing can stand for the `?`.".into()));
    Ok(Answer::ruled(ruling, whatever.into_iter().chain(reasons)))
}
