//! Turns the bytes of a file, and text pasted from slides, into the characters that the grammar expects.

use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

use crate::syntax::limits::{Limit, SCRIPT_BYTES};

/// Decodes a text file, or says why it is not one.
pub fn decode(bytes: &[u8]) -> Result<String, String> {
    if bytes.len() > SCRIPT_BYTES {
        return Err(Limit::Script.to_string());
    }
    let damaged = |encoding: &str| format!("it starts as {encoding} text, but is damaged");
    let from_utf16 = |order: ByteOrder, bytes| order.decode(bytes).ok_or_else(|| damaged(order.name()));
    let text = match bytes {
        [0xEF, 0xBB, 0xBF, rest @ ..] => str::from_utf8(rest).map_err(|_| damaged("UTF-8"))?.to_owned(),
        [0xFF, 0xFE, rest @ ..] => from_utf16(ByteOrder::Little, rest)?,
        [0xFE, 0xFF, rest @ ..] => from_utf16(ByteOrder::Big, rest)?,
        _ if let Some(order) = unmarked_utf16(bytes) => from_utf16(order, bytes)?,
        _ if bytes.contains(&0) => return Err(BINARY.into()),
        _ => str::from_utf8(bytes).map(String::from).or_else(|_| legacy(bytes))?,
    };
    let controls = text.chars().filter(|c| c.is_control() && !c.is_whitespace()).count();
    if text.contains('\0') || controls > 8 && controls > text.len() / 20 {
        return Err(BINARY.into());
    }
    Ok(text)
}

const BINARY: &str = "it is a binary file, not text (save scripts as UTF-8)";

/// Bytes 128 to 159 of Windows-1252. Every other byte is its own code point.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// Of UTF-16.
#[derive(Clone, Copy)]
enum ByteOrder {
    Little,
    Big,
}

impl ByteOrder {
    fn name(self) -> &'static str {
        match self {
            Self::Little => "UTF-16LE",
            Self::Big => "UTF-16BE",
        }
    }

    fn decode(self, bytes: &[u8]) -> Option<String> {
        let (pairs, []) = bytes.as_chunks() else { return None };
        let unit = match self {
            Self::Little => u16::from_le_bytes,
            Self::Big => u16::from_be_bytes,
        };
        char::decode_utf16(pairs.iter().copied().map(unit)).map(Result::ok).collect()
    }
}

/// Text that is mostly ASCII has a zero in every other byte when it is UTF-16.
fn unmarked_utf16(bytes: &[u8]) -> Option<ByteOrder> {
    let zeros = |offset| bytes.iter().skip(offset).step_by(2).filter(|byte| **byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    let mostly = |these: usize, others: usize| these > bytes.len() / 4 && these > 8 * others;
    match bytes.len() % 2 {
        0 if mostly(odd, even) => Some(ByteOrder::Little),
        0 if mostly(even, odd) => Some(ByteOrder::Big),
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
        _ => Ok(bytes.iter().copied().map(from_windows_1252).collect()),
    }
}

fn from_windows_1252(byte: u8) -> char {
    byte.checked_sub(128).and_then(|index| WINDOWS_1252.chars().nth(index.into())).unwrap_or(byte.into())
}

/// Gives every line the ending `\n`, and composes accents.
pub fn unify(text: &str) -> String {
    let text = text.replace("\r\n", "\n").replace(['\r', '\u{85}', '\u{2028}', '\u{2029}'], "\n");
    let text = text.trim_end_matches('\u{1a}');
    let is_composed = text.is_ascii() || is_nfc_quick(text.chars()) == IsNormalized::Yes;
    if is_composed && !text.contains(is_invisible) {
        return text.to_owned();
    }
    text.nfc().filter(|c| !is_invisible(*c)).collect()
}

/// Undoes what typesetting does to a formula: italic letters, dashes, curly quotes, odd spaces.
pub fn plain_symbols(line: &str) -> String {
    let mut plain = String::with_capacity(line.len());
    for c in line.chars() {
        match c {
            '𝒯' | '𝒟' | '𝒢' => plain.push(c),
            'ℎ' | 'ﬀ'..='ﬆ' | '𝐀'..='𝟿' | '！'..='～' => plain.extend(c.to_string().nfkc()),
            '‐'..='–' => plain.push('−'),
            '’' => plain.push('\''),
            '“' | '”' => plain.push('"'),
            '≜' | '≝' => plain.push('≡'),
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

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn utf16_and_windows_1252_are_decoded_and_damage_is_refused() {
        assert_eq!(decode(b"\x80 \x85 \x92 \x9f \xa0 \xd7 \xff").unwrap(), "€ … ’ Ÿ \u{a0} × ÿ");
        assert_eq!(decode(b"\xff\xfe\x35\xd8\xaf\xdc\xbb\x03").unwrap(), "𝒯λ");
        assert_eq!(decode(b"\xfe\xff\xd8\x35\xdc\xaf\x03\xbb").unwrap(), "𝒯λ");
        for damaged in [&b"\xff\xfe\x35\xd8x\x00"[..], b"\xfe\xff\x00x\x00", b"\xef\xbb\xbfx\xff"] {
            assert!(decode(damaged).unwrap_err().contains("damaged"));
        }
    }
}
