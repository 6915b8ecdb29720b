//! Lessons: their files, their exercises, practice, homework and a student's progress. Knows nothing of the terminal.
//!
//! A lesson runs in a session of its own, so it and the user cannot disturb each other's definitions.

pub mod check;
mod course;
mod digest;
#[cfg(feature = "terminal")]
pub mod examining;
mod exercise;
mod fault;
mod file;
#[cfg(feature = "terminal")]
pub mod handout;
#[cfg(feature = "terminal")]
pub mod lecture;
pub mod library;
pub mod markdown;
pub mod marking;
#[cfg(feature = "terminal")]
mod meaning;
mod page;
mod phrase;
pub mod practice;
pub mod progress;
pub mod record;
mod stamp;
pub mod submission;

pub use course::Course;
pub use digest::Digest;
pub use exercise::Marks;
#[cfg(test)]
pub use exercise::Standing;
pub use fault::Fault;
pub use file::Lesson;
pub use stamp::Stamp;
