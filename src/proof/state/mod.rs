//! What a session keeps of proofs. Knows no session, so it lies below the rest of `proof`.

pub mod goals;
pub mod lemma;
pub mod patterns;
