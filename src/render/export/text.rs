//! Spelling that several formats share.

use crate::syntax::subscript_digit;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Height {
    Line,
    Below,
    Above,
}

/// Splits text into runs by where they stand, with `₁` and `ᶜ` as the plain `1` and `c`.
pub fn runs(text: &str) -> Vec<(Height, String)> {
    let mut runs: Vec<(Height, String)> = Vec::new();
    for c in text.chars() {
        let (height, c) = match (subscript_digit(c), c) {
            (Some(digit), _) => (Height::Below, digit),
            (_, 'ᶜ') => (Height::Above, 'c'),
            _ => (Height::Line, c),
        };
        match runs.last_mut() {
            Some((last, run)) if *last == height => run.push(c),
            _ => runs.push((height, c.into())),
        }
    }
    runs
}

pub fn escape_xml(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
