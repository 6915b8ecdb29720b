//! Turns the bytes of a file, and text pasted from slides, into the characters that the grammar expects.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

use super::limits::{Limit, SCRIPT_BYTES};

/// Decodes a text file, or says why it is not one.
pub fn decode(bytes: &[u8]) -> Result<String, String> {
    if bytes.len() > SCRIPT_BYTES {
        return Err(Limit::Script.to_string());
    }
    let text = match Encoding::for_bom(bytes).or_else(|| unmarked_utf16(bytes).map(|found| (found, 0))) {
        Some((encoding, mark)) => encoding
            .decode_without_bom_handling_and_without_replacement(&bytes[mark..])
            .ok_or_else(|| format!("it starts as {} text, but is damaged", encoding.name()))?
            .into_owned(),
        None if bytes.contains(&0) => return Err(BINARY.into()),
        None => match std::str::from_utf8(bytes) {
            Ok(text) => text.to_owned(),
            Err(_) => legacy(bytes)?,
        },
    };
    let controls = text.chars().filter(|c| c.is_control() && !c.is_whitespace()).count();
    if text.contains('\0') || controls > 8 && controls > text.len() / 20 {
        return Err(BINARY.into());
    }
    Ok(text)
}

const BINARY: &str = "it is a binary file, not text (save scripts as UTF-8)";

/// Text that is mostly ASCII has a zero in every other byte when it is UTF-16.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let zeros = |offset| bytes.iter().skip(offset).step_by(2).filter(|byte| **byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    let mostly = |these: usize, others: usize| these > bytes.len() / 4 && these > 8 * others;
    match bytes.len() % 2 {
        0 if mostly(odd, even) => Some(UTF_16LE),
        0 if mostly(even, odd) => Some(UTF_16BE),
        _ => None,
    }
}

/// Reads Windows-1252, unless the file is UTF-8 with a few bad bytes, which that would garble.
fn legacy(bytes: &[u8]) -> Result<String, String> {
    let (mut good, mut bad, mut first_bad) = (0, 0, None);
    let mut line = 1;
    for chunk in bytes.utf8_chunks() {
        good += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        line += chunk.valid().matches('\n').count();
        if !chunk.invalid().is_empty() {
            bad += 1;
            first_bad.get_or_insert(line);
        }
    }
    match first_bad {
        Some(line) if good >= bad => {
            Err(format!("it mixes UTF-8 with another encoding, first on line {line} (save it as UTF-8)"))
        }
        _ => Ok(WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned()),
    }
}

/// Gives every line the ending `\n`, and composes accents.
pub fn unify(text: &str) -> String {
    let text = text.replace("\r\n", "\n").replace(['\r', '\u{85}', '\u{2028}', '\u{2029}'], "\n");
    let text = text.trim_end_matches('\u{1a}');
    match text.is_ascii() || is_nfc_quick(text.chars()) == IsNormalized::Yes {
        true if !text.contains(is_invisible) => text.to_owned(),
        _ => text.nfc().filter(|c| !is_invisible(*c)).collect(),
    }
}

/// Undoes what typesetting does to a formula: italic letters, dashes, curly quotes, odd spaces.
pub fn plain_symbols(line: &str) -> String {
    let mut plain = String::with_capacity(line.len());
    for c in line.chars() {
        match c {
            '𝒯' | '𝒟' => plain.push(c),
            'ℎ' | 'ﬀ'..='ﬆ' | '𝐀'..='𝟿' | '！'..='～' => plain.extend(c.to_string().nfkc()),
            '‐'..='–' => plain.push('−'),
            '’' => plain.push('\''),
            '“' | '”' => plain.push('"'),
            '∆' => plain.push('Δ'),
            '⋅' | '∙' => plain.push('·'),
            '∗' => plain.push('*'),
            '⟼' => plain.push('↦'),
            '⟶' => plain.push('→'),
            '⟹' => plain.push('⇒'),
            '⟂' => plain.push('⊥'),
            '〈' => plain.push('⟨'),
            '〉' => plain.push('⟩'),
            _ if c.is_whitespace() && c != '\t' => plain.push(' '),
            _ => plain.push(c),
        }
    }
    plain
}

fn is_invisible(c: char) -> bool {
    matches!(c, '\u{feff}' | '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}'..='\u{2063}')
}
