//! Definitions and settings. Turns a statement into an answer, and knows nothing of the terminal.
//!
//! A statement changes the session only as its last act, so one that fails or is interrupted
//! leaves everything as it was.

mod cbv;
mod cells;
mod commands;
mod comparison;
mod configure;
mod define;
mod definitions;
mod enumerate;
mod equality;
mod evaluate;
mod export;
mod families;
mod filter;
mod formulas;
mod help;
mod judge;
mod labels;
mod lending;
mod listing;
mod optimize;
mod order;
mod prove;
mod reading;
mod requests;
mod rulebook;
mod steps;
mod suggest;
mod tabulate;
mod typed;
mod unknowns;
mod values;
mod views;
pub mod walk;

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use crate::answer::{Answer, Branch, Error, Formula, Prose, Reduct, Role, Warning};
use crate::engine::{Fuel, Interrupt};
use crate::settings::{DEFAULT_FUEL, Names, Settings};
use crate::syntax::parse::Bare;
use crate::syntax::scan::{self, Statement};
use crate::syntax::{Doubts, Name, Span};
pub use commands::COMMANDS;
use definitions::{Definitions, Layer};
pub use help::help_topics;
pub use judge::OUT_OF_FUEL;
pub use lending::{Phrase, Sort};
use reading::Written;
pub use requests::SAVED_HEADER;
pub use rulebook::rule_systems;
pub use suggest::nearest;

const MOST_WARNINGS: usize = 3;

pub type Answered = Result<Answer, Error>;

#[derive(Clone)]
pub struct Session {
    pub settings: Settings,
    pub interrupt: Interrupt,
    definitions: Definitions,
    proof: Option<prove::Proof>,
    /// The last result, for `:all`.
    result: Option<Reduct>,
    /// The last derivation or table.
    last: Option<Answer>,
    /// What the 𝒟ₙ of the last drawing stand for.
    branches: Vec<Option<Branch>>,
    /// What the names in the last legend stand for.
    abbreviations: Vec<(Name, Formula)>,
    /// The fuel that the running statement has spent on working out its values.
    spent_on_values: Cell<u64>,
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

/// A statement, and the part of it after the command.
#[derive(Clone)]
pub struct Call<'a> {
    statement: &'a Statement,
    argument: Span,
}

thread_local!(static PRELUDE: Rc<Layer> = {
    let mut session = Session::over(Vec::new());
    scan::statements(include_str!("prelude.lam")).for_each(|statement| drop(session.run(&statement)));
    session.definitions.snapshot()
});

impl Default for Session {
    fn default() -> Self {
        Self::over(vec![PRELUDE.with(Rc::clone)])
    }
}

impl Session {
    /// Runs one statement. Scripts, the prompt and lessons all come through here.
    pub fn run(&mut self, statement: &Statement) -> Answer {
        self.spent_on_values.set(0);
        self.doubt(&statement.doubts);
        let mut answer = self.dispatch(statement).unwrap_or_else(Answer::from);
        let draws = answer.tree().is_some() || answer.table().is_some();
        if draws && answer.error.is_none() && answer.role != Role::Detail {
            self.last = Some(Answer { request: None, ..answer.clone() });
            self.branches.clear();
        } else if let Some(last) = self.last.as_mut().filter(|_| draws && answer.run().is_some()) {
            // Another view of the last derivation is what `:export` and `:zoom` should now take.
            (last.blocks, last.labels) = (answer.blocks.clone(), answer.labels.clone());
        }
        answer.warnings = self.warnings.take();
        answer
    }

    /// Runs a statement that `:save` wrote. It is in whole words, and had its warnings when it was typed.
    pub fn run_saved(&mut self, statement: &Statement) -> Answer {
        let names = std::mem::replace(&mut self.settings.names, Names::Words);
        let answer = self.run(statement);
        self.settings.names = names;
        Answer { warnings: Vec::new(), ..answer }
    }

    pub fn is_defined(&self, name: &str) -> bool {
        self.definitions.term(Name::new(name)).is_some()
    }

    fn warn(&self, span: Span, message: Prose) {
        let mut warnings = self.warnings.borrow_mut();
        if warnings.len() < MOST_WARNINGS && warnings.iter().all(|warning| warning.message != message) {
            warnings.push(Warning { message, span });
        }
    }

