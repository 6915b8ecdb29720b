//! Tests of the whole program from inside, and what they share. Every random test is seeded.

mod architecture;
mod asked;
mod by_hand;
mod cbv;
mod chains;
mod claims;
mod classroom;
mod cost;
mod course;
mod equality;
mod filter;
mod for_all;
mod for_all_exports;
mod generate;
#[cfg(feature = "terminal")]
mod handout;
mod hostile;
mod induction;
mod interpreter;
mod keeping;
mod layout;
mod lemmas;
mod manual;
mod markdown;
mod marks;
mod notation;
mod parts;
mod programs;
mod questions;
mod reach;
mod readings;
mod reasons;
mod reduction;
mod refutations;
mod refuting_by_hand;
mod screens;
mod syntax;
mod theorems;
mod two_sessions;
mod typed;
mod unrolling;

use crate::answer::{Answer, Verdict};
use crate::classroom::Classroom;
use crate::classroom::memory::Memory;
use crate::commands;
use crate::engine::{Fuel, Interrupt};
use crate::reader::scan;
use crate::session::{Call, Session};
use crate::syntax::{Term, Value};

/// What the prompt shows for a script, errors included.
pub fn screen(script: &str) -> String {
    let mut classroom = Classroom::new(Memory::default());
    classroom.run_script(None, script);
    classroom.host.shown
}

/// Checks that what a script shows has each phrase, however its lines are broken.
#[track_caller]
pub fn shows(script: &str, phrases: &[&str]) {
    let shown = screen(script);
    let flat = shown.split_whitespace().collect::<Vec<_>>().join(" ");
    for phrase in phrases {
        assert!(flat.contains(phrase), "`{phrase}` is missing from the answer to `{script}`:\n{shown}");
    }
}

/// The answer to a script's last statement.
pub fn answer(script: &str) -> Answer {
    let mut session = Session::default();
    scan::statements(script).map(|statement| commands::run(&mut session, &statement)).last().unwrap()
}

#[track_caller]
pub fn verdict(judgement: &str) -> Verdict {
    let script = format!(":check {judgement}");
    answer(&script).verdict().unwrap_or_else(|| panic!("{}", screen(&script)))
}

#[track_caller]
pub fn value(text: &str) -> Value {
    let script = format!(":value {text}");
    answer(&script).content.value().cloned().unwrap_or_else(|| panic!("{}", screen(&script)))
}

#[track_caller]
pub fn term(text: &str) -> Term {
    let statement = scan::statements(text).next().unwrap();
    let read = Session::default().read(&Call::from(&statement, 0), |reader, span| reader.read_term(span));
    read.unwrap_or_else(|_| panic!("{}", screen(text))).0
}

pub fn fuel(amount: u64) -> Fuel {
    Fuel::new(amount, &Interrupt::default())
}
