//! Exercises. An answer is judged by what it means, and not by how it is written.

mod advice;
mod barred;
mod chain;
mod checks;
mod judging;
mod marks;
mod outcome;
#[cfg(feature = "terminal")]
mod printed;
mod proving;
mod statement;

pub use judging::{Attempt, verdict_in};
pub use marks::Marks;
pub use outcome::{Judged, Likeness, Standing, ask, run};
pub use statement::{ALL_CHECKS, Exercise, SOME_CHECKS};
