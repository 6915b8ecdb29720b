//! The step function. It runs a term by name or by value, where the environment's variables count as values.
//!
//! The engine decides how far a run goes. A [`Run`] can only be made by taking its steps, so to hold one is to know
//! that the term it started from has just the values of the term that it has reached.
//!
//! In systemf a Λ waits to be instantiated, a `fix` unrolls when it is called, and a run ends as soon as it may give
//! `wrong`. There it keeps only whether a term has a value, and only if every Λ is allowed `thunk(none)` too.

use crate::kernel::tables::{is_below, may_be_below};
use crate::kernel::{Refusal, require};
use crate::syntax::{Env, Features, Integer, Model, Name, Row, Term, TermKind, Value, ValueKind};

/// It always stands at a value, which the innermost frame waits for.
#[derive(Clone)]
pub struct Run {
    model: Model,
    start: (Env, Term),
    /// It gains a variable for each table that a row has given.
    env: Env,
    value: Term,
    frames: Vec<Frame>,
    steps: usize,
}

#[derive(Clone)]
enum Frame {
    /// The first operand of this term is running.
    First(Term),
    /// The second is running, and the first gave this.
    Second(Term, Term),
}

/// What a run does next.
pub enum Next {
    /// β, arithmetic, a test, an instantiation, or the one row of a table that can fit.
    Step,
    /// Nothing waits for the value. Or in systemf, the whole term may be `wrong`.
    End,
    /// A variable is called. By value, any of these rows might fit.
    Call(Name, Vec<Row>),
    Stuck,
    /// What happens depends on a hole.
    Open,
}

impl Run {
    pub fn new(model: Model, env: &Env, term: &Term) -> Result<Self, Refusal> {
        require(
            is_real(model, env, term),
            "this is for a term without a store, whose variables have real values",
        )?;
        Ok(Self::starting(model, env, term))
    }

    /// In filter or cbv: a run that knows nothing of the variables, and so is one in every environment.
    pub(super) fn open(model: Model, term: &Term) -> Self {
        Self::starting(model, &Env::EMPTY, term)
    }

    /// Head reduction.
    pub fn by_name(term: &Term) -> Self {
        Self::open(Model::Filter, term)
    }

    fn starting(model: Model, env: &Env, term: &Term) -> Self {
        let start = (env.clone(), term.clone());
        let mut run =
            Self { model, start, env: env.clone(), value: term.clone(), frames: Vec::new(), steps: 0 };
        run.go_on_with(term.clone(), false);
        run
    }

    pub fn next(&self) -> Next {
        let is_integer = |term| self.integer(term).is_some();
        let may_be_integer = |term| is_integer(term) || self.open_value(term).is_some_and(Value::is_hole);
        let (whole, first) = match self.frames.last() {
            None => return Next::End,
            Some(Frame::First(whole)) => (whole, &self.value),
            Some(Frame::Second(whole, first)) => (whole, first),
        };
        match (whole.kind(), first.kind()) {
            _ if self.may_be_wrong(&self.value) => Next::End,
            (TermKind::App(..), TermKind::Lam(..) | TermKind::Fix(..))
            | (TermKind::Instance(..), TermKind::TypeLam(..)) => Next::Step,
            (TermKind::Instance(..), _) if let Some(content) = self.thunk(first) => {
                if content.is_some() {
                    Next::Step
                } else {
                    Next::Stuck
                }
            }
            (TermKind::App(..), TermKind::Var(f)) if self.model == Model::Filter => {
                Next::Call(*f, Vec::new())
            }
            (TermKind::App(..), TermKind::Var(f)) if let Some(rows) = self.rows(*f) => {
                match rows.as_slice() {
                    [only] if self.plainly_has(&self.value, &only.input) == Some(true) => Next::Step,
                    _ => Next::Call(*f, rows),
                }
            }
            (TermKind::Op(..) | TermKind::If(..), _) if is_integer(first) && is_integer(&self.value) => {
                Next::Step
            }
            _ if self.model.has_wrong() => Next::End,
            (TermKind::App(..), _) if self.open_value(first).is_some() => Next::Open,
            (TermKind::Op(..) | TermKind::If(..), _)
                if [first, &self.value].into_iter().all(may_be_integer) =>
            {
                Next::Open
            }
            _ => Next::Stuck,
        }
    }

