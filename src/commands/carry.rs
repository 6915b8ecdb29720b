//! `:steps J`: soundness, happening. One derivation is carried along a reduction, or back.

use std::rc::Rc;

use super::reduction::{order, step};
use super::{derive, lemma};
use crate::answer::{Answer, Block, Citation, Content, Error, Labels, Piece, Prose, Reading, say};
use crate::engine::carry::{Direction, Passing, carry, renamed};
use crate::engine::reach::{self, Reached};
use crate::engine::steps::{self, Configuration, Order, Redex};
use crate::engine::{Fuel, Search};
use crate::judge;
use crate::kernel::{Derivation, Rule, reduction};
use crate::reader::words;
use crate::session::{Answered, Call, Session};
use crate::syntax::{Claim, Form, Model, Path, Reach, Term, Value};

/// Each step draws its term whole, so terms that grow cost more and more. Past the first steps, the terms
/// together may have only so many parts.
const STEPS_OF_ANY_SIZE: usize = 100;
const MOST_PARTS: u64 = 10_000;
const TOO_LONG: &str = "past 100 steps, the limit is 10,000 parts for all the terms together";

/// A term of the reduction, with its derivation and what the next step does.
struct Stage {
    derivation: Derivation,
    next: Option<(Path, Vec<Passing>)>,
}

/// The answer, unless the argument is just a term.
pub fn asked(session: &Session, call: &Call) -> Option<Answered> {
    let (first, rest) = call.split();
    if first.text() == "back" && !session.is_defined("back") {
        let to = words::words(rest.text())
            .filter(|(_, word)| *word == "to")
            .last()
            .map(|(at, _)| rest.argument.start + at);
        let origin = to.map(|at| rest.narrowed(at + 2..rest.argument.end));
        return Some(carried(
            session,
            &rest.narrowed(rest.argument.start..to.unwrap_or(rest.argument.end)),
            Direction::Backwards,
            origin,
        ));
    }
    let has_sign = call.text().contains(['↓', '⇒', '⊢', '∈', '~', '>', '|', ':']);
    let is_term = || {
        session
            .read(call, |reader, span| reader.read_question(span))
            .is_ok_and(|(question, _)| matches!(question.form, Form::Find(_)) && question.env.is_empty())
    };
    let is_judgement =
        call.text().is_empty() || lemma::named(session, call).is_some() || has_sign && !is_term();
    is_judgement.then(|| carried(session, call, Direction::Forwards, None))
}

