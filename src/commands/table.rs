//! `:table`: a term's table.

use crate::answer::{Answer, Block, Error, Prose, say};
use crate::engine::cbv::{self as engine, Query, probe};
use crate::engine::filter::general::{self, General};
use crate::engine::{Outcome, Search, Stop};
use crate::judge::{self, SearchContext, cbv};
use crate::reader::parse::Inputs;
use crate::reader::words;
use crate::session::{Answered, Call, Session};
use crate::syntax::{Env, Features, Form, Integer, Model, Name, Question, Row, Table, Term, Value};

const MOST_INPUTS: i64 = 1000;
const MOST_REASONS: usize = 4;
pub fn table(session: &mut Session, call: &Call) -> Answered {
    let on = words::words(call.text()).filter(|(at, word)| *at > 0 && *word == "on").last();
    let on = on.map(|(at, _)| call.argument.start + at);
    let subject = call.narrowed(call.argument.start..on.unwrap_or(call.argument.end));
    let (question, written) = session.read_question(&subject)?;
    let inputs = on.map(|at| inputs(session, &call.narrowed(at + 2..call.argument.end))).transpose()?;
    let Some(term) = question.subject() else {
        return Err(call.error("`:table` takes a term; `:value` draws a value"));
    };
    let used = inputs.iter().flatten().fold(question.features(), |used, input| used | input.features());
    let model = judge::model_for(session, used, &written, call)?;
    let mut answer = judge::with_fuel(session, &question, model, call, |context| match &inputs {
        Some(inputs) if model == Model::Filter => by_name(&question.env, term, inputs, context),
        Some(inputs) => by_value(&question.env, term, inputs, context),
        None => judge::decide(&question, context),
    })?;
    let found = answer.proof().and_then(|derivation| derivation.claim().value().cloned());
    answer.content.report(found.clone());
    if let Some(value) = found.filter(|value| value.rank() > 0) {
        let given = if question.env.is_empty() { Prose::default() } else { say!("{} ⊢ ", &question.env) };
        let has_stores = matches!(
            question.form,
            Form::Evaluates { before: Some(_), .. } | Form::Evaluates { after: Some(_), .. }
        );
        if model != Model::Filter && !has_stores {
            answer.reword_verdict(|model| say!("{}{} has this table, {}.", given, term, model));
        }
        answer.blocks.insert(0, Block::Table(value));
    }
    if model != Model::Filter && answer.content.value().is_none_or(|value| value.rank() == 0) {
        answer.blocks.extend(judge::readings::by_value(term, false, session));
    }
    Ok(session.labelled(answer, &written, call))
}

fn inputs(session: &Session, call: &Call) -> Result<Vec<Value>, Error> {
    let (first, last) = match session.read(call, |reader, span| reader.read_inputs(span))?.0 {
        Inputs::Listed(values) if values.len() > MOST_INPUTS as usize => {
            return Err(call.error("this list is too long: the limit is 1,000 inputs"));
        }
        Inputs::Listed(values) => return Ok(values),
        Inputs::Range(first, last) => (first, last),
    };
    let small = |end: &Value| i32::try_from(end.as_int()?.saturated()).ok().map(i64::from);
    match small(&first).zip(small(&last)) {
        Some((first, last)) if (0..=MOST_INPUTS).contains(&(last - first)) => {
            Ok((first..=last).map(|n| Value::int(Integer::Small(n))).collect())
        }
        _ => Err(call.error("a range runs upwards between small integers, and the limit is 1,000 inputs")),
    }
}

/// The term applied to a new variable, and that variable.
fn applied(term: &Term) -> (Term, Name) {
    let x = Name::new("input").avoiding(|x| term.free().contains(&x));
    (Term::app(term.clone(), Term::var(x)), x)
}

