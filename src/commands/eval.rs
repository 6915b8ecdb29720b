//! `:eval`, or a bare term: a term's result.

use crate::answer::{Answer, Block, Content, Found, Piece, Prose, Reduct, say};
use crate::engine::cbv::Query;
use crate::engine::cbv::failure::Obstacle;
use crate::engine::cbv::plain::{self, Ran};
use crate::engine::filter::trees::{self, Divergence};
use crate::engine::loops::{Looping, Recurrence};
use crate::engine::normalise::{NormalForm, Normaliser};
use crate::engine::steps::{self, Configuration, Ending, Order};
use crate::engine::{Outcome, Search, Stop, flow};
use crate::judge::{self, SearchContext, cbv, endless, static_types};
use crate::session::{Answered, Call, Session, Written, suggest};
use crate::syntax::{Env, Model, Name, Term, TermKind, Value};

/// Most terms end within this much, and those that do not are then looked at for a loop.
const FIRST_TRY: u64 = 30_000;
const LOOP_SEARCH: u64 = 20_000;
/// A result that is longer than this is not compared with the definitions.
const LARGEST_NAMED: u32 = 2_000;

pub fn eval(session: &mut Session, call: &Call) -> Answered {
    let (term, written) = session.read(call, |reader, span| reader.read_term(span))?;
    evaluate(session, &term, &written, call)
}

pub fn evaluate(session: &mut Session, term: &Term, written: &Written, call: &Call) -> Answered {
    let model = judge::model_for(session, term.features(), written, call)?;
    let mut answer = judge::for_result(session, term, model, call, |context| {
        if model == Model::Filter { by_name(term, context) } else { with_warning(term, context) }
    })?;
    let mut free = written.notes.free.iter().take(4).map(|(x, _)| *x);
    let slip = free
        .clone()
        .find_map(|x| Some(say!("{} is a free variable; {}", x, suggest::variable(x, term, session)?)));
    // By value a word such as `true` is more likely a constant that the user expects to exist.
    let stranger = free.find(|x| model != Model::Filter && x.as_str().chars().count() > 2);
    let stranger = stranger.map(|x| say!("{} is not defined, so it is a free variable.", x));
    answer
        .blocks
        .extend(slip.or(stranger).filter(|_| written.notes.doubts.iter().next().is_none()).map(Block::Note));
    if model != Model::Filter {
        answer.blocks.extend(judge::readings::by_value(term, answer.content.result().is_some(), session));
    }
    session.result = answer.content.result().cloned().or(session.result.take());
    Ok(session.labelled(answer, written, call))
}

/// The defined names of a result, the user's own first.
fn names_of(session: &Session, term: &Term) -> Vec<Name> {
    let candidates =
        session.definitions.terms().filter(|_| (2..=LARGEST_NAMED).contains(&term.size())).take(2000);
    candidates
        .filter(|definition| definition.term().is_some_and(|own| own.alpha_eq(term)))
        .map(|definition| definition.name)
        .take(3)
        .collect()
}

fn by_name(term: &Term, context: &mut SearchContext) -> Search<Answer> {
    let fuel = &mut context.fuel;
    let mut normaliser = Normaliser::new(term, fuel)?;
    for (allowance, search) in [(FIRST_TRY, LOOP_SEARCH), (fuel.left() - fuel.left() / 32, u64::MAX)] {
        if let Some(normal) = fuel.at_most(allowance, |fuel| normaliser.finish(fuel))? {
            drop(normaliser);
            return named(&normal, context);
        }
        let reason = match fuel.at_most(search, |fuel| trees::divergence(term, fuel))?.flatten() {
            None => continue,
            Some(Divergence::Loop(part)) => {
                say!("it loops, and never reaches a λ, so it has only ⊥.{}", comes_back(part))
            }
            Some(Divergence::LoopInside { is_lambda: true, part }) => {
                say!(
                    "it does reach a λ, and so has ⊥ ↦ ⊥, but a part of that λ's body runs for ever.{}",
                    comes_back(part)
                )
            }
            Some(Divergence::LoopInside { part, .. }) => {
                say!(
                    "it reaches a call of a variable, but a part of an argument runs for ever.{}",
                    comes_back(part)
                )
            }
            Some(Divergence::Endless) => {
                "it unfolds for ever, since a part of the result is the whole again. `:steps` shows how."
                    .into()
            }
        };
        return Ok(Answer::says(say!("There is no normal form: {}", reason)));
    }
    Err(Stop::OutOfFuel)
}

fn comes_back(part: Option<Looping>) -> Prose {
    match part {
        Some(Looping { recurrence: Recurrence::Grows(endless), .. }) => {
            say!(" In it, {}", endless::reason(&endless))
        }
        Some(Looping { term, .. }) => say!(" Reducing {} leads back to the same application.", &term),
        None => Prose::default(),
    }
}

