//! Names of variables, unknowns and definitions.

use std::cell::RefCell;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::thread::LocalKey;

use rustc_hash::FxHashMap;

use super::intern::{Pool, pool};
use super::set::{Member, Trie};

/// A name. Each spelling is stored once, for the life of the thread.
#[derive(Clone, Copy)]
pub struct Name(&'static Spelling);

struct Spelling {
    text: Box<str>,
    serial: usize,
}

thread_local!(static NAMES: RefCell<FxHashMap<&'static str, Name>> = RefCell::default());

const SUBSCRIPTS: [char; 10] = ['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉'];

impl Name {
    pub fn new(text: &str) -> Self {
        NAMES.with_borrow_mut(|names| {
            names.get(text).copied().unwrap_or_else(|| {
                let name = Self(Box::leak(Box::new(Spelling { text: text.into(), serial: names.len() })));
                names.insert(name.as_str(), name);
                name
            })
        })
    }

    /// The name as typed, with ASCII spellings (`two^c`, `x'`, `a_{0}`, `Omega`) read as their symbols.
    pub fn read(typed: &str) -> Self {
        match typed {
            "Delta" => return Self::new("Δ"),
            "Omega" => return Self::new("Ω"),
            _ if !typed.contains(['\'', '^', '{']) => return Self::new(typed),
            _ => {}
        }
        let mut text = String::new();
        let mut rest = typed;
        while let Some(first) = rest.chars().next() {
            if let Some((digits, after)) = rest.strip_prefix("_{").and_then(|r| r.split_once('}')) {
                text.push_str(&subscript(digits));
                rest = after;
            } else if let Some(after) = rest.strip_prefix("^c")
                && !after.starts_with(|c: char| c.is_ascii_alphabetic())
            {
                text.push('ᶜ');
                rest = after;
            } else {
                text.push(if first == '\'' { '′' } else { first });
                rest = &rest[first.len_utf8()..];
            }
        }
        Self::new(&text)
    }

    /// `a₀`, `γ₁₂`.
    pub fn numbered(stem: &str, number: usize) -> Self {
        Self::new(&format!("{stem}{}", subscript(&number.to_string())))
    }

    /// `a₃` for `a₀`, and `a3` for `a0`.
    pub fn renumbered(self, number: usize) -> Self {
        if self.as_str().ends_with(|c: char| c.is_ascii_digit()) {
            Self::new(&format!("{}{number}", self.stem()))
        } else {
            Self::numbered(self.stem(), number)
        }
    }

    /// Without the number at its end.
    pub fn stem(self) -> &'static str {
        self.as_str().trim_end_matches(char::is_numeric)
    }

    pub fn is_numbered_like(self, other: Self) -> bool {
        self.stem() != self.as_str() && self.stem() == other.stem()
    }

    /// `x′`, `x′′`, `x3`, `x4`, …: what to call `x` when it must be renamed.
    pub fn variant(self, attempt: usize) -> Self {
        let stem = self.as_str().trim_end_matches('′');
        match attempt {
            0 => self,
            1 | 2 => Self::new(&format!("{stem}{}", "′".repeat(attempt))),
            _ => Self::new(&format!("{stem}{attempt}")),
        }
    }

    /// This name, or else its first variant that is not taken.
    pub fn avoiding(self, taken: impl Fn(Self) -> bool) -> Self {
        (0..).map(|attempt| self.variant(attempt)).find(|name| !taken(*name)).unwrap_or(self)
    }

    pub fn as_str(self) -> &'static str {
        &self.0.text
    }
}

/// `3` for `₃`.
pub fn subscript_digit(c: char) -> Option<char> {
    char::from_digit((c as u32).checked_sub('₀' as u32)?, 10)
}

/// Just the digits of some text, as subscripts.
pub fn subscript(digits: &str) -> String {
    digits.chars().filter_map(|c| c.to_digit(10)).map(|digit| SUBSCRIPTS[digit as usize]).collect()
}

impl PartialEq for Name {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Name {}

impl Hash for Name {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_usize(self.0.serial);
    }
}

impl Member for Name {
    type Summary = ();

    fn key(&self) -> u128 {
        self.0.serial as u128
    }

    fn summary(&self) {}

    fn merge((): (), (): ()) {}

    fn pool() -> &'static LocalKey<Pool<Trie<Self>>> {
        pool!(Trie<Name>)
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

/// The superscript and the subscript of a number's letter.
pub fn script_letter(name: Name) -> Option<(char, char)> {
    let scripts = [("i", 'ⁱ', 'ᵢ'), ("j", 'ʲ', 'ⱼ'), ("k", 'ᵏ', 'ₖ'), ("m", 'ᵐ', 'ₘ'), ("n", 'ⁿ', 'ₙ')];
    scripts.into_iter().find_map(|(letter, high, low)| (letter == name.as_str()).then_some((high, low)))
}
