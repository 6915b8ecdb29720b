//! What a wrong answer means, so that a class's can be counted together however they were spelt.

use serde::{Deserialize, Serialize};

use super::exercise::Exercise;
use super::phrase::Phrase;
use crate::answer::{Formula, Verdict};
use crate::commands;
use crate::engine::filter::unknowns::Choice;
use crate::reader::scan;
use crate::render::spelled_within;
use crate::session::Session;
use crate::syntax::{Name, Value, ValueKind};

/// In characters.
const LONGEST: usize = 2000;
/// For each comparison.
const FUEL: u64 = 5000;

/// An answer written out without the student's names, so that it can pass between processes.
#[derive(Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Meaning {
    Term(String),
    Value(String),
    Type(String),
}

impl Meaning {
    pub fn of(phrase: Phrase, exercise: &Exercise, lesson: &Session) -> Option<Self> {
        let spelled = |formula| spelled_within(&formula, LONGEST);
        let has_any_letters =
            exercise.fields.iter().any(|field| field.key == "unknowns" && field.text.starts_with("any"));
        Some(match phrase {
            Phrase::Term(term) => Self::Term(spelled(Formula::Term(term))?),
            Phrase::Type(ty) => Self::Type(spelled(Formula::Type(ty))?),
            Phrase::Value(value) if has_any_letters => {
                Self::Value(spelled(Formula::Value(with_standard_letters(&value, lesson)?))?)
            }
            Phrase::Value(value) => Self::Value(spelled(Formula::Value(value))?),
        })
    }

    /// Whether they are proved to be the same. What cannot be settled quickly counts as different.
    pub fn is_same(&self, other: &Self, lesson: &Session) -> bool {
        let holds = |left: &str, relation: &str, right: &str| {
            let mut session = lesson.clone();
            session.settings.fuel = FUEL;
            let statement = scan::statements(&format!(":check ({left}) {relation} ({right})")).next();
            statement
                .is_some_and(|check| commands::run(&mut session, &check).verdict() == Some(Verdict::Holds))
        };
        match (self, other) {
            (Self::Term(m), Self::Term(n)) => holds(m, "≃", n),
            (Self::Value(v), Self::Value(w)) => holds(v, "⊑", w) && holds(w, "⊑", v),
            (Self::Type(a), Self::Type(b)) => holds(a, "<:", b) && holds(b, "<:", a),
            _ => false,
        }
    }
}

/// Its unknowns are numbered in the order in which they come.
fn with_standard_letters(value: &Value, lesson: &Session) -> Option<Value> {
    let standard = (0..).map(|number| Value::unknown(Name::numbered("z", number)));
    let name = |part: &Value| if let ValueKind::Unknown(name) = part.kind() { Some(*name) } else { None };
    Choice(Value::parts([value]).filter_map(name).zip(standard).collect())
        .apply(value, &mut lesson.fuel())
        .ok()
}
