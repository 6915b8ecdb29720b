//! A session's definitions as entries, which can be stored, merged with another session's, and made again.
//!
//! An entry is a statement, its stamp, and the stamps of the entries that it used. It is made again among just
//! those, so it means what it meant, whatever else has been defined.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use crate::commands;
use crate::lesson::{Digest, Stamp};
use crate::reader::scan;
use crate::session::Session;
use crate::session::definitions::{Change, Definition, Key};
use crate::syntax::deep;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Entry {
    pub made: Stamp,
    /// `f`, or `:value t`. An entry that has lost its name is kept only while another uses it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    pub source: String,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub uses: Vec<Stamp>,
}

#[derive(Default)]
pub struct Ledger {
    /// The last stamp that this session gave out.
    pub clock: Stamp,
    /// By each definition's serial number.
    stamps: FxHashMap<u64, Stamp>,
    definitions: FxHashMap<Stamp, Rc<Definition>>,
    /// What each of the session's own names means.
    named: FxHashMap<Key, Stamp>,
    /// The entries that this session has replaced or forgotten.
    dropped: FxHashSet<Stamp>,
    /// The clock when the store was last brought up to date.
    stored_at: Stamp,
}

/// Whose entries `:reset` takes out of the store.
#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Forgetting {
    Own,
    /// Those that it resumed too.
    All,
}

impl Ledger {
    pub fn new(session: u32) -> Self {
        Self { clock: Stamp { microseconds: 0, session }, ..Self::default() }
    }

    pub fn tick(&mut self, now: u64) -> Stamp {
        self.clock = self.clock.next(now);
        self.clock
    }

    /// A definition's stamp, which is later than those of what it uses.
    pub fn stamp(&mut self, definition: &Rc<Definition>, now: u64) -> Stamp {
        if let Some(stamp) = self.stamps.get(&definition.serial) {
            return *stamp;
        }
        for used in definition.uses.iter().filter(|used| !used.is_prelude) {
            deep(|| self.stamp(used, now));
        }
        let stamp = self.tick(now);
        self.stamps.insert(definition.serial, stamp);
        self.definitions.insert(stamp, definition.clone());
        stamp
    }

    pub fn definition(&self, stamp: Stamp) -> Option<&Rc<Definition>> {
        self.definitions.get(&stamp)
    }

    /// Without its name.
    pub fn entry(&self, made: Stamp) -> Option<Entry> {
        let definition = self.definitions.get(&made)?;
        let uses = definition.uses.iter().filter_map(|used| self.stamps.get(&used.serial).copied()).collect();
        Some(Entry { made, name: None, source: definition.source.clone(), uses })
    }

    pub fn name(&mut self, definition: &Rc<Definition>, now: u64) -> Stamp {
        let stamp = self.stamp(definition, now);
        self.dropped.extend(self.named.insert(definition.key(), stamp));
        self.dropped.remove(&stamp);
        stamp
    }

    /// None of the entries so far is news to the store.
    pub fn count_as_stored(&mut self) {
        self.stored_at = self.clock;
    }

    /// An entry that another of its name came after, and that is kept elsewhere.
    pub fn drop_entry(&mut self, stamp: Stamp) {
        self.dropped.insert(stamp);
    }

    /// Gives the definitions that other sessions had made.
    pub fn forget(&mut self, whose: Forgetting) -> Vec<Rc<Definition>> {
        let mut others = Vec::new();
        for stamp in std::mem::take(&mut self.named).into_values() {
            let is_own = stamp.session == self.clock.session;
            if is_own || whose == Forgetting::All {
                self.dropped.insert(stamp);
            }
            if !is_own {
                others.extend(self.definitions.get(&stamp).cloned());
            }
        }
        others
    }

    /// A session that has just these entries, over the prelude.
    pub fn scope(&self, uses: &[Stamp], like: &Session) -> Option<Session> {
        let mut scope = Session::default();
        (scope.settings.fuel, scope.interrupt) = (like.settings.fuel, like.interrupt.clone());
        for used in uses {
            scope.definitions.insert(self.definitions.get(used)?.clone());
        }
        scope.definitions.take_changes();
        Some(scope)
    }

    /// What it uses must have been made before.
    pub fn make(&mut self, entry: &Entry, like: &Session) -> Option<Rc<Definition>> {
        let mut scope = self.scope(&entry.uses, like)?;
        for statement in scan::statements(&entry.source).filter(|statement| statement.may_define()) {
            commands::run_saved(&mut scope, &statement);
        }
        let Some(Change::Added(definition)) = scope.definitions.take_changes().pop() else { return None };
        self.clock.pass(entry.made);
        self.stamps.insert(definition.serial, entry.made);
        self.definitions.insert(entry.made, definition.clone());
        Some(definition)
    }

    /// Writes this session's changes into the stored entries, and leaves the rest of them as they are.
    ///
    /// What it made earlier is put back if it has gone, unless a later entry has the name. What it only
    /// resumed is never put back.
    pub fn update(&mut self, stored: &mut Vec<Entry>) {
        let mut entries: FxHashMap<Stamp, Entry> =
            stored.drain(..).map(|entry| (entry.made, entry)).collect();
        let mut latest: FxHashMap<String, Stamp> = FxHashMap::default();
        for entry in entries.values_mut() {
            entry.name.take_if(|_| self.dropped.contains(&entry.made));
            if let Some(name) = &entry.name {
                latest
                    .entry(name.clone())
                    .and_modify(|stamp| *stamp = entry.made.max(*stamp))
                    .or_insert(entry.made);
            }
        }
        for (key, made) in self.named.iter().filter(|(_, made)| made.session == self.clock.session) {
            let name = match key {
                Key::Term(name) => name.to_string(),
                Key::Value(name) => format!(":value {name}"),
            };
            if *made > self.stored_at || latest.get(&name).is_none_or(|latest| latest < made) {
                entries.extend(self.entry(*made).map(|entry| (*made, Entry { name: Some(name), ..entry })));
            }
        }
        let mut needed: Vec<Stamp> =
            entries.values().filter(|entry| entry.name.is_some()).map(|entry| entry.made).collect();
        let mut seen = FxHashSet::default();
        while let Some(stamp) = needed.pop() {
            if seen.insert(stamp)
                && let Some(entry) = entries.remove(&stamp).or_else(|| self.entry(stamp))
            {
                needed.extend(&entry.uses);
                self.clock.pass(stamp);
                stored.push(entry);
            }
        }
        stored.sort_by_key(|entry| entry.made);
        self.count_as_stored();
    }
}

/// Version 1 stored a script for each session, and no times. These are given oldest first.
pub fn entries_of<'a>(scripts: impl Iterator<Item = &'a String>) -> Vec<Entry> {
    let (mut entries, mut clock) = (Vec::new(), Stamp::default());
    for script in scripts {
        let (mut ledger, mut session) = (Ledger::new(Digest::default().and(script).0), Session::default());
        ledger.clock.pass(clock);
        let mut own = Vec::new();
        for statement in scan::statements(script) {
            if commands::run_saved(&mut session, &statement).error.is_some() {
                // It stays in the file, and is reported whenever it cannot be made.
                let name = Some(statement.text.clone());
                own.push(Entry { made: ledger.tick(0), name, source: statement.text, uses: Vec::new() });
            }
            for change in session.definitions.take_changes() {
                if let Change::Added(definition) = change {
                    ledger.name(&definition, 0);
                }
            }
        }
        ledger.update(&mut own);
        entries.append(&mut own);
        clock = ledger.clock;
    }
    entries
}
