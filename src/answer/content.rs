//! What each kind of answer carries besides its words.

use super::{Reduct, Request, Ruling};
use crate::kernel::Derivation;
use crate::syntax::{Type, Value};

#[derive(Clone, Default)]
pub enum Content {
    /// Only what is shown.
    #[default]
    Words,
    Verdict(Ruling, Found),
    /// A verdict whose derivation was asked for.
    Derivation(Ruling, Found),
    /// A verdict, and a derivation for each term of a reduction.
    Carried(Ruling, Vec<Derivation>),
    /// What a term ran to, or was optimized to.
    Result(Reduct),
    /// A value or a type that no verdict is about.
    Formula(Found),
    OpenProof {
        goals: usize,
    },
    FinishedProof {
        ruling: Ruling,
        used_auto: bool,
    },
    /// What the statement asks of the classroom.
    Request(Request),
}

/// What was found for a `?`, or drawn.
#[derive(Clone)]
pub enum Found {
    Nothing,
    Value(Value),
    Type(Type),
    /// An intersection type, and the value that it stands for.
    TypedValue(Type, Value),
}

impl Content {
    pub fn ruling(&self) -> Option<&Ruling> {
        match self {
            Self::Verdict(ruling, _)
            | Self::Derivation(ruling, _)
            | Self::Carried(ruling, _)
            | Self::FinishedProof { ruling, .. } => Some(ruling),
            _ => None,
        }
    }

    /// The proof, if the statement asked for one and there is one.
    pub fn derivation(&self) -> Option<&Derivation> {
        match self {
            Self::Derivation(ruling, _) | Self::FinishedProof { ruling, .. } => ruling.derivation(),
            _ => None,
        }
    }

    pub fn result(&self) -> Option<&Reduct> {
        if let Self::Result(result) = self { Some(result) } else { None }
    }

    pub fn value(&self) -> Option<&Value> {
        if let Found::Value(value) | Found::TypedValue(_, value) = self.found()? { Some(value) } else { None }
    }

    pub fn ty(&self) -> Option<&Type> {
        if let Found::Type(ty) | Found::TypedValue(ty, _) = self.found()? { Some(ty) } else { None }
    }

    /// Makes a verdict report this value in place of what it found.
    pub fn report(&mut self, value: Option<Value>) {
        if let Self::Verdict(_, found) = self {
            *found = match (std::mem::replace(found, Found::Nothing), value) {
                (Found::Type(ty) | Found::TypedValue(ty, _), None) => Found::Type(ty),
                (Found::Type(ty) | Found::TypedValue(ty, _), Some(value)) => Found::TypedValue(ty, value),
                (_, value) => value.map_or(Found::Nothing, Found::Value),
            };
        }
    }

    fn found(&self) -> Option<&Found> {
        match self {
            Self::Verdict(_, found) | Self::Derivation(_, found) | Self::Formula(found) => Some(found),
            _ => None,
        }
    }
}
