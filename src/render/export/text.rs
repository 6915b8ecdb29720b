//! Spelling that several formats share.

use unicode_normalization::UnicodeNormalization;

use crate::render::Style;
use crate::render::words::{Token, Words};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Height {
    Line,
    Below,
    Above,
}

/// Splits text into runs by where they stand, with `₁` and `ᶜ` as the plain `1` and `c`. In a
/// made-up name, what follows `_` stands below.
pub fn runs(text: &str, style: Style) -> Vec<(Height, String)> {
    let (text, role) = text.split_once('_').filter(|_| style == Style::Abbreviation).unwrap_or((text, ""));
    let placed = text.chars().map(|c| (height(c), c)).chain(role.chars().map(|c| (Height::Below, c)));
    let mut runs: Vec<(Height, String)> = Vec::new();
    for (height, c) in placed {
        let plain: String = if self::height(c) == Height::Line { c.into() } else { c.nfkc().collect() };
        match runs.last_mut() {
            Some((last, run)) if *last == height => *run += &plain,
            _ => runs.push((height, plain)),
        }
    }
    runs
}

fn height(c: char) -> Height {
    match c {
        '₀'..='₎' | 'ₐ'..='ₜ' | 'ᵢ'..='ᵪ' | 'ⱼ' => Height::Below,
        '⁰'..='ⁿ' | '¹' | '²' | '³' | 'ʰ'..='ʸ' | 'ˡ'..='ˣ' | 'ᴬ'..='ᵡ' | 'ᶛ'..='ᶿ' => {
            Height::Above
        }
        _ => Height::Line,
    }
}

/// The tokens between the spaces at which a line may break.
pub fn pieces(words: &Words) -> impl Iterator<Item = &[Token]> {
    words.tokens.split(|token| matches!(token, Token::Space))
}

pub fn escape_xml(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
