//! What the names of an Agda file mean. A name means nothing until it is imported or declared, and one that
//! has two meanings is ambiguous. A qualified name is kept whole, so to open `A` is to copy each `A.x` to `x`.

use std::collections::BTreeMap;
use std::rc::Rc;

#[derive(Clone, PartialEq)]
pub enum Entity {
    /// One of the chapter's types, constructors or operators, by its name there.
    Notation(&'static str),
    /// A closed term. One of type `∅ ⊢ ★` can stand only where no variable is bound.
    Term {
        name: String,
        is_anywhere: bool,
    },
    /// A term that PLFA defines, with its text, for a session that has another of that name.
    Imported {
        name: &'static str,
        text: &'static str,
        is_anywhere: bool,
    },
    Value(String),
    Lemma(Rc<Citable>),
    /// A `variable` for a value.
    Generalizable,
    /// It is not read, or not proved.
    Opaque,
}

#[derive(Default)]
pub struct Names {
    /// The modules that are open, innermost last. The file's own is not among them.
    inner: Vec<Frame>,
    file: Frame,
    /// All of a module that is not read has been opened, so a name may come from there.
    pub has_unknown: bool,
}

#[derive(Default)]
struct Frame {
    /// Each meaning of each name, and whether it is private.
    meanings: BTreeMap<String, Vec<(Entity, bool)>>,
}

/// What it takes to cite a lemma.
#[derive(PartialEq)]
pub struct Citable {
    /// Its name in the session.
    pub name: String,
    pub is_the_chapters: bool,
    pub is_constructor: bool,
    pub parameters: Vec<Parameter>,
}

#[derive(Clone, PartialEq)]
pub struct Parameter {
    /// As the file has it, and as the prompt does.
    pub name: String,
    pub spelling: String,
    pub role: Role,
    pub is_implicit: bool,
    /// The statement mentions it, so that a goal can say what it is.
    pub is_used: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Value,
    Hypothesis,
    /// A term, an environment or a context.
    Other,
}

impl Names {
    pub fn meanings(&self, name: &str) -> Vec<&Entity> {
        let mut distinct = Vec::new();
        for (entity, _) in self.frames().filter_map(|frame| frame.meanings.get(name)).flatten() {
            if !distinct.contains(&entity) {
                distinct.push(entity);
            }
        }
        distinct
    }

    pub fn is_notation(&self, name: &str, notation: &str) -> bool {
        matches!(self.meanings(name)[..], [Entity::Notation(own)] if *own == notation)
    }

    /// Whether a word is part of an operator, as `⟨` is of `⟨_,_⟩`.
    pub fn has_part(&self, word: &str) -> bool {
        let own = |name: &str| name.rsplit('.').next().unwrap_or(name).split('_').any(|part| part == word);
        self.frames().flat_map(|frame| frame.meanings.keys()).any(|name| name.contains('_') && own(name))
    }

    pub fn bind(&mut self, name: &str, entity: Entity, is_private: bool) {
        if name != "_" {
            let frame = self.inner.last_mut().unwrap_or(&mut self.file);
            let meanings = frame.meanings.entry(name.into()).or_default();
            let meaning = (entity, is_private);
            if !meanings.contains(&meaning) {
                meanings.push(meaning);
            }
        }
    }

    pub fn enter(&mut self) {
        self.inner.push(Frame::default());
    }

    /// What a module exports gets qualified names, unless the module is anonymous.
    pub fn leave(&mut self, module: &str, is_private: bool) {
        for (name, meanings) in self.inner.pop().unwrap_or_default().meanings {
            let name = if module == "_" { name } else { format!("{module}.{name}") };
            for (entity, _) in meanings.into_iter().filter(|(_, is_private)| !is_private) {
                self.bind(&name, entity, is_private);
            }
        }
    }

    pub(super) fn exports(&self, module: &str) -> Vec<(String, Entity)> {
        let (prefix, mut exports) = (format!("{module}."), Vec::new());
        for (name, meanings) in self.frames().flat_map(|frame| &frame.meanings) {
            if let Some(name) = name.strip_prefix(&prefix) {
                exports.extend(meanings.iter().map(|(entity, _)| (name.to_string(), entity.clone())));
            }
        }
        exports
    }

    fn frames(&self) -> impl Iterator<Item = &Frame> {
        std::iter::once(&self.file).chain(&self.inner)
    }
}