fn by_name(env: &Env, term: &Term, inputs: &[Value], context: &mut SearchContext) -> Search<Answer> {
    let (session, (applied, x)) = (context.session, applied(term));
    let names = |count| session.fresh_unknowns(&context.call.statement.code, count);
    let (mut rows, mut unsettled, mut cut, mut unfinished) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for input in inputs {
        // Choosing names reads the whole statement.
        context.fuel.burn(context.call.statement.code.len() / 16)?;
        let found = general::find(
            &env.bind(x, input.clone()),
            &applied,
            session.settings.depth,
            &names,
            &mut context.fuel,
        )?;
        match found {
            General { ran_out_of_fuel: true, ref value, .. } if value.is_bottom() => {
                unsettled.push(input);
                continue;
            }
            General { ran_out_of_fuel: true, .. } => unfinished.push(input),
            General { is_cut: true, .. } => cut.push(input),
            _ => {}
        }
        rows.push(Value::map(input.clone(), found.value));
    }
    if rows.is_empty() {
        return Err(Stop::OutOfFuel);
    }
    let form = Form::Denotes(term.clone(), Some(Value::join_all(rows)));
    let mut answer = judge::decide(&Question { env: env.clone(), form }, context)?;
    let mut note = |inputs: Vec<&Value>, prose: fn(Prose) -> Prose| {
        answer.blocks.extend((!inputs.is_empty()).then(|| Block::Point(prose(Prose::list(inputs)))));
    };
    note(cut, |inputs| {
        say!("On {} the output unfolds further than is shown; `:set depth` shows more.", inputs)
    });
    note(unfinished, |inputs| {
        say!("On {} the fuel ran out on a part of the output, which may have more than ⊥.", inputs)
    });
    if inputs.iter().any(|input| input.features().contains(Features::UNKNOWNS)) && has_bottom_output(&answer)
    {
        answer
            .blocks
            .push(Block::Note("An output of ⊥ may be more once the unknowns are real values.".into()));
    }
    answer.blocks.extend(out_of_fuel(unsettled, session));
    Ok(answer)
}

fn has_bottom_output(answer: &Answer) -> bool {
    let rows = answer.proof().and_then(|proof| proof.claim().value()).map(Value::leaves).unwrap_or_default();
    rows.into_iter().filter_map(Value::as_map).any(|(_, output)| output.is_bottom())
}

fn out_of_fuel(inputs: Vec<&Value>, session: &Session) -> Vec<Block> {
    if inputs.is_empty() {
        return Vec::new();
    }
    let point = say!("The fuel ran out on {}, so what it gives there is unknown.", Prose::list(inputs));
    vec![Block::Point(point), session.more_fuel()]
}

fn by_value(env: &Env, term: &Term, inputs: &[Value], context: &mut SearchContext) -> Search<Answer> {
    let (model, (applied, x)) = (context.model, applied(term));
    let mut rows = Table::EMPTY;
    let (mut lacking, mut unsettled) = (Vec::<(Prose, Vec<&Value>)>::new(), Vec::new());
    for input in inputs {
        let query = Query::new(model, &env.bind(x, input.clone()), &applied, None);
        let before = context.fuel.left();
        match context.fuel.share(4, |fuel| engine::refute(&query, fuel))? {
            None => unsettled.push(input),
            Some(Outcome::Fails(failure)) => {
                let (obstacles, _) = cbv::obstacles(failure)?;
                let reason =
                    obstacles.last().map(|obstacle| cbv::reason(obstacle, model)).unwrap_or_default();
                match lacking.iter_mut().find(|(known, _)| *known == reason) {
                    Some((_, inputs)) => inputs.push(input),
                    None => lacking.push((reason, vec![input])),
                }
            }
            // A row of refs carries its stores, so it is taken as the run made it.
            Some(Outcome::Holds(run)) if model == Model::Refs => {
                rows =
                    rows.union(probe::head_value(&run, 1).and_then(Value::as_table).unwrap_or(&Table::EMPTY));
            }
            Some(Outcome::Holds(run)) => {
                let Some(mut output) = run.claim().value().cloned() else { continue };
                if output == Value::empty() {
                    let cost = before - context.fuel.left();
                    output = probe::richer(&query, &output, cost, &mut context.fuel)?;
                }
                rows = rows.with(Row { input: input.clone(), output });
            }
        }
    }
    let form =
        Form::Evaluates { term: term.clone(), value: Some(Value::table(rows)), before: None, after: None };
    let mut answer = judge::decide(&Question { env: env.clone(), form }, context)?;
    let others: Vec<&Value> =
        lacking.drain(lacking.len().min(MOST_REASONS)..).flat_map(|(_, inputs)| inputs).collect();
    let point = |(reason, inputs): (Prose, Vec<&Value>)| {
        Block::Point(say!("There is no row for {}. {}", Prose::list(inputs), reason))
    };
    answer.blocks.extend(lacking.into_iter().map(point));
    if !others.is_empty() {
        let point = say!("Nor is there one for {}; `:table` on one of them says why.", Prose::list(others));
        answer.blocks.push(Block::Point(point));
    }
    answer.blocks.extend(out_of_fuel(unsettled, context.session));
    Ok(answer)
}
