//! Drives the kernel's symbolic run: pays for its steps, notices a call that comes again, and chooses which
//! calls to leave open.

use rustc_hash::FxHashMap;

use crate::kernel::polynomial::Facts;
use crate::kernel::symbolic::{Pause, Run};
use crate::syntax::{Name, Operator, Term, TermKind};

#[derive(Clone)]
pub struct Driver {
    pub run: Run,
    /// A λ that is called again, after a test or an open call, is left open too.
    pub stops_recursion: bool,
    /// The steps taken so far.
    pub clock: usize,
    /// The tests of variables and the open calls so far.
    events: usize,
    /// The calls that have not returned, and the position of each λ's latest.
    entered: Vec<Entered>,
    latest: FxHashMap<Term, usize>,
}

#[derive(Clone)]
struct Entered {
    function: Term,
    argument: Term,
    events: usize,
    clock: usize,
    /// How many frames wait for its result.
    height: usize,
    /// The call of the same λ that it is inside.
    outer: Option<usize>,
}

pub enum Halt {
    Paused(Pause),
    /// The call that comes next was also made so many steps ago, and has not returned.
    Repeats(usize),
    OutOfSteps,
}

/// Takes an amount from an allowance of steps, and says whether any is left.
pub fn pay(allowance: &mut usize, amount: usize) -> bool {
    *allowance = allowance.saturating_sub(amount);
    *allowance > 0
}

impl Driver {
    pub fn new(run: Run) -> Self {
        let (entered, latest) = Default::default();
        Self { run, stops_recursion: true, clock: 0, events: 0, entered, latest }
    }

    /// Runs until there is a choice to make, or an end.
    pub fn advance(&mut self, facts: &Facts, allowance: &mut usize) -> Halt {
        while !self.run.has_returned() {
            let redex = self.run.redex();
            if !pay(allowance, self.cost(&redex, facts)) {
                return Halt::OutOfSteps;
            } else if let Some(halt) = self.watch(&redex) {
                return halt;
            }
            match self.run.step(facts) {
                Ok(lowest) => {
                    pay(allowance, self.run.height() - lowest);
                    self.popped_to(lowest);
                }
                Err(pause) => return Halt::Paused(pause),
            }
            self.clock += 1;
        }
        if pay(allowance, 1) { Halt::Paused(Pause::Returned) } else { Halt::OutOfSteps }
    }

    pub fn leave_open(&mut self, result: Name) {
        if let Some(lowest) = self.run.leave_open(result) {
            self.popped_to(lowest);
        }
        self.events += 1;
    }

    /// Goes on with a result for the call that comes next.
    pub fn answer(&mut self, result: Term) {
        let lowest = self.run.guess(result);
        self.popped_to(lowest);
        self.events += 1;
    }

    /// A copy, for one of several ways to go on.
    pub fn fork(&self, allowance: &mut usize) -> Self {
        pay(allowance, 4 + (self.run.height() + self.run.calls.len() + self.entered.len()) / 2);
        self.clone()
    }

    fn cost(&self, redex: &Term, facts: &Facts) -> usize {
        let comparison = |size: u32| size as usize + 2 * facts.0.len();
        1 + match redex.kind() {
            TermKind::App(function, _) => (function.size() as usize + self.run.calls.len()) / 4,
            TermKind::Op(operator, a, b) => match (operator, a.kind(), b.kind()) {
                (_, TermKind::Int(m), TermKind::Int(n)) => m.cost(*operator, n),
                (Operator::Equal | Operator::Less, ..) => comparison(redex.size()),
                _ => 0,
            },
            TermKind::If(test, ..) => comparison(test.size()),
            _ => 0,
        }
    }

    /// The calls that more frames were waiting for have returned.
    fn popped_to(&mut self, height: usize) {
        while let Some(returned) = self.entered.pop_if(|call| call.height > height) {
            match returned.outer {
                Some(outer) => self.latest.insert(returned.function, outer),
                None => self.latest.remove(&returned.function),
            };
        }
    }

    /// Keeps track of what the next step does, and halts before a call that should not be entered.
    fn watch(&mut self, redex: &Term) -> Option<Halt> {
        let is_open = |term: &Term| !term.free().is_empty();
        match redex.kind() {
            TermKind::If(test, ..) if is_open(test) => self.events += 1,
            TermKind::Op(Operator::Equal | Operator::Less, ..) if is_open(redex) => self.events += 1,
            TermKind::App(function, argument) if let TermKind::Lam(..) = function.kind() => {
                let outer = self.latest.get(function).copied();
                if let Some(earlier) = outer.map(|position| &self.entered[position]) {
                    let (is_same, is_later) = (earlier.argument == *argument, earlier.events < self.events);
                    if is_same && !is_later {
                        return Some(Halt::Repeats(self.clock - earlier.clock));
                    } else if self.stops_recursion && is_later && (is_same || is_open(argument)) {
                        return Some(Halt::Paused(Pause::Call));
                    }
                }
                self.latest.insert(function.clone(), self.entered.len());
                self.entered.push(Entered {
                    function: function.clone(),
                    argument: argument.clone(),
                    events: self.events,
                    clock: self.clock,
                    height: self.run.height(),
                    outer,
                });
            }
            _ => {}
        }
        None
    }
}
