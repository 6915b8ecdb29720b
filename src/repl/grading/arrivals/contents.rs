//! Finds the script in a file, where that takes no guessing.

use super::{html, naming, transcript};
use crate::reader::text;

#[derive(Default)]
pub struct Contents {
    pub script: String,
    /// The file as it stands, where that differs and has answers too. What is right in it stays right.
    pub literal: Option<String>,
    /// Why some of it, or all, may not have been read as it was meant.
    pub damage: Option<String>,
    /// There is nothing in the file but white space.
    pub is_blank: bool,
    pub is_transcript: bool,
}

impl Contents {
    pub fn unreadable(cause: &str) -> Self {
        Self { damage: Some(cause.into()), ..Self::default() }
    }

    pub fn of(name: &str, bytes: &[u8]) -> Self {
        let (literal, damage) = decode(bytes);
        let mut contents = match foreign_format(name, bytes) {
            Some(format) => Self::unreadable(&format!("it is {format}, and not plain text")),
            None => Self { damage, ..Self::of_text(name, &literal) },
        };
        contents.is_blank = literal.trim().is_empty() && contents.damage.is_none();
        if contents.script != literal && starts_an_answer(&literal) {
            contents.literal = Some(literal);
        }
        contents
    }

    fn of_text(name: &str, literal: &str) -> Self {
        let receipt = typed_in_receipt(literal).filter(|_| naming::is_receipt(name));
        let typed = receipt.unwrap_or(literal);
        let script = if html::is_html(typed) { html::text(typed) } else { typed.into() };
        let typed = transcript::typed(&script);
        Self { is_transcript: typed.is_some(), script: typed.unwrap_or(script), ..Self::default() }
    }

    pub fn has_answers(&self) -> bool {
        self.literal.is_some() || self.script.contains(":answer")
    }
}

/// The text, and what was wrong with its bytes. A bad byte costs only the statement that it is in.
pub fn decode(bytes: &[u8]) -> (String, Option<String>) {
    let damage = match text::decode(bytes) {
        Ok(text) => return (text::unify(&text), None),
        Err(damage) => damage,
    };
    let lossy = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(&bytes.as_chunks().0.iter().copied().map(unit).collect::<Vec<_>>())
    };
    let (text, damage) = match bytes {
        [0xFF, 0xFE, rest @ ..] => (lossy(rest, u16::from_le_bytes), damage),
        [0xFE, 0xFF, rest @ ..] => (lossy(rest, u16::from_be_bytes), damage),
        [whole @ .., _]
            if bytes.contains(&0)
                && let Ok(text) = text::decode(whole) =>
        {
            (text, "its last character is cut short".into())
        }
        _ => (String::from_utf8_lossy(bytes).into_owned(), damage),
    };
    (text::unify(&text.replace('\0', "\u{fffd}")), Some(damage))
}

fn foreign_format(name: &str, bytes: &[u8]) -> Option<&'static str> {
    let formats: [(&[u8], _); 6] = [
        (b"%PDF-", "a PDF"),
        (b"{\\rtf", "RTF, from a word processor"),
        (b"\xD0\xCF\x11\xE0", "a word processor's document"),
        (b"\x89PNG", "a picture"),
        (b"\xFF\xD8\xFF", "a picture"),
        (b"PK\x03\x04", if name.ends_with(".docx") { "a Word document" } else { "a packed document" }),
    ];
    formats.into_iter().find(|(start, _)| bytes.starts_with(start)).map(|(_, format)| format)
}

fn starts_an_answer(text: &str) -> bool {
    text.lines().any(|line| line.rsplit("-}").next().unwrap_or(line).trim_start().starts_with(":answer"))
}

/// Blackboard keeps online text in its receipt. The rest of a receipt is not the student's.
fn typed_in_receipt(receipt: &str) -> Option<&str> {
    let Some((_, rest)) = receipt.split_once("Submission Field:\n") else {
        return if receipt.contains(":answer") { None } else { Some("") };
    };
    let typed = rest.rsplit_once("\nComments:\n").map_or(rest, |(typed, _)| typed);
    Some(if typed.starts_with("There is no student submission text") { "" } else { typed })
}
