//! Names for formulas: the user's own, and the abbreviations made up for the rest.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{Binding, Printer};
use crate::answer::{Formula, Naming};
use crate::render::words::{Token, Words};
use crate::render::{Style, ascii, notation};
use crate::syntax::{Claim, Features, Name, Table};

/// A longer name would make no short subscript.
const LONGEST_ROLE: usize = 5;

impl Printer<'_> {
    /// The names that have been given keep their meanings.
    pub fn go_on_from(&mut self, naming: Naming) {
        self.earlier =
            Rc::new(naming.abbreviations.iter().map(|(name, formula)| (formula.clone(), *name)).collect());
        self.naming = Rc::new(naming);
    }

    /// So do those that another printer has made up since.
    pub fn keep_names_of(&mut self, other: &Self) {
        for (formula, name) in &other.abbreviations {
            if !self.earlier.has_taken(*name) {
                Rc::make_mut(&mut self.earlier).extend([(formula.clone(), *name)]);
                Rc::make_mut(&mut self.naming).abbreviations.push((*name, formula.clone()));
            }
        }
    }

    pub fn has_label(&self, formula: &Formula) -> bool {
        match formula {
            Formula::Term(term) => self.labels.terms.contains_key(term),
            Formula::Value(value) => self.labels.values.contains_key(value),
            _ => false,
        }
    }

    /// Notes whose values a claim mentions, so that the table of `f` can be called `t_f`.
    pub fn learn_roles(&mut self, claim: &Claim) {
        let Some((env, term)) = claim.denied().unwrap_or(claim).subject() else { return };
        let variables = term.free().iter().take(8).filter_map(|x| Some((*x, env.value_of(*x)?)));
        let owner = self.labels.terms.get(term).copied().zip(claim.value());
        let is_short = |(x, _): &(Name, _)| {
            x.as_str().len() <= LONGEST_ROLE && x.as_str().bytes().all(|c| c.is_ascii_alphabetic())
        };
        for (x, value) in variables.chain(owner).filter(is_short) {
            self.roles.entry(Formula::Value(value.clone())).or_insert(x);
        }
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

    /// Forgets the names after the first `older` that none of some words has.
    pub fn keep_names_in<'w>(&mut self, drawn: impl Iterator<Item = &'w Words>, older: usize) {
        let names = drawn
            .flat_map(|words| &words.tokens)
            .filter_map(|token| if let Token::Name(name, _) = token { Some(name.as_str()) } else { None });
        let (names, mut positions) = (names.collect::<FxHashSet<_>>(), 0..);
        let is_ascii = self.screen.ascii;
        let is_drawn =
            |name: &str| names.contains(name) || is_ascii && names.contains(ascii::name(name).as_str());
        self.abbreviations.retain(|_, name| positions.next() < Some(older) || is_drawn(name.as_str()));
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
            Formula::Value(value) if value.features().contains(Features::CLOSURES) => "c",
            Formula::Value(_) => "t",
            Formula::Type(_) => "A",
            Formula::Env(_) => self.env_stem,
        };
        let numbered = |number| {
            if self.screen.ascii {
                Name::new(&format!("{}{number}", ascii::printable(stem, true)))
            } else {
                Name::numbered(stem, number)
            }
        };
        let taken: FxHashSet<Name> = self.abbreviations.values().copied().collect();
        let role = self.roles.get(formula).map(|x| Name::new(&format!("{stem}_{x}")));
        let by_role = role.into_iter().flat_map(|name| (0..3).map(move |primes| name.variant(primes)));
        let is_free = |name: &Name| {
            !taken.contains(name) && !self.earlier.has_taken(*name) && !self.labels.taken.contains(name)
        };
        let fresh = || by_role.chain((self.earlier.first_free(numbered)..).map(numbered)).find(is_free);
        let name = self.earlier.name(formula).or_else(fresh).unwrap_or_else(|| numbered(1));
        self.abbreviations.insert(formula.clone(), name);
        name
    }
}
