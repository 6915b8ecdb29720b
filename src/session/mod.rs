//! State alone: definitions, settings, the last drawing and the open proof, and how a statement is
//! read against them. Knows no commands.
//!
//! A statement changes the session only as its last act, so one that fails or is interrupted
//! leaves everything as it was.

mod call;
mod cells;
mod define_term;
mod define_value;
pub mod definitions;
mod drawings;
mod families;
mod formulas;
mod general;
mod labels;
mod reading;
mod script;
pub mod suggest;
mod unknowns;

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use crate::answer::{Answer, Block, Content, Error, Prose, Reduct, Warning};
use crate::engine::{Fuel, Interrupt};
use crate::proof::state::goals::{Proof, word};
use crate::reader::Doubts;
use crate::reader::parse::Bare;
use crate::reader::scan::{self, Statement};
use crate::settings::{DEFAULT_FUEL, Settings};
use crate::syntax::{Claim, Name, Span};
pub use call::Call;
pub use definitions::Written;
use definitions::{Definitions, Layer};
use drawings::Drawings;
pub use drawings::Tree;
pub use script::Script;

const MOST_WARNINGS: usize = 3;

pub type Answered = Result<Answer, Error>;

#[derive(Clone)]
pub struct Session {
    pub settings: Settings,
    pub interrupt: Interrupt,
    pub definitions: Definitions,
    pub proof: Option<Proof>,
    /// The last proof that was finished by hand.
    pub finished_proof: Option<Proof>,
    /// The first vertex of the path of `Dᶜ n`, where a proof has fixed it.
    pub path: Option<Name>,
    /// A signature that waits for its equation.
    pub signature: Option<Rc<Statement>>,
    /// The last result, for `:all`.
    pub result: Option<Reduct>,
    pub drawings: Drawings,
    /// The fuel that the running statement has spent on working out its values.
    fuel_used_on_values: Cell<u64>,
    /// The running statement's warnings.
    warnings: RefCell<Vec<Warning>>,
}

/// The words that mean something just now, for completion and highlighting.
#[derive(Default)]
pub struct Vocabulary {
    pub names: Vec<Name>,
    /// The rules for the current goal, if a proof is open.
    pub rules: Vec<&'static str>,
}

thread_local!(static PRELUDE: Rc<Layer> = {
    let mut session = Session::over(Vec::new());
    scan::statements(include_str!("prelude.lam")).for_each(|statement| drop(session.define(&statement)));
    session.definitions.snapshot()
});

impl Default for Session {
    fn default() -> Self {
        Self::over(vec![PRELUDE.with(Rc::clone)])
    }
}

impl Session {
    /// Does one statement's work. Its answer gets the warnings, and what it draws is remembered.
    pub fn answer(&mut self, statement: &Statement, work: impl FnOnce(&mut Self) -> Answered) -> Answer {
        self.fuel_used_on_values.set(0);
        self.doubt(&statement.doubts);
        let mut answer = work(self).unwrap_or_else(Answer::from);
        if let Content::OpenProof { .. } | Content::FinishedProof { .. } = answer.content {
            let sources = self.with_sources(&statement.code);
            if let Some(proof) = self.proof.as_mut().or(self.finished_proof.as_mut()) {
                proof.credit_last_step(sources);
            }
        }
        self.drawings.note(&answer, statement);
        answer.warnings = self.take_warnings();
        answer
    }

    /// Makes a definition of the prelude.
    fn define(&mut self, statement: &Statement) -> Answer {
        self.answer(statement, |session| match statement.command() {
            Some((_, end)) => session.define_value(&Call::from(statement, end)),
            None if statement.is_blank() => Ok(Answer::default()),
            None => session.define_bare(&Call::from(statement, 0)),
        })
    }

    pub fn define_bare(&mut self, call: &Call) -> Answered {
        match self.read(call, |reader, span| reader.read_bare(span))? {
            (Bare::Definition { name, term, is_plain }, written) => {
                self.define_term(name, term, is_plain, written, call)
            }
            _ => Err(call.error("this is no definition")),
        }
    }

    /// Some text, and the statements of the definitions that it rests on, but for the prelude's.
    pub fn with_sources(&self, text: &str) -> Vec<String> {
        let behind = definitions::with_uses(self.definitions.named_in(text, self.settings.names));
        let sources =
            behind.filter(|definition| !definition.is_prelude).map(|definition| definition.source.clone());
        [text.to_owned()].into_iter().chain(sources).collect()
    }

    /// What the open proof is a proof of, if one is open.
    pub fn proof_goal(&self) -> Option<&Claim> {
        self.proof.as_ref().map(Proof::conclusion)
    }

    pub fn take_warnings(&self) -> Vec<Warning> {
        self.warnings.take()
    }

    pub fn is_defined(&self, name: &str) -> bool {
        self.definitions.term(Name::new(name)).is_some()
    }

    pub fn warn(&self, span: Span, message: Prose) {
        let mut warnings = self.warnings.borrow_mut();
        if warnings.len() < MOST_WARNINGS && warnings.iter().all(|warning| warning.message != message) {
            warnings.push(Warning { message, span });
        }
    }

    fn doubt(&self, doubts: &Doubts) {
        doubts.iter().for_each(|doubt| self.warn(doubt.span.clone(), doubt.message.as_str().into()));
    }

    pub fn vocabulary(&self) -> Vocabulary {
        let definitions = self.definitions.terms().take(5000).chain(self.definitions.values().take(5000));
        let rules = self.proof.iter().flat_map(Proof::rules).map(word).collect();
        Vocabulary { names: definitions.map(|definition| definition.name).collect(), rules }
    }

    fn over(beneath: Vec<Rc<Layer>>) -> Self {
        Self {
            settings: Settings::default(),
            interrupt: Interrupt::default(),
            definitions: Definitions::over(beneath),
            proof: None,
            finished_proof: None,
            path: None,
            signature: None,
            result: None,
            drawings: Drawings::default(),
            fuel_used_on_values: Cell::new(0),
            warnings: RefCell::default(),
        }
    }

    pub fn more_fuel(&self) -> Block {
        let fuel = self.settings.fuel;
        let more = fuel.saturating_mul(4).max(1000);
        Block::Note(
            format!("The fuel is {fuel}. Give more with `:set fuel {more}` or `--fuel {more}`.").into(),
        )
    }

    /// Writing a value down is not the search that a small `fuel` is meant to cut short.
    fn fuel_for_values(&self) -> u64 {
        self.settings.fuel.max(DEFAULT_FUEL)
    }

    /// The fuel for a search. Large values leave less, so that the two together keep within its bounds.
    pub fn fuel(&self) -> Fuel {
        let left = self.fuel_for_values().saturating_sub(self.fuel_used_on_values.get());
        Fuel::new(self.settings.fuel.min(left), &self.interrupt)
    }
}
