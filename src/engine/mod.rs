//! Runs terms and finds verdicts. Knows no definitions, no settings and no printing.
//!
//! Whatever it finds is rebuilt through the kernel, except the reasons in [`equality::Reason`].
//! It reports `fails` only after ruling out every possibility, and is trusted for that where the kernel has no refutation.

pub mod carry;
pub mod cbv;
pub mod closures;
mod driver;
pub mod enumerate;
pub mod equality;
pub mod filter;
pub mod flow;
pub mod flow_facts;
mod fuel;
pub mod induction;
mod integers;
pub mod loops;
pub mod normalise;
pub mod optimize;
pub mod reach;
pub mod refuting;
pub mod relation;
pub mod small_fillings;
mod solver;
pub mod steps;
pub mod typecheck;

pub use fuel::{Fuel, Interrupt, Stop};

use crate::kernel::{Derivation, Refusal};

/// A question that was settled. One that was not ends in a [`Stop`].
pub enum Outcome<Failure> {
    Holds(Derivation),
    Fails(Failure),
}

impl<Failure> Outcome<Failure> {
    pub fn derivation(self) -> Option<Derivation> {
        if let Self::Holds(derivation) = self { Some(derivation) } else { None }
    }
}

pub type Search<T> = Result<T, Stop>;

/// For a record of a search that does not match its term. That would be a bug, and gives `unknown`.
pub const LOST: Stop = Stop::Refused(Refusal("the search lost a step"));
