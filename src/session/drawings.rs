//! The last answer, the last drawing, and the names that were made up for it.

use crate::answer::{Answer, Block, Content, Formula, Found, Role};
use crate::reader::scan::Statement;
use crate::reader::words;
use crate::syntax::Name;

#[derive(Clone, Default)]
pub struct Drawings {
    /// The last derivation or table.
    pub last: Option<Answer>,
    /// The statement that drew it.
    pub source: String,
    /// The last answer of any kind, and its statement.
    pub latest: Option<(Answer, String)>,
    /// What the 𝒟ₙ of the last drawing stand for.
    pub branches: Vec<Block>,
    /// What the names in the last legend stand for.
    pub abbreviations: Vec<(Name, Formula)>,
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
            self.branches.clear();
        } else if let Some(last) = self.last.as_mut().filter(|_| draws && answer.proof().is_some()) {
            // Another view of the last derivation is what `:export` and `:zoom` should now take.
            (last.blocks, last.labels) = (answer.blocks.clone(), answer.labels.clone());
        }
        self.latest = Some((Answer { error: None, ..answer.clone() }, source));
    }

    /// Learns the names that a drawing made up, so that `:zoom` and `:value` can open them.
    pub fn remember(&mut self, branches: Option<Vec<Block>>, abbreviations: Vec<(Name, Formula)>) {
        if branches.is_some() || !abbreviations.is_empty() {
            self.abbreviations = abbreviations;
        }
        if let Some(branches) = branches.filter(|branches| !branches.is_empty()) {
            self.branches = branches;
        }
    }
}