/// Without an `origin`, going back starts with going forwards.
fn carried(session: &Session, call: &Call, direction: Direction, origin: Option<Call>) -> Answered {
    let last = || session.drawings.last.clone().filter(|last| last.proof().is_some());
    let nothing = || {
        Error::new("there is no derivation to carry")
            .with_help("try `:steps S K K`, or `:steps Δ id ↓ u ↦ u`".to_string())
    };
    let given =
        if call.text().is_empty() { last().ok_or_else(nothing)? } else { derive::derivation(session, call)? };
    let (Some(ruling), Some(start)) =
        (given.content.ruling().filter(|_| given.proof().is_some()), given.run().or(given.proof()))
    else {
        return Ok(given);
    };
    if start.is_general() || start.claim().is_symbolic() {
        return Err(call
            .error("a proof for every number cannot be carried along a reduction")
            .with_help("take one instance, as in `:steps church 2 ↓ Dᶜ 2`".to_string()));
    }
    let (model, term) = match start.claim() {
        Claim::Denotes(_, term, _) => (Model::Filter, term),
        Claim::Evaluates(run) if run.model == Model::Cbv => (Model::Cbv, &run.term),
        _ => return Err(call.error("a derivation is carried for `M ↓ v` in filter, or `e ⇒ v` in cbv")),
    };
    let mut labels = given.labels.clone();
    let origin = origin.map(|call| session.read(&call, |reader, span| reader.read_term(span))).transpose()?;
    if let Some((origin, written)) = &origin {
        let is_unbound = |x| start.claim().subject().is_some_and(|(env, _)| env.entry(x).is_none());
        if !model.covers(origin.features()) || origin.free().iter().copied().any(is_unbound) {
            return Err(call.error(
                "the term to go back to must be of the derivation's model, with no other free variables",
            ));
        }
        labels = session.labelled(Answer { labels, ..Answer::default() }, written, call).labels;
    }
    let order = if model == Model::Filter { order(session, model, call)? } else { Order::Value };
    judge::with_fuel(session, ruling.question(), model, call, |context| {
        let fuel = &mut context.fuel;
        let (from, most) = (origin.as_ref().map_or(term, |(origin, _)| origin), session.settings.steps);
        let mut places = match &origin {
            None => places(from, order, most.min(STEPS_OF_ANY_SIZE + MOST_PARTS as usize), fuel)?,
            Some(_) => match reach::reach(model, from, Reach::AnySteps, term, fuel)? {
                Reached::By(places) => places,
                Reached::Never(_) => {
                    return Ok(Answer {
                        labels: labels.clone(),
                        ..Error::new(say!("{} does not reduce to {}", from, term)).into()
                    });
                }
            },
        };
        let mut terms = vec![from.clone()];
        let mut parts = 0;
        for path in &places {
            if terms.len() > STEPS_OF_ANY_SIZE && parts > MOST_PARTS {
                break;
            }
            terms.push(reach::contracted(&terms[terms.len() - 1], path, fuel)?);
            parts += u64::from(terms[terms.len() - 1].size());
        }
        let is_too_long = terms.len() <= places.len();
        if is_too_long && origin.is_some() {
            return Ok(Error::new(say!("this is too far to go back: {}", TOO_LONG)).into());
        }
        places.truncate(terms.len() - 1);
        let mut stages = if origin.is_none() {
            along(start, Direction::Forwards, &places, &terms, fuel)?
        } else {
            Vec::new()
        };
        if direction == Direction::Backwards {
            stages = along(
                stages.last().map_or(start, |last| &last.derivation),
                direction,
                &places,
                &terms,
                fuel,
            )?;
        }
        let mut blocks = screens(&stages, direction, &labels);
        if is_too_long {
            blocks.push(Block::Note(say!("That is as far as it is carried: {}.", TOO_LONG)));
        } else if origin.is_none() && places.len() == most {
            blocks.push(Block::Note("That is as far as `:set steps` allows.".into()));
        }
        let count = say!("{} step{}", places.len(), if places.len() == 1 { "" } else { "s" });
        blocks.push(Block::Verdict(ruling.headline_in_words(say!(
            "{}, {}, through {}. The kernel checked each tree.",
            ruling.question(),
            ruling.model_in_words(),
            count
        ))));
        let mut derivations: Vec<Derivation> = stages.into_iter().map(|stage| stage.derivation).collect();
        if direction == Direction::Backwards {
            derivations.reverse();
        }
        Ok(Answer {
            labels: labels.clone(),
            content: Content::Carried(ruling.clone(), derivations),
            ..Answer::of(blocks)
        })
    })
}

fn places(term: &Term, order: Order, most: usize, fuel: &mut Fuel) -> Search<Vec<Path>> {
    let (mut reducer, mut been, mut places) = (steps::Reducer::new(order), vec![term.clone()], Vec::new());
    while let Some(Redex(path, _)) = reducer.next(&been[places.len()], fuel)?.filter(|_| places.len() < most)
    {
        let next = reach::contracted(&been[places.len()], &path, fuel)?;
        places.push(path);
        if been.contains(&next) {
            break;
        }
        been.push(next);
    }
    Ok(places)
}

/// The stages in the order in which they are made.
fn along(
    start: &Derivation,
    direction: Direction,
    places: &[Path],
    terms: &[Term],
    fuel: &mut Fuel,
) -> Search<Vec<Stage>> {
    let (mut here, mut moves): (_, Vec<_>) = (start.clone(), places.iter().zip(&terms[1..]).collect());
    if direction == Direction::Backwards {
        here = renamed(start, &terms[places.len()], fuel)?;
        moves = places.iter().zip(terms).rev().collect();
    }
    let mut stages = Vec::new();
    for (path, other) in moves {
        let (next, passings) = carry(&here, direction, path, other, fuel)?;
        stages.push(Stage {
            derivation: std::mem::replace(&mut here, next),
            next: Some((path.clone(), passings)),
        });
    }
    stages.push(Stage { derivation: here, next: None });
    Ok(stages)
}

