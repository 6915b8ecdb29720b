//! An exercise, as a lesson's file states it.

mod judging;

use super::fault::Fault;
use super::phrase::Sort;
pub use judging::Judged;

pub struct Exercise {
    /// Progress is stored under this, so it stays when pages move.
    pub id: String,
    pub line: usize,
    kind: Kind,
    /// The rules that a proof must use, and the phrases that an answer may not.
    uses: Vec<String>,
    without: Vec<String>,
    pub hints: Vec<String>,
    pub solution: String,
    pub wrong: Vec<String>,
    /// What to take away, said once it is solved.
    pub moral: Option<String>,
}

enum Kind {
    /// The answer is given the name `answer`, and must pass every check.
    Phrase {
        sort: Sort,
        checks: Vec<Check>,
        any_unknowns: bool,
    },
    /// The answer is the verdict on this judgement.
    Verdict(String),
    Proof(String),
}

struct Check {
    statement: String,
    otherwise: Option<String>,
}

impl Exercise {
    /// Reads lines of `key: text`. An indented line continues the one before.
    pub fn read(block: &str, first_line: usize) -> Result<Self, Fault> {
        let mut fields: Vec<(usize, &str, String)> = Vec::new();
        for (line, text) in (first_line..).zip(block.lines()).filter(|(_, text)| !text.trim().is_empty()) {
            match (fields.last_mut(), text.split_once(':')) {
                (Some((.., so_far)), _) if text.starts_with(char::is_whitespace) => {
                    *so_far += &format!(" {}", text.trim())
                }
                (_, Some((key, rest))) => fields.push((line, key.trim(), rest.trim().into())),
                _ => return Err(Fault(line, "each line of an exercise is `key: text`".into())),
            }
        }
        let mut checks: Vec<Check> = Vec::new();
        for (line, key, text) in &fields {
            match (*key, checks.last_mut()) {
                ("check", _) => checks.push(Check { statement: text.clone(), otherwise: None }),
                ("otherwise", Some(check)) => check.otherwise = Some(text.clone()),
                (
                    "id" | "uses" | "without" | "kind" | "claim" | "unknowns" | "hint" | "solution" | "wrong"
                    | "moral",
                    _,
                ) => {}
                _ => return Err(Fault(*line, format!("an exercise has no `{key}:` here"))),
            }
        }
        let all =
            |wanted| fields.iter().filter(move |(_, key, _)| *key == wanted).map(|(.., text)| text.clone());
        let line = first_line - 1;
        let required =
            |key| all(key).next().ok_or_else(|| Fault(line, format!("this exercise has no `{key}:`")));
        let phrase = |sort| {
            required("check").map(|_| Kind::Phrase {
                sort,
                checks,
                any_unknowns: all("unknowns").any(|text| text == "any"),
            })
        };
        let kind = match required("kind")?.as_str() {
            "value" => phrase(Sort::Value)?,
            "term" => phrase(Sort::Term)?,
            "type" => phrase(Sort::Type)?,
            "verdict" => Kind::Verdict(required("claim")?),
            "proof" => Kind::Proof(required("claim")?),
            _ => return Err(Fault(line, "`kind:` is value, term, type, verdict or proof".into())),
        };
        let (hints, wrong) = (all("hint").collect(), all("wrong").collect());
        Ok(Self {
            id: required("id")?,
            line,
            kind,
            uses: all("uses").collect(),
            without: all("without").collect(),
            hints,
            solution: required("solution")?,
            wrong,
            moral: all("moral").next(),
        })
    }

    pub fn how_to_answer(&self) -> &'static str {
        match &self.kind {
            Kind::Phrase { sort: Sort::Value, .. } => "`:answer VALUE`",
            Kind::Phrase { sort: Sort::Term, .. } => "`:answer TERM`",
            Kind::Phrase { sort: Sort::Type, .. } => "`:answer TYPE`",
            Kind::Verdict(_) => "`:answer holds` or `fails`",
            Kind::Proof(_) => "`:answer` opens the proof",
        }
    }

    /// The statements that a student would type to give an answer.
    pub fn typed(&self, answer: &str) -> Vec<String> {
        match self.kind {
            Kind::Proof(_) => {
                [":answer"].into_iter().chain(answer.split(';')).map(|step| step.trim().into()).collect()
            }
            _ => vec![format!(":answer {answer}")],
        }
    }
}
