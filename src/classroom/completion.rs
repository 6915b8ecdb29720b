//! Tab: commands, names, lessons, and the backslash names of Agda's input method.

use std::path::PathBuf;

use crate::commands::{self, help_topics, rule_systems};
use crate::lesson::library;
use crate::reader::symbols::{AGDA, TEX};
use crate::reader::words;
use crate::session::Vocabulary;
use crate::settings::{SETTINGS, Setting};

/// Where the word before the cursor starts, and what it may become.
pub type Completions = (usize, Vec<Candidate>);

#[derive(serde::Serialize)]
pub struct Candidate {
    pub display: String,
    pub replacement: String,
}

/// `file_names` completes a line that ends in the name of a file.
pub fn complete(
    typed: &str,
    vocabulary: &Vocabulary,
    file_names: impl Fn(&str) -> Completions,
) -> Completions {
    let line = typed.rsplit('\n').next().unwrap_or_default().trim_start();
    let words: Vec<&str> = line.split(' ').collect();
    let last = words.last().copied().unwrap_or_default();
    let among = |word: &str, options: &mut dyn Iterator<Item = &str>| {
        (typed.len() - word.len(), starting_with(word, options))
    };
    let files = || file_names(line);
    match words.as_slice() {
        [command] if command.starts_with(':') => {
            among(&last[1..], &mut commands::every().map(|command| command.name))
        }
        [command, ..] if takes_a_file(command) => files(),
        [":lesson", ..] => Some(among(last, &mut library::names()))
            .filter(|(_, found)| !found.is_empty() && words.len() == 2)
            .unwrap_or_else(files),
        [":practice", _] => among(last, &mut crate::lesson::practice::topics()),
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

/// Completes the name of a file, where files are in memory.
pub fn among_files<'a>(typed: &str, line: &str, paths: impl Iterator<Item = &'a PathBuf>) -> Completions {
    let word = line.rsplit(' ').next().unwrap_or_default();
    let mut names = paths.filter_map(|path| path.to_str()).filter(|name| !name.starts_with('/'));
    (typed.len() - word.len(), starting_with(word, &mut names))
}

fn starting_with(word: &str, options: &mut dyn Iterator<Item = &str>) -> Vec<Candidate> {
    let mut found: Vec<&str> = options.filter(|option| option.starts_with(word)).collect();
    found.sort_unstable();
    found.dedup();
    found.into_iter().map(|option| Candidate { display: option.into(), replacement: option.into() }).collect()
}

/// A whole name wins over those that it starts, so `\d` is ↓ at once.
fn symbol(typed: &str, word: &str) -> Option<Completions> {
    let (_, name) = word.rsplit_once('\\')?;
    let symbols = || AGDA.iter().chain(TEX);
    let exact = symbols().find(|(known, _)| *known == name);
    let found: Vec<_> = exact.map_or_else(
        || symbols().filter(|(known, _)| known.starts_with(name)).collect(),
        |exact| vec![exact],
    );
    let is_settled = found.iter().all(|(_, symbol)| *symbol == found[0].1);
    let pair = |(known, symbol): &&(&str, char)| Candidate {
        display: format!("\\{known} {symbol}"),
        replacement: if is_settled { symbol.to_string() } else { format!("\\{known}") },
    };
    let pairs: Vec<_> = found.iter().take(if is_settled { 1 } else { usize::MAX }).map(pair).collect();
    (!pairs.is_empty()).then(|| (typed.len() - name.len() - 1, pairs))
}

fn takes_a_file(word: &str) -> bool {
    let name = word.strip_prefix(':').map(|name| name.trim_end_matches('!'));
    commands::every().any(|command| Some(command.name) == name && command.takes.contains("FILE"))
}
