//! Estimates the room that a tree takes once it is typeset. A column is half an em.

use super::Style;
use super::figure::{Above, Tree};
use super::words::{Token, Words};
use crate::syntax::subscript_digit;

/// Between two premises.
const GAP: usize = 3;

pub fn width(words: &Words) -> usize {
    let hundredths = |token: &Token| match token {
        Token::Word(text, Style::Code) => {
            text.chars().map(|c| if c.is_ascii() { 53 } else { advance(c) }).sum()
        }
        Token::Word(text, _) | Token::Name(text, _) => text.chars().map(advance).sum(),
        Token::Space => advance(' '),
        Token::Open | Token::Close => 0,
    };
    words.tokens.iter().map(hundredths).sum::<usize>().div_ceil(50)
}

/// Columns and rows. Unlike characters, a typeset subtree cannot slide under its neighbour.
pub fn size(tree: &Tree) -> (usize, usize) {
    let outline = Outline::of(tree);
    ((outline.whole.1 - outline.whole.0) as usize, outline.rows)
}

/// Where a tree starts and ends, and where its conclusion does.
struct Outline {
    whole: (isize, isize),
    base: (isize, isize),
    rows: usize,
}

impl Outline {
    fn of(tree: &Tree) -> Self {
        let length = width(&tree.conclusion) as isize;
        let bar = match &tree.above {
            Above::Bar(bar) => bar,
            Above::Label(_) => return Self { whole: (0, length), base: (0, length), rows: 2 },
            Above::Nothing => return Self { whole: (0, length), base: (0, length), rows: 1 },
        };
        let beside = |left: Self, right: Self| {
            let shift = left.whole.1 + GAP as isize - right.whole.0;
            Self {
                whole: (left.whole.0, right.whole.1 + shift),
                base: (left.base.0, right.base.1 + shift),
                rows: left.rows.max(right.rows),
            }
        };
        let above = bar.premises.iter().map(Self::of).reduce(beside);
        let Self { whole, base, rows } = above.unwrap_or(Self { whole: (0, 0), base: (0, 0), rows: 0 });
        let centred = |length: isize| ((base.0 + base.1 - length) / 2, (base.0 + base.1 + length + 1) / 2);
        let line = centred(length.max(bar.conditions.as_ref().map_or(0, width) as isize));
        let end = line.1.max(base.1) + 1 + width(&bar.rule) as isize;
        Self {
            whole: (whole.0.min(line.0), whole.1.max(end)),
            base: centred(length),
            rows: rows + 2 + usize::from(bar.conditions.is_some()),
        }
    }
}

/// In hundredths of an em, for Computer Modern at a small size.
fn advance(c: char) -> usize {
    match c {
        ' ' | 'i' | 'l' | 'j' | 'f' | '_' => 36,
        '.' | ',' | ':' | '!' | '′' | '[' | ']' => 30,
        '(' | ')' | '⟨' | '⟩' | 't' | 'r' | 'ᶜ' => 42,
        _ if subscript_digit(c).is_some() => 48,
        '↦' | '⇒' | '→' | '⇓' | '↠' | '—' => 103,
        '…' => 125,
        'm' | 'w' | 'M' | 'W' => 88,
        'a'..='z' | '0'..='9' | '{' | '}' | '↓' | '∅' | '/' | '-' => 54,
        'λ' | 'γ' | 'ρ' | 'μ' | '⊢' => 62,
        _ => 80,
    }
}