    /// Takes the next step, and gives the least height that the run has had meanwhile.
    pub fn step(&mut self) -> Result<usize, Refusal> {
        require(matches!(self.next(), Next::Step), "the run cannot take a step")?;
        let ([first, second], lost) =
            (self.operands().ok_or(Refusal("the run has ended"))?, Refusal("the step is lost"));
        let Some(Frame::First(whole) | Frame::Second(whole, _)) = self.frames.pop() else { return Err(lost) };
        let next = match (whole.kind(), first.kind()) {
            (TermKind::App(..), TermKind::Lam(x, _, body)) => body.substitute(*x, &second),
            (TermKind::App(..), TermKind::Fix(f, _, function)) => {
                Term::app(function.substitute(*f, &first), second)
            }
            (TermKind::Instance(..), TermKind::TypeLam(_, body)) => body.clone(),
            (TermKind::Instance(..), _) => {
                let content = self.thunk(&first).flatten().ok_or(lost)?;
                self.term_for(&content)
            }
            (TermKind::App(..), TermKind::Var(f)) => {
                let row = self.rows(*f).and_then(|mut rows| rows.pop()).ok_or(lost)?;
                self.term_for(&row.output)
            }
            (TermKind::Op(operator, ..), _) => {
                let (a, b) = self.integer(&first).zip(self.integer(&second)).ok_or(lost)?;
                Term::int(operator.apply(a, b)?)
            }
            (TermKind::If(_, yes, no), _) => {
                if self.integer(&first) == Some(&Integer::ZERO) { no } else { yes }.clone()
            }
            _ => return Err(lost),
        };
        self.steps += 1;
        Ok(self.go_on_with(next, false))
    }

    /// Puts a term in the redex's place. That is no step, so the run must not be used as evidence afterwards.
    pub(super) fn resume(&mut self, term: Term, is_value: bool) -> usize {
        self.frames.pop();
        self.go_on_with(term, is_value)
    }

    /// The run of the redex alone.
    pub(super) fn innermost(&self) -> Self {
        let frames = self.frames.last().cloned().into_iter().collect();
        Self { start: (self.env.clone(), self.redex()), frames, steps: 0, ..self.clone() }
    }

    /// By value: what is left to run if the call that it stands at uses this row.
    pub fn after_row(&self, row: &Row) -> (Env, Term) {
        let mut rest = self.clone();
        rest.frames.pop();
        rest.value = rest.term_for(&row.output);
        (rest.env.clone(), rest.term())
    }

    /// Goes down to the next value, and gives the least height on the way.
    fn go_on_with(&mut self, mut term: Term, mut is_value: bool) -> usize {
        let mut lowest = self.frames.len();
        loop {
            if let TermKind::App(first, _)
            | TermKind::Op(_, first, _)
            | TermKind::If(first, ..)
            | TermKind::Instance(first, _) = term.kind()
                && !is_value
            {
                let first = first.clone();
                self.frames.push(Frame::First(std::mem::replace(&mut term, first)));
            } else if let Some(Frame::First(whole)) =
                self.frames.last().filter(|_| self.model != Model::Filter).cloned()
                && let TermKind::App(_, second) | TermKind::Op(_, _, second) = whole.kind()
                && !self.may_be_wrong(&term)
            {
                is_value = false;
                self.frames.pop();
                lowest = lowest.min(self.frames.len());
                self.frames.push(Frame::Second(whole.clone(), std::mem::replace(&mut term, second.clone())));
            } else {
                self.value = term;
                return lowest.min(self.height());
            }
        }
    }

    /// A `fix` that is not around a λ has the empty table, and is not run to see what else it has.
    fn may_be_wrong(&self, term: &Term) -> bool {
        match term.kind() {
            TermKind::Var(x) => self.model.has_wrong() && self.env.value_of(*x).is_some_and(Value::is_wrong),
            TermKind::Fix(_, _, body) => !matches!(body.kind(), TermKind::Lam(..)),
            _ => false,
        }
    }

    /// If the term is a variable that stands for a hole, or for a table with one beside its rows: that value.
    fn open_value(&self, term: &Term) -> Option<&Value> {
        let TermKind::Var(x) = term.kind() else { return None };
        self.env.value_of(*x).filter(|value| value.open_end().is_some())
    }

    /// If the term is a variable that stands for a thunk, its content.
    fn thunk(&self, term: &Term) -> Option<Option<Value>> {
        let TermKind::Var(x) = term.kind() else { return None };
        if let ValueKind::Thunk(content) = self.env.value_of(*x)?.kind() {
            Some(content.clone())
        } else {
            None
        }
    }

