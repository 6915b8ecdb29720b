//! Proves that a deterministic run never ends.
//!
//! If a machine makes a call, and makes the very same call again before it has touched anything
//! that was on its stack the first time, then it will go on doing so. Brent's method finds such a
//! pair while remembering one call at a time. A run that grows never repeats a call, so now and then
//! the remembered one is handed to the flow analysis.

use std::rc::Rc;

use super::flow::Endless;
use crate::syntax::Term;

/// How it is known that a call never returns.
#[derive(Clone)]
pub enum Recurrence {
    Repeats,
    Grows(Rc<Endless>),
}

/// A call that never returns, as a term.
#[derive(Clone)]
pub struct Looping {
    pub term: Term,
    pub recurrence: Recurrence,
}

/// After so many calls, a call of up to such a size is analysed. The analysis is slow on a large one, and must not
/// cost much more than the run has.
const ANALYSIS_SCHEDULE: [(u64, u64); 4] = [(255, 300), (4095, 600), (65_535, 3000), (1_048_575, 12_000)];

#[derive(Clone)]
pub struct LoopWatch<C> {
    /// A call, and the height of the stack beneath it.
    remembered: Option<(C, usize)>,
    calls: u64,
}

impl<C> Default for LoopWatch<C> {
    fn default() -> Self {
        Self { remembered: None, calls: 0 }
    }
}

impl<C> LoopWatch<C> {
    /// Tells the watch that the stack has shrunk to `height`.
    pub fn popped_to(&mut self, height: usize) {
        if self.remembered.as_ref().is_some_and(|(_, beneath)| height < *beneath) {
            self.remembered = None;
        }
    }

    /// The remembered call, if it is time to ask whether it can ever return, and the fuel for writing it as a term.
    pub fn due_for_analysis(&self) -> Option<(&C, u64)> {
        // This is asked at every call, and nearly all are turned away here.
        if self.calls % 256 != 255 {
            return None;
        }
        let (call, _) = self.remembered.as_ref()?;
        let (_, size) = ANALYSIS_SCHEDULE.iter().find(|(calls, _)| *calls == self.calls)?;
        Some((call, *size))
    }

    /// Whether the call now being made, above a stack of `height`, is the remembered one again.
    pub fn repeats(&mut self, height: usize, is: impl FnOnce(&C) -> bool, call: impl FnOnce() -> C) -> bool {
        self.popped_to(height);
        if self.remembered.as_ref().is_some_and(|(earlier, _)| is(earlier)) {
            return true;
        }
        self.calls += 1;
        if self.remembered.is_none() || self.calls.is_power_of_two() {
            self.remembered = Some((call(), height));
        }
        false
    }
}
