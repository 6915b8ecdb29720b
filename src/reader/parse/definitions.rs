//! Builds definitions, at the top of a statement and inside `let`.

use rustc_hash::FxHashSet;

use super::advice::RECURSION;
use super::{Bare, Node, Parsed, Parts, Reader, Rule, SyntaxError};
use crate::syntax::{Name, Term, TermKind};

/// What other languages put before a definition.
const FOREIGN_KEYWORDS: &[&str] = &[
    "def",
    "defn",
    "define",
    "defun",
    "Def",
    "Definition",
    "Fixpoint",
    "Let",
    "fn",
    "fun",
    "func",
    "function",
    "rec",
    "val",
    "var",
];

impl Reader<'_> {
    /// `None` if it only looks like a definition, and is a comparison or a write to a cell.
    pub(super) fn definition(&mut self, node: Node) -> Parsed<Option<Bare>> {
        let start = self.span(&node).start;
        let local = Parts::of(node).next()?;
        let has_let = self.span(&local).start > start;
        let mut header = local.clone().into_inner().filter(|node| node.as_rule() != Rule::term);
        let (head, sign) = header.next().zip(header.next_back()).ok_or_else(super::parts::missing)?;
        let (name, parameters) = (self.name(&head), header.map(|node| self.name(&node)).collect::<Vec<_>>());
        let is_write = sign.as_rule() == Rule::assign;
        let is_plain = has_let || sign.as_str() == "≡" || parameters.is_empty() && !is_write;
        let mut seen = FxHashSet::default();
        let are_fresh = parameters.iter().all(|x| seen.insert(*x) && !self.is_known(*x));
        let is_other = !are_fresh || is_write && self.scope.is_reference(name) || name.as_str() == "letrec";
        if !is_plain && is_other {
            return Ok(None);
        }
        let (is_known, head) = (self.is_known(name), self.span(&head));
        let (name, term) = self.equation(local)?;
        if let Some(meant) = parameters.first().filter(|_| !is_known && !has_let) {
            if name.as_str() == "type" {
                let message =
                    format!("This defines a term called `type`. For a type, write `:type {meant} = …`.");
                self.notes.doubts.add(head, message);
            } else if FOREIGN_KEYWORDS.contains(&name.as_str())
                || parameters.len() == 1 && ignores_a_word(&term)
            {
                let message = format!(
                    "`{name}` is no keyword, so this defines `{name}` and not `{meant}`. Leave it out."
                );
                self.notes.doubts.add(head, message);
            }
        }
        Ok(Some(Bare::Definition { name, term, is_plain }))
    }

    /// One equation of a `let`. Its own name means what it meant outside.
    pub(super) fn local(&mut self, node: Node) -> Parsed<(Name, Term)> {
        let (span, since) = (self.span(&node), self.notes.terms.len());
        let (x, term) = self.equation(node)?;
        let is_function = matches!(term.kind(), TermKind::Lam(..));
        let uses_definition =
            self.scope.term(x).is_some() && self.notes.terms[since..].iter().take(1000).any(|y| *y == x);
        let meaning = match (term.free().contains(&x), self.is_bound(x)) {
            (true, true) if is_function => "the outer one",
            (true, false) => "a free variable",
            _ if uses_definition && is_function => "the one that was defined before",
            _ => return Ok((x, term)),
        };
        let message = format!(
            "`let` is not recursive, so the `{x}` inside `{x}` is {meaning}. To recurse, write `let {x} = Z (λ{x}. …)`."
        );
        self.notes.doubts.add(span, message);
        Ok((x, term))
    }

    /// `f x y = e` is `f = λx y. e`.
    fn equation(&mut self, node: Node) -> Parsed<(Name, Term)> {
        let mut parts = Parts::of(node);
        let head = parts.next()?;
        let (name, parameters) = (self.name(&head), self.parameters(&mut parts));
        if name.as_str() == "rec" && !parameters.is_empty() {
            return Err(SyntaxError::new("there is no `let rec`", self.span(&head)).with_help(RECURSION));
        }
        parts.take(Rule::assign);
        self.defining.push(name);
        let term = self.abstraction(&parameters, None, parts.next()?)?;
        self.defining.pop();
        Ok((name, term))
    }
}

/// Whether it is what `const yes = λa b. a` makes: a function whose parameter is a whole word, and is not used.
fn ignores_a_word(term: &Term) -> bool {
    let TermKind::Lam(x, _, body) = term.kind() else { return false };
    let is_word = x.as_str().chars().count() > 2 && !x.as_str().starts_with('_');
    is_word && !body.free().contains(x) && matches!(body.kind(), TermKind::Lam(..))
}