    /// An integer stands for itself, and any other value needs a variable.
    fn term_for(&mut self, value: &Value) -> Term {
        if let Some(n) = value.as_int() {
            return Term::int(n.clone());
        }
        let env = &self.env;
        if let Some(x) =
            env.innermost_first().map(|entry| entry.name()).find(|x| env.value_of(*x) == Some(value))
        {
            return Term::var(x);
        }
        let y = Name::new("y").avoiding(|y| env.entry(y).is_some());
        self.env = env.bind(y, value.clone());
        Term::var(y)
    }

    /// The rows of a variable's table that the value might fit.
    fn rows(&self, f: Name) -> Option<Vec<Row>> {
        let whole = self.env.value_of(f)?;
        let (table, exactly) = (whole.as_table()?, self.integer(&self.value).filter(|_| !whole.has_holes()));
        let near = exactly.map_or(table.clone(), |n| table.rows_from(&Value::int(n.clone())));
        let may_fit = |row: &&Row| self.plainly_has(&self.value, &row.input) != Some(false);
        Some(near.sorted().into_iter().filter(may_fit).cloned().collect())
    }

    fn integer<'a>(&'a self, term: &'a Term) -> Option<&'a Integer> {
        match term.kind() {
            TermKind::Int(n) => Some(n),
            TermKind::Var(x) => self.env.value_of(*x)?.as_int(),
            _ => None,
        }
    }

    /// By value: whether an integer, a variable or a λ has a value, if that can be told without running anything.
    pub fn plainly_has(&self, term: &Term, value: &Value) -> Option<bool> {
        match (term.kind(), value.as_table()) {
            _ if value.is_hole() => None,
            (TermKind::Int(n), _) => Some(value.as_int() == Some(n)),
            (TermKind::Var(x), _) => {
                let own = self.env.value_of(*x)?;
                if is_below(value, own) { Some(true) } else { (!may_be_below(value, own)).then_some(false) }
            }
            _ if value.open_end().is_some() => None,
            (TermKind::TypeLam(..), _) if !matches!(value.kind(), ValueKind::Thunk(_)) => Some(false),
            (TermKind::Lam(..) | TermKind::Fix(..), None) => Some(false),
            (TermKind::Lam(..), Some(rows)) => rows.is_empty().then_some(true),
            _ => None,
        }
    }

    /// The function and the argument, or the two operands, of what is next. An instantiation has one, twice.
    pub fn operands(&self) -> Option<[Term; 2]> {
        Some(match self.frames.last()? {
            Frame::Second(_, first) => [first.clone(), self.value.clone()],
            Frame::First(whole) => [self.value.clone(), whole.at(&[1]).unwrap_or(&self.value).clone()],
        })
    }

    /// The part of the term that is next: a redex, a call, or what is stuck.
    pub fn redex(&self) -> Term {
        self.frames.last().map_or(self.value.clone(), |frame| frame.around(self.value.clone()))
    }

    /// The term that it has reached.
    pub fn term(&self) -> Term {
        self.frames.iter().rfold(self.value.clone(), |part, frame| frame.around(part))
    }

    /// Whether it has come to its own start again, with nothing of the first time finished. It then never ends.
    pub fn has_come_back(&self) -> bool {
        let (redex, start) = (self.redex(), &self.start.1);
        self.steps > 0 && (redex == *start || redex.size() < u32::from(u16::MAX) && redex.alpha_eq(start))
    }

    /// How many frames wait for the redex.
    pub fn height(&self) -> usize {
        self.frames.len().saturating_sub(1)
    }

    pub fn model(&self) -> Model {
        self.model
    }

    pub fn start(&self) -> (&Env, &Term) {
        (&self.start.0, &self.start.1)
    }

    pub fn env(&self) -> &Env {
        &self.env
    }

    pub fn steps(&self) -> usize {
        self.steps
    }
}

impl Frame {
    fn around(&self, part: Term) -> Term {
        match self {
            Self::First(whole) => whole.replace(&[0], part),
            Self::Second(whole, first) => whole.replace(&[0], first.clone()).replace(&[1], part),
        }
    }
}

/// Whether the term is of the model, and each of its variables has a value of it with no unknowns. It may have holes.
pub fn is_real(model: Model, env: &Env, term: &Term) -> bool {
    let is_given = |x: &Name| env.value_of(*x).is_some_and(|value| is_real_value(model, value));
    model != Model::Refs
        && model.covers(term.features())
        && !term.features().contains(Features::SYMBOLIC)
        && term.free().iter().all(is_given)
}

pub fn is_real_value(model: Model, value: &Value) -> bool {
    model.covers(value.features()) && !value.features().intersects(Features::UNKNOWNS | Features::SYMBOLIC)
}
