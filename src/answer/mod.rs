//! What a statement answers, as data. Commands make answers, and the renderers draw them.

mod block;
pub mod conditions;
mod content;
mod error;
mod gate;
mod prose;
mod request;
pub mod why;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::kernel::Derivation;
use crate::syntax::{Conversion, Model, Name, Question, Term, Type, Value};
pub use block::{
    Block, Branch, Draft, Example, Goals, ListedGoal, Naming, Reasoning, Reduct, Repair, Schema, Step,
};
pub use content::{Content, Found};
pub use error::{Error, Warning};
pub use gate::{Basis, Evidence, Headline, Ruling, Verdict};
pub(crate) use prose::say;
pub use prose::{Formula, Picture, Piece, Prose};
pub use request::{Export, Extent, Format, LessonRequest, Precedence, Request};

#[derive(Clone, Default)]
pub struct Answer {
    /// What to show.
    pub blocks: Vec<Block>,
    pub labels: Labels,
    pub model: Option<Model>,
    pub role: Role,
    pub content: Content,
    /// It opens something of an earlier drawing, and so has that drawing's names.
    pub opens: Option<Opened>,
    /// The lemma that it defines.
    pub lemma: Option<String>,
    pub error: Option<Error>,
    pub warnings: Vec<Warning>,
}

#[derive(Clone, Copy)]
pub struct Opened {
    pub drawing: usize,
    /// The n of 𝒟ₙ, if it is a part.
    pub part: Option<usize>,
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
    /// Its tree is revealed rule by rule.
    Walk,
    /// Its tree takes the whole screen, to be moved about in.
    Explore,
}

/// The user's own names for things, which a renderer prefers to writing them out.
#[derive(Clone, Default)]
pub struct Labels {
    pub terms: FxHashMap<Term, Name>,
    pub values: FxHashMap<Value, String>,
    pub types: FxHashMap<Type, String>,
    /// The applications that were written with `let`.
    pub lets: FxHashSet<Term>,
    pub reading: Reading,
    /// The steps that are drawn under another name than their rule's.
    pub citations: Rc<FxHashMap<Derivation, Citation>>,
    /// Names that an abbreviation must not take.
    pub taken: FxHashSet<Name>,
}

/// How judgements are written.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Reading {
    #[default]
    Plain,
    /// `ρ ⊢ e ⇒ v` is `v ∈ ℰ⟦e⟧ρ`.
    Denotation,
    /// `γ ⊢ M ↓ v` is `Γ ⊢ M : A`.
    FilterTypes,
    /// A filter derivation is its proof term, in Agda's notation.
    ProofTerm,
}

#[derive(Clone)]
pub enum Citation {
    /// A lemma, and the proofs of its hypotheses.
    Lemma(String, Vec<Derivation>),
    /// A word after the rule's name.
    Mark(&'static str),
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
        Self { content: Content::Result(result.clone()), ..Self::of([Block::Result { result, names }]) }
    }

    /// A ruling's headline, and the reasons under it.
    pub fn ruled(ruling: Ruling, reasons: impl IntoIterator<Item = Block>) -> Self {
        let blocks = [Block::Verdict(ruling.headline())].into_iter().chain(reasons);
        Self { content: Content::Verdict(ruling, Found::Nothing), ..Self::of(blocks) }
    }

    pub fn verdict(&self) -> Option<Verdict> {
        self.content.ruling().map(Ruling::verdict)
    }

    /// The derivation behind `holds`, whether or not it is drawn.
    pub fn proof(&self) -> Option<&Derivation> {
        self.content.ruling()?.derivation()
    }

    /// In cbv, the proof by the paper's Figure 2.
    pub fn run(&self) -> Option<&Derivation> {
        self.content.ruling()?.run()
    }

    /// Says the verdict in other words, where the claim is shown by a drawing. `words` is given those for the model.
    pub fn reword_verdict(&mut self, words: impl FnOnce(&str) -> Prose) {
        let headline = self.blocks.iter_mut().find(|block| matches!(block, Block::Verdict(_)));
        if let Some((ruling, headline)) = self.content.ruling().zip(headline) {
            *headline = Block::Verdict(ruling.headline_in_words(words(ruling.model_in_words())));
        }
    }

    /// Shows the claim as it was typed.
    pub fn quote_claim(&mut self, typed: String) {
        let ranges = self.content.ruling().map(Ruling::ranges).unwrap_or_default();
        self.reword_verdict(|model| say!("{}, {}{}", Prose::code(typed), model, ranges));
    }

    /// Writes its judgements with the filter model's types. Its reasons still speak of values.
    pub fn read_as_filter_types(&mut self) {
        self.labels.reading = Reading::FilterTypes;
        if let Content::Verdict(_, found) | Content::Derivation(_, found) = &mut self.content
            && let Found::Value(value) = found.clone()
            && let Ok(ty) = Conversion::default().typof(&value)
        {
            *found = Found::TypedValue(ty, value);
        }
        if self.blocks.iter().any(|block| matches!(block, Block::Point(_))) {
            self.blocks.push(Block::Note("As values, ⊤ is ⊥, → is ↦, ∧ is ⊔, and <: is ⊑ reversed.".into()));
        }
    }

    /// What it rules on, and the judgements in its sentences.
    pub fn judgements(&self) -> impl Iterator<Item = &Question> {
        let sentences = self.blocks.iter().filter_map(|block| match block {
            Block::Paragraph(prose) | Block::Point(prose) => Some(prose),
            _ => None,
        });
        let said = sentences.flat_map(|prose| &prose.0).filter_map(|piece| match piece {
            Piece::Judgement(question) => Some(question.as_ref()),
            _ => None,
        });
        self.content.ruling().map(Ruling::question).into_iter().chain(said)
    }

    /// The derivation that it draws, if any.
    pub fn tree(&self) -> Option<&Branch> {
        self.blocks.iter().find_map(|block| match block {
            Block::Tree(branch) => Some(branch),
            Block::Reasoning(reasoning) => Some(&reasoning.tree),
            _ => None,
        })
    }

    /// The derivation or the open proof that it draws, if any.
    pub fn draft(&self) -> Option<Draft> {
        self.blocks.iter().find_map(|block| match block {
            Block::Tree(branch) => Some(Draft::Done(branch.derivation.clone())),
            Block::Reasoning(reasoning) => Some(Draft::Done(reasoning.tree.derivation.clone())),
            Block::Draft(draft) => Some(draft.clone()),
            _ => None,
        })
    }

    /// The table that it draws, if any.
    pub fn table(&self) -> Option<&Value> {
        self.blocks.iter().find_map(|block| if let Block::Table(value) = block { Some(value) } else { None })
    }

    pub fn requests(request: Request) -> Self {
        Self { content: Content::Request(request), ..Self::default() }
    }
}

impl From<Error> for Answer {
    fn from(error: Error) -> Self {
        Self { error: Some(error), ..Self::default() }
    }
}
