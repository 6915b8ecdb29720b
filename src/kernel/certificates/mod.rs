//! Claims that no tree of the printed rules can show.
//!
//! - [`run`] is the one step function. The engine decides how far a run goes, and pays for it.
//! - [`refutation`] has the rules for `¬ J`, which take runs as evidence. They also show that a term has no value.
//! - [`simulation`] checks a relation between terms in one pass. Each pair's trace says how many steps to take, and
//!   which of the left's calls answers each of the right's. By value, [`symbolic`] carries a run past its variables,
//!   with [`polynomial`] for the arithmetic.
//! - [`flow`] checks a solution of the flow analysis in one pass, with [`range`] for the arithmetic.
//! - [`type_sets`] alone is given no evidence. It backtracks over the sets that a `∀` may stand for, within a count
//!   of steps, and running out proves nothing.

pub mod flow;
pub mod polynomial;
pub mod range;
pub mod refutation;
pub mod run;
pub mod simulation;
pub mod symbolic;
pub mod type_sets;
