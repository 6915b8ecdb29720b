//! The lessons that are built into the program, in the order of a course.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use super::file::Lesson;
use super::markdown;

pub struct BuiltIn {
    pub name: &'static str,
    pub markdown: &'static str,
    /// No lesson that is not optional needs it.
    pub is_optional: bool,
}

macro_rules! lessons {
    ($($name:literal $($optional:ident)?),* $(,)?) => {
        &[$(BuiltIn {
            name: $name,
            markdown: include_str!(concat!("../../lessons/", $name, ".md")),
            is_optional: !stringify!($($optional)?).is_empty(),
        }),*]
    };
}

pub const LESSONS: &[BuiltIn] = lessons![
    "tables",
    "rules",
    "finding",
    "church",
    "delta",
    "omega",
    "inversion" optional,
    "soundness",
    "equality",
    "agda" optional,
    "byvalue",
    "matryoshka",
    "views" optional,
    "optimizer" optional,
    "systemf" optional,
    "refs" optional,
];

impl BuiltIn {
    /// It is read once, since a page lists every lesson after each step of progress.
    pub fn lesson(&self) -> Option<Rc<Lesson>> {
        thread_local!(static READ: RefCell<BTreeMap<&'static str, Option<Rc<Lesson>>>> = RefCell::default());
        READ.with_borrow_mut(|read| {
            read.entry(self.name).or_insert_with(|| markdown::read(self.markdown).ok().map(Rc::new)).clone()
        })
    }
}

pub fn names() -> impl Iterator<Item = &'static str> {
    LESSONS.iter().map(|lesson| lesson.name)
}

/// By its name, or its number from 1.
pub fn named(wanted: &str) -> Option<&'static BuiltIn> {
    let numbered = wanted.parse::<usize>().ok().and_then(|number| LESSONS.get(number.checked_sub(1)?));
    numbered.or_else(|| LESSONS.iter().find(|lesson| lesson.name == wanted))
}
