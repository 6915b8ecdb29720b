//! `:eval` and `:all`: a term's result.

use super::judge::Hearing;
use super::{Answered, Call, Session, cbv, suggest};
use crate::answer::{Answer, Block, Error, Piece, Prose, Reduct, say};
use crate::engine::cbv::Query;
use crate::engine::cbv::failure::Obstacle;
use crate::engine::cbv::plain::{self, Ran};
use crate::engine::filter::trees::{self, Divergence};
use crate::engine::normalise::{NormalForm, Normaliser};
use crate::engine::steps::{self, Configuration, Ending, Order};
use crate::engine::{Outcome, Search, Stop};
use crate::syntax::limits;
use crate::syntax::{Env, Form, Model, Name, Question, Term, TermKind, Value};

/// Most terms end within this much, and those that do not are then looked at for a loop.
const FIRST_TRY: u64 = 30_000;
const LOOP_SEARCH: u64 = 3_000;
/// A result that is longer than this is not compared with the definitions.
const LARGEST_NAMED: u32 = 2_000;

pub fn eval(session: &mut Session, call: &Call) -> Answered {
    let (term, written) = session.read(call, |reader, span| reader.read_term(span))?;
    evaluate(session, &term, &written, call)
}

pub fn evaluate(session: &mut Session, term: &Term, written: &super::Written, call: &Call) -> Answered {
    let model = session.model_for(term.features(), written, call)?;
    let mut answer = session.run_term(term, model, call, |hearing| {
        if model == Model::Filter { by_name(term, hearing) } else { with_warning(term, hearing) }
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
    if model != Model::Filter && answer.result.is_none() {
        answer.blocks.extend(cbv::advice_on_y(term));
    }
    session.result = answer.result.clone().or(session.result.take());
    Ok(session.labelled(answer, written, call))
}

impl Session {
    /// Like [`Session::hear`], for a statement that asks for a result and not for a verdict.
    pub(super) fn run_term(
        &self,
        term: &Term,
        model: Model,
        call: &Call,
        work: impl FnOnce(&mut Hearing) -> Search<Answer>,
    ) -> Answered {
        self.hear(&Question { env: Env::EMPTY, form: Form::Find(term.clone()) }, model, call, |hearing| {
            match work(hearing) {
                Err(Stop::OutOfFuel) => Ok(Answer::of([
                    Block::Paragraph("No result yet: the fuel ran out.".into()),
                    self.more_fuel(),
                ])),
                other => other,
            }
        })
    }

    /// The defined names of a result, the user's own first.
    fn names_of(&self, term: &Term) -> Vec<Name> {
        let candidates =
            self.definitions.terms().filter(|_| (2..=LARGEST_NAMED).contains(&term.size())).take(2000);
        candidates
            .filter(|definition| definition.term().is_some_and(|own| own.alpha_eq(term)))
            .map(|definition| definition.name)
            .take(3)
            .collect()
    }
}

fn by_name(term: &Term, hearing: &mut Hearing) -> Search<Answer> {
    let fuel = &mut hearing.fuel;
    let mut normaliser = Normaliser::new(term, fuel)?;
    for (allowance, search) in [(FIRST_TRY, LOOP_SEARCH), (fuel.left() - fuel.left() / 32, u64::MAX)] {
        if let Some(normal) = fuel.at_most(allowance, |fuel| normaliser.finish(fuel))? {
            drop(normaliser);
            return named(&normal, hearing);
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

fn comes_back(part: Option<Term>) -> Prose {
    part.map(|part| say!(" Reducing {} leads back to the same application.", &part)).unwrap_or_default()
}

fn named(normal: &NormalForm, hearing: &mut Hearing) -> Search<Answer> {
    let Some((n, f, x)) = normal.as_numeral() else {
        return Ok(result(normal.term(&mut hearing.fuel)?, hearing.session));
    };
    let mut names = if n < 100 { hearing.session.names_of(&Term::church(n)) } else { Vec::new() };
    let is_own = |name: &Name| {
        hearing.session.definitions.term(*name).is_some_and(|definition| !definition.is_prelude)
    };
    names.insert(names.iter().take_while(|name| is_own(name)).count(), Name::new(&format!("{n}ᶜ")));
    Ok(Answer::reduct(Reduct::Numeral { n, f, x }, names))
}

fn result(term: Term, session: &Session) -> Answer {
    let names = session.names_of(&term);
    Answer::reduct(Reduct::Term(term), names)
}

fn with_warning(term: &Term, hearing: &mut Hearing) -> Search<Answer> {
    let warning = super::typed::warning(term, hearing)?;
    let mut answer = by_value(term, hearing)?;
    answer.blocks.extend(warning);
    Ok(answer)
}

fn by_value(term: &Term, hearing: &mut Hearing) -> Search<Answer> {
    let ran = if term.free().is_empty() {
        plain::run(hearing.model, term, &mut hearing.fuel)?
    } else {
        // A free variable counts as a value, and reduction goes as far as it can around it.
        let run = steps::reduce(term, Order::Value, 0, &mut hearing.fuel)?;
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
            let mut answer = result(end.term.clone(), hearing.session);
            answer.blocks.extend(
                store(&end).filter(|_| !matches!(end.term.kind(), TermKind::Int(_))).map(Block::Note),
            );
            answer
        }
        Ran::Wrong => Answer { value: Some(Value::wrong()), ..Answer::says((&Value::wrong()).into()) },
        Ran::Never(Obstacle::Loop { .. }) if let Some(answer) = despite_a_loop(term, hearing)? => answer,
        Ran::Never(obstacle) => {
            Answer::says(say!("There is no result. {}", cbv::reason(&obstacle, hearing.model)))
        }
    })
}

/// Every `fix` has the empty table, even one whose body loops. So the rules may give a value where no run does.
fn despite_a_loop(term: &Term, hearing: &mut Hearing) -> Search<Option<Answer>> {
    let is_strict = |part: &Term| matches!(part.kind(), TermKind::Fix(_, _, body) if !matches!(body.kind(), TermKind::Lam(..)));
    if hearing.model != Model::SystemF || !term.parts().any(is_strict) {
        return Ok(None);
    }
    let query = Query::new(hearing.model, &Env::EMPTY, term, None);
    let value = match hearing.fuel.share(1, |fuel| crate::engine::cbv::check(&query, fuel))? {
        Some(Outcome::Fails(_)) => return Ok(None),
        Some(Outcome::Holds(run)) => run.claim().value().cloned(),
        None => None,
    };
    let why = "Unrolling a `fix` never ends here, but every `fix` has the empty table.";
    Ok(Some(match value {
        Some(ref value) if let Some(n) = value.as_int() => {
            let mut answer = result(Term::int(n.clone()), hearing.session);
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

pub(super) fn store(configuration: &Configuration) -> Option<Prose> {
    let cells = configuration
        .store
        .iter()
        .enumerate()
        .map(|(address, content)| say!("@{} holds {}", address, Piece::Glimpse(content.clone())));
    (!configuration.store.is_empty()).then(|| Prose::list(cells))
}

/// `:all`
pub fn all(session: &mut Session, _: &Call) -> Answered {
    let result =
        session.result.clone().ok_or_else(|| Error::new("there is no result yet: evaluate a term first"))?;
    if result.size() > limits::WRITTEN_SIZE as usize / 4 {
        return Err(Error::new("this is too large to write out: the limit is 1,000,000 parts"));
    }
    Ok(Answer { result: Some(result.clone()), ..Answer::of([Block::WholeResult(result)]) })
}
