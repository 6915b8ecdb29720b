//! A signature and its equation define a lemma, a term or a value.

use std::rc::Rc;

use super::build::Builder;
use super::chapter::chapter;
use super::checker::{Checker, Rejection, Scope};
use crate::answer::{Answer, Block, Content, Error, Evidence, Found, Labels, Prose, Ruling, say};
use crate::judge::scope_of;
use crate::kernel::Derivation;
use crate::proof::agda::strict::Contexts;
use crate::proof::agda::{self, Formula, Sort, trees, without_hyphens};
use crate::proof::open_proof::advance;
use crate::proof::state::goals::{Partial, Proof};
use crate::proof::state::lemma::Body;
use crate::reader::scan::Statement;
use crate::session::definitions::Meaning;
use crate::session::{Answered, Call, Session};
use crate::syntax::{Model, Name};

pub enum Declared {
    Proved(Answer),
    Defined(Answer),
    /// It is wrong, or has a hole.
    Unproved(Answer),
    Skipped(Prose),
}

/// The answer to a statement that is a signature, or the equation that one waits for.
pub fn declaration(session: &mut Session, call: &Call) -> Option<Answered> {
    if let Some((name, sort)) = agda::signature(call.text()).filter(|(_, sort)| *sort != Sort::Other) {
        let (chapter, code) = (chapter(), &call.statement.code);
        let mut checker = Checker::new(session, &chapter, None);
        let mut read = || checker.signature(&trees(code, 0..code.len())?[2..], code, &mut Scope::default());
        if let Some(Err(rejection)) = (sort == Sort::Lemma).then(&mut read) {
            return Some(Ok(checker.report(rejection, call)));
        }
        session.signature = Some(Rc::new(call.statement.clone()));
        return Some(Ok(Answer::receipt(say!("Now give its equation: `{} = …`", Prose::code(name)))));
    }
    let signature = session.signature.clone()?;
    let (name, sort) = agda::signature(&signature.code)?;
    let after = call
        .text()
        .strip_prefix(name)
        .filter(|after| after.starts_with([' ', '\n', '{']) && after.contains('='))?;
    if sort != Sort::Lemma && !after.trim_start().starts_with('=') {
        return None;
    }
    Some(match declare(session, &signature, call, None) {
        Declared::Skipped(reason) => Err(call.error(say!("this cannot be checked: {}", reason))),
        Declared::Unproved(answer) => Ok(answer),
        Declared::Proved(answer) | Declared::Defined(answer) => {
            session.signature = None;
            Ok(answer)
        }
    })
}

/// A declaration from a file comes with its contexts, and with its name in the file.
pub fn declare(
    session: &mut Session,
    signature: &Statement,
    equation: &Call,
    file: Option<(&Contexts, &str)>,
) -> Declared {
    match agda::signature(&signature.code) {
        Some((name, Sort::Lemma)) => lemma(session, name, signature, equation, file),
        Some((name, sort @ (Sort::Term | Sort::Value))) => match formula(session, name, sort, equation) {
            Ok(answer) => Declared::Defined(answer),
            Err(error) if file.is_some() => Declared::Skipped(error.message),
            Err(error) => Declared::Unproved(error.into()),
        },
        _ => Declared::Skipped("it is no closed term, no value, and no claim of `↓` or `⊑`".into()),
    }
}

fn formula(session: &mut Session, name: &str, sort: Sort, equation: &Call) -> Answered {
    let code = &equation.statement.code;
    let parts = trees(code, 0..code.len())?;
    let right = parts
        .get(2..)
        .filter(|_| parts[1].text == "=")
        .ok_or_else(|| equation.error("it takes arguments"))?;
    let text = format!(":value {} = {}", without_hyphens(name), Formula::of(right, code).text.trim());
    let start = if sort == Sort::Term { ":value ".len() } else { 0 };
    let statement =
        Statement { text: text[start..].into(), code: text[start..].into(), ..Statement::default() };
    let defined = match sort {
        Sort::Term => {
            let call = Call::from(&statement, 0);
            session.read(&call.split().1.split().1, |reader, span| reader.read_term(span)).and_then(
                |(term, written)| match term.free().iter().next() {
                    Some(x) => Err(Error::new(say!("{} is not defined", *x))),
                    None => session.define_term(
                        Name::read(call.split().0.text()),
                        term.clone(),
                        true,
                        written,
                        &call,
                    ),
                },
            )
        }
        _ => session.define_value(&Call::from(&statement, ":value".len())),
    };
    defined.map_err(|error| Error { span: Some(equation.argument.clone()), ..error })
}

