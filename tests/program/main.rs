//! Tests of the built program, as its users call it.

mod calls;
mod json;
mod sandbox;
