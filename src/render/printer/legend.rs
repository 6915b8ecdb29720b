//! Says what the made-up names stand for.

use super::{Gloss, Printer, least_width};
use crate::answer::Formula;
use crate::render::Style;
use crate::render::notation::Level;
use crate::render::words::Words;
use crate::syntax::Name;

/// How far a legend follows a chain of names that it cannot finish.
const MOST_FOLLOWED: usize = 6;
/// Past so many names, a short legend makes up no more.
const MOST_IN_SHORT_LEGEND: usize = 16;

impl Printer<'_> {
    /// Defines the abbreviations that no legend has defined yet, as far as about `lines` lines allow.
    ///
    /// A definition may need more names. If those do not come to an end in time, only the first few are kept.
    pub fn legend(&mut self, lines: usize) -> Vec<Gloss> {
        let shortest = self.abbreviations.len() + MOST_FOLLOWED;
        let mut legend = Vec::new();
        let mut used = 0;
        while used < lines * self.screen.width
            && let Some((formula, name)) = self.abbreviations.get_index(self.defined)
        {
            let (formula, name, position) = (formula.clone(), *name, self.defined);
            self.defined += 1;
            if self.drawn.contains(&formula) {
                continue;
            }
            let mut left = self.words();
            left.name(name.as_str(), Style::Abbreviation);
            let right = self.definition(&formula, (lines / 5).clamp(1, 6));
            used += right.width + 20;
            legend.push((position, matches!(formula, Formula::Env(_)), (left, right)));
        }
        if self.defined < self.abbreviations.len() {
            self.defined = self.defined.min(shortest);
            legend.retain(|(position, ..)| *position < shortest);
        }
        let (envs, others): (Vec<_>, Vec<_>) = legend.into_iter().partition(|(_, is_env, _)| *is_env);
        others.into_iter().chain(envs).map(|(.., gloss)| gloss).collect()
    }

    /// The abbreviations that were used, but that no legend had room for.
    pub fn take_undefined(&mut self) -> Vec<Name> {
        let first = std::mem::replace(&mut self.defined, self.abbreviations.len());
        self.abbreviations.values().skip(first).copied().collect()
    }

    /// A legend that leaves nothing undefined, if it takes no more than `most` names.
    pub fn whole_legend(&mut self, most: usize) -> Option<Vec<Gloss>> {
        let mut legend = Vec::new();
        while let Some((formula, name)) = self.next_undefined() {
            if legend.len() == most || least_width(&formula) > self.screen.width {
                return None;
            }
            legend.push((name, self.definition(&formula, 2)));
        }
        Some(legend)
    }

    /// A legend with a line at most for each name, and the names that got only a summary.
    pub fn short_legend(&mut self) -> (Vec<Gloss>, Vec<Name>) {
        let (mut legend, mut summarised) = (Vec::new(), Vec::new());
        while let Some((formula, name)) = self.next_undefined() {
            let (mut meaning, limit) =
                (self.words(), self.screen.width.saturating_sub(10 + name.width).max(20));
            if matches!(formula, Formula::Env(_)) && self.abbreviations.len() < MOST_IN_SHORT_LEGEND {
                meaning = self.definition(&formula, 1);
            } else if self.spell_unnamed(&formula, Level::Binder, (limit, limit), &mut meaning).is_err()
                || meaning.width > limit
            {
                summarised.extend(self.abbreviations.get(&formula));
                meaning = self.summary(&formula, limit);
            }
            legend.push((name, meaning));
        }
        (legend, summarised)
    }

    fn next_undefined(&mut self) -> Option<(Formula, Words)> {
        let (formula, name) = self.abbreviations.get_index(self.defined)?;
        let mut left = self.words();
        left.name(name.as_str(), Style::Abbreviation);
        self.defined += 1;
        Some((formula.clone(), left))
    }

    fn summary(&mut self, formula: &Formula, limit: usize) -> Words {
        let counted =
            |count: usize, what: &str| format!("{count} {what}{}", if count == 1 { "" } else { "s" });
        let text = match formula {
            Formula::Env(env) => counted(env.len(), "variable"),
            Formula::Value(value) if value.rank() > 0 && value.as_pair().is_none() => {
                let is_store = value.as_table().is_some_and(|rows| rows.is_store());
                let rows = value.as_table().map_or_else(|| value.leaves().len(), |rows| rows.len());
                let depth = if value.rank() > 1 { format!(", {} deep", value.rank()) } else { String::new() };
                counted(rows, if is_store { "cell" } else { "row" }) + &depth
            }
            _ => {
                let mut unnamed = self.clone();
                unnamed.abbreviations.swap_remove(formula);
                return unnamed.start_of(formula, limit / 2).0;
            }
        };
        let mut words = self.words();
        words.sentence(&format!("[{text}]"), Style::Faint);
        words
    }
}

/// The definitions of the names in some text, and of the names in those, `depth` times over.
pub fn glosses_for(text: &str, legend: &[Gloss], depth: usize) -> Vec<Gloss> {
    let mut text = text.to_owned();
    let mut is_used = vec![false; legend.len()];
    for _ in 0..depth.min(legend.len()) {
        let known = std::mem::take(&mut text);
        for ((name, meaning), is_used) in legend.iter().zip(&mut is_used) {
            if !*is_used && mentions(&known, &name.line().text()) {
                *is_used = true;
                text += &(meaning.line().text() + " ");
            }
        }
    }
    legend.iter().zip(is_used).filter(|(_, is_used)| *is_used).map(|(gloss, _)| gloss.clone()).collect()
}

fn mentions(text: &str, name: &str) -> bool {
    crate::reader::words::words(text).any(|(_, word)| word == name)
}
