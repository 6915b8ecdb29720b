//! The lessons that are built into the program, in the order of a course.

macro_rules! lessons {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../../lessons/", $name, ".md")))),*]
    };
}

/// Each lesson's name and its Markdown.
pub const LESSONS: &[(&str, &str)] = lessons![
    "tables",
    "rules",
    "church",
    "delta",
    "omega",
    "inversion",
    "matryoshka",
    "views",
    "equality",
    "optimizer",
    "systemf",
    "refs"
];

pub fn named(wanted: &str) -> Option<&'static str> {
    LESSONS.iter().find(|(name, _)| *name == wanted).map(|(_, markdown)| *markdown)
}
