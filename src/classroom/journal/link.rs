//! The script of a link, from a session's journal.

use std::rc::Rc;

use super::{Leaves, Line, changed_settings, set};
use crate::classroom::stored::Bookmark;
use crate::classroom::{Classroom, Host};
use crate::lesson::{Stamp, library};
use crate::session::definitions::Definition;
use crate::session::{Script, Session};
use crate::settings::Settings;

/// How many of the statements that showed something a link runs.
const MOST_SHARED: usize = 20;

impl<H: Host> Classroom<H> {
    /// Statements that show another session what this one has shown lately, and leave it as this one is.
    pub fn shared_script(&self) -> String {
        let Some(journal) = &self.journal else { return String::new() };
        let shown = journal.lines.iter().filter(|line| matches!(line, Line::Shown(..))).count();
        let (mut script, mut skipped, mut named) =
            (Script::default(), shown.saturating_sub(MOST_SHARED), Vec::new());
        let (mut settings, mut written) = (Settings::default(), Settings::default());
        let definitions = |stamps: &[Stamp]| -> Vec<&Rc<Definition>> {
            stamps.iter().filter_map(|stamp| self.ledger.definition(*stamp)).collect()
        };
        let mut drawing = String::new();
        let last_move = journal.lines.iter().rposition(|line| matches!(line, Line::Lesson { .. }));
        for (index, line) in journal.lines.iter().enumerate() {
            match line {
                Line::Named(stamp) => named.push(*stamp),
                Line::Reset(_) => {
                    named.clear();
                    script.reset();
                    written.model = None;
                }
                Line::Setting(name, value) => set(&mut settings, name, value),
                Line::Lesson { place: Some(Bookmark { key, page }), .. }
                    if Some(index) == last_move && library::named(key).is_some() =>
                {
                    script.add(&format!(":lesson {key} {page}"))
                }
                Line::Shown(..) if skipped > 0 => skipped -= 1,
                Line::Shown(closed, leaves) => {
                    // Another session numbers its drawings otherwise, and can open only its last.
                    let mut text = closed.text.as_str();
                    if *leaves == Leaves::Drawing {
                        drawing = closed.drawing.to_string();
                    } else if let Some((zoom, number)) =
                        text.split_once(" of ").filter(|_| text.starts_with(":zoom"))
                    {
                        text = if number == drawing { zoom } else { "" };
                    }
                    script.define(definitions(&std::mem::take(&mut named)));
                    script.define(definitions(&closed.uses));
                    write_settings(&mut script, &mut written, &settings);
                    script.add(text);
                }
                _ => {}
            }
        }
        if let Some(proof) = &journal.proof {
            // Other definitions must not hide the prelude's names from it, or take the letter of its path.
            let prelude = Session::default().definitions;
            let is_in_the_way = |own: &Rc<Definition>| {
                let has_letter = proof.path.is_some() && own.numbered_letters().next().is_some();
                has_letter || prelude.get(own.key()).is_some()
            };
            if self.session.definitions.own().any(is_in_the_way) {
                script.reset();
                written.model = None;
            } else {
                script.define(definitions(&named));
            }
            script.define(definitions(&proof.uses));
            write_settings(&mut script, &mut written, &journal.settings_of_proof);
            script.add(&proof.text);
        }
        script.define(self.session.definitions.own());
        write_settings(&mut script, &mut written, &settings);
        script.add(journal.signature.as_deref().unwrap_or_default());
        script.text.trim_end().to_owned()
    }
}

/// Adds the `:set`s that turn the `written` settings into the `wanted` ones.
fn write_settings(script: &mut Script, written: &mut Settings, wanted: &Settings) {
    for (name, value) in changed_settings(written, wanted) {
        script.add(&format!(":set {name} {value}"));
    }
    *written = wanted.clone();
}
