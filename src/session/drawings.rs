//! The last answer, the last drawing, and the names that were made up for it.

use std::rc::Rc;

use crate::answer::{Answer, Block, Content, Formula, Found, Naming, Role};
use crate::reader::scan::Statement;
use crate::reader::words;
use crate::render::{Medium, Page, Screen};
use crate::syntax::Name;

/// A page keeps its earlier answers on the screen, and a terminal does not.
const MOST_TREES_ON_A_PAGE: usize = 40;

#[derive(Clone)]
pub struct Tree {
    pub naming: Naming,
    /// With its labels and its model.
    pub whole: Answer,
    /// For each 𝒟ₙ, the part on which it first stood, unless that was the whole.
    pub parents: Vec<Option<usize>>,
}

#[derive(Clone, Default)]
pub struct Drawings {
    /// The last derivation or table.
    pub last: Option<Answer>,
    /// The statement that drew it.
    pub source: String,
    /// The last answer of any kind, and its statement.
    pub latest: Option<(Answer, String)>,
    /// The trees whose parts can still be opened. The last was drawn or opened last.
    trees: Vec<Rc<Tree>>,
    /// How many trees have been drawn.
    pub count: usize,
    /// What the names in the last legend stand for.
    pub abbreviations: Vec<(Name, Formula)>,
    /// The names that a viewer has given to the answer that is about to be drawn.
    pub viewed: Vec<(Name, Formula)>,
}

impl Drawings {
    pub(super) fn note(&mut self, answer: &Answer, statement: &Statement) {
        if answer.blocks.is_empty() || answer.role == Role::Receipt {
            return;
        }
        if let Content::Carried(ruling, derivations) = &answer.content {
            let content = Content::Derivation(ruling.clone(), Found::Nothing);
            let tree = Answer::of(derivations.first().cloned().map(|first| Block::Tree(first.into())));
            self.last = Some(Answer { content, labels: answer.labels.clone(), model: answer.model, ..tree });
            self.source = words::shortened(&statement.code, 60);
        }
        let draws = answer.tree().is_some() || answer.table().is_some();
        let source = words::shortened(&statement.code, 60);
        if draws && answer.error.is_none() && answer.role != Role::Detail {
            (self.last, self.source) = (Some(Answer { role: Role::Reply, ..answer.clone() }), source.clone());
        } else if let Some(last) = self.last.as_mut().filter(|_| draws && answer.proof().is_some()) {
            // Another view of the last derivation is what `:export` and `:zoom` should now take.
            (last.blocks, last.labels) = (answer.blocks.clone(), answer.labels.clone());
        }
        self.latest = Some((Answer { error: None, ..answer.clone() }, source));
    }

    /// A tree by its number, or else the one that was drawn or opened last.
    pub fn tree(&self, drawing: Option<usize>) -> Option<&Tree> {
        self.trees.iter().rfind(|tree| drawing.is_none() || tree.naming.drawing == drawing).map(Rc::as_ref)
    }

    /// The tree that was drawn or opened last, if it is the last derivation's.
    pub fn last_tree(&self) -> Option<&Tree> {
        let last = &self.last.as_ref()?.tree()?.derivation;
        self.tree(None).filter(|tree| tree.whole.tree().is_some_and(|own| own.derivation == *last))
    }

    /// The names that an answer starts with.
    pub fn naming_for(&self, answer: &Answer) -> Naming {
        let opened = answer.opens.and_then(|opened| self.tree(Some(opened.drawing)));
        let mut naming = opened
            .map_or(Naming { drawing: Some(self.count + 1), ..Naming::default() }, |tree| {
                tree.naming.clone()
            });
        naming.add(None, self.viewed.clone());
        naming
    }

    /// The names that an answer has got since it was drawn, with those of any parts that were opened.
    pub fn naming_given_to(&self, answer: &Answer) -> Naming {
        let drawn = |answer: &Answer| answer.tree().map(|own| own.derivation.clone());
        let is_its = |tree: &&Tree| {
            answer.opens.is_some() || drawn(answer).is_some_and(|own| drawn(&tree.whole) == Some(own))
        };
        self.tree(answer.opens.map(|opened| opened.drawing))
            .filter(is_its)
            .map(|tree| tree.naming.clone())
            .unwrap_or_default()
    }

    /// Learns the names that an answer's page made up, so that `:zoom` and `:value` can open them.
    pub fn remember(&mut self, answer: &Answer, page: Page, screen: Screen) {
        let opened =
            |tree: &Rc<Tree>| answer.opens.is_some_and(|opened| tree.naming.drawing == Some(opened.drawing));
        let mut tree = match self.trees.iter().position(opened) {
            Some(index) => Rc::unwrap_or_clone(self.trees.remove(index)),
            None if page.branches.is_some() => {
                let source = if answer.draft().is_some() { Some(answer) } else { self.last.as_ref() };
                let whole = source.map(|source| Answer {
                    labels: source.labels.clone(),
                    model: source.model,
                    ..Answer::of(
                        source
                            .blocks
                            .iter()
                            .find(|block| matches!(block, Block::Tree(_) | Block::Draft(_)))
                            .cloned(),
                    )
                });
                let naming = self.naming_for(&Answer::default());
                self.count += 1;
                self.trees.retain(|old| screen.medium == Medium::Typeset && !old.naming.parts.is_empty());
                self.trees.drain(..self.trees.len().saturating_sub(MOST_TREES_ON_A_PAGE));
                Tree { naming, whole: whole.unwrap_or_default(), parents: Vec::new() }
            }
            None if page.abbreviations.is_empty() => return,
            None => return self.abbreviations = page.abbreviations,
        };
        tree.naming.add(None, std::mem::take(&mut self.viewed));
        tree.naming.add(page.branches, page.abbreviations);
        tree.parents.resize(tree.naming.parts.len(), answer.opens.and_then(|opened| opened.part));
        self.abbreviations = tree.naming.abbreviations.clone();
        self.trees.push(Rc::new(tree));
    }

    /// Forgets every drawing, but never gives a number out twice.
    pub fn clear(&mut self) {
        *self = Self { count: self.count, ..Self::default() };
    }
}
