//! A derivation as it is laid out. This one shape feeds every renderer.

use super::printer::Gloss;
use super::words::Words;
use crate::answer::Branch;
use crate::kernel::Derivation;

#[derive(Clone, Default)]
pub struct Figure {
    /// Each part comes before any that refers to it, so the conclusion is last.
    pub parts: Vec<Part>,
    pub legend: Vec<Gloss>,
    /// What 𝒟₁, 𝒟₂, … stand for. In an unfinished proof some are not yet derivations.
    pub branches: Vec<Option<Branch>>,
    /// The numbers of those that are not drawn.
    pub stubs: Vec<usize>,
    /// The rules in the order in which `:walk` reveals them.
    pub steps: Vec<Derivation>,
    pub is_outline: bool,
}

#[derive(Clone)]
pub struct Part {
    /// 𝒟ₙ, unless it is the main tree.
    pub label: Option<Words>,
    pub tree: Tree,
}

#[derive(Clone)]
pub struct Tree {
    pub conclusion: Words,
    pub above: Above,
    /// Its place among the figure's steps, if it has a bar.
    pub step: Option<usize>,
}

#[derive(Clone)]
pub enum Above {
    Bar(Words, Vec<Tree>),
    /// The label of a part, a stub or a goal.
    Label(Words),
    /// The conclusion is itself just a label.
    Nothing,
}

impl Tree {
    pub fn bare(conclusion: Words) -> Self {
        Self { conclusion, above: Above::Nothing, step: None }
    }
}