fn lemma(
    session: &mut Session,
    name: &str,
    signature: &Statement,
    call: &Call,
    file: Option<(&Contexts, &str)>,
) -> Declared {
    let (chapter, code) = (chapter(), &call.statement.code);
    let (key, name) = (name, file.map_or(name, |(_, shown)| shown));
    let mut checker = Checker::new(session, &chapter, file.map(|(contexts, _)| contexts));
    let mut check = || {
        let (ty, equation, mut scope) =
            (trees(&signature.code, 0..signature.code.len())?, trees(code, 0..code.len())?, Scope::default());
        let stated =
            checker.signature(&ty[2..], &signature.code, &mut scope).map_err(
                |rejection| match rejection {
                    Rejection::Error(error) => Error { span: None, ..error }.into(),
                    other => other,
                },
            )?;
        let proof = checker.equation(&stated, &equation, code, scope)?;
        let labels = checker.labels(call);
        let mut builder = Builder::new(&mut checker.fuel);
        let built = (!stated.is_derived_rule()).then(|| builder.build(&proof, &stated.claim)).transpose()?;
        let labels = Labels { citations: Rc::new(builder.citations), ..labels };
        Ok((stated.lemma(key, Body::Proof(proof), false), stated.claim, built, labels, builder.unsettled))
    };
    let (mut lemma, claim, built, labels, unsettled) = match check() {
        Ok(checked) => checked,
        Err(Rejection::Unsupported(reason, _)) => return Declared::Skipped(reason),
        Err(rejection) => return Declared::Unproved(checker.report(rejection, call)),
    };
    let Checker { written, hole, .. } = checker;
    let answer = match (built, hole) {
        (None, None) => Answer::says(say!(
            "{} is a derived rule, and its proof fits. The kernel checks it at each use.",
            Prose::code(name)
        )),
        (Some(Partial::Done(derivation)), None) => match proved(name, &derivation, &labels) {
            Ok(answer) => {
                lemma.derivation = Some((derivation, labels));
                answer
            }
            Err(error) => return Declared::Unproved(error.into()),
        },
        (Some(partial @ (Partial::Open(_) | Partial::Step(..))), _) if session.proof.is_none() => {
            let mut proof = Proof::new(claim, Model::Filter, labels);
            proof.lemma = Some(name.into());
            proof.current().into_iter().zip([partial]).for_each(|(root, partial)| proof.graft(root, partial));
            let mut notes = vec![Block::Note(say!(
                "{} has a hole. Type a rule or a proof term; `:abort` gives up.",
                Prose::code(name)
            ))];
            notes.extend(unsettled.map(|rule| {
                Block::Note(say!(
                    "Nothing says yet which value goes in the middle of {}: type `{} v`.",
                    rule,
                    rule.name()
                ))
            }));
            return Declared::Unproved(advance(session, proof, notes).unwrap_or_else(Answer::from));
        }
        (_, hole) => {
            return Declared::Unproved(
                Error {
                    span: hole,
                    ..Error::new(say!("{} has a hole, so it is not proved", Prose::code(name)))
                }
                .into(),
            );
        }
    };
    let source = format!("{}\n{}", dedented(&signature.code), dedented(code));
    session.definitions.add(Name::read(key), Meaning::Lemma(Rc::new(lemma)), source, written);
    Declared::Proved(Answer { lemma: Some(name.into()), model: Some(Model::Filter), ..answer })
}

/// The verdict on a lemma that has a derivation.
pub fn proved(name: &str, derivation: &Derivation, labels: &Labels) -> Answered {
    let ruling = Ruling::on(&derivation.claim().into(), Model::Filter, Evidence::Derived(derivation.clone()))
        .map_err(|refusal| Error::new(refusal.0))?;
    let scope = say!(" {}{}", ruling.model_in_words(), scope_of(derivation));
    let blocks = [
        Block::Verdict(ruling.headline_in_words(say!("{} : {}", Prose::code(name), ruling.question()))),
        Block::Note(say!("The kernel accepted the proof{}.", scope)),
    ];
    Ok(Answer {
        labels: labels.clone(),
        model: Some(Model::Filter),
        content: Content::Derivation(ruling, Found::Nothing),
        ..Answer::of(blocks)
    })
}

/// Without empty lines, and moved to the margin, so that a saved script reads it as one statement.
fn dedented(code: &str) -> String {
    let margin = code.len() - code.trim_start_matches(' ').len();
    let lines = code.lines().filter(|line| !line.trim().is_empty());
    lines
        .map(|line| line.strip_prefix(&code[..margin]).unwrap_or(line).trim_end())
        .collect::<Vec<_>>()
        .join("\n")
}
