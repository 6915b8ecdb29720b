//! Proofs that the user writes: rule by rule at `:prove`, or as terms in Agda's notation.

pub mod agda;
mod by_name;
pub mod lemma;
pub mod names;
pub mod open_proof;
pub mod prove;
mod refuting;
pub mod state;
pub mod steps;
