//! What a session has that `--resume` does not keep: its settings, its last drawing and its open proof.
//! Stop ends the worker, so the page keeps these as a script for the next one.

use crate::answer::{Answer, Content, Role};
use crate::reader::scan::Statement;
use crate::session::Session;
use crate::settings::{SETTINGS, Settings};

#[derive(Default)]
pub struct Restoring {
    /// The statement that drew the last tree or table, and those of the open proof.
    drawing: String,
    proof: String,
    /// Whether `order` was on at the proof's last step.
    has_order: bool,
    script: String,
}

/// Drawing more than this again would hold Stop up.
const MOST_STEPS: usize = 2000;

impl Restoring {
    pub fn script(&self) -> &str {
        &self.script
    }

    /// Takes note of an answer, and says whether the script has changed.
    pub fn note(&mut self, answer: &Answer, statement: &Statement, session: &Session) -> bool {
        let (settings, typed) =
            (settings_script(&session.settings), format!("{}\n", statement.code.trim_end()));
        let order = format!(":set order {}\n", if session.settings.order { "on" } else { "off" });
        if session.proof.is_none() {
            self.proof.clear();
        } else if matches!(answer.content, Content::OpenProof { .. }) {
            // A step may depend on `order`, and the equation of a lemma on its signature.
            if std::mem::replace(&mut self.has_order, session.settings.order) != session.settings.order
                || self.proof.is_empty()
            {
                self.proof += &order;
            }
            let signature =
                session.signature.iter().filter(|_| statement.command().is_none() && typed.contains('='));
            self.proof.extend(signature.map(|signature| format!("{}\n", signature.code.trim_end())));
            self.proof += &typed;
        }
        // `:value NAME = …` would define its name again.
        let only_draws = match statement.command() {
            Some(("value", _)) => !typed.contains('='),
            command => matches!(command, Some(("derive" | "walk" | "table", _))),
        };
        if (answer.tree().is_some() || answer.table().is_some()) && answer.role != Role::Detail {
            let is_small = answer.proof().is_none_or(|proof| has_at_most(proof, MOST_STEPS));
            self.drawing = if only_draws && is_small { typed } else { String::new() };
        }
        let script =
            [settings.as_str(), &self.drawing, &self.proof, if self.proof.is_empty() { "" } else { &order }]
                .concat();
        std::mem::replace(&mut self.script, script) != self.script
    }
}

fn settings_script(settings: &Settings) -> String {
    let usual = Settings::default();
    let changed = SETTINGS.iter().filter(|setting| (setting.show)(settings) != (setting.show)(&usual));
    changed.map(|setting| format!(":set {} {}\n", setting.name, (setting.show)(settings))).collect()
}

fn has_at_most(proof: &crate::kernel::Derivation, steps: usize) -> bool {
    let (mut pending, mut seen) = (vec![proof], rustc_hash::FxHashSet::default());
    while let Some(node) = pending.pop().filter(|_| seen.len() <= steps) {
        pending.extend(node.premises().iter().filter(|premise| seen.insert(*premise)));
    }
    seen.len() <= steps
}
