//! Proofs as PLFA's readers write them: lemmas in Agda's notation, at the prompt or in an Agda file.

mod auto;
mod blanks;
mod build;
mod chapter;
mod checker;
mod declare;
mod elaborate;
mod file;
mod instance;
mod report;
mod signature;
mod step;
mod summary;
mod verdict;

pub use chapter::chapter;
pub use declare::declaration;
pub use file::FileCheck;
pub use instance::unrolled;
pub use step::{in_printed_rules, named, named_or_rule, take_term};
