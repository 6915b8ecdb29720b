//! Answers as JSON, one object on one line. The manual's chapter on exports gives the format.

mod derivation;
mod report;

use serde_json::value::RawValue;

use crate::answer::{Answer, Content, Evidence, Formula, Labels, Reduct, Ruling};
use crate::kernel::Derivation;
use crate::render::printer::Printer;
use crate::render::{Page, Place, Screen, Style, paint};
use crate::settings::Notation;
use crate::syntax::{Form, Name, Term};
use derivation::derivation;
pub use report::{Problem, Report};

/// A derivation, or a value as text, that would be longer than this is left out.
const MOST_BYTES: usize = 64 << 20;
const LONGEST_TERM: usize = 2_000_000;
const LONGEST_VALUE: usize = 100_000;

pub const TOO_LARGE: &str =
    "this is too large to write as JSON: the limit is 64 MiB, and 2,000,000 characters for a term";

/// The object for an answer, with a proof if one is wanted; or `None` if it is past the limit.
pub fn answer(
    answer: &Answer,
    proof: Option<&Derivation>,
    page: &Page,
    place: Place,
    screen: Screen,
) -> Option<Report> {
    let screen = Screen { notation: Notation::Named, ..screen };
    let no_labels = Labels::default();
    let plain = |formula, limit| {
        Printer::new(screen, &no_labels).whole(&formula, limit).map(|words| words.line().text())
    };
    let sentence = |prose| Printer::new(screen, &answer.labels).prose(prose, Style::Plain).line().text();
    let judgement = |question| {
        Printer::new(screen, &no_labels)
            .whole_question(question, LONGEST_VALUE)
            .map(|words| words.line().text())
    };
    let (content, lines) = (&answer.content, page.lines.iter().map(|line| paint(line, None)));
    let mut report = Report {
        ok: answer.error.is_none(),
        line: place.statement.line.max(1),
        error: answer.error.as_ref().map(|error| {
            let (line, column, _) = place.of(error);
            Problem { message: sentence(&error.message), line, column, help: error.help.clone() }
        }),
        warnings: answer.warnings.iter().map(|warning| sentence(&warning.message)).collect(),
        model: answer.model,
        lemma: answer.lemma.clone(),
        verdict: answer.verdict(),
        evidence: content.ruling().and_then(Ruling::basis),
        claim: content.ruling().and_then(|ruling| {
            let parts: Option<Vec<_>> =
                ruling.hypotheses().iter().chain([ruling.question()]).map(judgement).collect();
            parts.map(|parts| parts.join(" → "))
        }),
        value: content.value().and_then(|value| plain(Formula::Value(value.clone()), LONGEST_VALUE)),
        ty: content.ty().and_then(|ty| plain(Formula::Type(ty.clone()), LONGEST_VALUE)),
        text: lines.collect::<Vec<_>>().join("\n"),
        ..Report::default()
    };
    if let Some(witness) = content.ruling().and_then(Ruling::witness) {
        report.witness = Some(plain(Formula::Value(witness.claim().value()?.clone()), LONGEST_TERM)?);
        let env = witness.claim().subject().map(|(env, _)| env.clone()).filter(|env| !env.is_empty());
        report.env = env.and_then(|env| plain(Formula::Env(env), LONGEST_TERM));
    }
    if let Some(ruling) = content.ruling().filter(|ruling| matches!(ruling.question().form, Form::ForAll(_)))
        && let Evidence::Counterexample { point, .. } = ruling.evidence()
    {
        for (variable, value) in point {
            report
                .instance
                .push((variable.name.to_string(), plain(Formula::Value(value.clone()), LONGEST_VALUE)?));
        }
    }
    let spell = |term| plain(Formula::Term(term), LONGEST_TERM);
    report.term = match content.result() {
        None => None,
        Some(Reduct::Term(term)) => Some(spell(term.clone())?),
        Some(Reduct::Numeral { n, f, x }) => Some(numeral(*n, *f, *x, spell)?),
    };
    match content {
        Content::OpenProof { goals } => report.goals = Some(*goals),
        Content::FinishedProof { used_auto, .. } => (report.goals, report.used_auto) = (Some(0), *used_auto),
        Content::Carried(_, derivations) => report.derivations = Some(trees(derivations)?),
        _ => {}
    }
    report.derivation = trees(proof)?.pop();
    if let Content::Derivation(ruling, _) | Content::FinishedProof { ruling, .. } = content
        && let Form::Not(_) = ruling.question().form
    {
        report.refutation = trees(ruling.refutation())?.pop();
    }
    Some(report)
}

/// `None` if together they are past the limit.
fn trees<'a>(derivations: impl IntoIterator<Item = &'a Derivation>) -> Option<Vec<Box<RawValue>>> {
    let (mut trees, mut bytes) = (Vec::new(), 0);
    for root in derivations {
        let text = derivation(root).filter(|_| bytes <= MOST_BYTES)?;
        bytes += text.len();
        trees.push(RawValue::from_string(text).ok()?);
    }
    Some(trees)
}

/// A Church numeral's calls are added as text, which is far quicker than building them.
fn numeral(n: usize, f: Name, x: Name, spell: impl Fn(Term) -> Option<String>) -> Option<String> {
    let zero = spell(Term::numeral(0, f, x))?;
    let (f, x) = (spell(Term::var(f))?, spell(Term::var(x))?);
    let Some(outer) = n.checked_sub(1) else { return Some(zero) };
    let (binders, calls) = (zero.strip_suffix(&x)?, format!("{f} ("));
    (outer * (calls.len() + 1) <= MOST_BYTES)
        .then(|| format!("{binders}{}{f} {x}{}", calls.repeat(outer), ")".repeat(outer)))
}
