//! The rules and lemmas that every proof term may cite.

use std::rc::Rc;

use super::build::{Builder, derived_rule};
use super::checker::{Checker, Library, Rejection, Scope};
use crate::answer::{Answer, Labels};
use crate::kernel::Rule;
use crate::proof::agda::strict::{self, Citable, Role};
use crate::proof::agda::{Declaration, Module, trees};
use crate::proof::state::goals::{FILTER_RULES, ORDER_RULES, Partial};
use crate::proof::state::lemma::{Body, Lemma, Parameter};
use crate::session::{Call, Session};
use crate::syntax::Name;

thread_local!(static CHAPTER: Rc<Library> = {
    let (session, mut library) = (Session::default(), Library::default());
    for declaration in Module::read("chapter.agda", include_str!("chapter.agda")).unwrap_or_default().declarations {
        let lemma = lemma(&declaration, &mut Checker::new(&session, &library, None)).ok();
        library.extend(lemma.map(|lemma| (Name::read(declaration.name()), Rc::new(lemma))));
    }
    Rc::new(library)
});

pub fn chapter() -> Rc<Library> {
    CHAPTER.with(Rc::clone)
}

/// How a file cites one of these.
pub fn citable(lemma: &Lemma) -> Citable {
    let parameter = |parameter: &Parameter| match parameter {
        Parameter::Hypothesis(..) => strict::Parameter::HYPOTHESIS,
        Parameter::Variable { variable, is_implicit, .. } => strict::Parameter {
            name: variable.name.as_str().into(),
            spelling: variable.name.as_str().into(),
            role: if lemma.has_value_variable(*variable) { Role::Value } else { Role::Other },
            is_implicit: *is_implicit,
            is_used: true,
        },
    };
    let mut parameters: Vec<_> = lemma.parameters.iter().map(parameter).collect();
    // PLFA has `γ x` where our `var` has a variable.
    parameters.retain(|parameter| lemma.name != "var" || parameter.role != Role::Value);
    let is_constructor = matches!(lemma.body, Body::Rule(_)) && lemma.name != "⊑-refl";
    Citable { name: lemma.name.clone(), is_the_chapters: true, is_constructor, parameters }
}

fn lemma(declaration: &Declaration, checker: &mut Checker) -> Result<Lemma, Rejection> {
    let (name, code, mut scope) = (declaration.name(), &declaration.start().code, Scope::default());
    let mut signature = checker.signature(&trees(code, 0..code.len())?[2..], code, &mut scope)?;
    signature.statement = signature
        .statement
        .split_once("→ ")
        .filter(|_| code.contains('∀'))
        .map_or(signature.statement.clone(), |(_, rest)| rest.into());
    let Some(equation) = declaration.equations.first() else {
        let rule = FILTER_RULES.iter().chain(ORDER_RULES).find(|rule| rule.name() == name);
        if rule == Some(&Rule::Var) {
            signature.statement = "γ ⊢ x ↓ γ(x)".into();
        }
        return Ok(signature.lemma(name, rule.map_or(Body::UpEnv, |rule| Body::Rule(*rule)), false));
    };
    let proof = checker.equation(
        &signature,
        &trees(&equation.code, 0..equation.code.len())?,
        &equation.code,
        scope,
    )?;
    let is_rule = signature.is_derived_rule();
    let as_rule = is_rule.then(|| derived_rule(&signature, &proof, Labels::default(), &mut checker.fuel));
    let mut builder = Builder::new(&mut checker.fuel);
    builder.cites_theorems = true;
    let built = (!is_rule).then(|| builder.build(&proof, &signature.claim)).transpose()?;
    let mut lemma = signature.lemma(name, Body::Proof(proof), false);
    lemma.as_rule = as_rule.transpose()?;
    if let Some(Partial::Done(derivation)) = built {
        let labels =
            checker.session.labelled(Answer::default(), &checker.written, &Call::from(equation, 0)).labels;
        lemma.derivation = Some((derivation, Labels { citations: Rc::new(builder.citations), ..labels }));
    }
    Ok(lemma)
}
