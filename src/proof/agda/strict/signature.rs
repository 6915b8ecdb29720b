//! The type of a lemma, and the definition of a term or a value.

use super::formula::{Base, Context, Level};
use super::{
    IMPORTED, Local, Parameter, Read, Role, Sort, Translated, Translator, Unread, Variable, is_identifier,
    skipped,
};
use crate::answer::{Prose, say};
use crate::proof::agda::names::Entity;
use crate::proof::agda::tree::{Shape, Tree, span_of, trees};
use crate::reader::scan::Statement;

/// A lemma's type, in the prompt's notation.
pub struct Stated {
    pub text: String,
    /// The same without its binders.
    pub claims: String,
    pub parameters: Vec<Parameter>,
    /// The name that stands in the text for each `_`.
    pub blanks: Vec<String>,
    /// The variable that each parameter is, unless it is a hypothesis.
    pub(super) variables: Vec<Option<usize>>,
}

impl Translator<'_> {
    /// A closed term or a value, under its name in the session, with its signature and its equation.
    pub fn definition(
        &mut self,
        signature: &Statement,
        equation: &Statement,
    ) -> Read<(Entity, String, Translated)> {
        let (ty, clause) = (
            trees(&signature.code, 0..signature.code.len())?,
            trees(&equation.code, 0..equation.code.len())?,
        );
        let (binder, ty) = match &ty[2..] {
            [all, binder, arrow, rest @ ..] if is_forall(all) && is_arrow(arrow) => (Some(binder), rest),
            [binder, arrow, rest @ ..] if is_arrow(arrow) && is_typed(binder) => (Some(binder), rest),
            ty => (None, ty),
        };
        let mut stated = Stated::new();
        if let Some(binder) = binder {
            self.binder(binder, &mut stated)?;
        }
        let sort = self.sort(ty)?;
        self.locals.clear();
        self.text.clear();
        let [name, sign, body @ ..] = &clause[..] else { return skipped("it takes arguments") };
        let spelling = self.plain_name(name.text);
        self.locals.push((name.text.into(), Local::Global(Entity::Opaque)));
        self.text += &format!("{spelling} = ");
        let (entity, ty) = match (sort, &stated.parameters[..]) {
            _ if sign.text != "=" => return skipped("it takes arguments"),
            (Some(Sort::Value), []) => {
                self.value(body, Level::Any)?;
                (Entity::Value(spelling.clone()), "Value")
            }
            (
                Some(Sort::Term(context @ Context { depth: 0, .. })),
                [] | [Parameter { is_implicit: true, .. }],
            ) if binder.is_some() == (context.base != Base::Empty) => {
                self.term(body, context, Level::Any)?;
                (Entity::Term { name: spelling.clone(), is_anywhere: binder.is_some() }, "∅ ⊢ ★")
            }
            _ => return skipped("it is no closed term, no value, and no claim of `↓` or `⊑`"),
        };
        Ok((entity, format!("{spelling} : {ty}"), self.finish()))
    }

    /// The signature of a lemma whose name in the session is `spelling`.
    pub fn signature(&mut self, spelling: &str, signature: &Statement) -> Read<Stated> {
        self.spellings.extend(IMPORTED.map(String::from));
        let all = trees(&signature.code, 0..signature.code.len())?;
        let stated = self.lemma_type(spelling, &all[2..], true);
        self.text.clear();
        stated
    }

    /// Its variables are in scope only in it: an equation has just those that its patterns bind.
    pub(super) fn lemma_type(&mut self, spelling: &str, ty: &[Tree], is_outermost: bool) -> Read<Stated> {
        let (outer, start, mut stated) = (self.locals.len(), self.text.len(), Stated::new());
        self.generalize(ty, &mut stated);
        let may_have_blanks = is_outermost && stated.parameters.is_empty();
        let (parts, mut claims): (Vec<&[Tree]>, Vec<String>) =
            (Tree::bare(ty).split(is_arrow).collect(), Vec::new());
        for (index, part) in parts.iter().enumerate() {
            let is_last = index + 1 == parts.len();
            let is_quantified = part.first().is_some_and(is_forall);
            if !is_last && (is_quantified || !part.is_empty() && part.iter().all(is_typed)) {
                self.text += "∀ ";
                for binder in &part[usize::from(is_quantified)..] {
                    self.binder(binder, &mut stated)?;
                }
                self.text += "→ ";
                continue;
            }
            let from = self.text.len();
            self.blanks = (is_last && may_have_blanks).then(Vec::new);
            self.judgement(part)?;
            stated.blanks = self.blanks.take().unwrap_or_default();
            claims.push(self.text[from..].into());
            if !is_last {
                self.text += " → ";
                stated.add_hypothesis();
            }
        }
        self.locals.truncate(outer);
        self.settle(spelling, span_of(ty), &mut stated)?;
        Ok(Stated { text: self.text[start..].into(), claims: claims.join(" → "), ..stated })
    }

    /// Binds the names from a `variable` block that the type uses and does not bind.
    fn generalize(&mut self, ty: &[Tree], stated: &mut Stated) {
        let binders = ty
            .split(is_arrow)
            .filter(|part| part.first().is_some_and(|first| is_forall(first) || is_typed(first)));
        let bound: Vec<&str> =
            binders.flatten().flat_map(|binder| halves(binder).0).map(|name| name.text).collect();
        for word in Tree::words(ty).map(|word| word.text) {
            if self.names.meanings(word) == [&Entity::Generalizable]
                && self.local(word).is_none()
                && !bound.contains(&word)
            {
                let spelling = self.variable(word, Some(Sort::Value), true, stated);
                self.text += &format!("∀ {{{spelling}}} → ");
            }
        }
    }

    /// `u`, `{u v}`, `(u : Value)` or `(lt : u ⊑ v)`.
    fn binder(&mut self, binder: &Tree, stated: &mut Stated) -> Read<()> {
        let ((names, ty), is_implicit) = (halves(binder), matches!(binder.shape, Shape::Curly(_)));
        let is_plain =
            |name: &Tree| name.word().is_some_and(|word| is_identifier(word) && !word.contains('.'));
        if names.is_empty()
            || !names.iter().all(is_plain)
            || ty.is_none() && matches!(binder.shape, Shape::Round(_))
        {
            return Err(super::beyond(binder));
        }
        let sort = match ty {
            Some(ty) => self.sort(ty)?,
            None => None,
        };
        if let (Some(claim), None) = (ty, sort) {
            if is_implicit || !Tree::words(claim).any(|word| matches!(word.text, "↓" | "⊑")) {
                return Err(self.unreadable(claim, "the type of a variable"));
            }
            for name in names {
                self.text += "(_ : ";
                self.judgement(claim)?;
                self.text += ") ";
                stated.add_hypothesis();
                self.locals.push((name.text.into(), Local::Global(Entity::Opaque)));
            }
            return Ok(());
        }
        let spellings: Vec<String> =
            names.iter().map(|name| self.variable(name.text, sort, is_implicit, stated)).collect();
        self.text +=
            &if is_implicit { format!("{{{}}} ", spellings.join(" ")) } else { spellings.join(" ") + " " };
        Ok(())
    }

    fn variable(&mut self, name: &str, sort: Option<Sort>, is_implicit: bool, stated: &mut Stated) -> String {
        let (spelling, variable) = (self.plain_name(name), self.variables.len());
        self.variables.push(Variable { spelling: spelling.clone(), sort, is_used: false });
        self.locals.push((name.into(), Local::Variable(variable)));
        stated.variables.push(Some(variable));
        stated.parameters.push(Parameter {
            name: name.into(),
            spelling: spelling.clone(),
            role: Role::Other,
            is_implicit,
            is_used: false,
        });
        spelling
    }

    /// As in Agda, the signature alone must say what sort of thing each variable is.
    fn settle(&mut self, lemma: &str, span: crate::syntax::Span, stated: &mut Stated) -> Read<()> {
        let mut environments = 0;
        for (parameter, variable) in stated.parameters.iter_mut().zip(&stated.variables) {
            let Some(variable) = variable.map(|variable| &self.variables[variable]) else { continue };
            let name = Prose::code(&parameter.name);
            parameter.is_used = variable.is_used;
            match variable.sort {
                None => return Err(Unread::Wrong(say!("nothing says what the type of `{}` is", name), span)),
                Some(Sort::Value) => parameter.role = Role::Value,
                Some(Sort::Env(context)) if self.has_contexts() => {
                    environments += 1;
                    match self.resolved(context) {
                        Context { base: Base::Unknown(_), .. } => {
                            return Err(Unread::Skipped(say!(
                                "its type does not give the context of `{}`",
                                name
                            )));
                        }
                        Context::EMPTY if environments == 1 => {
                            self.contexts.closed_lemmas.insert(lemma.into())
                        }
                        Context { depth: 0, .. } if environments == 1 => {
                            self.contexts.open_environments.insert(variable.spelling.clone())
                        }
                        _ => return skipped("it has two environments, or one whose context is extended"),
                    };
                }
                Some(_) => {}
            }
        }
        Ok(())
    }

    /// Whether a `variable` is declared to be a value.
    pub fn is_of_values(&mut self, signature: &Statement) -> bool {
        let all = trees(&signature.code, 0..signature.code.len()).unwrap_or_default();
        matches!(&all[..], [.., colon, ty] if colon.text == ":" && self.is(ty, "Value"))
    }
}

