//! Holes: the `?` that may stand anywhere in a question's values, or for its whole term.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::{Entry, Env, Features, Form, Hole, Name, Question, Row, Table, Term, Value, ValueKind, deep};

/// What stands in the place of some holes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Filling {
    pub term: Option<Term>,
    /// In the order in which they were written.
    pub values: BTreeMap<Hole, Value>,
}

impl Hole {
    /// One that no statement has: for a result that is left open, or for any result at all.
    pub const ANY: Self = Self(usize::MAX);
}

impl Term {
    pub fn hole() -> Self {
        Self::var(Name::new("?"))
    }
}

impl Value {
    pub fn hole(hole: Hole) -> Self {
        ValueKind::Hole(hole).into()
    }

    pub fn as_hole(&self) -> Option<Hole> {
        if let ValueKind::Hole(hole) = self.kind() { Some(*hole) } else { None }
    }

    pub fn is_hole(&self) -> bool {
        self.as_hole().is_some()
    }

    pub fn has_holes(&self) -> bool {
        self.features().contains(Features::HOLES)
    }

    /// A hole that is the whole value, or one side of its `⊔` or its `∪`. The value may then have any rows.
    pub fn open_end(&self) -> Option<Hole> {
        match self.kind() {
            _ if !self.has_holes() => None,
            ValueKind::Union(union) => union.folded.iter().find_map(Self::as_hole),
            _ => self.leaves().into_iter().find_map(Self::as_hole),
        }
    }

    /// With `meaning(hole)` in the place of each hole that has one. In a `∪` that must be a table.
    pub fn filled(&self, meaning: &mut dyn FnMut(Hole) -> Option<Self>) -> Self {
        self.rebuilt(meaning, &mut FxHashMap::default())
    }

    fn rebuilt(
        &self,
        meaning: &mut dyn FnMut(Hole) -> Option<Self>,
        done: &mut FxHashMap<Self, Self>,
    ) -> Self {
        if let Some(hole) = self.as_hole() {
            return meaning(hole).unwrap_or_else(|| self.clone());
        } else if let Some(known) = if self.has_holes() { done.get(self) } else { Some(self) } {
            return known.clone();
        }
        let mut inside = |part: &Self| deep(|| part.rebuilt(meaning, done));
        let result = match self.kind() {
            ValueKind::Map(v, w) => Self::map(inside(v), inside(w)),
            ValueKind::Join(v, w) => Self::join(inside(v), inside(w)),
            ValueKind::Pair(v, w) => Self::pair(inside(v), inside(w)),
            ValueKind::Thunk(content) => ValueKind::Thunk(content.as_ref().map(inside)).into(),
            ValueKind::Table(rows) => Self::table(
                rows.iter()
                    .map(|row| Row { input: inside(&row.input), output: inside(&row.output) })
                    .collect(),
            ),
            ValueKind::Union(union) => {
                let rows = inside(&Self::table(union.rows.clone()));
                let whole = union.folded.iter().try_fold(rows, |all, part| all.union(&inside(part)));
                whole.unwrap_or_else(|| self.clone())
            }
            ValueKind::Closure(closure) => {
                let env = closure.captives.iter().fold(Env::EMPTY, |env, (x, w)| env.bind(*x, inside(w)));
                env.close(&closure.function)
            }
            _ => self.clone(),
        };
        done.insert(self.clone(), result.clone());
        result
    }
}

impl Question {
    /// Whether its term is `?`.
    pub fn seeks_term(&self) -> bool {
        self.affirmed().subject() == Some(&Term::hole())
    }

    /// Whether it has a `?` that is not its whole result.
    pub fn has_holes(&self) -> bool {
        self.seeks_term() || self.features().contains(Features::HOLES)
    }

    /// The holes in its values and its stores.
    pub fn holes(&self) -> BTreeSet<Hole> {
        let mut holes = BTreeSet::new();
        self.with(None, &mut |hole| {
            holes.insert(hole);
            None
        });
        holes
    }

    pub fn filled(&self, filling: &Filling) -> Self {
        self.with(filling.term.as_ref(), &mut |hole| filling.values.get(&hole).cloned())
    }

    fn with(&self, found: Option<&Term>, meaning: &mut dyn FnMut(Hole) -> Option<Value>) -> Self {
        let mut fill = |value: &mut Value| *value = value.filled(meaning);
        let mut env = Env::EMPTY;
        for mut entry in self.env.outermost_first().into_iter().cloned() {
            if let Entry::Value(_, value) = &mut entry {
                fill(value);
            }
            env = env.with(entry);
        }
        let mut form = self.form.clone();
        match &mut form {
            Form::Denotes(_, value) | Form::Converges(_, value) => value.iter_mut().for_each(fill),
            Form::Evaluates { value, before, after, .. } => {
                value.iter_mut().for_each(&mut fill);
                for store in before.iter_mut().chain(after) {
                    let mut cells = Value::table(store.clone());
                    fill(&mut cells);
                    *store = cells.as_table().cloned().unwrap_or(Table::EMPTY);
                }
            }
            Form::InDenotation(_, value) | Form::InType(value, _) => fill(value),
            Form::Below(v, w) | Form::Member(v, w) | Form::Subset(v, w) | Form::Related(v, w) => {
                [v, w].into_iter().for_each(fill)
            }
            _ => {}
        }
        if let Form::Denotes(term, _) | Form::Evaluates { term, .. } | Form::Typed(term, _) = &mut form
            && let Some(found) = found.filter(|_| *term == Term::hole())
        {
            *term = found.clone();
        }
        Self { env, form }
    }
}