    fn doubt(&self, doubts: &Doubts) {
        doubts.iter().for_each(|doubt| self.warn(doubt.span.clone(), doubt.message.as_str().into()));
    }

    /// Learns the names that a drawing made up, so that `:zoom` and `:value` can open them.
    pub fn remember(&mut self, branches: Option<Vec<Option<Branch>>>, abbreviations: Vec<(Name, Formula)>) {
        if branches.is_some() || !abbreviations.is_empty() {
            self.abbreviations = abbreviations;
        }
        if let Some(branches) = branches.filter(|branches| !branches.is_empty()) {
            self.branches = branches;
        }
    }

    /// Statements that make the user's definitions again.
    pub fn script(&self) -> String {
        self.definitions.script()
    }

    /// Changes whenever the user's definitions do.
    pub fn revision(&self) -> u64 {
        self.definitions.revision
    }

    pub fn vocabulary(&self) -> Vocabulary {
        let definitions = self.definitions.terms().take(5000).chain(self.definitions.values().take(5000));
        let rules = self.proof.iter().flat_map(prove::Proof::rules).map(|rule| rule.name()).collect();
        Vocabulary { names: definitions.map(|definition| definition.name).collect(), rules }
    }

    fn over(beneath: Vec<Rc<Layer>>) -> Self {
        Self {
            settings: Settings::default(),
            interrupt: Interrupt::default(),
            definitions: Definitions::over(beneath),
            proof: None,
            result: None,
            last: None,
            branches: Vec::new(),
            abbreviations: Vec::new(),
            spent_on_values: Cell::new(0),
            warnings: RefCell::default(),
        }
    }

    fn dispatch(&mut self, statement: &Statement) -> Answered {
        if let Some((start, closer)) = statement.open_comment {
            return Err(
                Error::new(format!("this comment is never closed with `{closer}`")).at(start..start + 2)
            );
        }
        match statement.command() {
            Some((name, end)) => {
                let command = commands::named(name).map_err(|error| error.at(end - name.len() - 1..end))?;
                command.run(self, &Call::from(statement, end))
            }
            None if statement.is_blank() => Ok(Answer::default()),
            None => {
                let call = Call::from(statement, 0);
                prove::take_step(self, &call).unwrap_or_else(|| self.bare(&call))
            }
        }
    }

    fn bare(&mut self, call: &Call) -> Answered {
        match self.read(call, |reader, span| reader.read_bare(span))? {
            (Bare::Definition { name, term, is_plain }, written) => {
                self.define(name, term, is_plain, written, call)
            }
            (Bare::Term(term), written) => evaluate::evaluate(self, &term, &written, call),
        }
    }

    /// Writing a value down is not the search that a small `fuel` is meant to cut short.
    fn fuel_for_values(&self) -> u64 {
        self.settings.fuel.max(DEFAULT_FUEL)
    }

    /// The fuel for a search. Large values leave less, so that the two together keep within its bounds.
    fn fuel(&self) -> Fuel {
        let left = self.fuel_for_values().saturating_sub(self.spent_on_values.get());
        Fuel::new(self.settings.fuel.min(left), &self.interrupt)
    }
}

impl<'a> Call<'a> {
    fn from(statement: &'a Statement, start: usize) -> Self {
        Self { statement, argument: 0..0 }.narrowed(start..statement.code.len())
    }

    /// The same statement with another argument, less its spaces.
    fn narrowed(&self, span: Span) -> Self {
        let text = &self.statement.code[span.clone()];
        let start = span.end - text.trim_start().len();
        Self { statement: self.statement, argument: start..start + text.trim().len() }
    }

    fn text(&self) -> &'a str {
        &self.statement.code[self.argument.clone()]
    }

    /// The argument's first word, and the rest.
    fn split(&self) -> (Self, Self) {
        let middle = self.argument.start + self.text().find(char::is_whitespace).unwrap_or(self.text().len());
        (self.narrowed(self.argument.start..middle), self.narrowed(middle..self.argument.end))
    }

    /// The whole statement on one line, without comments.
    fn source(&self) -> String {
        self.statement.code.split_whitespace().collect::<Vec<_>>().join(" ")
    }

    fn error(&self, message: impl Into<Prose>) -> Error {
        Error::new(message).at(self.argument.clone())
    }
}
