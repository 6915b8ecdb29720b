//! Claims that no tree of the printed rules can show. Each is checked from evidence that the engine finds.

pub mod divergence;
pub mod flow;
pub mod polynomial;
pub mod range;
pub mod simulation;
pub mod symbolic;
pub mod type_sets;
