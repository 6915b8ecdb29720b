//! Filter judgements with variables in them, and first-order unification, which is how Agda fills in
//! what a proof term leaves out. Terms are nameless here, as they are in PLFA.

use std::cell::Cell;
use std::thread::LocalKey;

use rustc_hash::FxHashMap;

use crate::engine::{Fuel, LOST, Search};
use crate::syntax::intern::{Interned, Pool, Shape, pool};
use crate::syntax::{Claim, Name, Term, TermKind, Value, ValueKind, deep};

pub type Pattern = Interned<PatternKind>;

#[derive(PartialEq, Eq, Hash)]
pub enum PatternKind {
    Variable(Variable),
    Bottom,
    NoBindings,
    Index(usize),
    Pair(Sign, Pattern, Pattern),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Sign {
    Map,
    Join,
    /// `γ, v`
    Extend,
    /// `ƛ N` has N on both sides.
    Lam,
    App,
    /// `γ ⊢ M`
    Under,
    Denotes,
    Below,
}

/// It stands for a value, a term or an environment; or for the proof of a hypothesis.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Variable {
    pub name: Name,
    /// It is to be solved for. Any other stands for everything at once.
    pub is_meta: bool,
    serial: u64,
}

#[derive(Default)]
pub struct Unifier {
    solved: FxHashMap<Variable, Pattern>,
    /// In the order in which they were solved.
    trail: Vec<Variable>,
}

thread_local!(static SERIAL: Cell<u64> = const { Cell::new(0) });

impl Variable {
    pub fn rigid(name: Name) -> Self {
        Self { name, is_meta: false, serial: SERIAL.replace(SERIAL.get() + 1) }
    }

    pub fn meta(name: Name) -> Pattern {
        Self { is_meta: true, ..Self::rigid(name) }.pattern()
    }

    pub fn pattern(self) -> Pattern {
        PatternKind::Variable(self).into()
    }
}

/// Turns formulas into patterns. `meaning` says what each unknown and each free variable stands for.
pub struct Translation<'a> {
    pub meaning: &'a mut dyn FnMut(Name) -> Pattern,
    pub fuel: &'a mut Fuel,
}

impl Translation<'_> {
    pub fn claim(&mut self, claim: &Claim, base: Pattern) -> Search<Pattern> {
        Ok(match claim {
            Claim::Below(v, w) => Pattern::pair(Sign::Below, self.value(v)?, self.value(w)?),
            Claim::Denotes(env, term, value) => {
                let given = env.values().try_fold(base, |rest, (_, v)| {
                    Search::Ok(Pattern::pair(Sign::Extend, rest, self.value(v)?))
                })?;
                let term = self.term(term, &mut env.values().map(|(x, _)| x).collect())?;
                Pattern::pair(Sign::Denotes, Pattern::pair(Sign::Under, given, term), self.value(value)?)
            }
            _ => return Err(LOST),
        })
    }

    pub fn value(&mut self, value: &Value) -> Search<Pattern> {
        self.fuel.burn(2)?;
        deep(|| match value.kind() {
            ValueKind::Bottom => Ok(PatternKind::Bottom.into()),
            ValueKind::Unknown(u) => Ok((self.meaning)(*u)),
            ValueKind::Map(v, w) => Ok(Pattern::pair(Sign::Map, self.value(v)?, self.value(w)?)),
            ValueKind::Join(v, w) => Ok(Pattern::pair(Sign::Join, self.value(v)?, self.value(w)?)),
            _ => Err(LOST),
        })
    }

    fn term(&mut self, term: &Term, scope: &mut Vec<Name>) -> Search<Pattern> {
        self.fuel.burn(2 + scope.len() / 64)?;
        deep(|| match term.kind() {
            TermKind::Var(x) => Ok(scope
                .iter()
                .rev()
                .position(|y| y == x)
                .map_or_else(|| (self.meaning)(*x), |index| PatternKind::Index(index).into())),
            TermKind::App(l, m) => Ok(Pattern::pair(Sign::App, self.term(l, scope)?, self.term(m, scope)?)),
            TermKind::Lam(x, _, body) => {
                scope.push(*x);
                let body = self.term(body, scope)?;
                scope.pop();
                Ok(Pattern::pair(Sign::Lam, body.clone(), body))
            }
            _ => Err(LOST),
        })
    }
}

impl Pattern {
    pub fn pair(sign: Sign, left: Self, right: Self) -> Self {
        PatternKind::Pair(sign, left, right).into()
    }

    pub fn sides(&self, wanted: Sign) -> Option<(&Self, &Self)> {
        if let PatternKind::Pair(sign, left, right) = self.kind()
            && *sign == wanted
        {
            Some((left, right))
        } else {
            None
        }
    }

    pub fn has_metas(&self) -> bool {
        self.facts().has_metas
    }

    pub fn is_value(&self) -> bool {
        matches!(
            self.kind(),
            PatternKind::Variable(_) | PatternKind::Bottom | PatternKind::Pair(Sign::Map | Sign::Join, ..)
        )
    }

    /// Whether a variable stands where a value does.
    pub fn has_as_value(&self, variable: Variable) -> bool {
        let (mut pending, mut seen) = (vec![self], rustc_hash::FxHashSet::default());
        while let Some(part) = pending.pop() {
            match part.kind() {
                PatternKind::Variable(own) if *own == variable => return true,
                PatternKind::Pair(Sign::Under, env, _) => {
                    pending.extend(
                        std::iter::successors(env.sides(Sign::Extend), |(rest, _)| rest.sides(Sign::Extend))
                            .map(|(_, value)| value),
                    );
                }
                PatternKind::Pair(_, left, right) if seen.insert(part) => pending.extend([left, right]),
                _ => {}
            }
        }
        false
    }

