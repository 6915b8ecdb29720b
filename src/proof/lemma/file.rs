//! Goes through an Agda file. Each declaration is checked or skipped, and what is skipped proves nothing.

use super::checker::File;
use super::declare::{Declared, declare};
use super::elaborate::BY_CASES;
use crate::answer::{Answer, Block, Prose, Role, say};
use crate::proof::agda::{Declaration, Module, without_hyphens};
use crate::reader::scan::Statement;
use crate::session::{Call, Session};
use crate::syntax::Name;

/// The chapter proves these by cases, so its own text of them is skipped. They are built in.
const BY_INDUCTION: [&str; 4] = ["⊑-refl", "⊔⊑-invL", "⊔⊑-invR", "up-env"];

#[derive(Default)]
pub struct FileCheck {
    file: File,
    proved: usize,
    unproved: usize,
    skipped: usize,
}

impl FileCheck {
    pub fn of(module: &Module) -> Self {
        Self {
            file: File { has_other_imports: module.has_other_imports, ..File::default() },
            ..Self::default()
        }
    }

    /// The answer, and the statement that it is about.
    pub fn check<'d>(
        &mut self,
        session: &mut Session,
        declaration: &'d Declaration,
    ) -> (Answer, &'d Statement) {
        let statement =
            if let [equation] = &declaration.equations[..] { equation } else { declaration.start() };
        let answer = session.answer(statement, |session| {
            let (declared, name) = (self.declared(session, declaration), declaration.name());
            let is_built_in = matches!(declared, Declared::Skipped(_)) && BY_INDUCTION.contains(&name);
            let is_missing = matches!(declared, Declared::Skipped(_) | Declared::Unproved(_))
                && !is_built_in
                && !is_notation(declaration);
            for name in declaration
                .names()
                .into_iter()
                .flat_map(|name| [Name::read(name), Name::read(&without_hyphens(name))])
            {
                if is_missing {
                    self.file.missing.insert(name)
                } else {
                    self.file.missing.remove(&name)
                };
            }
            Ok(match declared {
                Declared::Proved(mut answer) => {
                    self.proved += 1;
                    answer.blocks.truncate(1);
                    answer
                }
                Declared::Defined(answer) => Answer { role: Role::Receipt, ..answer },
                Declared::Unproved(answer) => {
                    self.unproved += 1;
                    answer
                }
                Declared::Skipped(reason) => {
                    self.skipped += 1;
                    Answer::of([Block::Note(say!("skipped {}: {}.", Prose::code(name), reason))])
                }
            })
        });
        (answer, statement)
    }

    pub fn summary(&self) -> Answer {
        Answer::says(say!(
            "Lemmas proved: {}. Wrong or unfinished: {}. Declarations skipped: {}.",
            self.proved,
            self.unproved,
            self.skipped
        ))
    }

    fn declared(&self, session: &mut Session, declaration: &Declaration) -> Declared {
        Declared::Skipped(match (declaration.keyword(), &declaration.signature, &declaration.equations[..]) {
            (Some("postulate"), ..) => "a postulate is not a proof".into(),
            (Some("data"), ..) => {
                "a data type is not read, and proofs are checked by the chapter's own rules".into()
            }
            (Some(keyword), ..) => say!("`{}` is not read", keyword),
            (_, None, _) => "it has no signature".into(),
            (_, _, []) => "it has no equation".into(),
            (_, Some(signature), [equation]) => {
                return declare(session, signature, &Call::from(equation, 0), Some(&self.file));
            }
            _ => BY_CASES.into(),
        })
    }
}

/// What the grammar has a meaning for, so that skipping its definition leaves nothing missing.
fn is_notation(declaration: &Declaration) -> bool {
    declaration.keyword() == Some("variable")
        || ["church", "Dᶜ", "D^suc", "Value", "Env"].contains(&declaration.name())
}
