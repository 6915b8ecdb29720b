//! What a statement answers, as data. The session makes answers and the renderers draw them.

mod prose;

use std::path::PathBuf;

use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use prose::say;
pub use prose::{Formula, Piece, Prose};

use crate::kernel::{Derivation, Rule};
use crate::settings::Settings;
use crate::syntax::parse::SyntaxError;
use crate::syntax::scan::Statement;
use crate::syntax::{Claim, Model, Name, Path, Span, Term, Type, Value};

#[derive(Clone, Default)]
pub struct Answer {
    /// What to show.
    pub blocks: Vec<Block>,
    pub labels: Labels,
    pub model: Option<Model>,
    pub verdict: Option<Verdict>,
    /// The proof, if the statement asked for one and there is one.
    pub derivation: Option<Derivation>,
    /// A proof that was checked but not asked for. Freeing a large one can wait until the answer is out.
    pub spent: Option<Derivation>,
    /// In cbv, the same proof in the rules of the paper's Figure 2, from which every view is made.
    pub relation: Option<Derivation>,
    /// What a term ran to, or was optimized to.
    pub result: Option<Reduct>,
    /// For `≃` that fails: the derivation of a value that just one side has.
    pub witness: Option<Derivation>,
    /// For a type error: a term, and the part of it that is to blame.
    pub blamed: Option<(Term, Term)>,
    /// The type that was found.
    pub ty: Option<Type>,
    /// The value that was found or drawn.
    pub value: Option<Value>,
    /// How many goals are open, after a step of `:prove`.
    pub goals: Option<usize>,
    /// The finished proof used `:auto`.
    pub is_aided: bool,
    /// It is a page of a lesson.
    pub is_page: bool,
    /// It opens a part of the last drawing, and so does not take its place.
    pub is_detail: bool,
    /// It only says that something was done, which a script does not need to hear.
    pub is_receipt: bool,
    pub error: Option<Error>,
    /// What the statement asks of the world outside the session.
    pub request: Option<Request>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Holds,
    Fails,
    Unknown,
}

#[derive(Clone)]
pub enum Block {
    Verdict(Verdict, Prose),
    Paragraph(Prose),
    /// One step of an explanation.
    Point(Prose),
    /// An aside.
    Note(Prose),
    Heading(Prose),
    Blank,
    /// A formula on its own, with room for a few lines of it.
    Display(Formula),
    /// Rows of cells that line up. The last cell of each may wrap.
    Columns(Vec<Vec<Prose>>),
    Tree(Branch),
    /// A value, as a table of rows.
    Table(Value),
    Rules(Vec<Schema>),
    Warning(Prose),
    /// A part of the statement, with carets under it.
    Excerpt(Span),
    Draft(Draft),
    Example(Box<Example>),
    /// A result, and the defined names that it is equal to.
    Result {
        result: Reduct,
        names: Vec<Name>,
        is_whole: bool,
    },
    Steps(Vec<Step>),
}

#[derive(Clone)]
pub enum Reduct {
    Term(Term),
    /// `λf. λx. f (… (f x))`, which is often too large to be worth building.
    Numeral {
        n: usize,
        f: Name,
        x: Name,
    },
}

#[derive(Clone)]
pub struct Step {
    pub term: Term,
    /// Where the next step happens, and by which rules.
    pub redex: Option<(Path, String)>,
    pub aside: Option<Prose>,
}

impl Reduct {
    pub fn size(&self) -> usize {
        match self {
            Self::Term(term) => term.size() as usize,
            Self::Numeral { n, .. } => 2 * n + 3,
        }
    }

    pub fn term(&self) -> Term {
        match self {
            Self::Term(term) => term.clone(),
            Self::Numeral { n, f, x } => Term::numeral(*n, *f, *x),
        }
    }
}

/// A proof that is being built by hand.
#[derive(Clone)]
pub enum Draft {
    /// A goal, and its number.
    Open(Claim, usize),
    Step(Claim, Rule, Vec<Draft>),
    Done(Derivation),
}

