//! An exercise, as a lesson's file states it.

use std::fmt;
use std::ops::Range;

use crate::lesson::digest::Digest;
use crate::lesson::fault::Fault;
use crate::lesson::phrase::Sort;
use crate::syntax::Name;

pub struct Exercise {
    /// Progress is stored under this, so it stays when pages move.
    pub id: String,
    pub line: usize,
    /// It changes when the question does.
    pub digest: Digest,
    pub marks: Marks,
    pub(super) kind: Kind,
    /// The rules that a proof must use, and the phrases that an answer may not.
    pub(super) uses: Vec<String>,
    pub(super) without: Vec<String>,
    pub hints: Vec<String>,
    /// A handout has none.
    pub solution: Option<String>,
    pub wrong: Vec<String>,
    /// What to take away, said once it is solved.
    pub moral: Option<String>,
    /// It is from a handout that leaves some of its checks out.
    pub is_partly_checked: bool,
    /// Each `key: text`, with its lines.
    pub fields: Vec<Field>,
}

/// In hundredths.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Marks(u64);

pub struct Field {
    pub key: String,
    pub text: String,
    pub lines: Range<usize>,
    /// A handout leaves it out.
    pub is_private: bool,
}

pub(super) enum Kind {
    Phrase(Wanted),
    /// The answer is the verdict on this judgement, and then perhaps something that shows why.
    Verdict {
        claim: String,
        witness: Option<(String, Wanted)>,
    },
    Proof(String),
}

/// The answer is given the name `answer`, and must pass every check.
pub(super) struct Wanted {
    pub sort: Sort,
    pub checks: Vec<Check>,
    pub unknowns: Unknowns,
    /// The solution's unknowns, where a handout lists them in its place.
    pub letters: Vec<Name>,
    /// The most parts that a term may have.
    pub size: Option<u32>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Unknowns {
    AsWritten,
    /// They may be renamed to the solution's.
    Any,
    None,
}

pub(super) struct Check {
    pub statement: String,
    pub otherwise: Option<String>,
    pub is_secret: bool,
}

/// What a handout's exercises say after `handout:`.
pub const ALL_CHECKS: &str = "all checks";
pub const SOME_CHECKS: &str = "some checks";

const OPEN_KEYS: &[&str] = &[
    "id", "kind", "marks", "claim", "witness", "ask", "uses", "without", "size", "unknowns", "hint",
    "handout",
];
const PRIVATE_KEYS: &[&str] = &["solution", "wrong", "moral"];

impl Exercise {
    /// Reads lines of `key: text`. An indented line continues the one before.
    pub fn read(block: &str, first_line: usize) -> Result<Self, Fault> {
        let (fields, checks) = fields(block, first_line)?;
        let all =
            |wanted| fields.iter().filter(move |field| field.key == wanted).map(|field| field.text.clone());
        let line = first_line - 1;
        let required =
            |key| all(key).next().ok_or_else(|| Fault(line, format!("this exercise has no `{key}:`")));
        let is_partly_checked = all("handout").any(|text| text == SOME_CHECKS);
        let has_checks = !checks.is_empty();
        let wanted = |sort: &str| {
            let sort = Sort::named(sort).ok_or_else(|| {
                Fault(
                    line,
                    "`kind:` is value, term, type, verdict or proof, and `witness:` is value, term or type"
                        .into(),
                )
            })?;
            if !has_checks && !is_partly_checked {
                required("check")?;
            }
            let words = all("unknowns").collect::<Vec<_>>().join(" ");
            let (choices, letters): (Vec<_>, Vec<_>) =
                words.split_whitespace().partition(|word| matches!(*word, "any" | "none"));
            let unknowns = match choices.first() {
                Some(&"any") => Unknowns::Any,
                Some(_) => Unknowns::None,
                None => Unknowns::AsWritten,
            };
            let size = all("size")
                .next()
                .map(|text| text.parse().map_err(|_| Fault(line, "`size:` is a whole number".into())));
            Ok(Wanted {
                sort,
                checks,
                unknowns,
                size: size.transpose()?,
                letters: letters.into_iter().map(Name::read).collect(),
            })
        };
        let kind = match (required("kind")?.as_str(), all("witness").next()) {
            ("verdict", None) | ("proof", _)
                if let Some(secret) = fields.iter().find(|field| field.key == "secret") =>
            {
                return Err(Fault(secret.lines.start, "`secret:` checks a value, a term or a type".into()));
            }
            ("verdict", None) => Kind::Verdict { claim: required("claim")?, witness: None },
            ("verdict", Some(sort)) => {
                Kind::Verdict { claim: required("claim")?, witness: Some((required("ask")?, wanted(&sort)?)) }
            }
            ("proof", _) => Kind::Proof(required("claim")?),
            (sort, _) => Kind::Phrase(wanted(sort)?),
        };
        let marks = all("marks").next().map_or(Some(Marks(100)), |text| Marks::read(&text));
        Ok(Self {
            id: required("id")?,
            line,
            digest: Digest::default(),
            marks: marks.ok_or_else(|| {
                Fault(line, "`marks:` is a number from 0 to 1000000, such as 2 or 0.5".into())
            })?,
            kind,
            uses: all("uses").collect(),
            without: all("without").collect(),
            hints: all("hint").collect(),
            solution: if all("handout").next().is_some() {
                all("solution").next()
            } else {
                Some(required("solution")?)
            },
            wrong: all("wrong").collect(),
            moral: all("moral").next(),
            is_partly_checked,
            fields,
        })
    }

