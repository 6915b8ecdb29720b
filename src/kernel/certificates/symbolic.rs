//! One step of a term of cbv, without knowing what its free variables stand for.
//!
//! A value is a λ, a variable, or arithmetic on integers and variables. A call may be left open, with a
//! variable for its result, and a call to a variable must be. A run that ends gives the term's normal form
//! along one way through its tests: the open calls, the variables that must be integers, and the result.

use std::cmp::Ordering;

use rustc_hash::FxHashSet;

use super::polynomial::{Facts, Polynomial};
use crate::syntax::{Integer, Name, Operator, Term, TermKind};

#[derive(Clone)]
pub struct Run {
    pub focus: Term,
    /// The focus has been evaluated, and goes to the last frame next.
    pub is_value: bool,
    pub frames: Vec<Frame>,
    pub calls: Vec<OpenCall>,
    pub integers: FxHashSet<Name>,
}

/// What waits for a value.
#[derive(Clone)]
pub enum Frame {
    /// `[ ] e`
    Function(Term),
    /// `v [ ]`
    Argument(Term),
    /// `[ ] ⊕ e`
    First(Operator, Term),
    /// `v ⊕ [ ]`
    Second(Term, Operator),
    /// `if [ ] then e else e′`
    Test(Term, Term),
}

/// A call that the run does not enter. A variable stands for its result.
#[derive(Clone)]
pub struct OpenCall {
    pub function: Term,
    pub argument: Term,
    pub result: Name,
}

/// Why a run takes no step.
pub enum Pause {
    Returned,
    Stuck,
    /// The facts do not settle which way this test goes.
    Test(Polynomial),
    /// A variable is called.
    Call,
    TooLarge,
}

impl Run {
    pub fn new(term: &Term) -> Self {
        let (frames, calls, integers) = Default::default();
        Self { focus: term.clone(), is_value: false, frames, calls, integers }
    }

    /// The run that is just about to make a call.
    pub fn calling(function: &Term, argument: &Term) -> Self {
        Self { is_value: true, frames: vec![Frame::Argument(function.clone())], ..Self::new(argument) }
    }

    /// The function and the argument, if a call comes next.
    pub fn call(&self) -> Option<(&Term, &Term)> {
        match self.frames.last() {
            Some(Frame::Argument(function)) if self.is_value => Some((function, &self.focus)),
            _ => None,
        }
    }

    /// Goes on with `result` in place of the call that comes next.
    pub fn leave_open(&mut self, result: Name) {
        if let Some((function, argument)) = self.call() {
            self.calls.push(OpenCall { function: function.clone(), argument: argument.clone(), result });
            self.frames.pop();
            self.focus = Term::var(result);
        }
    }

    pub fn step(&mut self, facts: &Facts) -> Result<(), Pause> {
        if !self.is_value {
            let (first, frame) = match self.focus.kind() {
                TermKind::App(function, argument) => (function, Frame::Function(argument.clone())),
                TermKind::Op(operator, a, b) => (a, Frame::First(*operator, b.clone())),
                TermKind::If(test, yes, no) => (test, Frame::Test(yes.clone(), no.clone())),
                _ => {
                    self.is_value = true;
                    return Ok(());
                }
            };
            self.focus = first.clone();
            self.frames.push(frame);
            return Ok(());
        }
        let value = self.focus.clone();
        let (focus, is_value, frame) = match self.frames.last().ok_or(Pause::Returned)?.clone() {
            Frame::Function(argument) => (argument, false, Some(Frame::Argument(value))),
            Frame::Argument(function) => match function.kind() {
                TermKind::Lam(x, _, body) => (body.substitute(*x, &value), false, None),
                TermKind::Var(f) if !self.integers.contains(f) => return Err(Pause::Call),
                _ => return Err(Pause::Stuck),
            },
            Frame::First(operator, b) => (b, false, Some(Frame::Second(self.integer()?, operator))),
            Frame::Second(a, operator) => (operate(operator, a, self.integer()?, facts)?, true, None),
            Frame::Test(yes, no) => {
                let is_true = compare(&self.integer()?, &Term::int(Integer::ZERO), Ordering::is_ne, facts)?;
                (if is_true { yes } else { no }, false, None)
            }
        };
        self.frames.pop();
        self.frames.extend(frame);
        (self.focus, self.is_value) = (focus, is_value);
        Ok(())
    }

    /// The focus, which must be an integer.
    fn integer(&mut self) -> Result<Term, Pause> {
        match self.focus.kind() {
            TermKind::Lam(..) => return Err(Pause::Stuck),
            TermKind::Var(_) if self.calls.iter().any(|call| call.function == self.focus) => {
                return Err(Pause::Stuck);
            }
            TermKind::Var(x) => {
                self.integers.insert(*x);
            }
            _ => {}
        }
        Ok(self.focus.clone())
    }
}

fn operate(operator: Operator, a: Term, b: Term, facts: &Facts) -> Result<Term, Pause> {
    let truth = |holds: bool| Term::int(Integer::Small(holds.into()));
    match (operator, a.kind(), b.kind()) {
        (_, TermKind::Int(m), TermKind::Int(n)) => {
            operator.apply(m, n).map(Term::int).map_err(|_| Pause::TooLarge)
        }
        (Operator::Equal, ..) => compare(&a, &b, Ordering::is_eq, facts).map(truth),
        (Operator::Less, ..) => compare(&a, &b, Ordering::is_lt, facts).map(truth),
        _ => Ok(TermKind::Op(operator, a, b).into()),
    }
}

fn compare(a: &Term, b: &Term, holds: fn(Ordering) -> bool, facts: &Facts) -> Result<bool, Pause> {
    let difference = Polynomial::difference(a, b).ok_or(Pause::TooLarge)?;
    let outcomes: Vec<bool> = facts.signs(&difference).into_iter().map(holds).collect();
    match outcomes.first() {
        Some(first) if !outcomes.contains(&!first) => Ok(*first),
        _ => Err(Pause::Test(difference)),
    }
}
