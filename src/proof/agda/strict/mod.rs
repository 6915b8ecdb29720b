//! Reads a declaration of a file as Agda does, and writes it out again as it would be typed at the prompt.
//!
//! The prompt is lenient: `v'` is `v′` there, an unknown name is a variable, and the prelude is always in
//! scope. So all that Agda is strict about is settled here: what each name means, how operators group, and the
//! sort and context of each variable. What comes out has a name of its own for each thing, so the prompt can
//! read it in one way only. That text is what gets checked, and what `:save` writes.

mod formula;
mod proof;
mod signature;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

pub use super::names::{Citable, Parameter, Role};
use super::names::{Entity, Names};
use super::tree::{Tree, span_of};
use crate::answer::{Prose, say};
use crate::reader::parse::SyntaxError;
use crate::reader::text;
use crate::session::Session;
use crate::syntax::{Name, Span};
use formula::Context;
pub use signature::Stated;

/// The grammar's own words, and the names that imported terms are written with.
const RESERVED: &str = "let in if then else fix bot wrong elem subset thunk valof dom cod forall where with rewrite \
    refl zero case church Dᶜ _";
const IMPORTED: [&str; 6] = ["id", "Δ", "Ω", "twoᶜ", "fourᶜ", "plusᶜ"];
const KEYWORDS: [&str; 12] = ["λ", "let", "in", "with", "rewrite", "record", "do", "∀", "→", "|", "\"", "⦃"];

pub enum Unread {
    /// It may be right, but is beyond what is read here.
    Skipped(Prose),
    /// Agda rejects it.
    Wrong(Prose, Span),
}

type Read<T> = Result<T, Unread>;

/// A lemma's environment may be limited to the empty context, which the prompt's notation cannot say.
#[derive(Default)]
pub struct Contexts {
    /// The lemmas whose environment is so limited.
    pub closed_lemmas: FxHashSet<String>,
    /// The variables for environments that are not.
    pub open_environments: FxHashSet<String>,
}

#[derive(Clone, Copy, PartialEq)]
enum Sort {
    Value,
    Context,
    Env(Context),
    Term(Context),
}

struct Variable {
    spelling: String,
    sort: Option<Sort>,
    is_used: bool,
}

#[derive(Clone)]
enum Local {
    Variable(usize),
    Hypothesis(String),
    Global(Entity),
}

pub struct Translator<'a> {
    names: &'a Names,
    session: &'a Session,
    /// The session's names for what the file has declared.
    taken: &'a FxHashSet<String>,
    /// A name that is not in scope may yet be declared.
    is_mutual: bool,
    locals: Vec<(String, Local)>,
    variables: Vec<Variable>,
    spellings: FxHashSet<String>,
    /// What each unknown context has turned out to be.
    solved: FxHashMap<usize, Context>,
    unknown_contexts: usize,
    /// Where a `_` for a value is allowed, the names given to those so far.
    blanks: Option<Vec<String>>,
    pub contexts: Contexts,
    text: String,
    /// Parts of the text, each with the part of the file that it comes from.
    origins: Vec<(Span, Span)>,
}

/// An equation in the prompt's notation.
pub struct Translated {
    pub text: String,
    origins: Vec<(Span, Span)>,
}

impl Translated {
    /// The part of the file's equation that a part of this comes from.
    pub fn origin(&self, span: &Span) -> Option<Span> {
        let around = self.origins.iter().filter(|(own, _)| own.start <= span.start && span.end <= own.end);
        around.min_by_key(|(own, _)| own.len()).map(|(_, origin)| origin.clone())
    }
}

impl<'a> Translator<'a> {
    pub fn new(
        names: &'a Names,
        session: &'a Session,
        taken: &'a FxHashSet<String>,
        is_mutual: bool,
    ) -> Self {
        Self {
            names,
            session,
            taken,
            is_mutual,
            locals: Vec::new(),
            variables: Vec::new(),
            spellings: FxHashSet::default(),
            solved: FxHashMap::default(),
            unknown_contexts: 0,
            blanks: None,
            contexts: Contexts::default(),
            text: String::new(),
            origins: Vec::new(),
        }
    }

    /// A name that the grammar reads as one, and that nothing else in the file has.
    pub fn plain_name(&mut self, name: &str) -> String {
        let is_letter = |c: char| c.is_alphabetic() && !"λƛΛ".contains(c) && c < '℀';
        let is_kept = |c: char| is_letter(c) || matches!(c, '0'..='9' | '₀'..='₉' | '\'' | '′' | '″' | '‴');
        let plain: String = name.chars().map(|c| if is_kept(c) { c } else { '_' }).collect();
        self.unused(&if plain.starts_with(is_letter) { plain } else { format!("x{plain}") })
    }

    /// A lemma's name may have nearly anything in it but the marks of comments, commands and TeX.
    pub fn lemma_name(&mut self, name: &str) -> String {
        let name = if name == "_" {
            "example".into()
        } else {
            name.replace("--", "-").replace(['\\', '$', '#', ':', '"', '/'], "_")
        };
        self.unused(&text::plain_symbols(&name))
    }

    fn unused(&mut self, name: &str) -> String {
        let stem = Name::read(&text::unify(name)).as_str();
        let is_free = |name: &String| {
            !self.taken.contains(name)
                && !self.spellings.contains(name)
                && !RESERVED.split(' ').any(|word| word == name)
        };
        let numbered = (self.taken.len() + self.spellings.len()..).map(|number| format!("{stem}_{number}"));
        let name = (0..3)
            .map(|primes| format!("{stem}{}", "′".repeat(primes)))
            .chain(numbered)
            .find(is_free)
            .unwrap_or_default();
        self.spellings.insert(name.clone());
        name
    }

