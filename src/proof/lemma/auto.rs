//! `name = auto`: a lemma whose proof is searched for. Its signature may be any judgement.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::verdict::{Declared, define};
use crate::answer::{Answer, Block, Error, Prose, Verdict, say};
use crate::judge;
use crate::kernel::Derivation;
use crate::proof::state::lemma::{Body, Lemma};
use crate::reader::scan::Statement;
use crate::reader::words::{is_name_char, shortened};
use crate::session::definitions::Definition;
use crate::session::{Call, Session, Written};
use crate::syntax::{Form, Model, Question};

/// What no type has in it.
const SIGNS: [&str; 12] = ["⇒", "=>", "≃", "==", "≅", "~=", "⇓", "↠", "->>", "∈", "⊆", "<:"];

/// What follows the colon of `name : …`.
pub fn after_colon(signature: &Statement) -> Call<'_> {
    Call::from(signature, 0).split().1.split().1
}

/// Whether it starts with our `∀ n.`, and not with Agda's `∀ {n} →`.
pub fn is_quantified(stated: &Call) -> bool {
    let names = stated.text().strip_prefix('∀').or(stated.text().strip_prefix("forall "));
    names.is_some_and(|names| {
        names.trim_start_matches(|c: char| is_name_char(c) || c.is_whitespace()).starts_with(['.', ','])
    })
}

/// Whether `name : …` states a judgement, or was meant to. `id : ∀a. a → a` and `x : int ⊢ x` are judgements
/// themselves.
pub fn states_judgement(session: &Session, signature: &Statement) -> bool {
    let (trial, stated) = (session.clone(), after_colon(signature));
    if trial.read_open_question(&Call::from(signature, 0)).is_ok() {
        return false;
    }
    match trial.read_open_question(&stated) {
        Ok((question, _)) => !matches!(question.form, Form::Find(_)),
        Err(_) => {
            let before_turnstile = stated.text().split_once('⊢').or(stated.text().split_once("|-"));
            SIGNS.iter().any(|sign| stated.text().contains(sign))
                && before_turnstile.is_none_or(|(env, _)| env.contains(":=") || is_quantified(&stated))
        }
    }
}

/// The judgement that a signature states.
pub fn judgement(session: &Session, signature: &Statement) -> Result<(Question, Written), Error> {
    let stated = after_colon(signature);
    let (question, written) = session.read_question(&stated)?;
    if let Form::Find(_)
    | Form::Denotes(_, None)
    | Form::Evaluates { value: None, .. }
    | Form::Converges(_, None)
    | Form::Typed(_, None) = question.form
    {
        return Err(stated.error("a lemma states a whole judgement, with no `?`"));
    }
    judge::model_for(session, question.features(), &written, &stated)?;
    Ok((question, written))
}

/// A lemma whose signature is in our notation. `S K K ≃ I` is another claim in another model, so one that is made
/// while a model is pinned is kept as `name = auto in cbv`.
pub fn declare_judgement(session: &mut Session, name: &str, signature: &Statement, call: &Call) -> Declared {
    let proof = call.text().strip_prefix(name).and_then(|rest| rest.trim().strip_prefix('='));
    let words: Vec<&str> = proof.unwrap_or_default().split_whitespace().collect();
    let model = match words[..] {
        ["auto"] => session.settings.model,
        ["auto", "in", word] => match Model::ALL.into_iter().find(|model| model.name() == word) {
            None => {
                return Declared::Unproved(
                    call.error(say!("there is no model {}", Prose::code(word))).into(),
                );
            }
            model => model,
        },
        _ => {
            let error =
                call.error("a proof term proves only `↓` and `⊑`, with a signature in Agda's notation");
            let help = format!("`{name} = auto` searches for a proof, and `:prove` builds one by hand");
            return Declared::Unproved(error.with_help(help).into());
        }
    };
    let code = model.map_or(format!("{name} = auto"), |model| format!("{name} = auto in {}", model.name()));
    let equation = Statement { text: code.clone(), code, ..Statement::default() };
    let pinned = std::mem::replace(&mut session.settings.model, model);
    let declared = match judgement(session, signature) {
        Ok((question, written)) => {
            let lemma = Lemma::stating(name, shortened(after_colon(signature).text(), 300));
            declare_found(session, lemma, &question, written, signature, &Call::from(&equation, 0))
        }
        Err(error) => Declared::Unproved(Error { span: None, ..error }.into()),
    };
    session.settings.model = pinned;
    declared
}

/// Defines a lemma if its claim holds.
pub fn declare_found(
    session: &mut Session,
    mut lemma: Lemma,
    question: &Question,
    mut written: Written,
    signature: &Statement,
    call: &Call,
) -> Declared {
    let stated = after_colon(signature);
    let mut answer = match judge::ask(session, question, &written, &stated) {
        Ok(answer) => session.labelled(answer, &written, &stated),
        Err(error) => return Declared::Unproved(Error { span: None, ..error }.into()),
    };
    let Some(ruling) = answer.content.ruling().filter(|ruling| ruling.verdict() == Verdict::Holds) else {
        let verdict = answer.verdict().unwrap_or(Verdict::Unknown).word();
        let cause = answer.error.take().map_or(say!("the verdict is {}", verdict), |error| error.message);
        let message = say!("{} is not defined: {}", Prose::code(&lemma.name), cause);
        answer.blocks.retain(|block| !matches!(block, Block::Excerpt(_)));
        return Declared::Unproved(Answer { error: Some(Error::new(message)), ..answer });
    };
    written.uses.extend(ruling.derivation().into_iter().flat_map(|proof| cited_in(proof, session)));
    lemma.derivation = ruling.derivation().map(|proof| (proof.clone(), answer.labels.clone()));
    lemma.body = Body::Found(Box::new(answer));
    define(session, &lemma.name.clone(), lemma, written, signature, call)
}

/// The lemmas that a proof rests on, which must be there when it is found again.
fn cited_in(proof: &Derivation, session: &Session) -> Vec<Rc<Definition>> {
    let nodes: FxHashSet<&Derivation> = proof.nodes(true).into_iter().collect();
    let is_cited = |definition: &&Rc<Definition>| {
        let theorem = definition.lemma().and_then(|lemma| lemma.derivation.as_ref());
        theorem.is_some_and(|(theorem, _)| nodes.contains(theorem))
    };
    session.definitions.values().filter(is_cited).cloned().collect()
}
