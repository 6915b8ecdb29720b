//! Tests of the built program, as its users call it.

mod calls;
mod exports;
mod files;
mod json;
mod lessons;
mod proofs;
mod released;
mod sandbox;
#[cfg(unix)]
mod terminal;
