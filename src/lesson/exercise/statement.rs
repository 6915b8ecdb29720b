//! An exercise, as a lesson's file states it.

use std::ops::Range;

use super::marks::Marks;
use crate::lesson::digest::Digest;
use crate::lesson::fault::Fault;
use crate::lesson::phrase::{ANSWER, Sort};
use crate::reader::words::words;
use crate::syntax::Name;

pub struct Exercise {
    /// Progress is stored under this, so it stays when pages move.
    pub id: String,
    pub line: usize,
    /// It changes when the question does.
    pub digest: Digest,
    pub marks: Marks,
    /// For a verdict without its witness, or a proof that is not finished.
    pub(super) partial: Marks,
    pub(super) kind: Kind,
    /// A proof may cite a given lemma that is its claim.
    pub(super) may_cite_claim: bool,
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
    /// With a `value`, the student first finds one, which the claim calls `answer`.
    Proof {
        claim: String,
        value: Option<Wanted>,
    },
    /// A chain between the two sides of this `≃`, with one named step to a link.
    Chain {
        claim: String,
    },
    /// Words, which the lecturer reads.
    Written,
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
    /// What passing it earns, if the answer is not right as a whole.
    pub worth: Marks,
}

/// What a handout's exercises say after `handout:`.
pub const ALL_CHECKS: &str = "all checks";
pub const SOME_CHECKS: &str = "some checks";

