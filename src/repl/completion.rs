//! Tab: commands, names, lessons, files, and the backslash names of Agda's input method.

use rustyline::completion::{FilenameCompleter, Pair};

use crate::commands::{self, help_topics, rule_systems};
use crate::lesson::library::LESSONS;
use crate::session::Vocabulary;
use crate::settings::{SETTINGS, Setting};
use crate::syntax::words;

#[rustfmt::skip]
const SYMBOLS: &[(&str, &str)] = &[
    ("Gl", "λ"), ("lambda", "λ"), ("Gl-", "ƛ"), ("lambdabar", "ƛ"), ("GL", "Λ"), ("Lambda", "Λ"), ("GD", "Δ"),
    ("Delta", "Δ"), ("GO", "Ω"), ("Omega", "Ω"), ("Gg", "γ"), ("gamma", "γ"), ("Gr", "ρ"), ("rho", "ρ"), ("Gp", "π"),
    ("pi", "π"), ("mapsto", "↦"), ("r-|", "↦"), ("lub", "⊔"), ("sqcup", "⊔"), ("Lub", "⨆"), ("bot", "⊥"), ("top", "⊤"),
    ("sqsubseteq", "⊑"), ("squb=", "⊑"), ("vdash", "⊢"), ("|-", "⊢"), ("d", "↓"), ("downarrow", "↓"), ("=>", "⇒"),
    ("Rightarrow", "⇒"), ("to", "→"), ("r", "→"), ("->", "→"), ("in", "∈"), ("subseteq", "⊆"), ("sub=", "⊆"),
    ("simeq", "≃"), ("~-", "≃"), ("==", "≡"), ("equiv", "≡"), ("0", "∅"), ("emptyset", "∅"), ("cup", "∪"), ("un", "∪"),
    ("and", "∧"), ("wedge", "∧"), ("all", "∀"), ("forall", "∀"), ("x", "×"), ("times", "×"), ("cdot", "·"), ("::", "∷"),
    ("<", "⟨"), (">", "⟩"), ("[[", "⟦"), ("]]", "⟧"), ("McE", "ℰ"), ("McT", "𝒯"), ("'", "′"), ("minus", "−"), ("^c", "ᶜ"),
    ("_0", "₀"), ("_1", "₁"), ("_2", "₂"), ("_3", "₃"), ("_4", "₄"), ("_5", "₅"), ("_6", "₆"), ("_7", "₇"), ("_8", "₈"),
    ("_9", "₉"),
];

/// Where the word before the cursor starts, and what it may become.
pub fn complete(typed: &str, vocabulary: &Vocabulary) -> (usize, Vec<Pair>) {
    let line = typed.rsplit('\n').next().unwrap_or_default().trim_start();
    let words: Vec<&str> = line.split(' ').collect();
    let last = words.last().copied().unwrap_or_default();
    let among = |word: &str, options: &mut dyn Iterator<Item = &str>| {
        (typed.len() - word.len(), starting_with(word, options))
    };
    let files =
        || FilenameCompleter::new().complete_path(typed, typed.len()).map(unescaped).unwrap_or_default();
    match words.as_slice() {
        [command] if command.starts_with(':') => {
            among(&last[1..], &mut commands::every().map(|command| command.name))
        }
        [":load" | ":save" | ":save!" | ":export" | ":export!", ..] => files(),
        [":lesson", ..] => Some(among(last, &mut LESSONS.iter().map(|(name, _)| *name)))
            .filter(|(_, found)| !found.is_empty())
            .unwrap_or_else(files),
        [":help", _] => among(last, &mut help_topics().chain(commands::every().map(|command| command.name))),
        [":rules", _] if !last.contains('\\') => among(last, &mut rule_systems()),
        [":set", _] => among(last, &mut SETTINGS.iter().map(|setting| setting.name)),
        [":set", name, _] | [name @ ":model", _] => {
            let takes = Setting::named(name.trim_start_matches(':'))
                .map(|setting| setting.takes)
                .filter(|takes| takes.contains('|'));
            among(last, &mut takes.unwrap_or_default().split_terminator('|'))
        }
        _ => {
            symbol(typed, last).unwrap_or_else(|| match among(last, &mut vocabulary.rules.iter().copied()) {
                rules if words.len() == 1 && !rules.1.is_empty() => rules,
                _ => among(
                    &typed[typed.trim_end_matches(words::is_name_char).len()..],
                    &mut vocabulary.names.iter().map(|name| name.as_str()),
                ),
            })
        }
    }
}

fn starting_with(word: &str, options: &mut dyn Iterator<Item = &str>) -> Vec<Pair> {
    let mut found: Vec<&str> = options.filter(|option| option.starts_with(word)).collect();
    found.sort_unstable();
    found.dedup();
    found.into_iter().map(|option| Pair { display: option.into(), replacement: option.into() }).collect()
}

/// A whole name wins over those that it starts, so `\d` is ↓ at once.
fn symbol(typed: &str, word: &str) -> Option<(usize, Vec<Pair>)> {
    let (_, name) = word.rsplit_once('\\')?;
    let exact = SYMBOLS.iter().find(|(known, _)| *known == name);
    let found: Vec<_> = exact.map_or_else(
        || SYMBOLS.iter().filter(|(known, _)| known.starts_with(name)).collect(),
        |exact| vec![exact],
    );
    let is_settled = found.iter().all(|(_, symbol)| *symbol == found[0].1);
    let pair = |(known, symbol): &&(&str, &str)| Pair {
        display: format!("\\{known} {symbol}"),
        replacement: if is_settled { symbol.to_string() } else { format!("\\{known}") },
    };
    let pairs: Vec<_> = found.iter().take(if is_settled { 1 } else { usize::MAX }).map(pair).collect();
    (!pairs.is_empty()).then(|| (typed.len() - name.len() - 1, pairs))
}

/// A file name here runs to the end of the line, so its spaces need no backslash.
fn unescaped((start, pairs): (usize, Vec<Pair>)) -> (usize, Vec<Pair>) {
    (
        start,
        pairs
            .into_iter()
            .map(|pair| Pair { replacement: pair.replacement.replace("\\ ", " "), ..pair })
            .collect(),
    )
}
