//! The names that are made up for a derivation. They belong to it, and stay the same when a part is opened.

use crate::answer::{Block, Formula};
use crate::syntax::Name;

#[derive(Clone, Default)]
pub struct Naming {
    /// Which of the session's drawings it is, from 1.
    pub drawing: Option<usize>,
    /// What 𝒟₁, 𝒟₂, … stand for.
    pub parts: Vec<Block>,
    /// What t₁, γ₁ and their like stand for.
    pub abbreviations: Vec<(Name, Formula)>,
}

impl Naming {
    /// The n of 𝒟ₙ, if this part has one.
    pub fn number_of(&self, part: &Block) -> Option<usize> {
        let Block::Tree(wanted) = part else { return None };
        let is_it = |own: &Block| matches!(own, Block::Tree(own) if own.derivation == wanted.derivation && own.skipped == wanted.skipped);
        self.parts.iter().position(is_it).map(|index| index + 1)
    }

    /// The statement that opens a part, or the whole, whatever has been drawn since.
    pub fn opener(&self, part: Option<usize>) -> String {
        let words =
            [part.map(|number| format!(" {number}")), self.drawing.map(|drawing| format!(" of {drawing}"))];
        words.into_iter().flatten().fold(":zoom".into(), |statement, word| statement + &word)
    }

    /// Takes the names of one more page.
    pub fn add(&mut self, parts: Option<Vec<Block>>, abbreviations: Vec<(Name, Formula)>) {
        self.parts.extend(parts.into_iter().flatten());
        self.abbreviations.retain(|(name, _)| abbreviations.iter().all(|(new, _)| new != name));
        self.abbreviations.splice(0..0, abbreviations);
    }
}