/// A screen for each tree. After the first, each says which step led to it, and what that did.
fn screens(stages: &[Stage], direction: Direction, labels: &Labels) -> Vec<Block> {
    let is_forwards = direction == Direction::Forwards;
    let screen = |(index, stage): (usize, &Stage)| {
        let before = index.checked_sub(1).map(|earlier| &stages[earlier]);
        let (arriving, leaving) = (before.and_then(|before| before.next.as_ref()), stage.next.as_ref());
        let (with_argument, with_uses) = if is_forwards { (leaving, arriving) } else { (arriving, leaving) };
        let arguments = with_argument.iter().flat_map(|step| &step.1).map(|passing| {
            (passing.argument.clone(), Citation::Mark(if is_forwards { "argument" } else { "joined" }))
        });
        let uses = with_uses
            .iter()
            .flat_map(|step| &step.1)
            .flat_map(|passing| &passing.uses)
            .map(|used| (used.clone(), Citation::Mark(if is_forwards { "copy" } else { "use" })));
        let citations = Rc::new(if is_forwards {
            arguments.chain(uses).collect()
        } else {
            uses.chain(arguments).collect()
        });
        let mut blocks = Vec::new();
        if let Some((before, (path, passings))) = before.zip(arriving)
            && let Some((_, redex_in)) = if is_forwards { before } else { stage }.derivation.claim().subject()
        {
            let rule = redex_in
                .at(path)
                .and_then(|redex| reduction::redex(Model::Filter, redex))
                .unwrap_or(Rule::Beta);
            let configuration = Configuration { term: redex_in.clone(), store: Vec::new() };
            let title = format!(
                "{} {} of {}:",
                if is_forwards { "Step" } else { "Back over step" },
                if is_forwards { index } else { stages.len() - index },
                stages.len() - 1
            );
            blocks.extend([
                Block::Paragraph(say!(
                    "{} {}",
                    Piece::Strong(title),
                    what_happened(rule, passings, direction)
                )),
                Block::Steps(vec![step(&configuration, Some(&Redex(path.clone(), rule)))]),
            ]);
        }
        blocks.extend([Block::Tree(stage.derivation.clone().into()), Block::Blank]);
        let reading = if labels.reading == Reading::ProofTerm { Reading::Plain } else { labels.reading };
        Block::Screen(Box::new(Answer {
            labels: Labels { citations, reading, ..labels.clone() },
            ..Answer::of(blocks)
        }))
    };
    stages.iter().enumerate().map(screen).collect()
}

fn what_happened(rule: Rule, passings: &[Passing], direction: Direction) -> Prose {
    let Some(Passing { variable: x, argument, uses }) = passings.first() else {
        return match rule {
            Rule::Beta => "nothing is asked of the redex, so only the term under ⊥-intro changes.".into(),
            Rule::Delta => "arithmetic on two integers has just the value of its result.".into(),
            _ => "an `if` with a constant test has just the values of one branch.".into(),
        };
    };
    let is_by_name = matches!(argument.claim(), Claim::Denotes(..));
    let (term, joined) = argument
        .claim()
        .subject()
        .zip(argument.claim().value())
        .map(|((_, term), value)| (Piece::Glimpse(term.clone()).into(), value.into()))
        .unwrap_or((Prose::default(), Prose::default()));
    let values: indexmap::IndexSet<&Value> = uses.iter().filter_map(|used| used.claim().value()).collect();
    let join = values
        .iter()
        .take(6)
        .map(|value| if is_by_name && value.rank() > 0 { say!("({})", *value) } else { (*value).into() });
    let join = join
        .reduce(|all, next| say!("{} {} {}", all, if is_by_name { "⊔" } else { "∪" }, next))
        .unwrap_or_default();
    let happened = match (direction, uses.len(), values.len()) {
        (Direction::Forwards, 0, _) => {
            say!("{} is not looked up, so the derivation for {} is dropped.", *x, term)
        }
        (Direction::Forwards, 1, _) => {
            say!("the derivation for {} is copied to the one use of {}.", term, *x)
        }
        (Direction::Forwards, count, _) => {
            say!("the derivation for {} is copied to the {} uses of {}.", term, count, *x)
        }
        (_, 0, _) if is_by_name => say!("{} is not looked up, so ⊥-intro does for {}.", *x, term),
        (_, 0, _) => say!("{} is not looked up, so any value does for {}, such as {}.", *x, term, joined),
        (_, _, 1) => say!("each use of {} has {}, so {} gets that.", term, joined, *x),
        (_, count, distinct) => say!(
            "the {} uses of {} are joined, so {} gets {}{}.",
            count,
            term,
            *x,
            join,
            if distinct > 6 { " …" } else { "" }
        ),
    };
    if passings.len() > 1 {
        say!("{} The tree has this redex {} times, and each goes the same way.", happened, passings.len())
    } else {
        happened
    }
}
