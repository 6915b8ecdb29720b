//! Goes through an Agda file. Each declaration is checked or skipped, and what is skipped proves nothing.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::blanks::filled;
use super::chapter::{chapter, citable};
use super::declare::declare;
use super::elaborate::BY_CASES;
use super::summary::Summary;
use super::verdict::Declared;
use crate::answer::{Answer, Block, Error, Prose, Role, say};
use crate::proof::agda::strict::{self, Citable, Contexts, Translated, Translator, Unread, defined_twice};
use crate::proof::agda::{self, Declaration, Entity, Kind, Module, Names};
use crate::reader::scan::Statement;
use crate::session::{Call, Session};
use crate::syntax::Name;

pub struct FileCheck<'m> {
    module: &'m Module,
    names: Names,
    /// The chapter's rules and lemmas, for a file that imports them.
    lemmas: Vec<(String, Entity)>,
    /// The session's names for what has been declared.
    taken: FxHashSet<String>,
    contexts: Contexts,
    /// The names of types that stand for claims about `↓` or `⊑`.
    synonyms: FxHashSet<&'m str>,
    pub summary: Summary,
}

/// What became of a declaration, what its name now means, and the statement that the answer is about.
type Outcome<'m> = (Declared, Entity, &'m Statement);

impl<'m> FileCheck<'m> {
    pub fn of(module: &'m Module) -> Self {
        let entry = |lemma: Citable| (lemma.name.clone(), Entity::Lemma(Rc::new(lemma)));
        let closed_lemmas = ["denot-id1", "denot-id2"].map(String::from).into_iter().collect();
        Self {
            module,
            names: Names::default(),
            lemmas: chapter().values().map(|lemma| entry(citable(lemma))).collect(),
            taken: FxHashSet::default(),
            contexts: Contexts { closed_lemmas, ..Contexts::default() },
            synonyms: ["ℰ"].into_iter().collect(),
            summary: Summary::default(),
        }
    }

    /// The answer, if it needs one, and the statement that it is about.
    pub fn check(
        &mut self,
        session: &mut Session,
        declaration: &'m Declaration,
    ) -> Option<(Answer, &'m Statement)> {
        let is_private = declaration.setting.is_private;
        match declaration.kind {
            Kind::Import => self.names.import(declaration, &self.lemmas),
            Kind::Module => self.names.enter(),
            Kind::End => self.names.leave(declaration.name(), is_private),
            _ => {
                let meanings: Vec<_> =
                    declaration.names.iter().map(|name| self.known(session, declaration, name)).collect();
                if meanings.iter().any(Option::is_none) && declaration.kind != Kind::Constructor {
                    return Some(self.answer(session, declaration));
                }
                for (name, meaning) in declaration.names.iter().zip(meanings) {
                    self.names.bind(name, meaning.unwrap_or(Entity::Opaque), is_private);
                }
            }
        }
        None
    }

    fn answer(&mut self, session: &mut Session, declaration: &'m Declaration) -> (Answer, &'m Statement) {
        let mut statement = declaration.start();
        let mut answer = session.answer(declaration.equations.first().unwrap_or(statement), |session| {
            let is_claim = self.is_claim(declaration);
            let (declared, entity, about) = self.declared(session, declaration, is_claim);
            statement = about;
            let is_usable = matches!(declared, Declared::Proved(_))
                || matches!(declared, Declared::Defined(_)) && !declaration.setting.is_abstract;
            for name in &declaration.names {
                self.names.bind(
                    name,
                    if is_usable { entity.clone() } else { Entity::Opaque },
                    declaration.setting.is_private,
                );
            }
            self.summary.count(declaration, &declared, is_claim);
            Ok(match declared {
                Declared::Proved(mut answer) => {
                    answer.blocks.truncate(1);
                    answer
                }
                Declared::Defined(answer) => Answer { role: Role::Receipt, ..answer },
                Declared::Unproved(answer) => answer,
                Declared::Skipped(reason) => Answer {
                    role: Role::Receipt,
                    ..Answer::of([Block::Note(say!(
                        "skipped {}: {}.",
                        Prose::code(declaration.name()),
                        reason
                    ))])
                },
            })
        });
        // They would be about the translation, which the user has not seen.
        answer.warnings.clear();
        (answer, statement)
    }

