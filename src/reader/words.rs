//! The words of a statement, as far as they can be told without the grammar.

/// Roughly, whether a character can be part of a name. The grammar has the last word.
pub fn is_name_char(c: char) -> bool {
    match c {
        'λ' | 'ƛ' | 'Λ' => false,
        '_' | '\'' | '′' | '″' | '‴' | '^' => true,
        _ => c.is_alphanumeric(),
    }
}

/// The names and numbers in some code, with their offsets.
pub fn words(code: &str) -> impl Iterator<Item = (usize, &str)> {
    let pieces = code.split(|c| !is_name_char(c)).filter(|word| !word.is_empty());
    pieces.map(|word| (word.as_ptr().addr() - code.as_ptr().addr(), word))
}

/// A word as a textbook reads it: each letter, with the digits and primes after it.
pub fn letters(word: &str) -> Vec<&str> {
    let is_small = |c| matches!(c, 'ᴬ'..='ᶿ' | 'ₐ'..='ₜ' | 'ⁱ' | 'ⁿ');
    let starts = |(at, c): &(usize, char)| {
        *at == 0 || c.is_alphabetic() && !is_small(*c) && !word[..*at].ends_with('^')
    };
    let cuts: Vec<usize> = word.char_indices().filter(starts).map(|(at, _)| at).chain([word.len()]).collect();
    cuts.windows(2).map(|cut| &word[cut[0]..cut[1]]).collect()
}

/// Something that the user wrote, to be quoted back in about `most` bytes.
pub fn shortened(source: &str, most: usize) -> String {
    let end = source.floor_char_boundary(most);
    let start: Vec<_> = source[..end].split_whitespace().collect();
    start.join(" ") + if end < source.len() { " …" } else { "" }
}

/// The `a` of each word such as `a₀` or `a_1`.
pub fn numbered_letters(text: &str) -> impl Iterator<Item = &str> {
    words(text).filter_map(|(_, word)| {
        let stem = word.trim_end_matches(|c: char| c.is_numeric() || c == '_');
        (!stem.is_empty() && stem.len() < word.len()).then_some(stem)
    })
}