    /// With some variables replaced.
    pub fn instance(&self, meanings: &[(Variable, Self)], fuel: &mut Fuel) -> Search<Self> {
        fuel.burn(1)?;
        Ok(match self.kind() {
            PatternKind::Variable(own) => meanings
                .iter()
                .find(|(variable, _)| variable == own)
                .map_or(self, |(_, meaning)| meaning)
                .clone(),
            PatternKind::Pair(..) if self.facts().has_variables => {
                self.map(|part| part.instance(meanings, fuel))?
            }
            _ => self.clone(),
        })
    }

    /// A variable that `known` lacks becomes an unknown, and a meta one with a `?` before its name.
    pub fn value(&self, known: &FxHashMap<Variable, Value>, fuel: &mut Fuel) -> Search<Value> {
        fuel.burn(2)?;
        deep(|| match self.kind() {
            PatternKind::Bottom => Ok(Value::bottom()),
            PatternKind::Variable(own) if own.is_meta => {
                Ok(Value::unknown(Name::new(&format!("?{}", own.name))))
            }
            PatternKind::Variable(own) => {
                Ok(known.get(own).cloned().unwrap_or_else(|| Value::unknown(own.name)))
            }
            PatternKind::Pair(Sign::Map, v, w) => {
                Ok(Value::map(v.value(known, fuel)?, w.value(known, fuel)?))
            }
            PatternKind::Pair(Sign::Join, v, w) => {
                Ok(Value::join(v.value(known, fuel)?, w.value(known, fuel)?))
            }
            _ => Err(LOST),
        })
    }

    fn map(&self, mut change: impl FnMut(&Self) -> Search<Self>) -> Search<Self> {
        let PatternKind::Pair(sign, left, right) = self.kind() else { return Ok(self.clone()) };
        let first = deep(|| change(left))?;
        let second = if left == right { first.clone() } else { deep(|| change(right))? };
        Ok(Self::pair(*sign, first, second))
    }
}

impl Unifier {
    /// If they cannot be made equal, nothing is solved.
    pub fn unify(&mut self, a: &Pattern, b: &Pattern, fuel: &mut Fuel) -> Search<bool> {
        let (mark, mut pending) = (self.mark(), vec![(a.clone(), b.clone())]);
        while let Some((a, b)) = pending.pop() {
            fuel.burn(1)?;
            let (a, b) = (self.head(&a), self.head(&b));
            let (meta, other) = match (a.kind(), b.kind()) {
                _ if a == b => continue,
                (PatternKind::Pair(sign, a1, a2), PatternKind::Pair(other, b1, b2)) if sign == other => {
                    pending.extend(
                        (*sign != Sign::Lam)
                            .then(|| (a2.clone(), b2.clone()))
                            .into_iter()
                            .chain([(a1.clone(), b1.clone())]),
                    );
                    continue;
                }
                (PatternKind::Variable(meta), _) if meta.is_meta => (Some(*meta), &b),
                (_, PatternKind::Variable(meta)) if meta.is_meta => (Some(*meta), &a),
                _ => (None, &a),
            };
            let solution = self.resolved(other, fuel)?;
            match meta {
                Some(meta) if !occurs(meta, &solution, fuel)? => {
                    self.solved.insert(meta, solution);
                    self.trail.push(meta);
                }
                _ => {
                    self.undo_to(mark);
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// With every solved meta replaced.
    pub fn resolved(&self, pattern: &Pattern, fuel: &mut Fuel) -> Search<Pattern> {
        fuel.burn(1)?;
        let head = self.head(pattern);
        if head.has_metas() { head.map(|part| self.resolved(part, fuel)) } else { Ok(head) }
    }

    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn undo_to(&mut self, mark: usize) {
        self.trail.drain(mark..).for_each(|meta| drop(self.solved.remove(&meta)));
    }

    fn head(&self, start: &Pattern) -> Pattern {
        let mut pattern = start;
        while let PatternKind::Variable(variable) = pattern.kind()
            && let Some(solution) = self.solved.get(variable)
        {
            pattern = solution;
        }
        pattern.clone()
    }
}

fn occurs(meta: Variable, pattern: &Pattern, fuel: &mut Fuel) -> Search<bool> {
    fuel.burn(1)?;
    Ok(match pattern.kind() {
        PatternKind::Variable(own) => *own == meta,
        PatternKind::Pair(_, left, right) if pattern.has_metas() => {
            deep(|| Search::Ok(occurs(meta, left, fuel)? || left != right && occurs(meta, right, fuel)?))?
        }
        _ => false,
    })
}

#[derive(Clone, Copy, Default)]
pub struct PatternFacts {
    has_variables: bool,
    has_metas: bool,
}

impl Shape for PatternKind {
    type Facts = PatternFacts;
    const LEAF: Self = Self::Bottom;

    fn facts(&self) -> PatternFacts {
        match self {
            Self::Variable(variable) => PatternFacts { has_variables: true, has_metas: variable.is_meta },
            Self::Pair(_, left, right) => PatternFacts {
                has_variables: left.facts().has_variables || right.facts().has_variables,
                has_metas: left.has_metas() || right.has_metas(),
            },
            _ => PatternFacts::default(),
        }
    }

    fn pool() -> &'static LocalKey<Pool<Self>> {
        pool!(PatternKind)
    }
}
