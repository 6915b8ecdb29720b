//! Where else a lemma or a proof term may stand: after `:derive`, and as a step of `:prove`.

use std::rc::Rc;

use super::build::{self, Builder};
use super::chapter::chapter;
use super::checker::{Checker, Rejection, Scope};
use super::verdict::{proved, verdict};
use crate::answer::{Answer, Block, Error, Prose, say};
use crate::engine::filter::unknowns::unknowns_in;
use crate::kernel::Rule;
use crate::proof::agda::{Shape, Tree, trees};
use crate::proof::open_proof::{MOST_GOALS, advance};
use crate::proof::state::lemma::{Body, Lemma};
use crate::proof::state::patterns::{PatternKind, Translation, Variable};
use crate::session::{Answered, Call, Session};
use crate::syntax::{Model, Name};

/// The verdict on the lemma or the derived rule that a command's argument names, if it names one.
pub fn named_or_rule(session: &Session, call: &Call) -> Option<Answered> {
    let lemma = lemma(session, call.text())?;
    verdict(&lemma.name, &lemma).or_else(|| named(session, call))
}

/// The same, for a command that needs a derivation.
pub fn named(session: &Session, call: &Call) -> Option<Answered> {
    let lemma = lemma(session, call.text())?;
    Some(match verdict(&lemma.name, &lemma).filter(|_| lemma.as_rule.is_none()) {
        Some(answer) => answer.and_then(|answer| in_printed_rules(session, answer)),
        None => Err(call.error(say!(
            "{} is a rule, with no one derivation: {}",
            Prose::code(&lemma.name),
            Prose::code(&lemma.statement)
        ))),
    })
}

/// An answer about a lemma, with the derived rules that it cites written out. Any other stays as it is.
pub fn in_printed_rules(session: &Session, answer: Answer) -> Answered {
    let Some(cited) = answer.content.derivation().filter(|proof| proof.is_general()) else {
        return Ok(answer);
    };
    let (chapter, defined) = (chapter(), session.definitions.values().filter_map(|own| own.lemma()));
    let is_its = |lemma: &&Rc<Lemma>| lemma.theorem().is_some_and(|(theorem, _)| theorem == cited);
    let Some(lemma) = defined.chain(chapter.values()).find(is_its) else { return Ok(answer) };
    let (derivation, labels) = build::written_out(lemma, &mut session.fuel()).map_err(|rejection| {
        let cause = if let Rejection::Error(error) = rejection { error.message } else { Prose::default() };
        Error::new(say!("{} holds, but could not be written out: {}", Prose::code(&lemma.name), cause))
    })?;
    let Answer { content, labels, .. } = proved(&lemma.name, &derivation, &labels)?;
    Ok(Answer { content, labels, ..answer })
}

fn lemma(session: &Session, word: &str) -> Option<Rc<Lemma>> {
    let name = Some(word).filter(|word| word.len() < 200 && !word.contains(' ')).map(Name::read)?;
    let own = session.definitions.value(name).and_then(|definition| definition.lemma()).cloned();
    own.or_else(|| chapter().get(&name).cloned())
}

/// The answer to a statement that is a proof term, and more than a rule's name with a value.
pub fn take_term(session: &mut Session, call: &Call) -> Option<Answered> {
    let mut proof = session.proof.clone().filter(|proof| proof.model == Model::Filter)?;
    let (code, goal) = (&call.statement.code, proof.current()?);
    let parts = trees(code, call.argument.clone()).ok()?;
    let is_rule = |word: &str| proof.all_rules().any(|rule| rule.is_called(word));
    let is_lemma =
        |word: &str| lemma(session, word).is_some_and(|lemma| !matches!(lemma.body, Body::Rule(_)));
    let (head, is_marked) = (Tree::words(&parts).next()?.text, |tree: &Tree| {
        tree.is_hole() || matches!(tree.shape, Shape::Curly(_))
    });
    let has_proofs = Tree::words(&parts)
        .skip(1)
        .any(|word| word.is_hole() || is_rule(word.text) && word.text.len() > 2 || is_lemma(word.text));
    let is_term = is_lemma(head)
        || is_rule(head) && (has_proofs || parts.iter().any(is_marked) || parts[0].word().is_none());
    // `bot` is also a rule's name, and an unknown may be called `fun`.
    let takes_value = [Rule::MapElim, Rule::Sub, Rule::Trans].iter().any(|rule| rule.is_called(head));
    let gives_value = || {
        let rest = call.split().1;
        rest.text() != "var" && session.clone().read(&rest, |reader, span| reader.read_value(span)).is_ok()
    };
    if !is_term || parts.iter().any(|tree| tree.text == "=") || takes_value && gives_value() {
        return None;
    }
    let (chapter, claim) = (chapter(), proof.claim(goal).clone());
    let mut checker = Checker::new(session, &chapter, None);
    checker.is_step = true;
    let mut check = || {
        let unknowns = unknowns_in(claim.values().chain(proof.conclusion().values()));
        let scope = Scope {
            variables: unknowns.into_iter().map(|u| (u, Variable::rigid(u))).collect(),
            proofs: Vec::new(),
        };
        let meaning = &mut |name| scope.variable(name).unwrap_or_else(|| Variable::rigid(name)).pattern();
        let pattern =
            Translation { meaning, fuel: &mut checker.fuel }.claim(&claim, PatternKind::NoBindings.into())?;
        let term = checker.step(&parts, &pattern, code, &scope)?;
        if let Some(fault) = checker.fault.take() {
            return Err(Rejection::Wrong(Box::new((claim.clone(), term, fault))));
        }
        let mut builder = Builder::new(&mut checker.fuel);
        Ok((builder.build(&term, &claim)?, builder.citations, builder.unsettled))
    };
    let (partial, citations, unsettled) = match check() {
        Ok(built) => built,
        Err(rejection) => {
            return Some(Ok(Answer { labels: proof.labels, ..checker.report(rejection, call) }));
        }
    };
    Rc::make_mut(&mut proof.labels.citations).extend(citations);
    proof.graft(goal, partial);
    if proof.size() > MOST_GOALS {
        return Some(Err(
            call.error(say!("this proof is too large to build by hand: the limit is {} goals", MOST_GOALS))
        ));
    }
    let note = unsettled.map(|rule| {
        Block::Note(say!(
            "Nothing says which value goes in the middle of {}: type `{} v`.",
            rule,
            rule.name()
        ))
    });
    Some(advance(session, proof, Vec::from_iter(note)))
}
