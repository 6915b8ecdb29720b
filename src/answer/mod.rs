//! What a statement answers, as data. The session makes answers and the renderers draw them.

mod block;
mod error;
mod prose;
mod request;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::kernel::Derivation;
use crate::syntax::{Model, Name, Term, Type, Value};
pub use block::{Block, Branch, Draft, Example, Reduct, Schema, Step};
pub use error::Error;
pub(crate) use prose::say;
pub use prose::{Formula, Piece, Prose};
pub use request::{Export, Format, LessonRequest, Request};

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
    pub role: Role,
    pub error: Option<Error>,
    /// What the statement asks of the world outside the session.
    pub request: Option<Request>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Role {
    #[default]
    Reply,
    /// A page of a lesson, which starts at the top of the screen.
    Page,
    /// It opens a part of the last drawing, and so does not take its place.
    Detail,
    /// It only says that something was done, which a script does not need to hear.
    Receipt,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Holds,
    Fails,
    Unknown,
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
        Self { role: Role::Receipt, ..Self::of([Block::Note(prose)]) }
    }

    /// A result, with the defined names that it is equal to.
    pub fn reduct(result: Reduct, names: Vec<Name>) -> Self {
        Self { result: Some(result.clone()), ..Self::of([Block::Result { result, names }]) }
    }

    /// The derivation that it draws, if any.
    pub fn tree(&self) -> Option<&Branch> {
        self.blocks.iter().find_map(|block| if let Block::Tree(branch) = block { Some(branch) } else { None })
    }

    /// The table that it draws, if any.
    pub fn table(&self) -> Option<&Value> {
        self.blocks.iter().find_map(|block| if let Block::Table(value) = block { Some(value) } else { None })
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
