//! Fuel: the bound on a statement's work.
//!
//! A unit is about one step of a machine. Work that keeps memory costs more, in proportion, so the
//! fuel bounds space as well as time.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::Search;
use crate::kernel::Refusal;
use crate::syntax::limits::Limit;

/// Why a question was left unsettled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    OutOfFuel,
    Interrupted,
    Limit(Limit),
    /// The kernel refused what the engine found.
    Refused(Refusal),
}

/// A flag that another thread, or a signal handler, raises to stop the running statement.
#[derive(Clone, Debug, Default)]
pub struct Interrupt(Arc<AtomicBool>);

pub struct Fuel {
    left: u64,
    interrupt: Interrupt,
}

impl Interrupt {
    /// Stops the running statement, which then changes nothing and answers with an error.
    pub fn raise(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub(crate) fn clear(&self) {
        self.0.store(false, Ordering::Relaxed);
    }

    pub(crate) fn is_raised(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

impl Fuel {
    pub fn new(amount: u64, interrupt: &Interrupt) -> Self {
        Self { left: amount, interrupt: interrupt.clone() }
    }

    /// Separate fuel, for bounded work that should not change what this can pay for.
    pub fn aside(&self, amount: u64) -> Self {
        Self::new(amount, &self.interrupt)
    }

    pub fn left(&self) -> u64 {
        self.left
    }

    pub fn burn(&mut self, amount: usize) -> Search<()> {
        if self.interrupt.is_raised() {
            return Err(Stop::Interrupted);
        }
        let rest = self.left.checked_sub(amount as u64);
        self.left = rest.unwrap_or(0);
        rest.map(drop).ok_or(Stop::OutOfFuel)
    }

    /// Gives `work` no more than `allowance`, and answers `None` if that was not enough.
    pub fn at_most<T>(
        &mut self,
        allowance: u64,
        work: impl FnOnce(&mut Self) -> Search<T>,
    ) -> Search<Option<T>> {
        let reserved = self.left.saturating_sub(allowance);
        self.left -= reserved;
        let result = work(self);
        self.left += reserved;
        match result {
            Err(Stop::OutOfFuel) => Ok(None),
            other => other.map(Some),
        }
    }

    /// The same, for an experiment that nothing depends on: passing a limit also answers `None`.
    pub fn attempt<T>(
        &mut self,
        allowance: u64,
        work: impl FnOnce(&mut Self) -> Search<T>,
    ) -> Search<Option<T>> {
        self.burn(1)?;
        match self.at_most(allowance, work) {
            Err(Stop::Limit(_) | Stop::Refused(_)) => Ok(None),
            other => other,
        }
    }

    /// Gives `work` one of `parts` equal parts of what is left.
    pub fn share<T>(&mut self, parts: u64, work: impl FnOnce(&mut Self) -> Search<T>) -> Search<Option<T>> {
        self.at_most(self.left / parts, work)
    }
}

impl From<Refusal> for Stop {
    fn from(refusal: Refusal) -> Self {
        Self::Refused(refusal)
    }
}

impl From<Limit> for Stop {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}
