//! A signature and its equation define a lemma, a term or a value.

use std::rc::Rc;

use super::auto;
use super::build::{Builder, derived_rule};
use super::chapter::chapter;
use super::checker::{Checker, Rejection, Scope};
use super::verdict::{Declared, define};
use crate::answer::{Answer, Block, Error, Labels, Prose, say};
use crate::proof::agda::strict::Contexts;
use crate::proof::agda::{self, Formula, Sort, trees, without_hyphens};
use crate::proof::open_proof::advance;
use crate::proof::state::goals::{Partial, Proof};
use crate::proof::state::lemma::{Body, ProofTerm};
use crate::reader::scan::Statement;
use crate::session::{Answered, Call, Session};
use crate::syntax::{Model, Name};

/// The answer to a statement that is a signature, or the equation that one waits for.
pub fn declaration(session: &mut Session, call: &Call) -> Option<Answered> {
    if let Some((name, sort)) = agda::signature(call.text())
        && (sort != Sort::Other || auto::states_judgement(session, call.statement))
    {
        if matches!(sort, Sort::Lemma | Sort::Other)
            && let Err(refusal) = notation(session, call.statement)
        {
            return Some(Ok(*refusal));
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
    let is_ours = matches!(sort, Sort::Lemma | Sort::Other)
        && matches!(notation(session, &signature), Ok(Notation::Ours));
    let declared = if is_ours || sort == Sort::Other || auto::is_quantified(&auto::after_colon(&signature)) {
        auto::declare_judgement(session, name, &signature, call)
    } else {
        declare(session, &signature, call, None)
    };
    Some(match declared {
        Declared::Skipped(reason) => Err(call.error(say!("this cannot be checked: {}", reason))),
        Declared::Unproved(answer) => Ok(answer),
        Declared::Proved(answer) | Declared::Defined(answer) => {
            session.signature = None;
            Ok(answer)
        }
    })
}

/// How a lemma's signature is written.
enum Notation {
    Agda,
    /// It is a judgement, as `:check` reads it.
    Ours,
}

/// Agda's, if it can be read so. One that cannot be read at all gets an answer that says why.
fn notation(session: &Session, signature: &Statement) -> Result<Notation, Box<Answer>> {
    let ours = || auto::judgement(session, signature).map(|_| Notation::Ours);
    let has_sign = agda::signature(&signature.code).is_some_and(|(_, sort)| sort == Sort::Lemma);
    if !has_sign || auto::is_quantified(&auto::after_colon(signature)) {
        return ours().map_err(|error| Box::new(error.into()));
    }
    let (chapter, code) = (chapter(), &signature.code);
    let mut checker = Checker::new(session, &chapter, None);
    let mut read = || checker.signature(&trees(code, 0..code.len())?[2..], code, &mut Scope::default());
    match read() {
        Ok(_) => Ok(Notation::Agda),
        Err(rejection) => ours().map_err(|_| Box::new(checker.report(rejection, &Call::from(signature, 0)))),
    }
}

/// A declaration from a file comes with its contexts, and with its name in the file.
pub fn declare(
    session: &mut Session,
    signature: &Statement,
    equation: &Call,
    file: Option<(&Contexts, &str)>,
) -> Declared {
    match agda::signature(&signature.code) {
        Some((name, Sort::Lemma)) if file.is_none() && asks_for_auto(session, equation) => {
            found_lemma(session, name, signature, equation)
        }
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

/// `auto` is an ordinary name once the user has given it to a lemma or to a hypothesis.
fn asks_for_auto(session: &Session, equation: &Call) -> bool {
    let words: Vec<&str> = equation.text().split_whitespace().skip(1).collect();
    let is_lemma = session.definitions.value(Name::new("auto")).is_some_and(|own| own.lemma().is_some());
    matches!(&words[..], [patterns @ .., "=", "auto"] if !patterns.contains(&"=") && !patterns.contains(&"auto"))
        && !is_lemma
}

fn found_lemma(session: &mut Session, name: &str, signature: &Statement, call: &Call) -> Declared {
    let (chapter, code) = (chapter(), &signature.code);
    let mut checker = Checker::new(session, &chapter, None);
    let mut read = || checker.signature(&trees(code, 0..code.len())?[2..], code, &mut Scope::default());
    let stated = match read() {
        Ok(stated) => stated,
        Err(rejection) => return Declared::Unproved(checker.report(rejection, &Call::from(signature, 0))),
    };
    if stated.is_derived_rule() {
        let error = call.error("`auto` cannot prove a lemma that has a hypothesis, or a variable for a term");
        return Declared::Unproved(error.with_help("give its proof term".to_string()).into());
    }
    let (lemma, written) = (stated.lemma(name, Body::Proof(ProofTerm::Hole), false), checker.written);
    auto::declare_found(session, lemma, &(&stated.claim).into(), written, signature, call)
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
        let is_whole = checker.hole.is_none();
        let as_rule = (is_whole && stated.is_derived_rule())
            .then(|| derived_rule(&stated, &proof, labels.clone(), &mut session.fuel()))
            .and_then(Result::ok);
        let mut builder = Builder::new(&mut checker.fuel);
        builder.cites_theorems = is_whole;
        let built = (!stated.is_derived_rule()).then(|| builder.build(&proof, &stated.claim)).transpose()?;
        let labels = Labels { citations: Rc::new(builder.citations), ..labels };
        let mut lemma = stated.lemma(key, Body::Proof(proof), false);
        lemma.as_rule = as_rule;
        Ok((lemma, stated.claim, built, labels, builder.unsettled))
    };
    let (mut lemma, claim, built, labels, unsettled) = match check() {
        Ok(checked) => checked,
        Err(Rejection::Unsupported(reason, _)) => return Declared::Skipped(reason),
        Err(rejection) => return Declared::Unproved(checker.report(rejection, call)),
    };
    let Checker { written, hole, .. } = checker;
    match (built, hole) {
        (None, None) => {}
        (Some(Partial::Done(derivation)), None) => lemma.derivation = Some((derivation, labels)),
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
    }
    define(session, name, lemma, written, signature, call)
}