impl Stated {
    fn new() -> Self {
        Self {
            text: String::new(),
            claims: String::new(),
            parameters: Vec::new(),
            blanks: Vec::new(),
            variables: Vec::new(),
        }
    }

    fn add_hypothesis(&mut self) {
        self.variables.push(None);
        self.parameters.push(Parameter::HYPOTHESIS);
    }
}

impl Parameter {
    pub const HYPOTHESIS: Self = Self {
        name: String::new(),
        spelling: String::new(),
        role: Role::Hypothesis,
        is_implicit: false,
        is_used: true,
    };
}

/// A binder's names and its type.
fn halves<'t, 'a>(binder: &'t Tree<'a>) -> (&'t [Tree<'a>], Option<&'t [Tree<'a>]>) {
    let inner = if binder.word().is_some() { std::slice::from_ref(binder) } else { binder.inside() };
    let mut halves = inner.splitn(2, |tree| tree.text == ":");
    (halves.next().unwrap_or_default(), halves.next())
}

fn is_typed(tree: &Tree) -> bool {
    tree.inside().iter().any(|inner| inner.text == ":")
}

fn is_forall(tree: &Tree) -> bool {
    matches!(tree.text, "∀" | "forall")
}

fn is_arrow(tree: &Tree) -> bool {
    matches!(tree.text, "→" | "->")
}
