//! An exercise as a question on paper, where there is no prompt to ask it.

use super::statement::{Exercise, Kind};
use crate::answer::{Piece, Prose, say};
use crate::lesson::phrase::Sort;

impl Exercise {
    /// What is asked, and what it is worth. Its checks are not shown.
    pub fn question(&self) -> Prose {
        let noun = |sort| match sort {
            Sort::Value => "a value",
            Sort::Term => "a term",
            Sort::Type => "a type",
        };
        let task = match &self.kind {
            Kind::Phrase(wanted) => say!("Give {}.", noun(wanted.sort)),
            Kind::Verdict { claim, witness } => {
                // The words that ask for a witness give the verdict away.
                say!(
                    "Does {} hold?{}",
                    Prose::code(claim),
                    witness.as_ref().map_or(Prose::default(), |(_, wanted)| say!(
                        " Back your verdict with {}.",
                        noun(wanted.sort)
                    ))
                )
            }
            Kind::Proof { claim, value: None } => say!("Prove {}.", Prose::code(claim)),
            Kind::Proof { claim, .. } => say!("Find a value for `answer`, and prove {}.", Prose::code(claim)),
            Kind::Chain { claim } => say!("Show {} by a chain of single, named steps.", Prose::code(claim)),
            Kind::Written => "Answer in words.".into(),
        };
        let listed = |words: &str, all: &[String]| {
            (!all.is_empty()).then(|| say!(" {} {}.", words, Prose::list(all.iter().map(Prose::code))))
        };
        let size = self
            .wanted()
            .and_then(|wanted| wanted.size)
            .map(|most| say!(" It may have {} parts at most.", most as usize));
        let marks = format!("{} mark{}", self.marks, if self.marks.number() == 1.0 { "" } else { "s" });
        let start =
            say!("{} {} ({}). {}", Piece::Strong("Exercise".into()), Prose::code(&self.id), marks, task);
        [listed("Use", &self.uses), listed("Do not use", &self.without), size]
            .into_iter()
            .flatten()
            .fold(start, Prose::then)
    }

    /// For the lecturer: a paragraph for the solution, and one for what to take from it.
    pub fn worked(&self) -> Vec<Prose> {
        let ask = match &self.kind {
            Kind::Verdict { witness: Some((ask, _)), .. } => say!(" ({})", ask.as_str()),
            _ => Prose::default(),
        };
        let solution = self
            .solution
            .iter()
            .map(|own| say!("{} {}{}", Piece::Strong("Solution:".into()), Prose::code(own), ask.clone()));
        solution.chain(self.moral.iter().map(|moral| moral.as_str().into())).collect()
    }
}