fn named(normal: &NormalForm, context: &mut SearchContext) -> Search<Answer> {
    let Some((n, f, x)) = normal.as_numeral() else {
        return Ok(result(normal.term(&mut context.fuel)?, context.session));
    };
    let mut names = if n < 100 { names_of(context.session, &Term::church(n)) } else { Vec::new() };
    let is_own = |name: &Name| {
        context.session.definitions.term(*name).is_some_and(|definition| !definition.is_prelude)
    };
    names.insert(names.iter().take_while(|name| is_own(name)).count(), Name::new(&format!("{n}ᶜ")));
    Ok(Answer::reduct(Reduct::Numeral { n, f, x }, names))
}

fn result(term: Term, session: &Session) -> Answer {
    let names = names_of(session, &term);
    Answer::reduct(Reduct::Term(term), names)
}

fn with_warning(term: &Term, context: &mut SearchContext) -> Search<Answer> {
    let warning = static_types::warning(term, context)?;
    let mut answer = by_value(term, context)?;
    answer.blocks.extend(warning);
    Ok(answer)
}

fn by_value(term: &Term, context: &mut SearchContext) -> Search<Answer> {
    let ran = if term.free().is_empty() {
        plain::run(context.model, term, &mut context.fuel)?
    } else {
        // A free variable counts as a value, and reduction goes as far as it can around it.
        let mut run = steps::reduce(
            term,
            Order::Value,
            0,
            &mut context.fuel.aside(FIRST_TRY.min(context.fuel.left())),
        )?;
        if let Ending::OutOfFuel = run.ending {
            if let Some(endless) = flow::endless(context.model, &Env::EMPTY, term, &context.fuel)? {
                return Ok(Answer::says(say!(
                    "There is no result. The run {}: {}",
                    endless::fate(&endless),
                    endless::reason(&endless)
                )));
            }
            run = steps::reduce(term, Order::Value, 0, &mut context.fuel)?;
        }
        match run.ending {
            Ending::Done | Ending::Stuck => Ran::To(run.last),
            Ending::Loop => {
                return Ok(Answer::says(
                    "There is no result: it loops, coming back to a term that it has been before.".into(),
                ));
            }
            Ending::OutOfFuel => return Err(Stop::OutOfFuel),
        }
    };
    Ok(match ran {
        Ran::To(end) => {
            let mut answer = result(end.term.clone(), context.session);
            answer.blocks.extend(
                store(&end).filter(|_| !matches!(end.term.kind(), TermKind::Int(_))).map(Block::Note),
            );
            answer
        }
        Ran::Wrong => Answer {
            content: Content::Formula(Found::Value(Value::wrong())),
            ..Answer::says((&Value::wrong()).into())
        },
        Ran::Never(Obstacle::Loop { .. }) if let Some(answer) = despite_a_loop(term, context)? => answer,
        Ran::Never(obstacle) => {
            Answer::says(say!("There is no result. {}", cbv::reason(&obstacle, context.model)))
        }
    })
}

/// Every `fix` has the empty table, even one whose body loops. So the rules may give a value where no run does.
fn despite_a_loop(term: &Term, context: &mut SearchContext) -> Search<Option<Answer>> {
    let is_strict = |part: &Term| matches!(part.kind(), TermKind::Fix(_, _, body) if !matches!(body.kind(), TermKind::Lam(..)));
    if context.model != Model::SystemF || !term.parts().any(is_strict) {
        return Ok(None);
    }
    let query = Query::new(context.model, &Env::EMPTY, term, None);
    let value = match context.fuel.share(1, |fuel| crate::engine::cbv::check(&query, fuel))? {
        Some(Outcome::Fails(_)) => return Ok(None),
        Some(Outcome::Holds(run)) => run.claim().value().cloned(),
        None => None,
    };
    let why = "Unrolling a `fix` never ends here, but every `fix` has the empty table.";
    Ok(Some(match value {
        Some(ref value) if let Some(n) = value.as_int() => {
            let mut answer = result(Term::int(n.clone()), context.session);
            answer.blocks.push(Block::Note(say!("{} Nothing more is needed of it.", why)));
            answer
        }
        Some(value) => {
            Answer::says(say!("There is no result. {} So the rules give the term {}.", why, &value))
        }
        None => Answer::says(say!(
            "There is no result. {} Whether the rules give the term a value is unknown.",
            why
        )),
    }))
}

pub fn store(configuration: &Configuration) -> Option<Prose> {
    let cells = configuration
        .store
        .iter()
        .enumerate()
        .map(|(address, content)| say!("@{} holds {}", address, Piece::Glimpse(content.clone())));
    (!configuration.store.is_empty()).then(|| Prose::list(cells))
}
