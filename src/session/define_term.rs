//! `NAME = e`: makes a definition, and says what becomes of the name's old meaning.

use std::rc::Rc;

use super::Written;
use super::definitions::{Definition, Meaning};
use super::{Answered, Call, Session, suggest};
use crate::answer::{Answer, Error, Prose, say};
use crate::syntax::{Name, Term, TermKind};

/// How many of the latest definitions are searched for uses of one that is replaced.
const MOST_SEARCHED: usize = 200;

impl Session {
    pub fn define_term(
        &mut self,
        name: Name,
        term: Term,
        is_plain: bool,
        written: Written,
        call: &Call,
    ) -> Answered {
        if term.free().contains(&name) {
            let help =
                format!("nothing is recursive here: write `{name} = Z (λ{name}. …)`, or use `Y` by name");
            return Err(Error::new(say!("{} is used in its own definition", name))
                .at(written.place_of(name, call))
                .with_help(help));
        }
        let old = self.definitions.term(name);
        // `n = n + 1` means what it says.
        let is_number = |old: &Definition| {
            old.term().is_some_and(|term| matches!(term.kind(), TermKind::Int(_) | TermKind::Op(..)))
        };
        if let Some(old) = old.filter(|old| written.notes.terms.contains(&name) && !is_number(old)) {
            let message = say!(
                "This is not recursive: the {} inside it is {} `{}`. To recurse, write `{} = Z (λ{}. …)`, or use `Y` by name.",
                name,
                whose(old),
                Prose::code(old.as_typed(60)),
                name.as_str(),
                name.as_str()
            );
            self.warn(call.argument.clone(), message);
        }
        let is_changed = |old: &&Rc<Definition>| {
            old.term().is_some_and(|old| *old != term && !(old.size() < 10_000 && old.alpha_eq(&term)))
        };
        let mut answer = self.defined(name.into(), old.filter(is_changed));
        if !term.free().is_empty() {
            let free: Vec<Name> = term.free().iter().copied().collect();
            let verb = if free.len() == 1 { "is free, and is" } else { "are free, and are" };
            let guess =
                free.iter().take(4).find_map(|x| suggest::variable(*x, &term, self)).unwrap_or_default();
            let replaced = old.filter(is_changed).map(|old| self.replaced(old)).unwrap_or_default();
            let free = Prose::list(free);
            answer = Answer::says(say!(
                "{} is an abbreviation: {} {} bound where {} is used. {}{}",
                name,
                free,
                verb,
                name,
                guess,
                replaced
            ));
        }
        self.definitions.add(name, Meaning::Term(term), source(call, is_plain, &written), written);
        Ok(answer)
    }

    /// A script need not hear of a new name, but does of one that changes its meaning.
    pub fn defined(&self, name: Prose, old: Option<&Rc<Definition>>) -> Answer {
        match old {
            None => Answer::receipt(say!("{} is defined.", name)),
            Some(old) => Answer::says(say!("{} is defined again.{}", name, self.replaced(old))),
        }
    }

    fn replaced(&self, old: &Rc<Definition>) -> Prose {
        let uses_it = |user: &&Rc<Definition>| {
            user.name != old.name && user.uses.iter().any(|used| Rc::ptr_eq(used, old))
        };
        let users: Vec<&str> = self
            .definitions
            .own()
            .rev()
            .take(MOST_SEARCHED)
            .filter(uses_it)
            .map(|user| user.name.as_str())
            .collect();
        let still = match users.len() {
            0 => Prose::default(),
            count => say!(
                ", which {} still {}",
                Prose::list(users.into_iter().rev()),
                if count == 1 { "uses" } else { "use" }
            ),
        };
        say!(" It replaces {} `{}`{}.", whose(old), Prose::code(old.as_typed(60)), still)
    }
}

fn whose(definition: &Definition) -> &'static str {
    if definition.is_prelude { "the prelude's" } else { "the earlier" }
}

/// The statement on one line, written so that it means the same whatever is defined or set when it is read again.
fn source(call: &Call, is_plain: bool, written: &Written) -> String {
    let (code, mut cuts) = (&call.statement.code, written.notes.splits.clone());
    cuts.extend([0, code.len()]);
    cuts.sort_unstable();
    let pieces = cuts.windows(2).flat_map(|cut| code[cut[0]..cut[1]].split_whitespace());
    (!is_plain).then_some("let").into_iter().chain(pieces).collect::<Vec<_>>().join(" ")
}
