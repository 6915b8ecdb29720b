//! Exercises. An answer is judged by what it means, and not by how it is written.

mod advice;
mod barred;
mod checks;
mod judging;
mod outcome;
mod proving;
mod statement;

pub use judging::{Attempt, verdict_in};
pub use outcome::{Judged, Likeness, Standing, ask, run};
pub use statement::{ALL_CHECKS, Exercise, Marks, SOME_CHECKS};