    pub fn is_proof(&self) -> bool {
        matches!(self.kind, Kind::Proof(_))
    }

    pub fn how_to_answer(&self) -> &'static str {
        match &self.kind {
            Kind::Phrase(wanted) => wanted.sort.how_to_answer(),
            Kind::Verdict { .. } => "`:answer holds` or `fails`",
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

fn fields(block: &str, first_line: usize) -> Result<(Vec<Field>, Vec<Check>), Fault> {
    let mut fields: Vec<Field> = Vec::new();
    for (line, text) in (first_line..).zip(block.lines()).filter(|(_, text)| !text.trim().is_empty()) {
        match (fields.last_mut(), text.split_once(':')) {
            (Some(field), _) if text.starts_with(char::is_whitespace) => {
                field.text += &format!(" {}", text.trim());
                field.lines.end = line + 1;
            }
            (_, Some((key, rest))) => fields.push(Field {
                key: key.trim().into(),
                text: rest.trim().into(),
                lines: line..line + 1,
                is_private: false,
            }),
            _ => return Err(Fault(line, "each line of an exercise is `key: text`".into())),
        }
    }
    let mut checks: Vec<Check> = Vec::new();
    for Field { key, text, lines, is_private } in &mut fields {
        *is_private = match (key.as_str(), checks.last_mut()) {
            ("check" | "secret", _) => {
                checks.push(Check { statement: text.clone(), otherwise: None, is_secret: key == "secret" });
                key == "secret"
            }
            ("otherwise", Some(check)) => {
                check.otherwise = Some(text.clone());
                check.is_secret
            }
            (key, _) if OPEN_KEYS.contains(&key) || PRIVATE_KEYS.contains(&key) => {
                PRIVATE_KEYS.contains(&key)
            }
            _ => return Err(Fault(lines.start, format!("an exercise has no `{key}:` here"))),
        };
    }
    Ok((fields, checks))
}

impl Marks {
    fn read(text: &str) -> Option<Self> {
        text.parse::<f64>()
            .ok()
            .filter(|marks| (0.0..=1e6).contains(marks))
            .map(|marks| Self((marks * 100.0).round() as u64))
    }
}

impl std::iter::Sum for Marks {
    fn sum<I: Iterator<Item = Self>>(marks: I) -> Self {
        Self(marks.map(|marks| marks.0).sum())
    }
}

impl fmt::Display for Marks {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.0 as f64 / 100.0)
    }
}

impl serde::Serialize for Marks {
    fn serialize<S: serde::Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        if self.0.is_multiple_of(100) {
            out.serialize_u64(self.0 / 100)
        } else {
            out.serialize_f64(self.0 as f64 / 100.0)
        }
    }
}
