//! What comes of an answer.

use serde::{Deserialize, Serialize};

use super::marks::Marks;
use crate::answer::{Answer, Block, Content, Error, Prose};
use crate::commands::{self, Handler};
use crate::lesson::phrase::Phrase;
use crate::proof::state::goals::Proof;
use crate::reader::scan::{self, Statement};
use crate::session::{Call, Session};

pub struct Judged {
    pub standing: Standing,
    pub answer: Answer,
    /// What a value, a term or a type was read as.
    pub meaning: Option<Phrase>,
    /// What it earns if it is not right.
    pub part_marks: Marks,
    /// Why a proof that the kernel accepts earns nothing.
    pub refusal: Option<Prose>,
    /// The proof that the answer leaves open.
    pub proof: Option<Proof>,
}

/// From worst to best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Standing {
    Wrong,
    /// A proof is open, or a verdict still needs its witness.
    Begun,
    /// No check failed, but one ended in `unknown`.
    Undecided,
    /// Words, which only the lecturer can mark.
    Written,
    Right(Likeness),
}

/// How a right answer compares with the lesson's own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Likeness {
    /// It has fewer unknowns.
    Special,
    Other,
    /// As far as anyone can tell.
    Same,
}

impl Judged {
    pub fn new(standing: Standing, answer: Answer) -> Self {
        Self { standing, answer, meaning: None, part_marks: Marks::default(), refusal: None, proof: None }
    }

    pub fn right(answer: Answer) -> Self {
        Self::new(Standing::Right(Likeness::Same), answer)
    }

    pub fn not_yet(reason: impl Into<Prose>, evidence: Answer) -> Self {
        let error = Some(Error { heading: "not yet", ..Error::new(reason) });
        Self::new(
            Standing::Wrong,
            Answer { error, content: Content::Words, warnings: Vec::new(), ..evidence },
        )
    }
}

impl From<Error> for Judged {
    fn from(error: Error) -> Self {
        Self::new(Standing::Wrong, error.into())
    }
}

impl Standing {
    pub fn is_right(self) -> bool {
        matches!(self, Self::Right(_))
    }
}

/// Runs a line of an exercise.
pub fn run(session: &mut Session, line: &str) -> Answer {
    unplaced(line, |statement| commands::run(session, statement))
}

/// Gives a command one of an exercise's phrases.
pub fn ask(session: &mut Session, command: Handler, phrase: &str) -> Answer {
    unplaced(phrase, |statement| {
        session.answer(statement, |session| command(session, &Call::from(statement, 0)))
    })
}

/// An error in the exercise's own text has no place in what the student typed.
fn unplaced(text: &str, answer: impl FnOnce(&Statement) -> Answer) -> Answer {
    let Some(statement) = scan::statements(text).next() else { return Error::new("a line is empty").into() };
    let mut answer = answer(&statement);
    answer.error = answer.error.map(|error| Error { span: None, ..error });
    answer.blocks.retain(|block| !matches!(block, Block::Excerpt(_)));
    answer
}
