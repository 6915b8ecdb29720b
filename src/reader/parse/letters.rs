//! Reads `λfx.f(fx)` as a textbook does, when `names` is set to `letters`.

use super::{Node, Parts, Reader, Rule};
use crate::reader::words;
use crate::syntax::{Name, Span};

/// A defined name of more letters than this is not looked for inside a word.
const LONGEST_INSIDE: usize = 16;

impl Reader<'_> {
    /// The names that a λ or an equation binds.
    pub(super) fn parameters(&mut self, parts: &mut Parts) -> Vec<(Name, Span)> {
        let mut parameters = Vec::new();
        while let Some(node) = parts.take(Rule::parameter) {
            let is_defined = self.scope.term(self.name(&node)).is_some();
            parameters.extend(self.split(&node, is_defined, |_, _| 1));
        }
        parameters
    }

    /// The variables that one word stands for. A name that means something stays whole.
    pub(super) fn variables_in(&mut self, node: &Node) -> Vec<(Name, Span)> {
        let x = self.name(node);
        let is_whole = || self.is_known(x) || self.defining.contains(&x) || x.as_str() == "if";
        self.split(node, !self.scope.reads_letters() || is_whole(), |reader, letters| {
            let is_name = |count: &usize| reader.is_known(Name::read(&letters[..*count].concat()));
            let longest = || (2..=letters.len().min(LONGEST_INSIDE)).rfind(is_name);
            if reader.is_bound(Name::read(letters[0])) { 1 } else { longest().unwrap_or(1) }
        })
    }

    /// Cuts a word into names. `length` says how many of the letters that are left make the next.
    fn split(
        &mut self,
        node: &Node,
        is_whole: bool,
        length: impl Fn(&Self, &[&str]) -> usize,
    ) -> Vec<(Name, Span)> {
        let (word, span) = (self.text(node), self.span(node));
        if is_whole || !self.scope.reads_letters() || word.starts_with(['"', '`']) {
            return vec![(self.name(node), span)];
        }
        let letters = words::letters(word);
        let (mut names, mut rest, mut at) = (Vec::new(), letters.as_slice(), span.start);
        while !rest.is_empty() {
            let (first, later) = rest.split_at(length(self, rest));
            let name = first.concat();
            self.notes.splits.extend((at > span.start).then_some(at));
            names.push((Name::read(&name), at..at + name.len()));
            (rest, at) = (later, at + name.len());
        }
        names
    }
}
