//! What checking a declaration works with, and how it can go wrong.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::answer::{Error, Prose};
use crate::engine::{Fuel, Stop};
use crate::kernel::Refusal;
use crate::proof::agda::Tree;
use crate::proof::agda::strict::Contexts;
use crate::proof::state::lemma::{Lemma, ProofTerm};
use crate::proof::state::patterns::{Pattern, Unifier, Variable};
use crate::reader::parse::SyntaxError;
use crate::session::{Session, Written};
use crate::syntax::{Claim, Name, Span};

pub type Library = FxHashMap<Name, Rc<Lemma>>;

pub struct Checker<'a> {
    pub session: &'a Session,
    pub chapter: &'a Library,
    /// If the declaration is in an Agda file, what its types say about contexts.
    pub file: Option<&'a Contexts>,
    pub unifier: Unifier,
    pub fuel: Fuel,
    /// All that its formulas and its citations use.
    pub written: Written,
    pub fault: Option<Fault>,
    pub hole: Option<Span>,
    /// A premise that is left out is a hole.
    pub is_step: bool,
    /// The conclusion is not all that is claimed: it rests on a hypothesis, or has a `_` in it.
    pub is_conditional: bool,
}

#[derive(Clone, Default)]
pub struct Scope<'t> {
    pub variables: Vec<(Name, Variable)>,
    pub proofs: Vec<(Name, Local<'t>)>,
}

#[derive(Clone)]
pub enum Local<'t> {
    Hypothesis(Variable, Pattern),
    Lemma(Rc<Lemma>),
    /// It has no signature, so it is checked wherever it is used, with so many of the proofs in scope.
    Shorthand(&'t [Tree<'t>], usize),
}

/// A subterm that does not prove its goal.
pub struct Fault {
    pub span: Span,
    pub proves: Proves,
}

pub enum Proves {
    /// The same term has this value.
    Value(Pattern),
    Below(Pattern, Pattern),
    /// A judgement of another shape, as it is stated.
    Stated(String),
}

pub enum Rejection {
    /// It may be right, but is beyond what is checked here.
    Unsupported(Prose, Span),
    Error(Error),
    /// A lemma's claim, and its proof as far as the fault.
    Wrong(Box<(Claim, ProofTerm, Fault)>),
}

impl<'a> Checker<'a> {
    pub fn new(session: &'a Session, chapter: &'a Library, file: Option<&'a Contexts>) -> Self {
        Self {
            session,
            chapter,
            file,
            unifier: Unifier::default(),
            fuel: session.fuel(),
            written: Written::default(),
            fault: None,
            hole: None,
            is_step: false,
            is_conditional: false,
        }
    }
}

impl Scope<'_> {
    pub fn variable(&self, name: Name) -> Option<Variable> {
        self.variables.iter().rfind(|(own, _)| *own == name).map(|(_, variable)| *variable)
    }
}

pub fn wrong(message: Prose, span: Span) -> Rejection {
    Rejection::Error(Error::new(message).at(span))
}

impl From<Error> for Rejection {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

impl From<SyntaxError> for Rejection {
    fn from(error: SyntaxError) -> Self {
        Self::Error(error.into())
    }
}

impl From<Refusal> for Rejection {
    fn from(refusal: Refusal) -> Self {
        Stop::Refused(refusal).into()
    }
}

impl From<Stop> for Rejection {
    fn from(stop: Stop) -> Self {
        Self::Error(match stop {
            Stop::OutOfFuel => Error::new("the fuel ran out before this proof was checked")
                .with_help("`:set fuel` gives more".to_string()),
            Stop::Interrupted => Error::new("interrupted"),
            Stop::Limit(limit) => Error::new(limit.to_string()),
            Stop::Refused(refusal) => Error::new(format!("the kernel refused the proof: {}", refusal.0)),
        })
    }
}
