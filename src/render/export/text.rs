//! Spelling that several formats share.

use unicode_normalization::UnicodeNormalization;

use crate::render::Style;
use crate::render::words::Token;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Height {
    Line,
    Below,
    Above,
}

/// Splits text into runs by where they stand, with `₁` and `ᶜ` as the plain `1` and `c`. In a
/// made-up name, what follows `_` stands below.
pub fn runs(text: &str, style: Style) -> Vec<(Height, String)> {
    let text = if style == Style::Code { text.into() } else { text.replace("D^suc", "Dˢᵘᶜ") };
    let text = text.as_str();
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

/// Lifts the exponent of each `f^(m + n) x`, if all of it can be written above the line.
pub fn raised(tokens: &[Token]) -> Vec<Token> {
    let (mut done, mut rest) = (Vec::new(), tokens);
    while let Some((first, after)) = rest.split_first() {
        rest = after;
        if let Token::Word(text, style) = first
            && text == "^"
            && let Some((exponent, count)) = exponent(after)
        {
            done.push(Token::Word(exponent, *style));
            let (lifted, later) = after.split_at(count);
            done.extend(lifted.iter().filter(|token| matches!(token, Token::Open | Token::Close)).cloned());
            rest = later;
        } else {
            done.push(first.clone());
        }
    }
    done
}

/// The atom that some tokens start with, in raised letters and without its brackets; and how many tokens it is.
fn exponent(tokens: &[Token]) -> Option<(String, usize)> {
    const PLAIN: &str = "0123456789+−()abcdefghijklmnoprstuvwxyz";
    const RAISED: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻ";
    let mut text = String::new();
    for (position, token) in tokens.iter().enumerate() {
        let (Token::Word(word, _) | Token::Name(word, _)) = token else { continue };
        text += word.trim();
        if text.matches('(').count() > text.matches(')').count() {
            continue;
        }
        let is_whole = matches!(
            tokens[position + 1..].iter().find(|next| !matches!(next, Token::Close)),
            Some(Token::Space)
        );
        let inside = text.strip_prefix('(').and_then(|text| text.strip_suffix(')')).unwrap_or(&text);
        let raise = |c: char| RAISED.chars().nth(PLAIN.chars().position(|own| own == c)?);
        let exponent = inside.chars().map(raise).collect::<Option<String>>()?;
        return is_whole.then_some((exponent, position + 1));
    }
    None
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
pub fn pieces(tokens: &[Token]) -> impl Iterator<Item = &[Token]> {
    tokens.split(|token| matches!(token, Token::Space))
}

pub fn escape_xml(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
