//! Answers as JSON, one object on one line. The manual's chapter on exports gives the format.

mod derivation;

use crate::kernel::Derivation;
use serde_json::{Value as Json, json};

use crate::answer::{Answer, Content, Formula, Labels, Reduct, Ruling};
use crate::render::printer::Printer;
use crate::render::{Page, Place, Screen, Style, paint};
use crate::settings::Notation;
use crate::syntax::{Name, Term};
use derivation::derivation;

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
) -> Option<String> {
    let screen = Screen { notation: Notation::Named, ..screen };
    let no_labels = Labels::default();
    let plain = |formula, limit| {
        Printer::new(screen, &no_labels).whole(&formula, limit).map(|words| words.line().text())
    };
    let mut object = serde_json::Map::new();
    let mut put = |key: &str, value: Option<Json>| object.extend(value.map(|value| (key.into(), value)));
    let sentence = |prose| Printer::new(screen, &answer.labels).prose(prose, Style::Plain).line().text();
    put("ok", Some(answer.error.is_none().into()));
    put("line", Some(place.statement.line.max(1).into()));
    put(
        "error",
        answer.error.as_ref().map(|error| {
            let (line, column, _) = place.of(error);
            let mut fields = json!({"message": sentence(&error.message), "line": line, "column": column});
            if let Some(help) = &error.help {
                fields["help"] = help.as_str().into();
            }
            fields
        }),
    );
    let warnings: Vec<_> = answer.warnings.iter().map(|warning| sentence(&warning.message)).collect();
    put("warnings", (!warnings.is_empty()).then(|| warnings.into()));
    put("model", answer.model.map(|model| model.name().into()));
    put("lemma", answer.lemma.clone().map(Json::from));
    put("verdict", answer.verdict().map(|verdict| verdict.word().into()));
    let claim =
        |ruling: &Ruling| Printer::new(screen, &no_labels).whole_question(ruling.question(), LONGEST_VALUE);
    put("claim", answer.content.ruling().and_then(claim).map(|words| words.line().text().into()));
    put(
        "value",
        answer
            .content
            .value()
            .cloned()
            .and_then(|value| plain(Formula::Value(value), LONGEST_VALUE))
            .map(Json::from),
    );
    put(
        "type",
        answer.content.ty().cloned().and_then(|ty| plain(Formula::Type(ty), LONGEST_VALUE)).map(Json::from),
    );
    if let Some(witness) = answer.content.ruling().and_then(Ruling::witness) {
        put("witness", Some(plain(Formula::Value(witness.claim().value()?.clone()), LONGEST_TERM)?.into()));
        let env = witness.claim().subject().map(|(env, _)| env.clone()).filter(|env| !env.is_empty());
        put("env", env.and_then(|env| plain(Formula::Env(env), LONGEST_TERM)).map(Json::from));
    }
    match answer.content.result() {
        None => {}
        Some(Reduct::Term(term)) => {
            put("term", Some(plain(Formula::Term(term.clone()), LONGEST_TERM)?.into()))
        }
        Some(Reduct::Numeral { n, f, x }) => {
            let spell = |term| plain(Formula::Term(term), LONGEST_TERM);
            put("term", Some(numeral(*n, *f, *x, spell)?.into()))
        }
    }
    match answer.content {
        Content::OpenProof { goals } => put("goals", Some(goals.into())),
        Content::FinishedProof { used_auto, .. } => {
            put("goals", Some(0.into()));
            put("auto", used_auto.then_some(true.into()));
        }
        _ => {}
    }
    let lines: Vec<_> = page.lines.iter().map(|line| paint(line, None)).collect();
    put("text", Some(lines.join("\n").into()));
    let mut text = Json::Object(object).to_string();
    if let Some(proof) = proof {
        text.pop();
        text = format!("{text},\"derivation\":{}}}", derivation(proof)?);
    }
    if let Content::Carried(_, derivations) = &answer.content {
        text.pop();
        text += ",\"derivations\":[";
        for (index, carried) in derivations.iter().enumerate() {
            text.extend([
                if index > 0 { "," } else { "" },
                &derivation(carried).filter(|_| text.len() <= MOST_BYTES)?,
            ]);
        }
        text += "]}";
    }
    Some(text)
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
