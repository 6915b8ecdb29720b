//! Claims that no tree of the printed rules can show.
//!
//! - [`flow`] checks the engine's solution in one pass, with no search and no count of steps.
//! - [`simulation`] checks the engine's relation in one pass too. Each pair's trace says how many steps to take (by
//!   value, in [`symbolic`]), and which of the left's calls answers each of the right's.
//! - [`divergence`] is given no evidence: it runs the term, for the steps that its caller allows.
//! - [`type_sets`] is given none either: it backtracks over the sets that a `∀` may stand for, likewise counted.
//!
//! A check that runs out of steps proves nothing.

pub mod divergence;
pub mod flow;
pub mod polynomial;
pub mod range;
pub mod refutation;
pub mod run;
pub mod simulation;
pub mod symbolic;
pub mod type_sets;
