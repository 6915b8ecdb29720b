//! Runs a term of cbv without knowing what its free variables stand for.
//!
//! A value is a λ, a variable, or arithmetic on integers and variables. A call to a variable gets a new
//! variable for its result, each time, because a table may give one input several outputs. What comes out
//! is the term's normal form along one way through its tests: the calls, the variables that must be
//! integers, and the result.

use std::cmp::Ordering;

use rustc_hash::{FxHashMap, FxHashSet};

use super::polynomial::{Facts, Polynomial};
use crate::syntax::{Integer, Name, Operator, Term, TermKind, deep};

pub struct Run<'a> {
    facts: &'a Facts,
    steps: &'a mut usize,
    results: Results<'a>,
    pub calls: Vec<OpenCall>,
    pub integers: FxHashSet<Name>,
    /// A λ that is called again, after a test or a call, is left as a call. That is always sound.
    pub stops_recursion: bool,
    /// For each λ that has not returned: its latest argument, and how many tests and calls came before.
    open: FxHashMap<Term, (Term, usize)>,
    events: usize,
}

/// A call that the run does not enter. A variable stands for its result.
pub struct OpenCall {
    pub function: Term,
    pub argument: Term,
    pub result: Name,
}

#[derive(Clone, Copy)]
pub enum Results<'a> {
    /// Numbered from here on.
    Fresh(usize),
    /// The same call gets the same result again, as it does from a function that is a program.
    Repeatable,
    Given(&'a [Name]),
}

pub enum Pause {
    NoValue,
    /// The facts leave open which way this test goes.
    Test(Polynomial),
    /// This call needs a result.
    Call(Term, Term),
    TooLong,
}

impl<'a> Run<'a> {
    pub fn new(facts: &'a Facts, results: Results<'a>, steps: &'a mut usize) -> Self {
        Self {
            facts,
            steps,
            results,
            calls: Vec::new(),
            integers: FxHashSet::default(),
            stops_recursion: true,
            open: FxHashMap::default(),
            events: 0,
        }
    }

    pub fn value(&mut self, term: &Term) -> Result<Term, Pause> {
        self.pay(1)?;
        deep(|| match term.kind() {
            TermKind::Op(operator, a, b) => {
                let (a, b) = (self.integer(a)?, self.integer(b)?);
                let truth = |holds: bool| Term::int(Integer::Small(holds.into()));
                match (operator, a.kind(), b.kind()) {
                    (_, TermKind::Int(m), TermKind::Int(n)) => {
                        self.pay(m.cost(*operator, n))?;
                        operator.apply(m, n).map(Term::int).map_err(|_| Pause::TooLong)
                    }
                    (Operator::Equal, ..) => self.compare(&a, &b, Ordering::is_eq).map(truth),
                    (Operator::Less, ..) => self.compare(&a, &b, Ordering::is_lt).map(truth),
                    _ => Ok(TermKind::Op(*operator, a, b).into()),
                }
            }
            TermKind::If(test, yes, no) => {
                let test = self.integer(test)?;
                let is_true = self.compare(&test, &Term::int(Integer::ZERO), Ordering::is_ne)?;
                self.value(if is_true { yes } else { no })
            }
            TermKind::App(function, argument) => {
                let (function, argument) = (self.value(function)?, self.value(argument)?);
                self.apply(function, argument)
            }
            _ => Ok(term.clone()),
        })
    }

    fn apply(&mut self, function: Term, argument: Term) -> Result<Term, Pause> {
        let (x, body) = match function.kind() {
            TermKind::Lam(x, _, body) => (*x, body),
            TermKind::Var(f) if !self.integers.contains(f) => return self.call(function, argument),
            _ => return Err(Pause::NoValue),
        };
        match self.open.get(&function) {
            Some((earlier, events)) if *earlier == argument && *events == self.events => {
                return Err(Pause::NoValue);
            }
            Some((earlier, events))
                if self.stops_recursion
                    && *events < self.events
                    && (*earlier == argument || !argument.free().is_empty()) =>
            {
                return self.call(function, argument);
            }
            _ => self.pay(body.size() as usize / 4)?,
        }
        let outer = self.open.insert(function.clone(), (argument.clone(), self.events));
        let result = self.value(&body.substitute(x, &argument))?;
        self.open.remove(&function);
        if let Some(outer) = outer {
            self.open.insert(function, outer);
        }
        Ok(result)
    }

    fn call(&mut self, function: Term, argument: Term) -> Result<Term, Pause> {
        self.pay(self.calls.len() / 4)?;
        let fresh = |first: usize| Name::numbered("c", first + self.calls.len());
        let result = match self.results {
            Results::Fresh(first) => fresh(first),
            Results::Repeatable => self
                .calls
                .iter()
                .find(|call| call.function == function && call.argument == argument)
                .map_or_else(|| fresh(0), |call| call.result),
            Results::Given(results) => *results
                .get(self.calls.len())
                .ok_or_else(|| Pause::Call(function.clone(), argument.clone()))?,
        };
        self.calls.push(OpenCall { function, argument, result });
        self.events += 1;
        Ok(Term::var(result))
    }

    fn integer(&mut self, term: &Term) -> Result<Term, Pause> {
        let value = self.value(term)?;
        match value.kind() {
            TermKind::Lam(..) => return Err(Pause::NoValue),
            TermKind::Var(_) if self.calls.iter().any(|call| call.function == value) => {
                return Err(Pause::NoValue);
            }
            TermKind::Var(x) => {
                self.integers.insert(*x);
            }
            _ => {}
        }
        Ok(value)
    }

    fn compare(&mut self, a: &Term, b: &Term, holds: fn(Ordering) -> bool) -> Result<bool, Pause> {
        self.pay(a.size().saturating_add(b.size()) as usize + 2 * self.facts.0.len())?;
        self.events += usize::from(!a.free().is_empty() || !b.free().is_empty());
        let difference = Polynomial::difference(a, b).ok_or(Pause::TooLong)?;
        let outcomes: Vec<bool> = self.facts.signs(&difference).into_iter().map(holds).collect();
        match outcomes.first() {
            None => Err(Pause::NoValue),
            Some(first) if outcomes.contains(&!first) => Err(Pause::Test(difference)),
            Some(first) => Ok(*first),
        }
    }

    fn pay(&mut self, amount: usize) -> Result<(), Pause> {
        *self.steps = self.steps.saturating_sub(amount);
        if *self.steps == 0 { Err(Pause::TooLong) } else { Ok(()) }
    }
}
