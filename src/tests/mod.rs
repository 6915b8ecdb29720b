//! Tests of the whole program from inside, and what they share. Every random test is seeded.

mod asked;
mod cbv;
mod claims;
mod equality;
mod filter;
mod generate;
mod hostile;
mod interpreter;
mod layout;
mod manual;
mod programs;
mod readings;
mod reduction;
mod syntax;
mod typed;

use std::cell::RefCell;
use std::io::Write;
use std::rc::Rc;

use crate::answer::{Answer, Verdict};
use crate::engine::{Fuel, Interrupt};
use crate::repl::{Output, Shell};
use crate::session::Session;
use crate::syntax::{Term, Value, scan};

#[derive(Clone, Default)]
struct Captured(Rc<RefCell<Vec<u8>>>);

impl Write for Captured {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

/// What the prompt shows for a script, errors included.
pub fn screen(script: &str) -> String {
    let captured = Captured::default();
    Shell::new(Session::default(), Output::to(captured.clone(), false)).run_script(None, script);
    String::from_utf8(captured.0.take()).unwrap()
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
    scan::statements(script).map(|statement| session.run(&statement)).last().unwrap()
}

#[track_caller]
pub fn verdict(judgement: &str) -> Verdict {
    let script = format!(":check {judgement}");
    answer(&script).verdict().unwrap_or_else(|| panic!("{}", screen(&script)))
}

#[track_caller]
pub fn value(text: &str) -> Value {
    let script = format!(":value {text}");
    answer(&script).value.unwrap_or_else(|| panic!("{}", screen(&script)))
}

#[track_caller]
pub fn term(text: &str) -> Term {
    let statement = scan::statements(text).next().unwrap();
    Session::default().term(&statement).unwrap_or_else(|| panic!("{}", screen(text)))
}

pub fn fuel(amount: u64) -> Fuel {
    Fuel::new(amount, &Interrupt::default())
}