const OPEN_KEYS: &[&str] = &[
    "id", "kind", "marks", "claim", "witness", "ask", "uses", "without", "size", "unknowns", "hint",
    "handout", "partial", "allow",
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
        let marks_for = |key| all(key).next().map(|text| Marks::read(key, &text, line)).transpose();
        let (marks, partial) =
            (marks_for("marks")?.unwrap_or(Marks::of(1.0)), marks_for("partial")?.unwrap_or_default());
        if checks.iter().map(|check| check.worth).chain([partial]).sum::<Marks>() > marks {
            return Err(Fault(line, "`worth:` and `partial:` add up to more than `marks:`".into()));
        }
        let has_checks = !checks.is_empty();
        let wanted = |sort: &str| {
            let sort = Sort::named(sort).ok_or_else(|| {
                Fault(
                    line,
                    "`kind:` is value, term, type, verdict, proof, chain or written, and `witness:` is value, term or type"
                        .into(),
                )
            })?;
            if !has_checks && !is_partly_checked && required("kind")? != "proof" {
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
            ("verdict" | "proof" | "chain" | "written", None)
                if let Some(secret) = fields.iter().find(|field| field.key == "secret") =>
            {
                return Err(Fault(secret.lines.start, "`secret:` checks a value, a term or a type".into()));
            }
            ("verdict", None) => Kind::Verdict { claim: required("claim")?, witness: None },
            ("verdict", Some(sort)) => {
                Kind::Verdict { claim: required("claim")?, witness: Some((required("ask")?, wanted(&sort)?)) }
            }
            ("proof", Some(sort)) if sort == "value" && has_word(&required("claim")?, ANSWER) => {
                Kind::Proof { claim: required("claim")?, value: Some(wanted(&sort)?) }
            }
            ("proof", _) => Kind::Proof { claim: required("claim")?, value: None },
            ("chain", _) => Kind::Chain { claim: required("claim")? },
            ("written", _) => Kind::Written,
            (sort, _) => Kind::Phrase(wanted(sort)?),
        };
        let needs_solution = all("handout").next().is_none() && !matches!(kind, Kind::Written);
        Ok(Self {
            id: required("id")?,
            line,
            digest: Digest::default(),
            marks,
            partial,
            may_cite_claim: all("allow").any(|text| text == "citing"),
            kind,
            uses: all("uses").collect(),
            without: all("without").collect(),
            hints: all("hint").collect(),
            solution: if needs_solution { Some(required("solution")?) } else { all("solution").next() },
            wrong: all("wrong").collect(),
            moral: all("moral").next(),
            is_partly_checked,
            fields,
        })
    }

    pub fn is_proof(&self) -> bool {
        matches!(self.kind, Kind::Proof { .. })
    }

    pub fn asks_for_verdict(&self) -> bool {
        matches!(self.kind, Kind::Verdict { .. })
    }

    pub fn is_written(&self) -> bool {
        matches!(self.kind, Kind::Written)
    }

    pub fn is_from_handout(&self) -> bool {
        self.fields.iter().any(|field| field.key == "handout")
    }

    /// What the exercise says that has no effect, or that the table of marks cannot take.
    pub fn mistakes(&self) -> Vec<Fault> {
        let has_effect = |field: &Field| match (field.key.as_str(), &self.kind) {
            ("size", _) => self.wanted().is_some_and(|wanted| wanted.sort == Sort::Term),
            ("unknowns", _) => self.wanted().is_some_and(|wanted| wanted.sort == Sort::Value),
            ("check" | "otherwise" | "worth", _) => self.wanted().is_some(),
            ("claim", kind) => matches!(kind, Kind::Verdict { .. } | Kind::Chain { .. } | Kind::Proof { .. }),
            ("witness", kind) => !matches!(kind, Kind::Phrase(_)) && self.wanted().is_some(),
            ("ask", kind) => matches!(kind, Kind::Verdict { witness: Some(_), .. }),
            ("partial", kind) => matches!(kind, Kind::Verdict { witness: Some(_), .. } | Kind::Proof { .. }),
            ("uses", _) => self.is_proof(),
            ("allow", _) => self.is_proof() && self.may_cite_claim,
            ("without" | "wrong", _) => !self.is_written(),
            _ => true,
        };
        let idle = self.fields.iter().filter(|field| !has_effect(field));
        let mut mistakes: Vec<_> = idle
            .map(|field| {
                Fault(
                    field.lines.start,
                    format!("this `{}:` has no effect on this kind of exercise", field.key),
                )
            })
            .collect();
        if ["submission", "total", "review"].contains(&self.id.to_lowercase().as_str()) {
            mistakes.push(Fault(
                self.line,
                format!("the table of marks has a column `{}` of its own; choose another id", self.id),
            ));
        }
        mistakes
    }

    pub(super) fn wanted(&self) -> Option<&Wanted> {
        match &self.kind {
            Kind::Phrase(wanted)
            | Kind::Verdict { witness: Some((_, wanted)), .. }
            | Kind::Proof { value: Some(wanted), .. } => Some(wanted),
            _ => None,
        }
    }

    pub fn how_to_answer(&self) -> &'static str {
        match &self.kind {
            Kind::Phrase(wanted) => wanted.sort.how_to_answer(),
            Kind::Verdict { .. } => "`:answer holds` or `fails`",
            Kind::Proof { value: None, .. } => "`:answer` opens the proof",
            Kind::Proof { .. } => "`:answer VALUE` opens the proof",
            Kind::Chain { .. } => "`:answer M ≃⟨ β ⟩ … N`",
            Kind::Written => "`:answer YOUR WORDS`",
        }
    }

    /// The statements that a student would type to give an answer.
    pub fn typed(&self, answer: &str) -> Vec<String> {
        let steps = |all: String| all.split(';').map(|step| step.trim().into()).collect();
        match self.kind {
            Kind::Proof { value: None, .. } => steps(format!(":answer; {answer}")),
            Kind::Proof { .. } => steps(format!(":answer {answer}")),
            _ => vec![format!(":answer {answer}")],
        }
    }
}

fn has_word(text: &str, wanted: &str) -> bool {
    words(text).any(|(_, word)| word == wanted)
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
                checks.push(Check {
                    statement: text.clone(),
                    otherwise: None,
                    is_secret: key == "secret",
                    worth: Marks::default(),
                });
                key == "secret"
            }
            ("otherwise", Some(check)) => {
                check.otherwise = Some(text.clone());
                check.is_secret
            }
            ("worth", Some(check)) => {
                check.worth = Marks::read(key, text, lines.start)?;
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
