//! `M₀ ≃⟨ law ⟩ M₁ ≃ M₂ …`: an equality, argued link by link.

use super::Term;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Chain {
    pub first: Term,
    /// Each further term, after the law that was named for the way to it. There is at least one.
    pub rest: Vec<(Option<Law>, Term)>,
}

/// What one step of a chain may be. It may go either way, at any one place in the term.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Law {
    Beta,
    Delta,
    Branch,
    /// The terms are the same, but for the names of bound variables and for definitions.
    Alpha,
}

impl Chain {
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        [&self.first].into_iter().chain(self.rest.iter().map(|(_, term)| term))
    }

    pub fn last(&self) -> &Term {
        self.rest.last().map_or(&self.first, |(_, term)| term)
    }

    pub fn links(&self) -> impl Iterator<Item = (&Term, Option<Law>, &Term)> {
        self.terms().zip(&self.rest).map(|(from, (law, to))| (from, *law, to))
    }
}

impl Law {
    pub const ALL: [Self; 4] = [Self::Alpha, Self::Beta, Self::Delta, Self::Branch];

    pub fn name(self) -> &'static str {
        match self {
            Self::Beta => "β",
            Self::Delta => "δ",
            Self::Branch => "if",
            Self::Alpha => "α",
        }
    }

    /// PLFA's `≃⟨⟩` names nothing, and is for terms that are equal by definition.
    pub fn read(text: &str) -> Option<Self> {
        let words: Vec<&str> = text.split_whitespace().collect();
        match words.strip_prefix(&["sym"]).or(words.strip_prefix(&["≃-sym"])).unwrap_or(&words) {
            ["β" | "beta"] => Some(Self::Beta),
            ["δ" | "delta"] => Some(Self::Delta),
            ["if"] => Some(Self::Branch),
            ["α" | "alpha" | "def"] => Some(Self::Alpha),
            _ => words.is_empty().then_some(Self::Alpha),
        }
    }
}