/// A statement on a page of a lesson, with its answer and the lesson's settings at that point.
#[derive(Clone)]
pub struct Example {
    pub statement: Statement,
    pub answer: Answer,
    pub settings: Settings,
}

/// A derivation to draw, leaving out the first `skipped` of its premises.
#[derive(Clone)]
pub struct Branch {
    pub derivation: Derivation,
    pub skipped: usize,
}

/// A rule as a book states it.
#[derive(Clone, Copy)]
pub struct Schema {
    pub rule: Rule,
    pub premises: &'static [&'static str],
    pub conclusion: &'static str,
}

#[derive(Clone)]
pub enum Request {
    Quit,
    Load(PathBuf),
    Export(Box<Export>),
    Walk(Derivation),
    Lesson(LessonRequest),
    Save { path: PathBuf, script: String, overwrite: bool },
}

#[derive(Clone)]
pub struct Export {
    pub path: PathBuf,
    pub format: Format,
    pub overwrite: bool,
    pub answer: Answer,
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

#[derive(Clone)]
pub enum LessonRequest {
    List,
    /// A built-in lesson's name or a file, and a page counted from 1.
    Open {
        name: PathBuf,
        page: usize,
    },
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

/// The user's own names for things, which a renderer prefers to writing them out.
#[derive(Clone, Default)]
pub struct Labels {
    pub terms: FxHashMap<Term, Name>,
    pub values: FxHashMap<Value, String>,
    pub types: FxHashMap<Type, String>,
    /// The applications that were written with `let`.
    pub lets: FxHashSet<Term>,
    /// `ρ ⊢ e ⇒ v` is written `v ∈ ℰ⟦e⟧ρ`.
    pub as_denotation: bool,
    /// Names that an abbreviation must not take.
    pub taken: FxHashSet<Name>,
}

#[derive(Clone)]
pub struct Error {
    /// `error`, unless something gentler is called for.
    pub heading: &'static str,
    pub message: Prose,
    /// Where in the statement, if some part of it is to blame.
    pub span: Option<Span>,
    pub help: Option<String>,
}

impl Verdict {
    pub fn word(self) -> &'static str {
        match self {
            Self::Holds => "holds",
            Self::Fails => "fails",
            Self::Unknown => "unknown",
        }
    }
}

impl Answer {
    pub fn of(blocks: impl IntoIterator<Item = Block>) -> Self {
        Self { blocks: blocks.into_iter().collect(), ..Self::default() }
    }

    pub fn says(prose: Prose) -> Self {
        Self::of([Block::Paragraph(prose)])
    }

    pub fn receipt(prose: Prose) -> Self {
        Self { is_receipt: true, ..Self::of([Block::Note(prose)]) }
    }

    pub fn requests(request: Request) -> Self {
        Self { request: Some(request), ..Self::default() }
    }
}

impl From<Error> for Answer {
    fn from(error: Error) -> Self {
        Self { error: Some(error), ..Self::default() }
    }
}

impl From<Derivation> for Branch {
    fn from(derivation: Derivation) -> Self {
        Self { derivation, skipped: 0 }
    }
}

impl Error {
    pub fn new(message: impl Into<Prose>) -> Self {
        Self { heading: "error", message: message.into(), span: None, help: None }
    }

    pub fn at(self, span: Span) -> Self {
        Self { span: Some(span), ..self }
    }

    pub fn with_help(self, help: impl Into<Option<String>>) -> Self {
        Self { help: help.into(), ..self }
    }
}

impl From<SyntaxError> for Error {
    fn from(error: SyntaxError) -> Self {
        Self::new(error.message).at(error.span).with_help(error.help)
    }
}

impl From<&Claim> for Piece {
    fn from(claim: &Claim) -> Self {
        Self::Claim(Box::new(claim.clone()))
    }
}
