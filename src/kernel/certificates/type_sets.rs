//! `v ∈ 𝒯⟦A⟧`: the paper's Figure 10.
//!
//! `∀` ranges over all sets of values, but only the parts of v are ever looked for in one. So each
//! time that a part is looked for, both answers are tried.

use crate::kernel::tables::is_below;
use crate::kernel::{Derivation, Rule, conclude};
use crate::syntax::{Claim, Name, Row, Type, TypeKind, Value, ValueKind, deep};

pub enum Membership {
    Holds(Derivation),
    Fails(Exclusion),
    /// There were more sets to try than the steps allowed.
    TooLong,
}

#[derive(Default)]
pub struct Exclusion {
    /// The row whose input is in the first type's set, and whose output is not in the second's.
    pub row: Option<(Row, Type, Type)>,
    /// For each type variable, values whose downward closure is the set chosen for it.
    pub sets: Vec<(Name, Vec<Value>)>,
}

pub fn member(value: &Value, ty: &Type, steps: usize) -> Membership {
    let mut search = Search { sets: Vec::new(), steps, exclusion: Exclusion::default() };
    match search.member(value, ty, &[]) {
        Ok(true) => Membership::Holds(conclude(Rule::InType, [], Claim::InType(value.clone(), ty.clone()))),
        Ok(false) => Membership::Fails(search.exclusion),
        Err(_) => Membership::TooLong,
    }
}

struct Search {
    /// For each ∀ being tried: its variable, and what has been put in or kept out of its set.
    sets: Vec<(Name, Vec<(Value, bool)>)>,
    steps: usize,
    exclusion: Exclusion,
}

enum Pause {
    /// Is this value in that set?
    Ask(usize, Value),
    TooLong,
}

type Answer = Result<bool, Pause>;

impl Search {
    /// `scope` lists the sets that the type's variables may refer to, innermost last.
    fn member(&mut self, value: &Value, ty: &Type, scope: &[usize]) -> Answer {
        self.steps = self
            .steps
            .checked_sub(1 + self.sets.iter().map(|(_, set)| 1 + set.len()).sum::<usize>())
            .ok_or(Pause::TooLong)?;
        deep(|| match (ty.kind(), value.kind()) {
            (_, ValueKind::Wrong) => Ok(false),
            (TypeKind::Int, ValueKind::Int(_)) | (TypeKind::Forall(..), ValueKind::Thunk(None)) => Ok(true),
            (TypeKind::Var(a), _) => {
                let Some(&set) = scope.iter().rfind(|set| self.sets[**set].0 == *a) else { return Ok(false) };
                // A set is downward closed, so one choice may settle another.
                let settles = |(chosen, is_in): &&(Value, bool)| {
                    if *is_in { is_below(value, chosen) } else { is_below(chosen, value) }
                };
                self.sets[set]
                    .1
                    .iter()
                    .find(settles)
                    .map(|(_, is_in)| *is_in)
                    .ok_or_else(|| Pause::Ask(set, value.clone()))
            }
            (TypeKind::Arrow(a, b), ValueKind::Table(rows)) => {
                all(rows.sorted(), |row| self.row(row, (a, b), scope))
            }
            (TypeKind::Forall(a, body), ValueKind::Thunk(Some(content))) => {
                let (set, scope) = (self.sets.len(), [scope, &[self.sets.len()]].concat());
                self.sets.push((*a, Vec::new()));
                // Each row must hold for every set, so the rows can be tried one at a time.
                let answer = match (body.as_arrow(), content.as_table()) {
                    (Some(arrow), Some(rows)) => all(rows.sorted(), |row| {
                        self.for_every(set, &|search| search.row(row, arrow, &scope))
                    }),
                    _ => self.for_every(set, &|search| search.member(content, body, &scope)),
                };
                self.sets.pop();
                answer
            }
            _ => Ok(false),
        })
    }

    fn row(&mut self, row: &Row, (a, b): (&Type, &Type), scope: &[usize]) -> Answer {
        if !self.member(&row.input, a, scope)? {
            return Ok(true);
        }
        self.exclusion = Exclusion::default();
        let holds = self.member(&row.output, b, scope)?;
        if !holds && self.exclusion.row.is_none() {
            let inside = |chosen: &Vec<(Value, bool)>| {
                chosen.iter().filter(|(_, is_in)| *is_in).map(|(value, _)| value.clone()).collect()
            };
            let sets = self.sets.iter().map(|(a, chosen)| (*a, inside(chosen))).collect();
            self.exclusion = Exclusion { row: Some((row.clone(), a.clone(), b.clone())), sets };
        }
        Ok(holds)
    }

    fn for_every(&mut self, set: usize, test: &dyn Fn(&mut Self) -> Answer) -> Answer {
        match test(self) {
            Err(Pause::Ask(asked, value)) if asked == set => all([true, false], |is_in| {
                self.sets[set].1.push((value.clone(), is_in));
                let answer = deep(|| self.for_every(set, test));
                self.sets[set].1.pop();
                answer
            }),
            answer => answer,
        }
    }
}

fn all<T>(items: impl IntoIterator<Item = T>, mut test: impl FnMut(T) -> Answer) -> Answer {
    for item in items {
        if !test(item)? {
            return Ok(false);
        }
    }
    Ok(true)
}
