//! Drives the kernel's symbolic run: pays for its steps, notices a call that comes again, and chooses which
//! calls to leave open.

use rustc_hash::FxHashMap;

use crate::kernel::polynomial::Facts;
use crate::kernel::symbolic::{Frame, Pause, Run};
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
        loop {
            if !pay(allowance, self.cost(facts)) {
                return Halt::OutOfSteps;
            }
            if let Some(halt) = self.watch() {
                return halt;
            }
            if let Err(pause) = self.run.step(facts) {
                return Halt::Paused(pause);
            }
            self.clock += 1;
        }
    }

    pub fn leave_open(&mut self, result: Name) {
        self.run.leave_open(result);
        self.events += 1;
    }

    /// A copy, for one of several ways to go on.
    pub fn fork(&self, allowance: &mut usize) -> Self {
        pay(allowance, 4 + (self.run.frames.len() + self.run.calls.len() + self.entered.len()) / 2);
        self.clone()
    }

    fn cost(&self, facts: &Facts) -> usize {
        let Run { focus, is_value, frames, calls, .. } = &self.run;
        let comparison = |other: u32| focus.size().saturating_add(other) as usize + 2 * facts.0.len();
        match frames.last() {
            _ if !is_value => 1,
            Some(Frame::Argument(function)) => (function.size() as usize + calls.len()) / 4,
            Some(Frame::Second(a, operator)) => match (operator, a.kind(), focus.kind()) {
                (_, TermKind::Int(m), TermKind::Int(n)) => m.cost(*operator, n),
                (Operator::Equal | Operator::Less, ..) => comparison(a.size()),
                _ => 0,
            },
            Some(Frame::Test(..)) => comparison(1),
            _ => 0,
        }
    }

    /// Keeps track of what the next step does, and halts before a call that should not be entered.
    fn watch(&mut self) -> Option<Halt> {
        let Run { focus, is_value: true, frames, .. } = &self.run else { return None };
        while let Some(returned) = self.entered.pop_if(|call| call.height >= frames.len()) {
            match returned.outer {
                Some(outer) => self.latest.insert(returned.function, outer),
                None => self.latest.remove(&returned.function),
            };
        }
        let is_open = |term: &Term| !term.free().is_empty();
        match frames.last()? {
            Frame::Test(..) if is_open(focus) => self.events += 1,
            Frame::Second(a, Operator::Equal | Operator::Less) if is_open(a) || is_open(focus) => {
                self.events += 1;
            }
            Frame::Argument(function) if let TermKind::Lam(..) = function.kind() => {
                let outer = self.latest.get(function).copied();
                if let Some(earlier) = outer.map(|position| &self.entered[position]) {
                    let (is_same, is_later) = (earlier.argument == *focus, earlier.events < self.events);
                    if is_same && !is_later {
                        return Some(Halt::Repeats(self.clock - earlier.clock));
                    } else if self.stops_recursion && is_later && (is_same || is_open(focus)) {
                        return Some(Halt::Paused(Pause::Call));
                    }
                }
                self.latest.insert(function.clone(), self.entered.len());
                self.entered.push(Entered {
                    function: function.clone(),
                    argument: focus.clone(),
                    events: self.events,
                    clock: self.clock,
                    height: frames.len() - 1,
                    outer,
                });
            }
            _ => {}
        }
        None
    }
}
