//! What a wrong answer needs: an input at which a function is wrong, brackets, or another notation.

use crate::answer::{Prose, Ruling, Verdict, say};
use crate::engine::Fuel;
use crate::engine::cbv::plain::{self, Ran};
use crate::lesson::phrase::Sort;
use crate::session::Session;
use crate::syntax::{Form, Model, Term, TermKind, Value};

const RUN_FUEL: u64 = 200_000;
const MOST_CALLS: usize = 50;
const MOST_OPERANDS: usize = 14;

/// A call on integers at which a function does not give what a failed check wants of it.
pub fn wrong_input(function: &Term, ruling: &Ruling, session: &Session) -> Option<Prose> {
    let question = Some(ruling.question())
        .filter(|question| ruling.verdict() == Verdict::Fails && question.env.is_empty())?;
    let result = |function: &Term, arguments: &[Term]| {
        let call = arguments.iter().cloned().fold(function.clone(), Term::app);
        let model = if Model::Cbv.covers(call.features()) { Model::Cbv } else { Model::Refs };
        let ran = plain::run(model, &call, &mut Fuel::new(RUN_FUEL, &session.interrupt)).ok()?;
        Some(if let Ran::To(end) = ran { Some(end.term) } else { None })
    };
    let (table, model_answer) = match &question.form {
        Form::Evaluates { term, value: Some(table), .. } if term == function => (table, None),
        Form::Equal(m, n) | Form::Equal(n, m) if m == function => {
            (ruling.witness()?.claim().value()?, Some(n))
        }
        _ => return None,
    };
    calls(table).into_iter().find_map(|(arguments, output)| {
        let wanted = model_answer.map_or(Some(Some(output)), |other| result(other, &arguments))?;
        let found = result(function, &arguments).filter(|found| *found != wanted)?;
        let gives = |result: &Option<Term>| match result {
            Some(term) if matches!(term.kind(), TermKind::Lam(..)) => "a function".into(),
            Some(term) => term.into(),
            None => Prose::from("no result"),
        };
        Some(say!(
            "On {}, yours gives {}, and it should give {}.",
            Prose::list(&arguments),
            gives(&found),
            gives(&wanted)
        ))
    })
}

/// The first calls in a table that take integers to an integer.
fn calls(table: &Value) -> Vec<(Vec<Term>, Term)> {
    let (mut found, mut pending) = (Vec::new(), vec![(Vec::new(), table)]);
    for _ in 0..4 * MOST_CALLS {
        let Some((arguments, value)) = pending.pop() else { break };
        if let Some(n) = value.as_int().filter(|_| !arguments.is_empty()) {
            found.push((arguments, Term::int(n.clone())));
        } else if let Some(rows) = value.as_table() {
            for row in rows.sorted().into_iter().take(MOST_CALLS).rev() {
                let longer =
                    |n: &crate::syntax::Integer| [arguments.as_slice(), &[Term::int(n.clone())]].concat();
                pending.extend(row.input.as_int().map(|n| (longer(n), &row.output)));
            }
        }
    }
    found
}

/// For an answer that has more than was asked for, or is in another model's notation.
pub fn on_its_form(text: &str, sort: Sort, is_filter: bool) -> Option<&'static str> {
    let has = |signs: &[&str]| signs.iter().any(|sign| text.contains(sign));
    let is_name = |word: &str| word.trim().chars().all(char::is_alphabetic);
    Some(match sort {
        Sort::Value if has(&["↓", "~>", "⇒", "=>", ":="]) => {
            "give only the value, without a claim or a name around it"
        }
        Sort::Value if is_filter && !has(&["["]) && has(&["{", ",", "+"]) => {
            "in PLFA's model a row is `v ↦ w`, and `⊔` joins rows; type `|->` and `\\/`"
        }
        Sort::Term if text.split_once('=').is_some_and(|(name, _)| is_name(name)) => {
            "give only the term, without a name"
        }
        Sort::Type if has(&["{"]) && !has(&["typof"]) => {
            "that is a table; as a type a row is `A → B`, `∧` joins rows, and ∅ is `top`"
        }
        Sort::Type if text.split(|c: char| !c.is_alphanumeric()).any(|word| word == "T") => {
            "for ⊤, type `top`"
        }
        _ => return None,
    })
}

/// The text with more brackets in it, in each likely way.
pub fn bracketings(text: &str, sort: Sort) -> Vec<String> {
    let (arrows, joins): (&[&str], &[&str]) = match sort {
        Sort::Value => (&["↦", "|->"], &["⊔", "\\/"]),
        Sort::Type => (&["→", "->"], &["∧", "/\\"]),
        Sort::Term => (&[" "], &[]),
    };
    let operands = |signs: &[&str]| {
        let mut cuts: Vec<_> = signs
            .iter()
            .flat_map(|sign| text.match_indices(sign))
            .map(|(at, sign)| (at, at + sign.len()))
            .collect();
        cuts.sort_unstable();
        let starts = [0].into_iter().chain(cuts.iter().map(|cut| cut.1));
        let pieces =
            starts.zip(cuts.iter().map(|cut| cut.0).chain([text.len()])).filter(|(start, end)| start < end);
        let trimmed = |(start, end): (usize, usize)| {
            (end - text[start..end].trim_start().len(), start + text[start..end].trim_end().len())
        };
        pieces.map(trimmed).filter(|(start, end)| start < end).collect::<Vec<_>>()
    };
    let around = |spans: &[(usize, usize)]| {
        spans.iter().rfold(text.to_owned(), |text, (start, end)| {
            format!("{}({}){}", &text[..*start], &text[*start..*end], &text[*end..])
        })
    };
    let all = operands(&[arrows, joins].concat());
    if all.len() > MOST_OPERANDS {
        return Vec::new();
    }
    let spans = (0..all.len()).flat_map(|first| (first + 1..all.len()).map(move |last| (first, last)));
    spans
        .map(|(first, last)| around(&[(all[first].0, all[last].1)]))
        .chain([around(&operands(joins))])
        .collect()
}
