//! Spells characters in pdflatex's mathematics.

use unicode_normalization::UnicodeNormalization;

use crate::reader::symbols::TEX;

/// What has no command of its own, or none that pdflatex knows.
const SPELLED_OUT: &str = "οmathit{o} Αmathrm{A} Βmathrm{B} Εmathrm{E} Ζmathrm{Z} Ηmathrm{H} Ιmathrm{I} Κmathrm{K} \
    Μmathrm{M} Νmathrm{N} Οmathrm{O} Ρmathrm{P} Τmathrm{T} Χmathrm{X} ƛlambda ≔mathrel{:=} ●bullet \
    𝒟mathcal{D} 𝒯mathcal{T} 𝒢mathcal{G} ℰmathcal{E} ℱmathcal{F} ℕmathbb{N} ℤmathbb{Z} ℝmathbb{R} \
    —text{---} –text{--} “text{``} ”text{''} ’text{'} `text{`} -text{-} ^text{\\textasciicircum} ~sim \\backslash";

/// The letters that T1 has whole, and not as an accent over another.
const LATIN: &str = "łl ŁL øo ØO ßss æae ÆAE œoe ŒOE đdj ĐDJ ðdh ÐDH þth ÞTH ŋng ŊNG ıi";
const ACCENTS: &str = "\u{300}` \u{301}' \u{302}^ \u{303}~ \u{304}= \u{306}u \u{307}. \u{308}\" \u{30a}r \u{30b}H \u{30c}v \u{323}d \u{326}c \u{327}c \u{328}k";

/// The letters of the Washington Cyrillic fonts, which come with amsfonts, from slot 0. A space is no letter.
const CYRILLIC: &str = "ЊЉЏЭІЄЂЋњљџэієђћЮЖЙЁ  ЅЯюжйё  ѕя                                 АБЦДЕФГХИЈКЛМНОПЧРСТУВЩШЫЗ   ЬЪ абцдефгхијклмнопчрстувщшыз   ьъ";

/// Each symbol is in braces, so the only spaces are those of the text.
pub fn symbol(c: char) -> String {
    let listed = |list: &'static str, c: char| list.split(' ').find_map(|entry| entry.strip_prefix(c));
    let named = || TEX.iter().find(|(_, own)| *own == c && !c.is_ascii() && c != '′').map(|(name, _)| *name);
    if let Some(command) = listed(SPELLED_OUT, c).or_else(named) {
        return format!("{{\\{command}}}");
    }
    let parts: Vec<char> = c.nfd().collect();
    let accents: Option<Vec<&str>> = parts.iter().skip(1).map(|mark| listed(ACCENTS, *mark)).collect();
    match c {
        ' ' => "\\ ".into(),
        '−' => "{-}".into(),
        '′' | '″' | '‴' => format!("{{}}{}", "'".repeat(c as usize - '′' as usize + 1)),
        '_' | '#' | '{' | '}' | '%' | '&' | '$' => format!("\\{c}"),
        '0'..='9' | '(' | ')' => c.into(),
        _ if c.is_ascii_graphic() => format!("{{{c}}}"),
        _ if let Some(command) = listed(LATIN, c) => format!("\\textit{{\\{command}}}"),
        _ if let Some(slot) = CYRILLIC.chars().position(|letter| letter == c) => {
            format!(
                "\\text{{\\font\\cyrillic=wncyi10 at \\csname f@size\\endcsname pt\\cyrillic\\char{slot}}}"
            )
        }
        _ if let (Some(base), Some(accents)) = (parts.first().filter(|base| **base != c), accents) => {
            let letter = if base.is_ascii() { base.to_string() } else { format!("${}$", symbol(*base)) };
            format!(
                "\\textit{{{}}}",
                accents.iter().fold(letter, |letter, accent| format!("\\{accent}{{{letter}}}"))
            )
        }
        _ if c.nfkc().ne([c]) => c.nfkc().map(symbol).collect(),
        // pdflatex has no glyph for it, so its number stands in.
        _ => format!("\\texttt{{[U+{:04X}]}}", c as u32),
    }
}

/// The same outside mathematics. Nothing joins its neighbour in a ligature.
pub fn in_text(c: char) -> String {
    match c {
        '_' | '#' | '{' | '}' | '%' | '&' | '$' => format!("\\{c}"),
        '\\' => "\\textbackslash{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '~' => "\\textasciitilde{}".into(),
        '`' => "\\textasciigrave{}".into(),
        '‘' => "`{}".into(),
        '/' => "/\\allowbreak{}".into(),
        '-' | '<' | '>' | '[' | ']' | '\'' | '|' => format!("{{{c}}}{{}}"),
        ' ' => "\\ ".into(),
        _ if c.is_ascii_graphic() => c.into(),
        '«' | '»' | '„' | '§' | '¶' | '©' | '®' | '°' | '£' | '€' | '¿' | '¡' | '•' | '†' | '‡' | '…' => {
            c.into()
        }
        '│' => "\\textbar{}".into(),
        '▶' => "$\\blacktriangleright$".into(),
        '✓' => "$\\checkmark$".into(),
        _ => format!("${}$", symbol(c).replace("\\textit", "\\text").replace("wncyi", "wncyr")),
    }
}
