//! Reads part of a statement against the session's definitions.

use std::borrow::Cow;
use std::cell::RefCell;

use super::cells::Cells;
use super::definitions::{Meaning, Written};
use super::formulas::Evaluator;
use super::{Call, Session, suggest};
use crate::answer::{Error, Prose, say};
use crate::reader::formula::Formula;
use crate::reader::parse::{Reader, Scope, SyntaxError};
use crate::settings::Names;
use crate::syntax::{Model, Name, Question, Span, Term, Type, Value};

const MOST_DOUBTED: usize = 16;

struct Lookup<'a> {
    session: &'a Session,
    evaluator: RefCell<Evaluator<'a>>,
}

impl Scope for Lookup<'_> {
    fn term(&self, name: Name) -> Option<Term> {
        self.session.definitions.term(name)?.term().cloned()
    }

    fn ty(&self, name: Name) -> Option<Type> {
        self.session.definitions.value(name)?.ty().cloned()
    }

    fn evaluate(&self, formula: &Formula, is_general: bool) -> Result<Value, SyntaxError> {
        let mut evaluator = self.evaluator.borrow_mut();
        evaluator.is_general = is_general;
        evaluator.evaluate(formula)
    }

    fn has_value(&self, name: Name) -> bool {
        self.session.definitions.value(name).is_some()
    }

    fn is_by_value(&self) -> bool {
        self.session.settings.model.is_some_and(|model| model != Model::Filter)
    }

    fn is_reference(&self, name: Name) -> bool {
        self.term(name).is_some_and(|term| self.session.cells_of(&term) == Cells::Reference)
    }

    fn reads_letters(&self) -> bool {
        self.session.settings.names == Names::Letters
    }
}

impl Session {
    pub fn read<T>(
        &self,
        call: &Call,
        read: impl FnOnce(&mut Reader, Span) -> Result<T, SyntaxError>,
    ) -> Result<(T, Written), Error> {
        let code = &call.statement.code;
        let lookup = Lookup { session: self, evaluator: RefCell::new(Evaluator::new(self, code)) };
        let mut reader = Reader::new(code, &lookup);
        let result = read(&mut reader, call.argument.clone());
        self.doubt(&reader.notes.doubts);
        let (result, notes) = (result?, reader.notes);
        let used = self.fuel_for_values() - lookup.evaluator.borrow().fuel.left();
        self.fuel_used_on_values.update(|spent| spent + used);
        let terms = notes.terms.iter().filter_map(|name| self.definitions.term(*name));
        let values = notes.values.iter().filter_map(|(name, _)| self.definitions.value(*name));
        let mut seen = rustc_hash::FxHashSet::default();
        let uses = terms.chain(values).filter(|definition| seen.insert(definition.serial)).cloned().collect();
        let written = Written { notes, uses };
        self.doubt_names(&written, call);
        Ok((result, written))
    }

    /// Warns of a defined name that probably does not mean what its user thinks.
    fn doubt_names(&self, written: &Written, call: &Call) {
        for (x, span) in written.notes.free.iter().take(MOST_DOUBTED) {
            let typed = Name::read(call.statement.code[span.clone()].trim());
            if let Some(definition) = self.definitions.term(typed).filter(|definition| definition.is_prelude)
            {
                let message = say!(
                    "{} is no variable, but the prelude's `{}`, with {} free. For a variable, use a name such as `N` or `{}`.",
                    typed,
                    Prose::code(definition.as_typed(60)),
                    *x,
                    format!("{typed}′")
                );
                self.warn(span.clone(), message);
            }
        }
        for definition in written.uses.iter().take(MOST_DOUBTED) {
            if definition.term().is_some_and(|term| self.cells_of(term) != Cells::None) {
                let message = say!(
                    "Each statement starts from an empty store, and each use of {} makes a new cell. To keep one, write `let {} = … in …`.",
                    definition.name,
                    definition.name.as_str()
                );
                self.warn(call.argument.clone(), message);
            }
        }
    }

    /// The session in which these names are unknowns, even if the user has given them to values.
    pub fn with_unknowns(&self, names: &[Name]) -> Cow<'_, Self> {
        let mut session = Cow::Borrowed(self);
        for name in names.iter().filter(|name| self.definitions.value(**name).is_some()) {
            let unknown = Meaning::Value(Value::unknown(*name));
            session.to_mut().definitions.add(*name, unknown, String::new(), Written::default());
        }
        session
    }

    /// The same, and in a term each of them is a variable.
    pub fn with_variables(&self, names: &[Name]) -> Cow<'_, Self> {
        let mut session = self.with_unknowns(names);
        for name in names.iter().filter(|name| self.definitions.term(**name).is_some()) {
            session.to_mut().definitions.add(
                *name,
                Meaning::Term(Term::var(*name)),
                String::new(),
                Written::default(),
            );
        }
        session
    }

    /// Reads a judgement, in which every variable must be bound.
    pub fn read_question(&self, call: &Call) -> Result<(Question, Written), Error> {
        let (question, written) = self.read_judgement(call, false)?;
        self.require_bound(&question, &written, call)?;
        Ok((question, written))
    }

    /// Reads one that may have holes, and variables that nothing binds.
    pub fn read_open_question(&self, call: &Call) -> Result<(Question, Written), Error> {
        self.read_judgement(call, true)
    }

    fn read_judgement(&self, call: &Call, takes_holes: bool) -> Result<(Question, Written), Error> {
        let (question, mut written) = self.read(call, |reader, span| {
            reader.takes_holes = takes_holes;
            reader.read_question(span)
        })?;
        let about_values = question.about_filter_values(self.settings.model == Some(Model::Filter));
        written.notes.has_filter_types = about_values.is_some();
        Ok((about_values.unwrap_or(question), written))
    }

    pub fn require_bound(&self, question: &Question, written: &Written, call: &Call) -> Result<(), Error> {
        let question = question.body();
        let Some(term) = question.subject().filter(|_| !question.seeks_term()) else { return Ok(()) };
        let is_unbound = |x: &Name| term.free().contains(x) && question.env.entry(*x).is_none();
        let mut in_order = written.notes.free.iter().map(|(x, _)| *x).chain(term.free().iter().copied());
        let Some(x) = in_order.find(is_unbound) else { return Ok(()) };
        let place = written.place_of(x, call);
        let typed = Name::read(call.statement.code[place.clone()].trim());
        let (message, guess) = match self.definitions.term(typed) {
            Some(_) => (
                say!("{} is free in {}, and nothing binds it here", x, typed),
                suggest::defined_later(x, self),
            ),
            None => (say!("{} is not defined", x), suggest::variable(x, term, self)),
        };
        let help =
            guess.unwrap_or_else(|| format!("bind it with `λ{x}.`, or give it a value: `{x} := … ⊢ …`"));
        Err(Error::new(message).at(place).with_help(help))
    }
}

impl Written {
    /// Where an immediate part of a term stands. If both halves are the same, the second is meant.
    pub fn place_in(&self, whole: &Term, part: &Term) -> Option<Span> {
        let places = &self.notes.places;
        let end = places.iter().position(|(term, _)| term == whole)?;
        let around = &places[end].1;
        places[..end]
            .iter()
            .rfind(|(term, span)| term == part && around.contains(&span.start))
            .map(|(_, span)| span.clone())
    }

    /// Where a free variable first stands.
    pub fn place_of(&self, x: Name, call: &Call) -> Span {
        self.notes.free.iter().find(|(y, _)| *y == x).map_or(&call.argument, |(_, span)| span).clone()
    }
}
