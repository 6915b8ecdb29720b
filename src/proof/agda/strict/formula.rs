//! Values, terms, environments and judgements, with the chapter's fixities and its intrinsic typing.

use super::{Local, Read, Sort, Translator, Unread, skipped};
use crate::answer::{Prose, say};
use crate::proof::agda::names::Entity;
use crate::proof::agda::tree::{Shape, Tree, span_of};
use crate::syntax::{Name, deep};

/// `Γ , ★ , ★` is the base Γ and the depth 2.
#[derive(Clone, Copy, PartialEq)]
pub struct Context {
    pub base: Base,
    pub depth: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Base {
    Empty,
    Variable(usize),
    /// It is still to be inferred.
    Unknown(usize),
}

/// How tightly a formula must hold together, to need no brackets.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Level {
    Any,
    /// `↦` or `·`.
    Operator,
    Atom,
}

impl Context {
    pub const EMPTY: Self = Self { base: Base::Empty, depth: 0 };

    fn extended(self, by: usize) -> Self {
        Self { depth: self.depth + by, ..self }
    }
}

impl Translator<'_> {
    pub(super) fn judgement(&mut self, trees: &[Tree]) -> Read<()> {
        let trees = Tree::bare(trees);
        if let [smaller, larger] = self.operands(trees, "_⊑_")[..] {
            self.value(smaller, Level::Any)?;
            self.text += " ⊑ ";
            return self.value(larger, Level::Any);
        }
        let find = |word: &str| trees.iter().position(|tree| tree.text == word);
        match find("⊢").zip(find("↓")) {
            Some((turnstile, down)) if turnstile < down && self.names.is_notation("_⊢_↓_", "_⊢_↓_") =>
            {
                let context = self.environment(&trees[..turnstile])?;
                self.text += " ⊢ ";
                self.term(&trees[turnstile + 1..down], context, Level::Any)?;
                self.text += " ↓ ";
                self.value(&trees[down + 1..], Level::Any)
            }
            Some(_) => skipped("`_⊢_↓_` is not imported from the chapter, nor declared as it is there"),
            None if find("⊑").is_some() && !self.names.is_notation("_⊑_", "_⊑_") => {
                skipped("`_⊑_` is not imported from the chapter, nor declared as it is there")
            }
            None => skipped("it states more than `γ ⊢ M ↓ v` and `v ⊑ w`"),
        }
    }

    pub(super) fn value(&mut self, trees: &[Tree], level: Level) -> Read<()> {
        let trees = Tree::bare(trees);
        let (joined, mapped) = (self.operands(trees, "_⊔_"), self.operands(trees, "_↦_"));
        if joined.len() > 1 {
            return self.chain(&joined, " ⊔ ", level > Level::Any, |this, index, operand| {
                this.value(operand, if index == 0 { Level::Any } else { Level::Operator })
            });
        }
        if mapped.len() > 1 {
            return self.chain(&mapped, " ↦ ", level > Level::Operator, |this, index, operand| {
                this.value(operand, if index + 1 == mapped.len() { Level::Operator } else { Level::Atom })
            });
        }
        let name = match trees {
            [family, length, path] if self.is(family, "Dᶜ") => return self.family("Dᶜ", length, path),
            [family, length, path] if self.is(family, "D^suc") => return self.family("D^suc", length, path),
            [blank] if blank.text == "_" => self.blank()?,
            [name] => match self.meaning(name)? {
                Local::Global(Entity::Notation("⊥")) => "⊥".into(),
                Local::Global(Entity::Value(name)) => name,
                Local::Variable(variable) => self.used_as(variable, Sort::Value, name)?,
                _ => return Err(self.unreadable(trees, "a value")),
            },
            _ => return Err(self.unreadable(trees, "a value")),
        };
        self.text += &name;
        Ok(())
    }

    fn blank(&mut self) -> Read<String> {
        if self.blanks.is_none() {
            return skipped("a `_` is worked out only in a lemma's conclusion and in its proof");
        }
        let name = self.unused("_0");
        self.blanks.get_or_insert_default().push(name.clone());
        Ok(name)
    }

    /// `Dᶜ 2 (w ∷ v ∷ u ∷ [])`
    fn family(&mut self, name: &str, length: &Tree, path: &Tree) -> Read<()> {
        let mut items: Vec<&[Tree]> =
            Tree::bare(std::slice::from_ref(path)).split(|tree| tree.text == "∷").collect();
        let has_vectors =
            self.names.has_unknown || ["_∷_", "[]"].iter().all(|name| !self.names.meanings(name).is_empty());
        let is_whole = matches!(items.pop(), Some([nil]) if nil.text == "[]")
            && number(length).is_some_and(|length| length + 1 == items.len())
            && items.iter().all(|item| self.operands(item, "_⊔_").len() == 1);
        if !has_vectors || !is_whole {
            return Err(Unread::Skipped(say!(
                "`{}` is read only with a numeral n and a vector of n + 1 values",
                name
            )));
        }
        self.text += &format!("({name} {} (", length.text);
        self.chain(&items, " ∷ ", false, |this, _, item| this.value(item, Level::Operator))?;
        self.text += " ∷ []))";
        Ok(())
    }

    pub(super) fn term(&mut self, trees: &[Tree], context: Context, level: Level) -> Read<()> {
        let trees = Tree::bare(trees);
        let binders = trees.iter().take_while(|tree| self.is(tree, "ƛ_")).count();
        if binders > 0 {
            return self.chain(&[&trees[binders..]], "", level > Level::Any, |this, _, body| {
                this.text += &"ƛ ".repeat(binders);
                this.term(body, context.extended(binders), Level::Any)
            });
        }
        let applied = self.operands(trees, "_·_");
        if applied.len() > 1
            && !applied.iter().any(|operand| operand.first().is_some_and(|first| self.is(first, "ƛ_")))
        {
            return self.chain(&applied, " · ", level > Level::Operator, |this, index, operand| {
                this.term(operand, context, if index == 0 { Level::Operator } else { Level::Atom })
            });
        }
        let (text, is_anywhere) = match trees {
            [sign, index]
                if self.is(sign, "#_")
                    && let Some(index) = number(index) =>
            {
                (self.index(index, context)?, true)
            }
            [sign, rest @ ..]
                if self.is(sign, "`_")
                    && let Some(index) = self.unary(rest) =>
            {
                (self.index(index, context)?, true)
            }
            [church, n]
                if self.is(church, "church")
                    && let Some(n) = number(n) =>
            {
                (format!("{n}ᶜ"), false)
            }
            [name] => match self.meaning(name)? {
                Local::Global(Entity::Term { name, is_anywhere }) => (name, is_anywhere),
                Local::Global(Entity::Imported { name, text, is_anywhere }) => {
                    let is_ours =
                        self.session.definitions.term(Name::new(name)).is_some_and(|own| own.is_prelude);
                    (if is_ours { name.into() } else { format!("({text})") }, is_anywhere)
                }
                Local::Variable(variable) => (self.used_as(variable, Sort::Term(context), name)?, true),
                _ => return Err(self.unreadable(trees, "a term")),
            },
            _ => return Err(self.unreadable(trees, "a term")),
        };
        if !is_anywhere && !self.unify(context, Context::EMPTY) {
            let message = "this term's type is `∅ ⊢ ★`, so it cannot stand where a variable is bound";
            return Err(Unread::Wrong(message.into(), span_of(trees)));
        }
        self.text += &text;
        Ok(())
    }

    fn index(&self, index: usize, context: Context) -> Read<String> {
        if index >= self.resolved(context).depth {
            return Err(Unread::Skipped(say!("nothing in it binds the variable `# {}`", index)));
        }
        Ok(format!("# {index}"))
    }

    /// `S S Z` is 2.
    fn unary(&self, mut trees: &[Tree]) -> Option<usize> {
        let mut count = 0;
        loop {
            match Tree::bare(trees) {
                [zero] if self.is(zero, "Z") => return Some(count),
                [successor, rest @ ..] if self.is(successor, "S_") => (count, trees) = (count + 1, rest),
                _ => return None,
            }
        }
    }

    fn environment(&mut self, trees: &[Tree]) -> Read<Context> {
        let trees = Tree::bare(trees);
        if let [start, values @ ..] = &self.operands(trees, "_`,_")[..]
            && !values.is_empty()
        {
            let context = deep(|| self.environment(start))?;
            for value in values {
                if self.operands(value, "_⊔_").len() > 1 {
                    return Err(Unread::Wrong(
                        "a join in an environment needs brackets".into(),
                        span_of(value),
                    ));
                }
                self.text += " `, ";
                self.value(value, Level::Operator)?;
            }
            return Ok(context.extended(values.len()));
        }
        let [name] = trees else { return Err(self.unreadable(trees, "an environment")) };
        let (text, context) = match self.meaning(name)? {
            Local::Global(Entity::Notation("`∅")) => ("`∅".into(), Context::EMPTY),
            Local::Variable(variable) => {
                let context = self.unknown_context();
                (self.used_as(variable, Sort::Env(context), name)?, context)
            }
            _ => return Err(self.unreadable(trees, "an environment")),
        };
        self.text += &text;
        Ok(context)
    }

    /// The type of a variable or a definition, unless it is some other type.
    pub(super) fn sort(&mut self, trees: &[Tree]) -> Read<Option<Sort>> {
        let trees = Tree::bare(trees);
        Ok(Some(match trees {
            [name] if self.is(name, "Value") => Sort::Value,
            [name] if self.is(name, "Context") => Sort::Context,
            [name] if self.is(name, "Term") => Sort::Term(Context::EMPTY),
            [name] if self.is(name, "Env₀") => Sort::Env(Context::EMPTY),
            [name, context] if self.is(name, "Env") => {
                Sort::Env(self.context(std::slice::from_ref(context))?)
            }
            [context @ .., sign, star] if self.is(sign, "_⊢_") && self.is(star, "★") => {
                Sort::Term(self.context(context)?)
            }
            _ => return Ok(None),
        }))
    }

    fn context(&mut self, mut trees: &[Tree]) -> Read<Context> {
        let mut depth = 0;
        loop {
            match Tree::bare(trees) {
                [rest @ .., comma, star] if self.is(comma, "_,_") && self.is(star, "★") => {
                    (depth, trees) = (depth + 1, rest)
                }
                [name] if self.is(name, "∅") => return Ok(Context::EMPTY.extended(depth)),
                [name] if let Local::Variable(variable) = self.meaning(name)? => {
                    self.used_as(variable, Sort::Context, name)?;
                    return Ok(Context { base: Base::Variable(variable), depth });
                }
                other => return Err(self.unreadable(other, "a context")),
            }
        }
    }

    /// A variable's spelling. Its first use says what sort of thing it is.
    fn used_as(&mut self, variable: usize, sort: Sort, name: &Tree) -> Read<String> {
        self.variables[variable].is_used = true;
        let fits = match (*self.variables[variable].sort.get_or_insert(sort), sort) {
            (Sort::Env(own), Sort::Env(wanted)) | (Sort::Term(own), Sort::Term(wanted)) => {
                self.unify(own, wanted)
            }
            (own, wanted) => own == wanted,
        };
        if !fits {
            let message = say!("`{}` does not have the type that is needed here", Prose::code(name.text));
            return Err(Unread::Wrong(message, name.span.clone()));
        }
        Ok(self.variables[variable].spelling.clone())
    }

    /// The terms of a standalone export are not indexed by contexts, so there any two agree.
    pub(super) fn has_contexts(&self) -> bool {
        !self.names.is_notation("Env", "Env₀")
    }

    fn unknown_context(&mut self) -> Context {
        self.unknown_contexts += 1;
        Context { base: Base::Unknown(self.unknown_contexts), depth: 0 }
    }

    pub(super) fn resolved(&self, mut context: Context) -> Context {
        while let Base::Unknown(unknown) = context.base
            && let Some(solution) = self.solved.get(&unknown)
        {
            context = solution.extended(context.depth);
        }
        context
    }

    fn unify(&mut self, a: Context, b: Context) -> bool {
        let (a, b) = (self.resolved(a), self.resolved(b));
        for (own, other) in [(b, a), (a, b)] {
            if let Base::Unknown(unknown) = own.base
                && own.base != other.base
                && own.depth <= other.depth
            {
                self.solved.insert(unknown, Context { depth: other.depth - own.depth, ..other });
                return true;
            }
        }
        a == b || !self.has_contexts()
    }

    fn operands<'t, 's>(&self, trees: &'t [Tree<'s>], operator: &str) -> Vec<&'t [Tree<'s>]> {
        trees.split(|tree| self.is(tree, operator)).collect()
    }

    fn chain(
        &mut self,
        operands: &[&[Tree]],
        operator: &str,
        is_bracketed: bool,
        mut write: impl FnMut(&mut Self, usize, &[Tree]) -> Read<()>,
    ) -> Read<()> {
        self.text += if is_bracketed { "(" } else { "" };
        for (index, operand) in operands.iter().enumerate() {
            self.text += if index > 0 { operator } else { "" };
            deep(|| write(self, index, operand))?;
        }
        self.text += if is_bracketed { ")" } else { "" };
        Ok(())
    }
}

fn number(tree: &Tree) -> Option<usize> {
    let [Tree { text, shape: Shape::Word, .. }] = Tree::bare(std::slice::from_ref(tree)) else { return None };
    text.parse::<u32>().ok().filter(|_| !text.starts_with('+')).map(|number| number as usize)
}