    /// What a name means, if that needs no checking: it is a `variable`, or is declared as in the chapter.
    fn known(&self, session: &Session, declaration: &Declaration, name: &str) -> Option<Entity> {
        if declaration.setting.obstacle.is_some()
            || declaration.setting.is_abstract
            || !self.names.meanings(name).is_empty()
        {
            return None;
        }
        let mut translator = Translator::new(&self.names, session, &self.taken, false);
        if declaration.kind == Kind::Variable {
            return translator.is_of_values(declaration.start()).then_some(Entity::Generalizable);
        }
        let rule = chapter().get(&Name::new(name)).cloned();
        let (notation, rule) = match (agda::notation(declaration, name, self.module, &self.names), rule) {
            (notation, None) => return notation.map(Entity::Notation),
            (notation, Some(rule)) => (notation, rule),
        };
        let mut lemma = citable(&rule);
        if notation.is_some() {
            lemma
                .parameters
                .retain(|parameter| parameter.name != "Γ" || self.names.is_notation("Env", "Env"));
            return Some(Entity::Lemma(Rc::new(lemma)));
        }
        if declaration.kind != Kind::Constructor || !lemma.is_constructor || declaration.names.len() > 1 {
            return None;
        }
        let stated = translator.signature(name, declaration.start()).ok()?;
        let is_compared =
            |parameter: &&strict::Parameter| parameter.role != strict::Role::Other || !parameter.is_implicit;
        let is_same = stated.claims == rule.statement
            && stated.parameters.iter().filter(is_compared).eq(lemma.parameters.iter().filter(is_compared))
            && translator.contexts.closed_lemmas.is_empty();
        is_same.then(|| Entity::Lemma(Rc::new(Citable { parameters: stated.parameters, ..lemma })))
    }

    /// Whether it claims something about `↓` or `⊑`, itself or in a local lemma. A type that does is noted.
    fn is_claim(&mut self, declaration: &'m Declaration) -> bool {
        let is_sign = |word: &str| {
            let own = word.rsplit('.').next().unwrap_or(word);
            ["↓", "⊑", "`⊑", "_⊢_↓_", "_⊑_"].contains(&own)
                || self.synonyms.contains(own)
                || self.names.is_notation(word, "_⊑_")
                || self.names.is_notation(&format!("_{word}_"), "_⊑_")
        };
        // A sign that lacks its spaces makes a name, but was meant as a claim.
        let is_run_together = |word: &str| {
            word.contains(['↓', '⊑'])
                && !declaration.names.iter().any(|name| name == word)
                && self.names.meanings(word).is_empty()
        };
        let stated = || declaration.signature.iter().flat_map(|signature| agda::words(&signature.code));
        let has_sign = declaration.words().any(is_sign) || stated().any(is_run_together);
        let is_type = declaration.kind == Kind::Data
            || declaration.kind != Kind::Other
                && stated().last().is_some_and(|last| last.trim_end_matches(['₁', '₂']) == "Set");
        if has_sign && (is_type || declaration.kind == Kind::Other) {
            self.synonyms.extend(
                declaration
                    .name()
                    .split('_')
                    .chain([declaration.name()])
                    .filter(|part| !["", "⊢"].contains(part)),
            );
        }
        has_sign && !is_type
    }

