//! Tests of the built program, as its users call it.

mod arrivals;
mod calls;
#[cfg(unix)]
mod edges;
mod exports;
mod files;
mod homework;
mod json;
mod lessons;
mod proofs;
#[cfg(unix)]
mod pty;
mod released;
mod rendering;
mod sandbox;
#[cfg(unix)]
mod terminal;
