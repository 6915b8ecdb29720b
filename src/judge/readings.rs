//! A question that is well formed, but may have been meant in another model.

use super::{SearchContext, cbv, decide};
use crate::answer::{Answer, Block, Verdict, say};
use crate::engine::normalise::Normaliser;
use crate::session::{Call, Session, Written};
use crate::syntax::{Features, Form, Model, Name, Question, Term, TermKind, deep};

/// No verdict depends on these experiments, so they are kept short.
const FUEL: u64 = 20_000;
const LARGEST_TERM: u32 = 2_000;
const MOST_VARIABLES: usize = 4;

/// Adds what the other reading of a question would give, where that differs.
pub fn advise(answer: &mut Answer, question: &Question, session: &Session, written: &Written, call: &Call) {
    let verdict_in = |model, question: &Question| {
        let fuel = session.fuel().aside(FUEL);
        decide(question, &mut SearchContext { session, call, model, fuel }).ok()?.verdict()
    };
    let Some(model) = answer.model.filter(|model| *model != Model::Filter) else { return };
    if answer.verdict() == Some(Verdict::Holds) {
        for (x, span) in written.notes.free.iter().filter(|(x, _)| stands_for_terms(*x)).take(MOST_VARIABLES)
        {
            let diverging = with_sides(question, |side| side.substitute(*x, &Term::omega()));
            if diverging.is_some_and(|other| verdict_in(model, &other) == Some(Verdict::Fails)) {
                let message = say!(
                    "{} is a variable, so by value it stands for values only. With Ω in its place this fails.",
                    *x
                );
                session.warn(span.clone(), message);
            }
        }
    } else if let Some(about_values) = question.about_filter_values(true).filter(|_| model.has_wrong()) {
        if let Some(verdict @ (Verdict::Holds | Verdict::Fails)) = verdict_in(Model::Filter, &about_values) {
            let note = say!(
                "With the filter model's types, which need no annotations, it {}: `:model filter` asks there.",
                verdict.word()
            );
            answer.blocks.push(Block::Note(note));
        }
    } else if let Form::Equal(m, n) | Form::Interchangeable(m, n) | Form::Reduces(m, _, n) = &question.form {
        answer.blocks.extend(numeral_meant(m, session).or_else(|| numeral_meant(n, session)));
    } else {
        answer.blocks.extend(question.subject().and_then(|term| by_value(term, false, session)));
    }
}

/// What to write instead, for a term that was run by value.
pub fn by_value(term: &Term, has_result: bool, session: &Session) -> Option<Block> {
    let on_y = cbv::advice_on_y(term).filter(|_| !has_result);
    match (&on_y, bare_integers(term).first()) {
        (Some(_), Some(n)) => Some(Block::Note(say!(
            "The integer {} makes this run by value, where `Y` unfolds for ever. Write the Church numeral `{}ᶜ` to run it by name, or else use `Z`.",
            n.as_str(),
            n.as_str()
        ))),
        _ => on_y.or_else(|| numeral_meant(term, session)),
    }
}

/// An integer that ends up applied to something was probably meant as a Church numeral.
fn numeral_meant(term: &Term, session: &Session) -> Option<Block> {
    let integers = bare_integers(term);
    if integers.is_empty() || term.parts().all(|part| part.kind().binding().is_none()) {
        return None;
    }
    let fuel = &mut session.fuel().aside(FUEL);
    let normal =
        Normaliser::new(&integers_as_variables(term), fuel).ok()?.finish(fuel).ok()?.term(fuel).ok()?;
    let applied = normal.parts().filter_map(|part| match (part.kind(), part.at(&[0])?.kind()) {
        (TermKind::App(..), TermKind::Var(x)) if integers.contains(x) => Some(x.as_str()),
        _ => None,
    });
    let n = applied.min()?;
    Some(Block::Note(say!(
        "{} is an integer, and no function. The Church numeral is `{}ᶜ`, or `{}^c`.",
        n,
        n,
        n
    )))
}

/// The natural numbers of a term that would be pure without them.
fn bare_integers(term: &Term) -> Vec<Name> {
    if term.size() > LARGEST_TERM || term.features() != Features::BY_VALUE {
        return Vec::new();
    }
    let pure = integers_as_variables(term);
    let integers = pure.free().iter().copied().filter(|x| !term.free().contains(x));
    integers.filter(|_| pure.features().is_empty()).collect()
}

fn integers_as_variables(term: &Term) -> Term {
    match term.kind() {
        TermKind::Int(n) if let Some(n) = n.as_index() => Term::var(Name::new(&n.to_string())),
        _ => term.map_children(|child| deep(|| integers_as_variables(child))),
    }
}

/// `N`, `L′` or `e₁`, as books write for any term.
fn stands_for_terms(x: Name) -> bool {
    let mut letters = x.as_str().chars().filter(|c| c.is_alphabetic());
    letters.next().is_some_and(|c| c == 'e' || c.is_ascii_uppercase() && !"VW".contains(c))
        && letters.next().is_none()
}

fn with_sides(question: &Question, change: impl Fn(&Term) -> Term) -> Option<Question> {
    let form = match &question.form {
        Form::Equal(m, n) => Form::Equal(change(m), change(n)),
        Form::Interchangeable(m, n) => Form::Interchangeable(change(m), change(n)),
        Form::Reduces(m, reach, n) => Form::Reduces(change(m), *reach, change(n)),
        _ => return None,
    };
    Some(Question { env: question.env.clone(), form })
}
