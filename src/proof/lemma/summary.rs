//! What is said at the end of an Agda file: the counts, and each claim that was not checked, with the reason.

use super::verdict::Declared;
use crate::answer::{Answer, Block, Prose, say};
use crate::proof::agda::Declaration;

#[derive(Default)]
pub struct Summary {
    proved: usize,
    unproved: usize,
    skipped: usize,
    /// The claims that were skipped, by reason.
    unchecked: Vec<(Prose, Vec<String>)>,
    /// Those of them that have a hole.
    unfinished: Vec<String>,
}

impl Summary {
    pub(super) fn count(&mut self, declaration: &Declaration, declared: &Declared, is_claim: bool) {
        match declared {
            Declared::Proved(_) => self.proved += 1,
            Declared::Defined(_) => {}
            Declared::Unproved(_) => self.unproved += 1,
            Declared::Skipped(_) => self.skipped += 1,
        }
        let (Declared::Skipped(reason), true) = (declared, is_claim) else { return };
        let line = declaration.start().line;
        let shown = |name: &String| if name == "_" { format!("_ (line {line})") } else { name.clone() };
        let names: Vec<String> = declaration.names.iter().map(shown).collect();
        if declaration.words().any(|word| word == "?") {
            self.unfinished.extend(names.clone());
        }
        match self.unchecked.iter_mut().find(|(own, _)| own == reason) {
            Some((_, others)) => others.extend(names),
            None => self.unchecked.push((reason.clone(), names)),
        }
    }

    pub fn answer(&self) -> Answer {
        let mut blocks = vec![Block::Paragraph(say!(
            "Lemmas proved: {}. Wrong or unfinished: {}. Declarations skipped: {}.",
            self.proved,
            self.unproved,
            self.skipped
        ))];
        if !self.unchecked.is_empty() {
            blocks.push(Block::Paragraph("These claims about ↓ or ⊑ were not checked:".into()));
        }
        for (reason, names) in &self.unchecked {
            blocks.push(Block::Point(say!("skipped {}: {}.", listed(names), reason.clone())));
        }
        if !self.unfinished.is_empty() {
            blocks.push(Block::Paragraph(say!("Unchecked, and with a hole: {}.", listed(&self.unfinished))));
        }
        Answer::of(blocks)
    }
}

/// All of them, however many they are.
fn listed(names: &[String]) -> Prose {
    let mut prose = Prose::default();
    for (index, name) in names.iter().enumerate() {
        prose = prose.then(if index > 0 { ", " } else { "" }.into()).then(Prose::code(name));
    }
    prose
}