    fn declared(
        &mut self,
        session: &mut Session,
        declaration: &'m Declaration,
        is_claim: bool,
    ) -> Outcome<'m> {
        let reason = match (declaration.kind, &declaration.signature, &declaration.equations[..]) {
            (Kind::Postulate, ..) => "a postulate is not a proof",
            (Kind::Data, ..) => "it is not one of the chapter's data types",
            (Kind::Variable | Kind::Other, ..) => "this kind of declaration is not read",
            _ if let Some(obstacle) = declaration.setting.obstacle => obstacle,
            (_, None, _) => "it has no signature",
            (_, _, []) => "it has no equation",
            _ if declaration.names.len() > 1 => "it shares its signature",
            (_, Some(signature), _) if !self.names.meanings(declaration.name()).is_empty() => {
                let error = Error::new(defined_twice(declaration.name()));
                return (Declared::Unproved(error.into()), Entity::Opaque, signature);
            }
            (_, Some(signature), [equation]) if is_claim => {
                return self.lemma(session, declaration, signature, equation);
            }
            (_, Some(signature), [equation]) => return self.definition(session, signature, equation),
            _ => BY_CASES,
        };
        (Declared::Skipped(reason.into()), Entity::Opaque, declaration.start())
    }

    fn definition(
        &mut self,
        session: &mut Session,
        signature: &'m Statement,
        equation: &'m Statement,
    ) -> Outcome<'m> {
        match Translator::new(&self.names, session, &self.taken, false).definition(signature, equation) {
            Ok((entity, signature, translated)) => {
                self.taken.extend(agda::words(&signature).next().map(String::from));
                let (signature, body) = (statement(signature), statement(translated.text.clone()));
                (
                    placed(
                        declare(session, &signature, &Call::from(&body, 0), Some((&self.contexts, ""))),
                        &translated,
                    ),
                    entity,
                    equation,
                )
            }
            Err(Unread::Skipped(reason) | Unread::Wrong(reason, _)) => {
                (Declared::Skipped(reason), Entity::Opaque, signature)
            }
        }
    }

    fn lemma(
        &mut self,
        session: &mut Session,
        declaration: &Declaration,
        signature: &'m Statement,
        equation: &'m Statement,
    ) -> Outcome<'m> {
        let mut translator =
            Translator::new(&self.names, session, &self.taken, declaration.setting.is_mutual);
        let name = translator.lemma_name(declaration.name());
        let stated = match translator.signature(&name, signature) {
            Ok(stated) => stated,
            Err(unread) => return refused(unread, signature),
        };
        let translated = match translator.equation(&name, &stated, equation) {
            Ok(translated) => translated,
            Err(unread) => return refused(unread, equation),
        };
        let Contexts { closed_lemmas, open_environments } = translator.contexts;
        self.taken.extend(closed_lemmas.iter().cloned().chain([name.clone()]));
        self.contexts.closed_lemmas.extend(closed_lemmas);
        self.contexts.open_environments = open_environments;
        let body = statement(translated.text.clone());
        let call = Call::from(&body, 0);
        let declared = match filled(session, &stated, &call, &self.contexts) {
            Ok(ty) => declare(
                session,
                &statement(format!("{name} : {ty}")),
                &call,
                Some((&self.contexts, declaration.name())),
            ),
            Err(declared) => *declared,
        };
        let lemma =
            Citable { name, is_the_chapters: false, is_constructor: false, parameters: stated.parameters };
        (placed(declared, &translated), Entity::Lemma(Rc::new(lemma)), equation)
    }
}

fn statement(code: String) -> Statement {
    Statement { text: code.clone(), code, ..Statement::default() }
}

fn refused(unread: Unread, statement: &Statement) -> Outcome<'_> {
    let declared = match unread {
        Unread::Skipped(reason) => Declared::Skipped(reason),
        Unread::Wrong(message, span) => Declared::Unproved(Error::new(message).at(span).into()),
    };
    (declared, Entity::Opaque, statement)
}

/// With its error at the place in the file that it is about.
fn placed(mut declared: Declared, translated: &Translated) -> Declared {
    if let Declared::Unproved(Answer { error: Some(error), .. }) = &mut declared {
        error.span = error.span.as_ref().and_then(|span| translated.origin(span));
    }
    declared
}
