//! A lemma's equation: its patterns, its local lemmas, and its proof term.

use std::rc::Rc;

use super::formula::Level;
use super::{
    Citable, Local, Parameter, Read, Role, Stated, Translated, Translator, Unread, beyond, defined_twice,
    is_identifier, skipped,
};
use crate::answer::{Prose, say};
use crate::proof::agda::names::Entity;
use crate::proof::agda::tree::{Shape, Tree, layout, span_of, trees};
use crate::reader::scan::Statement;
use crate::syntax::deep;

const BY_CASES: &str = "it is defined by cases";
const DEEPEST_WHERE: usize = 32;

impl Translator<'_> {
    pub fn equation(&mut self, spelling: &str, stated: &Stated, equation: &Statement) -> Read<Translated> {
        let all = trees(&equation.code, 0..equation.code.len())?;
        self.clause(spelling, stated, &all, equation, 1)?;
        Ok(self.finish())
    }

    fn clause(
        &mut self,
        spelling: &str,
        stated: &Stated,
        trees: &[Tree],
        within: &Statement,
        depth: usize,
    ) -> Read<()> {
        let Some(sign) = trees.iter().position(|tree| tree.text == "=").filter(|sign| *sign > 0) else {
            return skipped(BY_CASES);
        };
        let (outer, start) = (self.locals.len(), self.text.len());
        // To cite itself is to go round in a circle, unless Agda can see that it ends.
        self.locals.push((trees[0].text.into(), Local::Global(Entity::Opaque)));
        self.text += spelling;
        self.patterns(&trees[1..sign], stated)?;
        self.text += " = ";
        let mut halves = trees[sign + 1..].splitn(2, |tree| tree.text == "where");
        let (body, block) = (halves.next().unwrap_or_default(), halves.next().unwrap_or_default());
        if body.is_empty() {
            return Err(Unread::Wrong("a proof must follow the `=`".into(), trees[sign].span.clone()));
        }
        // The local lemmas are read before the proof that cites them, and written after it.
        let (head, earlier) = (std::mem::take(&mut self.text), std::mem::take(&mut self.origins));
        self.local_lemmas(block, within, depth)?;
        let locals = self.finish();
        (self.text, self.origins) = (head, earlier);
        self.proof(body, false)?;
        let shift = self.text.len();
        self.text += &locals.text;
        self.origins.extend(
            locals.origins.into_iter().map(|(own, origin)| (own.start + shift..own.end + shift, origin)),
        );
        self.note_origin(start, trees);
        self.locals.truncate(outer);
        Ok(())
    }

    fn patterns(&mut self, patterns: &[Tree], stated: &Stated) -> Read<()> {
        let (outer, mut parameters) = (self.locals.len(), stated.parameters.iter().zip(&stated.variables));
        for pattern in patterns {
            let (found, name) = match (&pattern.shape, pattern.inside()) {
                (Shape::Word, _) => (parameters.find(|(own, _)| !own.is_implicit), pattern),
                (Shape::Curly(_), [name]) => (parameters.next().filter(|(own, _)| own.is_implicit), name),
                (Shape::Curly(_), [label, sign, name]) if sign.text == "=" => {
                    let found = parameters.find(|(own, _)| !own.is_implicit || own.name == label.text);
                    (found.filter(|(own, _)| own.is_implicit), name)
                }
                _ => return skipped(BY_CASES),
            };
            let may_be_constructor = self.names.meanings(name.text).iter().any(|entity| match entity {
                Entity::Lemma(lemma) => lemma.is_constructor,
                other => matches!(other, Entity::Notation(_) | Entity::Opaque),
            });
            let is_variable =
                name.word().is_some_and(|word| word == "_" || is_identifier(word) && !word.contains('.'));
            if may_be_constructor || !is_variable {
                return skipped(BY_CASES);
            }
            let Some((parameter, variable)) = found else {
                return Err(Unread::Wrong(
                    "the signature has no argument for this".into(),
                    pattern.span.clone(),
                ));
            };
            if self.locals[outer..].iter().any(|(own, _)| own == name.text) {
                return Err(Unread::Wrong(
                    say!("`{}` is bound twice", Prose::code(name.text)),
                    name.span.clone(),
                ));
            }
            let (local, written) = match variable {
                Some(variable) => (Local::Variable(*variable), "_".into()),
                None => {
                    let spelling = self.plain_name(name.text);
                    (Local::Hypothesis(spelling.clone()), spelling)
                }
            };
            if name.text != "_" {
                self.locals.push((name.text.into(), local));
            }
            if !parameter.is_implicit {
                self.text += &format!(" {written}");
            }
        }
        if parameters.skip_while(|(own, _)| own.is_implicit).any(|(own, _)| own.role != Role::Hypothesis) {
            return skipped("its equation has no pattern for one of its variables");
        }
        Ok(())
    }

    fn local_lemmas(&mut self, block: &[Tree], within: &Statement, depth: usize) -> Read<()> {
        if depth > DEEPEST_WHERE {
            return skipped("its `where` blocks are nested too deep");
        }
        let line = format!("\n{}", "  ".repeat(depth));
        if !block.is_empty() {
            self.text += &format!("{line}where");
        }
        let mut rest = layout(block, &within.text, &within.code)?.into_iter().peekable();
        while let Some(declaration) = rest.next() {
            let name = &declaration[0];
            let ty = match &declaration[1..] {
                [sign, ty @ ..] if sign.text == ":" && is_identifier(name.text) => ty,
                [sign, body @ ..] if sign.text == "=" => {
                    if let [word] = body {
                        self.meaning(word)?;
                    }
                    return Err(Unread::Skipped(say!(
                        "its local `{}` has no signature",
                        Prose::code(name.text)
                    )));
                }
                _ => return skipped("its `where` has something other than lemmas"),
            };
            if self.local(name.text).is_some() || !self.names.meanings(name.text).is_empty() {
                return Err(Unread::Wrong(defined_twice(name.text), name.span.clone()));
            }
            let is_its = |next: &&[Tree]| next[0].text == name.text;
            let (Some(equation), None) = (rest.next_if(is_its), rest.next_if(is_its)) else {
                return Err(Unread::Skipped(say!(
                    "its local `{}` does not have just one equation",
                    Prose::code(name.text)
                )));
            };
            let spelling = self.lemma_name(name.text);
            self.text += &format!("{line}{spelling} : ");
            let stated = self.lemma_type(&spelling, ty, false)?;
            self.text += &line;
            self.clause(&spelling, &stated, equation, within, depth + 1)?;
            let lemma = Citable {
                name: spelling,
                is_the_chapters: false,
                is_constructor: false,
                parameters: stated.parameters,
            };
            self.locals.push((name.text.into(), Local::Global(Entity::Lemma(Rc::new(lemma)))));
        }
        Ok(())
    }

    fn proof(&mut self, trees: &[Tree], is_argument: bool) -> Read<()> {
        let (mut arguments, mut rest): (Vec<&Tree>, _) = (Vec::new(), trees);
        let head = loop {
            let Some((first, others)) = rest.split_first() else {
                return Err(Unread::Wrong("expected a proof".into(), span_of(trees)));
            };
            arguments.extend(others.iter().rev());
            if let Shape::Round(inner) = &first.shape { rest = inner } else { break first }
        };
        arguments.reverse();
        let is_foreign =
            |tree: &&&Tree| tree.word().is_some_and(|word| !matches!(word, "?" | "_")) && !self.is_name(tree);
        if let Some(other) = [head].iter().chain(&arguments).find(is_foreign) {
            return Err(beyond(other));
        }
        let is_bracketed = is_argument && !arguments.is_empty();
        self.text += if is_bracketed { "(" } else { "" };
        let start = self.text.len();
        if head.is_hole() {
            self.text += "?";
        } else {
            match self.meaning(head)? {
                Local::Hypothesis(name) if arguments.is_empty() => self.text += &name,
                Local::Hypothesis(_) => {
                    return Err(Unread::Wrong("a hypothesis takes no arguments".into(), span_of(trees)));
                }
                Local::Global(Entity::Lemma(lemma)) => {
                    self.cite(&lemma);
                    self.arguments(&lemma, head, &arguments)?;
                }
                _ => {
                    return Err(Unread::Wrong(
                        say!("`{}` is not a proof", Prose::code(head.text)),
                        head.span.clone(),
                    ));
                }
            }
        }
        self.note_origin(start, Tree::bare(trees));
        self.text += if is_bracketed { ")" } else { "" };
        Ok(())
    }

    /// An implicit argument is written by name, since the file may have the parameters in another order.
    fn arguments(&mut self, lemma: &Citable, head: &Tree, arguments: &[&Tree]) -> Read<()> {
        let (mut arguments, name) = (arguments.iter().copied().peekable(), || Prose::code(head.text));
        let is_braced = |tree: &Tree| matches!(tree.shape, Shape::Curly(_));
        for parameter in &lemma.parameters {
            let given = match arguments.peek().map(|next| (is_braced(next), next.inside(), *next)) {
                Some((true, [label, sign, value @ ..], _)) if parameter.is_implicit && sign.text == "=" => {
                    (label.text == parameter.name).then_some(value)
                }
                Some((true, value, _)) if parameter.is_implicit => Some(value),
                Some((true, ..)) => break,
                Some((false, _, next)) if !parameter.is_implicit => Some(std::slice::from_ref(next)),
                None if !parameter.is_implicit && parameter.role != Role::Hypothesis => {
                    return Err(Unread::Skipped(say!("it cites `{}` without one of its variables", name())));
                }
                _ => None,
            };
            if !parameter.is_used && given.is_none_or(|given| Tree::words(given).any(|word| word.text == "_"))
            {
                let message = say!(
                    "nothing says what `{}` is in this use of `{}`",
                    Prose::code(&parameter.name),
                    name()
                );
                return Err(Unread::Wrong(message, head.span.clone()));
            }
            if let Some(given) = given {
                arguments.next();
                self.argument(parameter, given)?;
            }
        }
        match arguments.next() {
            Some(extra) if is_braced(extra) => Err(Unread::Wrong(
                say!("`{}` has no such implicit argument here", name()),
                extra.span.clone(),
            )),
            Some(extra) => Err(Unread::Wrong(
                say!("this is one too many for `{}`; an argument with spaces needs brackets", name()),
                extra.span.clone(),
            )),
            None => Ok(()),
        }
    }

    fn argument(&mut self, parameter: &Parameter, given: &[Tree]) -> Read<()> {
        match parameter.role {
            Role::Hypothesis => {
                self.text += " ";
                deep(|| self.proof(given, true))
            }
            Role::Other if matches!(given, [blank] if blank.text == "_") => {
                self.text += if parameter.is_implicit { "" } else { " _" };
                Ok(())
            }
            Role::Other => skipped("it gives a term, an environment or a context as an argument"),
            Role::Value => {
                self.text +=
                    &if parameter.is_implicit { format!(" {{{} = ", parameter.spelling) } else { " ".into() };
                let start = self.text.len();
                self.blanks = Some(Vec::new());
                self.value(given, if parameter.is_implicit { Level::Any } else { Level::Atom })?;
                let mut value = self.text.split_off(start);
                for blank in self.blanks.take().unwrap_or_default() {
                    value = super::with_word(&value, &blank, "_");
                    self.spellings.remove(&blank);
                }
                self.text += &value;
                self.text += if parameter.is_implicit { "}" } else { "" };
                Ok(())
            }
        }
    }
}
