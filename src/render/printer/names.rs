//! Names for formulas: the user's own, the abbreviations made up for the rest, and their legend.

use super::{Binding, Gloss, Printer};
use crate::answer::Formula;
use crate::render::words::Words;
use crate::render::{Style, ascii, notation};
use crate::syntax::{Name, Table, Value};

/// How far a legend follows a chain of names that it cannot finish.
const MOST_FOLLOWED: usize = 6;

impl Printer<'_> {
    pub fn has_label(&self, value: &Value) -> bool {
        self.labels.values.contains_key(value)
    }

    /// The user's name for a formula, or the abbreviation that it already has.
    pub fn name_of(&self, formula: &Formula) -> Option<Words> {
        let mut out = self.words();
        let label = match formula {
            Formula::Term(term) => {
                // A definition's free variables are bound by name, which a nameless λ cannot do.
                let is_lost = |name: &Name, (x, binding): &(Name, Binding)| {
                    x == name || *binding == Binding::Nameless && term.free().contains(x)
                };
                let name = self.labels.terms.get(term);
                name.filter(|name| !self.scope.iter().any(|bound| is_lost(name, bound)))
                    .map(|name| name.as_str())
            }
            Formula::Value(value) => self.labels.values.get(value).map(String::as_str),
            Formula::Type(ty) => self.labels.types.get(ty).map(String::as_str),
            Formula::Env(_) => None,
        };
        match label {
            Some(label) => out.name(label, notation::style_of(formula)),
            None => out.name(self.abbreviations.get(formula)?.as_str(), Style::Abbreviation),
        }
        Some(out)
    }

    pub(super) fn abbreviate(&mut self, formula: &Formula) -> Name {
        let stem = match formula {
            Formula::Term(term) => {
                if term.features().is_empty() && self.env_stem == "γ" {
                    "N"
                } else {
                    "e"
                }
            }
            Formula::Value(value) if value.as_table().is_some_and(Table::is_store) => "μ",
            Formula::Value(_) => "t",
            Formula::Type(_) => "A",
            Formula::Env(_) => self.env_stem,
        };
        let numbered = |number| match self.screen.ascii {
            true => Name::new(&format!("{}{number}", ascii::printable(stem, true))),
            false => Name::numbered(stem, number),
        };
        let first = numbered(1);
        let is_sibling = |name: &&Name| name.as_str().chars().next() == first.as_str().chars().next();
        let used = self.abbreviations.values().filter(is_sibling).count();
        let mut free = (1..).map(numbered).filter(|name| !self.labels.taken.contains(name));
        let name = free.nth(used).unwrap_or(first);
        self.abbreviations.insert(formula.clone(), name);
        name
    }

    /// Defines the abbreviations that no legend has defined yet, as far as about `lines` lines allow.
    ///
    /// A definition may need more names. If those do not come to an end in time, only the first few are kept.
    pub fn legend(&mut self, lines: usize) -> Vec<Gloss> {
        let shortest = self.abbreviations.len() + MOST_FOLLOWED;
        let mut legend = Vec::new();
        let mut used = 0;
        while used < lines * self.screen.width
            && let Some((formula, name)) = self.abbreviations.get_index(self.defined)
        {
            let (formula, name, position) = (formula.clone(), *name, self.defined);
            self.defined += 1;
            if self.drawn.contains(&formula) {
                continue;
            }
            let mut left = self.words();
            left.name(name.as_str(), Style::Abbreviation);
            let right = self.definition(&formula, (lines / 5).clamp(1, 6));
            used += right.width + 20;
            legend.push((position, matches!(formula, Formula::Env(_)), (left, right)));
        }
        if self.defined < self.abbreviations.len() {
            self.defined = self.defined.min(shortest);
            legend.retain(|(position, ..)| *position < shortest);
        }
        legend.sort_by_key(|(_, is_env, _)| *is_env);
        legend.into_iter().map(|(.., gloss)| gloss).collect()
    }

    /// The abbreviations that were used, but that no legend had room for.
    pub fn take_undefined(&mut self) -> Vec<Name> {
        let first = std::mem::replace(&mut self.defined, self.abbreviations.len());
        self.abbreviations.values().skip(first).copied().collect()
    }
}
