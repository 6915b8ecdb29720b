//! What can be wrong with a lesson file.

/// A fault or a doubt in a lesson file, and its line.
#[derive(Debug)]
pub struct Fault(pub usize, pub String);
