//! Colours what is being typed, and marks the bracket that matches the one at the cursor.

use crate::commands;
use crate::reader::words;
use crate::render::{Line, Style};
use crate::session::Vocabulary;
use crate::syntax::Name;

/// A paste longer than this is left plain, so that typing stays quick.
const LONGEST: usize = 4000;

pub fn spans(typed: &str, cursor: Option<usize>, vocabulary: &Vocabulary) -> Line {
    if typed.len() > LONGEST {
        return Line::of(typed, Style::Plain);
    }
    let partner = cursor.and_then(|cursor| partner(typed, cursor));
    let mut line = Line::default();
    let mut at = 0;
    while let Some(first) = typed[at..].chars().next() {
        let (before, rest) = typed.split_at(at);
        let word = |from: usize| rest.len() - rest[from..].trim_start_matches(words::is_name_char).len();
        let starts_line = before.trim_end_matches([' ', '\t']).chars().last().is_none_or(|c| c == '\n');
        let (length, style) = match first {
            _ if partner == Some(at) => (first.len_utf8(), Style::Current),
            '-' if rest.starts_with("--") => (rest.find('\n').unwrap_or(rest.len()), Style::Faint),
            ':' if starts_line => {
                let is_known = commands::every().any(|command| command.name.starts_with(&rest[1..word(1)]));
                (word(1), if is_known { Style::Code } else { Style::Fails })
            }
            _ if words::is_name_char(first) => (word(0), style_of_word(&rest[..word(0)], vocabulary)),
            'λ' | 'ƛ' | 'Λ' | '\\' | '⊢' | '↓' | '⇒' | '⊑' | '≃' | '∈' | '⊆' => {
                (first.len_utf8(), Style::Rule)
            }
            '⊥' | '↦' | '⊔' | '∅' | '∪' | '→' | '∧' | '⊤' => (first.len_utf8(), Style::Value),
            _ => (first.len_utf8(), Style::Plain),
        };
        line.push(&rest[..length], style);
        at += length;
    }
    line
}

fn style_of_word(word: &str, vocabulary: &Vocabulary) -> Style {
    match word {
        "let" | "in" | "if" | "then" | "else" | "fix" | "ref" | "church" => Style::Rule,
        _ if word.starts_with(|c: char| c.is_ascii_digit()) => Style::Value,
        _ if vocabulary.names.contains(&Name::read(word)) => Style::Strong,
        _ => Style::Plain,
    }
}

/// The offset of the bracket that pairs with the one just before the cursor, or else under it.
fn partner(typed: &str, cursor: usize) -> Option<usize> {
    let (mut open, mut pairs) = (Vec::new(), Vec::new());
    for (at, c) in typed.char_indices() {
        if "([{⟨⟦".contains(c) {
            open.push(at);
        } else if ")]}⟩⟧".contains(c) {
            pairs.extend(open.pop().map(|start| [(start, at), (at, start)]).into_iter().flatten());
        }
    }
    let before = typed[..cursor].char_indices().last().map(|(at, _)| at);
    before
        .into_iter()
        .chain([cursor])
        .find_map(|at| pairs.iter().find(|(own, _)| *own == at))
        .map(|(_, other)| *other)
}
