//! A `_` in a lemma's conclusion is whatever its proof makes it. The proof is elaborated once to find out.

use super::chapter::chapter;
use super::checker::{Checker, Rejection, Scope};
use super::verdict::Declared;
use crate::answer::Error;
use crate::engine::Fuel;
use crate::proof::agda::strict::{Contexts, Stated, with_word};
use crate::proof::agda::trees;
use crate::proof::state::patterns::{Pattern, PatternKind, Sign, Variable};
use crate::session::{Call, Session};
use crate::syntax::{Name, deep};

/// The lemma's type, with a value for each `_`.
pub fn filled(
    session: &Session,
    stated: &Stated,
    call: &Call,
    contexts: &Contexts,
) -> Result<String, Box<Declared>> {
    if stated.blanks.is_empty() {
        return Ok(stated.text.clone());
    }
    let (chapter, code) = (chapter(), &call.statement.code);
    let mut checker = Checker::new(session, &chapter, Some(contexts));
    checker.is_conditional = true;
    let mut fill = || {
        let mut blanks = Vec::new();
        for name in stated.blanks.iter().map(|name| Name::new(name)) {
            if let PatternKind::Variable(meta) = Variable::meta(name).kind() {
                blanks.push((name, *meta));
            }
        }
        let (ty, equation) = (trees(&stated.text, 0..stated.text.len())?, trees(code, 0..code.len())?);
        let mut scope = Scope { variables: blanks.clone(), proofs: Vec::new() };
        let signature = checker.signature(&ty, &stated.text, &mut scope)?;
        checker.equation(&signature, &equation, code, scope)?;
        let mut text = stated.text.clone();
        for (name, meta) in blanks {
            let (solution, mut value) =
                (checker.unifier.resolved(&meta.pattern(), &mut checker.fuel)?, String::new());
            if solution.has_metas() {
                let message = if checker.hole.is_some() {
                    "the proof has a hole, so nothing says"
                } else {
                    "nothing says"
                };
                return Err(Error {
                    span: checker.hole.clone(),
                    ..Error::new(format!("{message} what the `_` in the signature is"))
                }
                .into());
            }
            write(&solution, &mut value, &mut checker.fuel)?;
            text = with_word(&text, name.as_str(), &value);
        }
        Ok(text)
    };
    fill().map_err(|rejection| {
        Box::new(match rejection {
            Rejection::Unsupported(reason, _) => Declared::Skipped(reason),
            other => Declared::Unproved(checker.report(other, call)),
        })
    })
}

fn write(value: &Pattern, text: &mut String, fuel: &mut Fuel) -> Result<(), Rejection> {
    fuel.burn(10)?;
    match value.kind() {
        PatternKind::Pair(sign, left, right) => {
            *text += "(";
            deep(|| write(left, text, fuel))?;
            *text += if *sign == Sign::Map { " ↦ " } else { " ⊔ " };
            deep(|| write(right, text, fuel))?;
            *text += ")";
        }
        PatternKind::Variable(variable) => *text += variable.name.as_str(),
        _ => *text += "⊥",
    }
    Ok(())
}
