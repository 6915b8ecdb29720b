//! An answer as other programs get it, from the library or from `--json`.

use std::fmt;

use serde::Serialize;
use serde_json::value::RawValue;

use crate::answer::{Basis, Verdict};
use crate::syntax::Model;

/// What one statement answered. Terms, values and claims are text that reads back in a new session.
///
/// It serializes as the object that `--json` prints, and displays as its [`text`](Self::text).
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// Whether there was no error. A `:check` that fails is no error, and an unmet `:assert` is one.
    pub ok: bool,
    /// The line on which the statement starts, from 1.
    pub line: usize,
    /// What was wrong with the statement.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<Problem>,
    /// Where the statement may not have been read as it was meant.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<String>,
    /// The model that answered.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub model: Option<Model>,
    /// The lemma that the statement defines.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lemma: Option<String>,
    /// The verdict, if the statement asked for one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub verdict: Option<Verdict>,
    /// Whether the kernel has checked all of the reason for `holds` or `fails`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) evidence: Option<Basis>,
    /// The judgement that the verdict is about, with each `?` that was found filled.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub claim: Option<String>,
    /// The value that was found.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub value: Option<String>,
    /// The type that was found.
    #[serde(rename = "type", skip_serializing_if = "Option::is_none")]
    pub ty: Option<String>,
    /// When `≃` fails, a value that only one side has.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub witness: Option<String>,
    /// The environment of the witness, if the terms are open.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub env: Option<String>,
    /// When a `∀` fails, the least value that was found for each variable.
    #[serde(skip_serializing_if = "Vec::is_empty", serialize_with = "as_object")]
    pub instance: Vec<(String, String)>,
    /// What a term ran to, or was optimized to.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub term: Option<String>,
    /// How many goals of a proof are open; 0 when it is finished.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub goals: Option<usize>,
    /// Whether a finished proof used `:auto`.
    #[serde(rename = "auto", skip_serializing_if = "std::ops::Not::not")]
    pub used_auto: bool,
    /// The answer as it is drawn.
    pub text: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) derivation: Option<Box<RawValue>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) refutation: Option<Box<RawValue>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) derivations: Option<Vec<Box<RawValue>>>,
}

/// An error in a statement.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Problem {
    /// What is wrong.
    pub message: String,
    /// From 1.
    pub line: usize,
    /// In characters, from 1.
    pub column: usize,
    /// What to try.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub help: Option<String>,
}

pub(super) fn as_object<S: serde::Serializer>(
    pairs: &[(impl Serialize, impl Serialize)],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.collect_map(pairs.iter().map(|(key, value)| (key, value)))
}

impl Report {
    /// The line that `--json` prints. It alone has the derivation, in the format that the manual gives.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).unwrap_or_default()
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}
