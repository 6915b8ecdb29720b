//! Names for fresh unknowns, which must not clash with the user's.

use rustc_hash::FxHashSet;

use super::Session;
use crate::reader::words;
use crate::syntax::Name;

impl Session {
    /// Names for unknowns: up to three as PLFA has them, and more as a path.
    pub fn fresh_unknowns(&self, code: &str, count: usize) -> Vec<Name> {
        let letters: &[&str] = match count {
            1 => &["u"],
            2 => &["v", "w"],
            _ => &["u", "v", "w"],
        };
        let names: Vec<Name> = letters.iter().map(|letter| Name::new(letter)).collect();
        let is_free = names.len() == count && !names.iter().any(|name| self.is_taken(*name, code));
        if is_free { names } else { self.fresh_path(code, count) }
    }

    /// Names for more unknowns in a claim that has some: the letters that it has left over, if they are enough.
    pub fn spare_unknowns(&self, code: &str, own: &[Name], count: usize) -> Vec<Name> {
        let is_spare = |name: &Name| !own.contains(name) && !self.is_taken(*name, code);
        let spare: Vec<Name> =
            ["u", "v", "w"].map(Name::new).into_iter().filter(is_spare).take(count).collect();
        if spare.len() == count { spare } else { self.fresh_path(code, count) }
    }

    fn is_taken(&self, name: Name, code: &str) -> bool {
        self.definitions.value(name).is_some() || words::words(code).any(|(_, word)| word == name.as_str())
    }

    /// `a₀`, `a₁`, …, with another letter if the statement or a definition has any such name.
    pub fn fresh_path(&self, code: &str, count: usize) -> Vec<Name> {
        if let Some(first) = self.path {
            return (0..count).map(|number| first.renumbered(number)).collect();
        }
        let defined = self.definitions.values().flat_map(|definition| definition.numbered_letters());
        let taken: FxHashSet<&str> = words::numbered_letters(code).chain(defined).collect();
        let mut stems = ('a'..='d').map(String::from).chain((2..).map(|length| "a".repeat(length)));
        let stem = stems.find(|stem| !taken.contains(stem.as_str())).unwrap_or_default();
        let name = |number| {
            if self.settings.ascii {
                Name::new(&format!("{stem}{number}"))
            } else {
                Name::numbered(&stem, number)
            }
        };
        (0..count).map(name).collect()
    }
}
