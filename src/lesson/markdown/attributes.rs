//! Which classes and attributes mark a div, a span or a block as not for students.

const HIDING_WORDS: &[&str] = &["hidden", "hide", "comment", "notes"];
const HIDING_SETTINGS: &[&str] = &["display:none", "d-none", "remove-cell", "include=false", "echo=false"];
const STAFF_WORDS: &[&str] =
    &["private", "secret", "solution", "solutions", "answer", "answers", "instructor", "teacher", "lecturer"];

pub fn says_private(attributes: &str) -> bool {
    let packed = attributes.to_lowercase().replace(": ", ":").replace("overflow:hidden", "");
    HIDING_SETTINGS.iter().any(|setting| packed.contains(setting))
        || word_among(&packed, HIDING_WORDS).is_some()
        || staff_word(attributes).is_some()
}

/// The word that says that something is for the staff.
pub fn staff_word(attributes: &str) -> Option<&'static str> {
    word_among(attributes, STAFF_WORDS)
}

/// The words of a title do not count.
fn word_among(attributes: &str, wanted: &[&'static str]) -> Option<&'static str> {
    let lower = attributes.to_lowercase();
    let untitled = lower.split("title=").next().unwrap_or_default();
    let has = |own: &&str| untitled.split(|c: char| !c.is_alphanumeric()).any(|word| word == *own);
    wanted.iter().copied().find(has)
}
