//! Finds how to run a pair so that the right side keeps up with the left, and records it for the kernel.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::engine::driver::{Driver, Halt, pay};
use crate::kernel::polynomial::{Facts, Polynomial};
use crate::kernel::run::{self, Next};
use crate::kernel::simulation::{self, Observer, Pair, Related, Then, Trace};
use crate::kernel::symbolic::{Pause, Run};
use crate::syntax::{Model, Term, deep};

pub struct TraceSearch<'a> {
    pub observer: Observer,
    /// The steps that are left.
    pub allowance: usize,
    pub related: Related<'a>,
}

/// Where head reduction leads, and after how many steps.
enum Head {
    Normal(usize, Term),
    Loops { steps: usize, period: usize },
}

impl TraceSearch<'_> {
    pub fn find(&mut self, pair: &Pair) -> Option<Trace> {
        if self.observer.model() == Model::Filter {
            return self.by_name(pair);
        }
        let [left, right] = pair.runs();
        self.lead(Driver::new(left), &right, &Facts::default())
    }

    fn by_name(&mut self, pair: &Pair) -> Option<Trace> {
        let (steps, left) = match self.head(pair.left())? {
            Head::Normal(steps, left) => (steps, left),
            Head::Loops { steps, period } => return Some(Trace { steps, then: Then::Repeats(period) }),
        };
        let Head::Normal(own, right) = self.head(pair.right())? else { return None };
        let then = Then::Returns(Rc::new(Trace { steps: own, then: Then::Matches }));
        simulation::have_related_heads(left, right, self.related).then_some(Trace { steps, then })
    }

    fn head(&mut self, start: &Term) -> Option<Head> {
        let (mut run, mut seen) = (run::Run::by_name(start), FxHashMap::default());
        while matches!(run.next(), Next::Step) {
            let [function, _] = run.operands()?;
            if !pay(&mut self.allowance, 3 + run.height() + function.size() as usize / 4) {
                return None;
            } else if let Some(steps) = seen.insert(run.term(), run.steps()) {
                return Some(Head::Loops { steps, period: run.steps() - steps });
            }
            run.step().ok()?;
        }
        Some(Head::Normal(run.steps(), run.term()))
    }

    /// The left side goes every way that its tests allow.
    fn lead(&mut self, mut left: Driver, right: &Run, facts: &Facts) -> Option<Trace> {
        let start = left.clock;
        let halt = left.advance(facts, &mut self.allowance);
        let steps = left.clock - start;
        let then = deep(|| match halt {
            Halt::Paused(Pause::Returned) => {
                Some(Then::Returns(self.follow(Driver::new(right.clone()), &left.run, facts)?.into()))
            }
            Halt::Paused(Pause::Test(test)) => {
                self.cases(&left, &test, facts, |search, left, facts| search.lead(left, right, facts))
            }
            Halt::Paused(Pause::Call) => {
                let (calls, [function, argument]) = (&left.run.calls, left.run.call()?);
                let earlier =
                    calls.iter().position(|call| call.function == function && call.argument == argument);
                let position = earlier.filter(|_| self.observer == Observer::Programs).unwrap_or(calls.len());
                left.leave_open(simulation::result_of(position));
                Some(Then::Call(position, self.lead(left, right, facts)?.into()))
            }
            Halt::Paused(Pause::Stuck) => Some(Then::Stuck),
            Halt::Repeats(period) => Some(Then::Repeats(period)),
            Halt::Paused(Pause::TooLarge) | Halt::OutOfSteps => None,
        })?;
        Some(Trace { steps, then })
    }

    /// The right side follows one way of the left's.
    fn follow(&mut self, mut right: Driver, left: &Run, facts: &Facts) -> Option<Trace> {
        let start = right.clock;
        let halt = right.advance(facts, &mut self.allowance);
        let steps = right.clock - start;
        if !right.run.integers.is_subset(&left.integers) {
            return None;
        }
        let then = deep(|| match halt {
            Halt::Paused(Pause::Returned) => {
                simulation::is_below(&left.redex(), &right.run.redex(), left, facts, self.related)
                    .then_some(Then::Matches)
            }
            Halt::Paused(Pause::Test(test)) => {
                self.cases(&right, &test, facts, |search, right, facts| search.follow(right, left, facts))
            }
            Halt::Paused(Pause::Call) => self.answer(&right, left, facts),
            Halt::Paused(Pause::Stuck) | Halt::Repeats(_) => {
                simulation::is_impossible(facts).then_some(Then::Impossible)
            }
            Halt::Paused(Pause::TooLarge) | Halt::OutOfSteps => None,
        })?;
        Some(Trace { steps, then })
    }

    /// Backtracks over the left's calls for one that answers the right's, those not yet used first.
    fn answer(&mut self, right: &Driver, left: &Run, facts: &Facts) -> Option<Then> {
        let [function, argument] = &right.run.call()?;
        let mut candidates: Vec<_> = left.calls.iter().enumerate().collect();
        candidates
            .sort_by_cached_key(|(_, call)| right.run.calls.iter().any(|own| own.result == call.result));
        for (position, call) in candidates {
            if self.allowance > 0
                && simulation::is_below(&call.function, function, left, facts, self.related)
                && simulation::is_below(&call.argument, argument, left, facts, self.related)
            {
                let mut answered = right.fork(&mut self.allowance);
                answered.leave_open(call.result);
                if let Some(rest) = self.follow(answered, left, facts) {
                    return Some(Then::Call(position, rest.into()));
                }
            }
        }
        None
    }

    fn cases(
        &mut self,
        side: &Driver,
        test: &Polynomial,
        facts: &Facts,
        go_on: impl Fn(&mut Self, Driver, &Facts) -> Option<Trace>,
    ) -> Option<Then> {
        let mut traces = Vec::new();
        for sign in facts.signs(test) {
            let copy = side.fork(&mut self.allowance);
            traces.push(go_on(self, copy, &facts.with(test, sign))?);
        }
        Some(Then::Cases(traces.into()))
    }
}
