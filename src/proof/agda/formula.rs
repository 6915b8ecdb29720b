//! Respells a formula from an Agda file for the grammar.

use super::tree::{Shape, Tree, span_of};
use crate::reader::words::is_name_char;

pub struct Formula<'a> {
    pub text: String,
    /// The variable that a judgement's environment starts from, as in `` γ `, v ``.
    pub base: Option<&'a str>,
}

impl<'a> Formula<'a> {
    pub fn of(trees: &[Tree<'a>], code: &str) -> Self {
        let trees = Tree::bare(trees);
        let turnstile = trees.iter().position(|tree| matches!(tree.text, "⊢" | "|-")).unwrap_or(0);
        let mut env: Vec<&Tree> = trees[..turnstile].iter().collect();
        while let Some(Shape::Round(inner)) = env.first().map(|first| &first.shape) {
            env.splice(..1, inner);
        }
        let is_comma = |tree: &&Tree| matches!(tree.text, "`," | ",");
        let is_variable = |word: &&str| word.chars().all(is_name_char) && env.get(1).is_none_or(is_comma);
        let base = env.first().and_then(|first| first.word()).filter(is_variable);
        let given =
            env.iter().skip(usize::from(base.is_some())).map(|tree| tree.text).collect::<Vec<_>>().join(" ");
        let rest = with_indices(&trees[turnstile..], code);
        Self {
            text: without_hyphens(&format!("{} {given} {rest}", if base.is_some() { "∅" } else { "" })),
            base,
        }
    }
}

/// Here a term's or a value's name has `_` for each hyphen.
pub fn without_hyphens(text: &str) -> String {
    let is_inside =
        |at: usize| text[..at].ends_with(is_name_char) && text[at + 1..].starts_with(is_name_char);
    text.char_indices().map(|(at, c)| if c == '-' && is_inside(at) { '_' } else { c }).collect()
}

/// With `# 1` for `` ` S Z ``.
fn with_indices(trees: &[Tree], code: &str) -> String {
    let (span, words) = (span_of(trees), Tree::words(trees).collect::<Vec<_>>());
    let (mut text, mut from) = (String::new(), span.start);
    for (position, tick) in words.iter().enumerate().filter(|(_, word)| word.text == "`") {
        let count = words[position + 1..].iter().take_while(|word| word.text == "S").count();
        if let Some(zero) = words.get(position + 1 + count).filter(|word| word.text == "Z") {
            let brackets = code[tick.span.end..zero.span.start].replace(|c| c != '(', "");
            text += &format!("{}{brackets}# {count}", &code[from..tick.span.start]);
            from = zero.span.end;
        }
    }
    text + &code[from..span.end]
}
