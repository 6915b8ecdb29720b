//! What can be wrong with a lesson file.

/// A fault or a doubt in a lesson file, and its line.
#[derive(Debug)]
pub struct Fault(pub usize, pub String);

/// What reading a file finds.
#[derive(Default)]
pub struct Remarks {
    /// With any of these, it does not open.
    pub faults: Vec<Fault>,
    /// Where it may not be shown as its author meant.
    pub doubts: Vec<Fault>,
    /// How many blocks look like ours, but are not run.
    pub unrun: usize,
}
