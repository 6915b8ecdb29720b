//! `:enumerate`: the first members of a denotation, by the paper's non-deterministic interpreter.

use crate::answer::{Answer, Block, Prose, say};
use crate::engine::cbv::{self as engine, Query};
use crate::engine::enumerate::{Attempt, Interpreter, Values};
use crate::engine::{Outcome, Search, Stop};
use crate::judge::{self, SearchContext, written};
use crate::kernel::Refusal;
use crate::session::{Answered, Call, Session};
use crate::syntax::Form;
use crate::syntax::{Env, Features, Model, Term};

const MOST_LISTED: usize = 12;

pub fn enumerate(session: &mut Session, call: &Call) -> Answered {
    let (question, written) = session.read_question(call)?;
    let model = judge::model_for(session, question.features() | Features::BY_VALUE, &written, call)?;
    let (Form::Find(term), Model::Cbv) = (&question.form, model) else {
        return Err(call.error("`:enumerate` takes a term of cbv: Figure 4 is an interpreter for that model"));
    };
    let answer =
        judge::with_fuel(session, &question, model, call, |context| list(&question.env, term, context))?;
    Ok(session.labelled(answer, &written, call))
}

fn list(env: &Env, term: &Term, context: &mut SearchContext) -> Search<Answer> {
    let settings = &context.session.settings;
    let mut members = Values::default();
    let (mut reached, mut trace) = (None, Vec::new());
    for bound in 0..=settings.bound {
        let round = context.fuel.share(4, |fuel| {
            let mut interpreter = Interpreter::new(term, bound, fuel)?;
            Ok((interpreter.eval(term, env)?, interpreter.attempts, interpreter.backtracks))
        })?;
        let Some((found, attempts, backtracks)) = round else { break };
        if members.is_empty() {
            trace = tried(bound, &attempts, backtracks);
        }
        members.extend(found.iter().take(2 * MOST_LISTED).cloned());
        reached = Some(bound);
        if members.len() > MOST_LISTED {
            break;
        }
    }
    let reached = reached.ok_or(Stop::OutOfFuel)?;
    let mut blocks = if settings.trace { trace } else { Vec::new() };
    blocks.push(Block::Paragraph(match members.len() {
        0 => say!("No member of ℰ⟦{}⟧ was found. That does not show that there is none.", term),
        1 => say!("ℰ⟦{}⟧ has this member:", term),
        _ => say!("The first members of ℰ⟦{}⟧:", term),
    }));
    for member in members.iter().take(MOST_LISTED) {
        if let Outcome::Fails(_) =
            engine::check(&Query::new(Model::Cbv, env, term, Some(member)), &mut context.fuel)?
        {
            return Err(Refusal("the interpreter and the rules disagree").into());
        }
        blocks.push(Block::Point(member.into()));
    }
    let more = if members.len() > MOST_LISTED {
        "There are more".into()
    } else if reached < settings.bound {
        "The fuel ran out on the next size".into()
    } else {
        format!("`:set bound {}` goes further", reached + 1)
    };
    let checked = if members.is_empty() { "" } else { " The kernel accepted each member." };
    blocks.push(Block::Note(say!(
        "Bound: the inputs guessed for each λ had total size {} at most. {}.{}",
        reached,
        more,
        checked
    )));
    Ok(Answer::of(blocks))
}

/// A line for each call: the table that was guessed, and what came of looking the argument up in it.
fn tried(bound: usize, attempts: &[Attempt], backtracks: usize) -> Vec<Block> {
    let (mut rows, mut latest): (Vec<Vec<Prose>>, _) = (Vec::new(), None);
    for attempt in attempts {
        rows.extend(match attempt {
            Attempt::Guess(function) if latest.replace(function) == Some(function) => None,
            Attempt::Guess(function) => {
                Some(vec![say!("For {} it guesses", function), "and the call finds".into()])
            }
            Attempt::Lookup { table, argument, row: None } => {
                Some(vec![table.into(), say!("no row for {}, so it backtracks", argument)])
            }
            Attempt::Lookup { table, argument, row: Some(row) } => Some(vec![
                table.into(),
                say!("a match: {} fits {}, and gives {}", written(row), argument, &row.output),
            ]),
        });
    }
    let title = say!("Its first guesses of size {} or less. In all, {} came to nothing.", bound, backtracks);
    if rows.is_empty() { Vec::new() } else { vec![Block::Paragraph(title), Block::Columns(rows)] }
}
