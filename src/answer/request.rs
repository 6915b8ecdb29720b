//! What a statement asks of the world outside the session: files and lessons.

use std::path::PathBuf;

use super::{Answer, Naming};

#[derive(Clone)]
pub enum Request {
    Quit,
    /// The next screen of an answer that was too tall.
    More,
    Load(PathBuf),
    Export(Box<Export>),
    Lesson(LessonRequest),
    Save {
        path: PathBuf,
        script: String,
        overwrite: bool,
    },
}

#[derive(Clone)]
pub struct Export {
    pub path: PathBuf,
    pub format: Format,
    pub overwrite: bool,
    pub answer: Answer,
    /// The names that the screen has given to its parts.
    pub naming: Naming,
    pub extent: Extent,
    /// The statement that gave the answer.
    pub source: String,
}

/// How much of an answer is exported.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    /// Its tree or its table.
    Drawing,
    Whole,
}

#[derive(Clone, Copy)]
pub enum Format {
    Latex { is_fragment: bool, has_overlays: bool },
    Typst,
    Svg,
    Html,
    Agda { is_standalone: bool },
    Json,
    Text,
}

/// Whose names come first in an answer.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Precedence {
    Own,
    /// The student's, or else the lesson's, if that makes the answer right.
    Either,
}

#[derive(Clone)]
pub enum LessonRequest {
    List,
    /// A built-in lesson's name or a file, and a page counted from 1.
    Open {
        name: PathBuf,
        page: Option<usize>,
    },
    Practice {
        topic: Option<String>,
        seed: Option<u64>,
    },
    Submit {
        path: PathBuf,
        overwrite: bool,
    },
    /// What `:submit` would write.
    ListAnswers,
    /// What follows, up to an answer, stands apart from the session.
    Scope(Precedence),
    Stop,
    /// An empty line, which goes on unless an exercise is waiting.
    Enter,
    Next,
    Back,
    Again,
    /// The answer starts at this offset in the statement.
    Answer(usize),
    Hint,
    Solution,
}
