//! Runs a term of cbv without knowing what its free variables stand for. The step function takes the steps that it
//! can, and this file says how to go on where it halts at a variable.
//!
//! A value is a λ, a variable, or arithmetic on integers and variables. A call may be left open, with a
//! variable for its result, and a call to a variable must be. A run that ends gives the term's normal form
//! along one way through its tests: the open calls, the variables that must be integers, and the result.

use std::cmp::Ordering;

use rustc_hash::FxHashSet;

use super::polynomial::{Facts, Polynomial};
use super::run::{self, Next};
use crate::syntax::{Integer, Model, Name, Operator, Term, TermKind};

#[derive(Clone)]
pub struct Run {
    machine: run::Run,
    pub calls: Vec<OpenCall>,
    pub integers: FxHashSet<Name>,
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
        Self::of(run::Run::open(Model::Cbv, term))
    }

    /// The redex alone, with nothing waiting for it.
    pub fn innermost(&self) -> Self {
        Self::of(self.machine.innermost())
    }

    fn of(machine: run::Run) -> Self {
        Self { machine, calls: Vec::new(), integers: FxHashSet::default() }
    }

    /// What comes next, with its operands evaluated; or at the end, the result.
    pub fn redex(&self) -> Term {
        self.machine.redex()
    }

    pub fn has_returned(&self) -> bool {
        matches!(self.machine.next(), Next::End)
    }

    pub fn height(&self) -> usize {
        self.machine.height()
    }

    /// The function and the argument, if a call comes next. No result is an application.
    pub fn call(&self) -> Option<[Term; 2]> {
        self.machine.operands().filter(|_| matches!(self.redex().kind(), TermKind::App(..)))
    }

    /// Goes on with `result` in place of the call that comes next. Like a step, it gives the least height meanwhile.
    pub fn leave_open(&mut self, result: Name) -> Option<usize> {
        let [function, argument] = self.call()?;
        self.calls.push(OpenCall { function, argument, result });
        Some(self.machine.resume(Term::var(result), true))
    }

    /// Goes on with a result that a search has guessed for the call. No certificate is checked with this.
    pub fn guess(&mut self, result: Term) -> usize {
        self.machine.resume(result, true)
    }

    pub fn step(&mut self, facts: &Facts) -> Result<usize, Pause> {
        match self.machine.next() {
            Next::End => return Err(Pause::Returned),
            Next::Step => return self.machine.step().map_err(|_| Pause::TooLarge),
            Next::Call(..) | Next::Stuck | Next::Open => {}
        }
        let redex = self.redex();
        let truth = |holds: bool| Term::int(Integer::Small(holds.into()));
        match redex.kind() {
            TermKind::App(function, _) => match function.kind() {
                TermKind::Var(f) if !self.integers.contains(f) => Err(Pause::Call),
                _ => Err(Pause::Stuck),
            },
            TermKind::Op(operator, a, b) => {
                self.use_as_integer(a)?;
                self.use_as_integer(b)?;
                let result = match operator {
                    Operator::Equal => truth(compare(a, b, Ordering::is_eq, facts)?),
                    Operator::Less => truth(compare(a, b, Ordering::is_lt, facts)?),
                    _ => redex.clone(),
                };
                Ok(self.machine.resume(result, true))
            }
            TermKind::If(test, yes, no) => {
                self.use_as_integer(test)?;
                let is_true = compare(test, &Term::int(Integer::ZERO), Ordering::is_ne, facts)?;
                Ok(self.machine.resume(if is_true { yes } else { no }.clone(), false))
            }
            _ => Err(Pause::TooLarge),
        }
    }

    fn use_as_integer(&mut self, value: &Term) -> Result<(), Pause> {
        match value.kind() {
            TermKind::Lam(..) => return Err(Pause::Stuck),
            TermKind::Var(_) if self.calls.iter().any(|call| call.function == *value) => {
                return Err(Pause::Stuck);
            }
            TermKind::Var(x) => {
                self.integers.insert(*x);
            }
            _ => {}
        }
        Ok(())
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
