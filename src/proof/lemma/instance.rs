//! `NAME at 3` and `∀ n. J at 3`: a proof for every number, unrolled at one.

use super::auto::is_quantified;
use super::step::named;
use crate::answer::{Answer, Content, Error, Evidence, Found, Prose, Ruling, say};
use crate::engine::induction::instances::Point;
use crate::engine::induction::unroll::unroll;
use crate::judge;
use crate::reader::words::words;
use crate::session::{Answered, Call, Session, Written};
use crate::syntax::{Claim, ForAll, Form, Model, Name, Question, Sort, Term, TermKind, Value, Variable};

/// The verdict on an instance, if a command's argument asks for one.
pub fn unrolled(session: &Session, call: &Call) -> Option<Answered> {
    let (start, _) = words(call.text()).filter(|(_, word)| *word == "at").last()?;
    let at = call.argument.start + start;
    let (general, given) = (call.narrowed(call.argument.start..at), call.narrowed(at + 2..call.argument.end));
    // `at` is also a name, which a whole judgement may bind or the user may have defined.
    let is_judgement = || {
        session.clone().read_question(call).is_ok_and(|(question, _)| match &question.body().form {
            Form::Equal(_, last) | Form::Interchangeable(_, last) | Form::Reduces(_, _, last) => {
                !last.free().contains(&Name::new("at"))
            }
            _ => true,
        })
    };
    let (answer, written) = match named(session, &general) {
        Some(_) if is_judgement() => return None,
        Some(answer) => (answer, lemma_uses(session, &general)),
        None if !is_quantified(&general) || is_judgement() => return None,
        None => match session.read_question(&general) {
            Ok((question, written)) => {
                let answer = judge::ask(session, &question, &written, &general);
                (answer.map(|answer| session.labelled(answer, &written, &general)), written)
            }
            Err(error) => return Some(Err(error)),
        },
    };
    Some(answer.and_then(|answer| instance(session, answer, written, &general, &given)))
}

fn lemma_uses(session: &Session, name: &Call) -> Written {
    let definition = session.definitions.value(Name::read(name.text()));
    Written { uses: definition.cloned().into_iter().collect(), ..Written::default() }
}

fn instance(session: &Session, general: Answer, written: Written, claim: &Call, given: &Call) -> Answered {
    let (Some(proof), Some(model)) = (general.proof(), general.model) else { return Ok(general) };
    let Claim::ForAll(all) = proof.claim() else {
        let error =
            claim.error(say!("{} has no `∀ n.`, so there is nothing to unroll", Prose::code(claim.text())));
        return Err(error.with_help(format!("`:derive {}` draws it", claim.text())));
    };
    let point = point(session, all, given)?;
    let question = Question::from(&claim_at(all, &point, given)?);
    let mut answer = judge::with_fuel(session, &question, model, given, |context| {
        let evidence = Evidence::Derived(unroll(proof, &point.0, &mut context.fuel)?);
        Ok(Answer::ruled(Ruling::on(&question, model, evidence)?, []))
    })?;
    if let Content::Verdict(ruling, _) = answer.content {
        answer.content = Content::Derivation(ruling, Found::Nothing);
    }
    let terms = general.labels.terms.iter().filter(|(term, _)| term.symbolic_numbers().next().is_none());
    answer.labels.terms.extend(terms.map(|(term, name)| (term.clone(), *name)));
    answer.labels.lets = general.labels.lets.clone();
    let has_numerals =
        proof.claim().terms().flat_map(Term::parts).any(|part| matches!(part.kind(), TermKind::Iterate(..)));
    if has_numerals {
        let claim = question.claim(model);
        session.label_members(&mut answer.labels, &Vec::from_iter(&claim), &[]);
    }
    Ok(session.labelled(answer, &written, claim))
}

/// `3`, `3, 4` or `n = 3, k = 4`. Without names they go to the variables in order, the numbers first. A value of the
/// filter model that is not given stays an unknown.
fn point(session: &Session, all: &ForAll<Claim>, given: &Call) -> Result<Point, Error> {
    let mut in_order = all.variables.clone();
    in_order.sort_by_key(|variable| variable.sort != Sort::Natural);
    let example = in_order.iter().map(|variable| format!("{} = 3", variable.name)).collect::<Vec<_>>();
    let wrong = |part: &Call, message: Prose| {
        part.error(message).with_help(format!("as in `at {}`", example.join(", ")))
    };
    let mut chosen: Vec<(Variable, Value)> = Vec::new();
    for part in between_commas(given) {
        let is_open = |variable: &&Variable| chosen.iter().all(|(own, _)| own != *variable);
        let (variable, text) = match part.text().split_once('=') {
            Some((name, value)) => {
                let name = Name::read(name.trim_end_matches(':').trim());
                let variable = all.variables.iter().find(|variable| variable.name == name);
                let variable =
                    variable.ok_or_else(|| wrong(&part, say!("the `∀` has no variable {}", name)))?;
                if !is_open(&variable) {
                    return Err(wrong(&part, say!("{} has a value already", name)));
                }
                (*variable, part.narrowed(part.argument.end - value.len()..part.argument.end))
            }
            None => {
                let variable = in_order.iter().find(is_open);
                (*variable.ok_or_else(|| wrong(&part, "the `∀` has no variable left for this".into()))?, part)
            }
        };
        if text.text().is_empty() {
            return Err(wrong(&text, say!("{} needs a value", variable.name)));
        }
        let (value, _) = session.read(&text, |reader, span| reader.read_value(span))?;
        let (is_covered, wanted) = match variable.sort {
            Sort::Natural => (true, "a natural number"),
            Sort::Filter => (Model::Filter.covers(value.features()), "a value of the filter model"),
            _ => (true, "an integer or a table"),
        };
        if !is_covered || !variable.sort.admits(&value) {
            return Err(text.error(say!("{} must be {}", variable.name, wanted)));
        }
        chosen.push((variable, value));
    }
    let value_of = |variable: &Variable| match chosen.iter().find(|(own, _)| own == variable) {
        Some(choice) => Ok(choice.clone()),
        None if variable.sort == Sort::Filter => Ok((*variable, variable.value())),
        None => Err(wrong(given, say!("{} needs a value too", variable.name))),
    };
    all.variables.iter().map(value_of).collect::<Result<_, _>>().map(Point)
}

/// The parts of an argument between the commas that are in no brackets.
fn between_commas<'a>(call: &Call<'a>) -> Vec<Call<'a>> {
    let (mut parts, mut start, mut depth) = (Vec::new(), call.argument.start, 0);
    for (offset, c) in call.text().char_indices() {
        match c {
            '(' | '{' | '[' | '⟨' => depth += 1,
            ')' | '}' | ']' | '⟩' => depth -= 1,
            ',' if depth == 0 => {
                parts.push(call.narrowed(start..call.argument.start + offset));
                start = call.argument.start + offset + 1;
            }
            _ => {}
        }
    }
    parts.push(call.narrowed(start..call.argument.end));
    parts
}

fn claim_at(all: &ForAll<Claim>, point: &Point, given: &Call) -> Result<Claim, Error> {
    let at = |all: &ForAll<Claim>| point.claim(all).map_err(|limit| given.error(limit.to_string()));
    for (small, large) in &all.bounds {
        if at(&ForAll { bounds: vec![(small.clone(), large.clone())], ..all.clone() })?.0.is_none() {
            return Err(given.error(say!(
                "the claim is only for {} ≤ {}, which is false here",
                small,
                large
            )));
        }
    }
    at(all)?.0.ok_or_else(|| given.error("a bound is not met"))
}