    fn finish(&mut self) -> Translated {
        Translated { text: std::mem::take(&mut self.text), origins: std::mem::take(&mut self.origins) }
    }

    fn local(&self, word: &str) -> Option<&Local> {
        self.locals.iter().rfind(|(name, _)| name == word).map(|(_, local)| local)
    }

    fn meaning(&self, tree: &Tree) -> Read<Local> {
        let (word, name) = (tree.text, Prose::code(tree.text));
        let meanings = self.names.meanings(word);
        let found = match (self.local(word), &meanings[..]) {
            (Some(local), _) => local.clone(),
            (None, [entity]) => Local::Global((*entity).clone()),
            (None, []) if !self.is_name(tree) => return Err(beyond(tree)),
            (None, []) if self.is_mutual || self.names.has_unknown || word.contains('.') => {
                return Err(Unread::Skipped(say!(
                    "`{}` is not defined before it, and may be elsewhere",
                    name
                )));
            }
            (None, []) => {
                return Err(Unread::Wrong(
                    say!("`{}` is not defined: nothing binds, declares or imports it", name),
                    tree.span.clone(),
                ));
            }
            (None, _) => return Err(Unread::Skipped(say!("`{}` has more than one meaning there", name))),
        };
        match found {
            Local::Global(Entity::Opaque) => {
                Err(Unread::Skipped(say!("it rests on `{}`, which is not checked here", name)))
            }
            found => Ok(found),
        }
    }

    /// Whether a tree is a whole name, and no keyword, literal, or part of an operator.
    fn is_name(&self, tree: &Tree) -> bool {
        let Some(word) = tree.word() else { return false };
        let is_bound = self.local(word).is_some() || !self.names.meanings(word).is_empty();
        is_bound || is_identifier(word) && !self.names.has_part(word)
    }

    /// Whether a tree is this one of the chapter's names or operators, under whatever name it was imported.
    fn is(&self, tree: &Tree, notation: &str) -> bool {
        let Some(word) = tree.word().filter(|word| self.local(word).is_none()) else { return false };
        let (module, own) = word.split_at(word.rfind('.').map_or(0, |dot| dot + 1));
        let hole = |is_there: bool| if is_there { "_" } else { "" };
        let name =
            format!("{module}{}{own}{}", hole(notation.starts_with('_')), hole(notation.ends_with('_')));
        self.names.is_notation(&name, notation) && self.local(&name).is_none()
    }

    /// Why some trees are not what was wanted: a name in them that means nothing, or else their form.
    fn unreadable(&self, trees: &[Tree], wanted: &str) -> Unread {
        let mut names = trees.iter().filter(|tree| self.is_name(tree));
        match names.find_map(|name| self.meaning(name).err()) {
            Some(Unread::Wrong(..))
                if trees.iter().any(|tree| tree.word().is_some() && !is_identifier(tree.text)) => {}
            Some(unread) => return unread,
            None => {}
        }
        let words: Vec<&str> = trees.iter().take(20).map(|tree| tree.text).collect();
        let text = crate::reader::words::shortened(&words.join(" "), 40);
        Unread::Skipped(say!("`{}` is not read as {}", Prose::code(text), wanted))
    }

    fn cite(&mut self, lemma: &Rc<Citable>) {
        let own = self.session.definitions.value(Name::read(&lemma.name));
        let is_hidden = own.is_some_and(|own| own.lemma().is_some()) || self.spellings.contains(&lemma.name);
        if lemma.is_the_chapters && is_hidden {
            self.text += &format!("{}.", super::DENOTATIONAL);
        }
        self.text += &lemma.name;
    }

    fn note_origin(&mut self, start: usize, trees: &[Tree]) {
        self.origins.push((start..self.text.len(), span_of(trees)));
    }
}

fn is_identifier(word: &str) -> bool {
    !KEYWORDS.contains(&word)
        && !["_", "?", ":", "=", "->", "forall", "where", "Set", ";"].contains(&word)
        && !word.starts_with(['\\', '.'])
        && !word.contains('@')
        && !word.bytes().all(|byte| byte.is_ascii_digit())
}

fn skipped<T>(reason: &str) -> Read<T> {
    Err(Unread::Skipped(reason.into()))
}

fn beyond(tree: &Tree) -> Unread {
    let text = crate::reader::words::shortened(tree.text, 20);
    Unread::Skipped(say!("it uses `{}`, which is not read", Prose::code(text)))
}

pub fn defined_twice(name: &str) -> Prose {
    say!("`{}` is defined already, and Agda lets no definition hide another", Prose::code(name))
}

impl From<SyntaxError> for Unread {
    fn from(error: SyntaxError) -> Self {
        let span = error.span.clone();
        Self::Wrong(crate::answer::Error::from(error).message, span)
    }
}

/// Some translated text, with something else for one of its words.
pub fn with_word(text: &str, old: &str, new: &str) -> String {
    match super::words(text).find(|word| *word == old).map(|word| word.as_ptr().addr() - text.as_ptr().addr())
    {
        Some(at) => format!("{}{new}{}", &text[..at], &text[at + old.len()..]),
        None => text.into(),
    }
}
