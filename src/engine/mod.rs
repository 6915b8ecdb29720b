//! Runs terms and finds verdicts. Knows no definitions, no settings and no printing.
//!
//! Nothing here is trusted for `holds`: whatever it finds is rebuilt through the kernel. It is
//! trusted for `fails`, which it reports only after ruling out every possibility.

pub mod filter;
mod fuel;
mod loops;
mod solver;

pub use fuel::{Fuel, Interrupt, Stop};

use crate::kernel::Derivation;

/// A question that was settled. One that was not ends in a [`Stop`].
pub enum Outcome<Failure> {
    Holds(Derivation),
    Fails(Failure),
}

pub type Search<T> = Result<T, Stop>;
