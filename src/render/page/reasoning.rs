//! Lays out a chain of equal terms, without its middle if it is too tall.

use super::Writer;
use crate::answer::Reasoning;

/// The rows that an answer needs besides its chain: a verdict and its reason, the statement and the prompt.
const OTHER_ROWS: usize = 7;

impl Writer<'_> {
    pub(super) fn reasoning(&mut self, reasoning: &Reasoning) {
        let (start, printer) = (self.page.lines.len(), self.printer.clone());
        let length = reasoning.steps.len().max(reasoning.pairs.len());
        let room = match self.figure_room {
            None if length <= self.screen.nodes => usize::MAX,
            room => room.unwrap_or(self.screen.height.saturating_sub(OTHER_ROWS)),
        };
        // Most lines have another under them.
        for most in (1..=length.min(room / 2).max(1)).rev() {
            self.page.lines.truncate(start);
            self.printer = printer.clone();
            reasoning.blocks(most).iter().for_each(|block| self.block(block));
            if self.is_typeset() || self.page.lines.len() - start <= room {
                break;
            }
        }
        self.page.figure_rows = Some(self.page.lines.len() - start);
    }
}
