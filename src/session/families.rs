//! Recognises the members of families in an answer, so that it says `Mt(2)` and not a wall of braces.
//!
//! A family is used for names only if the statement mentions it, or if one of its nested tables
//! turns up. Otherwise every `{(1, 1)}` would be called `Ft(1)`. The prelude's families are about
//! its factorial, so they do not turn up in any other program.

use std::rc::Rc;

use indexmap::IndexSet;

use super::Session;
use super::definitions::{Definition, with_uses};
use super::formulas::Evaluator;
use crate::answer::{Answer, Block, Formula, Piece, Prose};
use crate::engine::Fuel;
use crate::syntax::{Conversion, Form, Model, Question, Value, valof};

pub(super) const MOST_FAMILIES: usize = 24;
const MOST_VALUES: usize = 200;
const LARGEST_INDEX: usize = 2000;
/// Only so many members of a family are also named as types.
const LARGEST_TYPE_INDEX: usize = 40;
const FUEL: u64 = 400_000;

impl Session {
    /// It has fuel of its own, since nobody asked for these members.
    pub(super) fn family_evaluator(&self) -> Evaluator<'_> {
        let mut evaluator = Evaluator::new(self, "");
        evaluator.fuel = Fuel::new(FUEL, &self.interrupt);
        evaluator
    }

    pub fn label_families(&self, answer: &mut Answer, mentioned: &[Rc<Definition>]) {
        let shown = shown_values(answer);
        let is_family = |definition: &&Rc<Definition>| {
            definition.clauses().is_some()
                && self.definitions.is_current(definition)
                && definition.can_be_written()
        };
        let mut evaluator = self.family_evaluator();
        let sizes = |value: &Value| {
            value
                .as_table()
                .map(|rows| rows.len())
                .into_iter()
                .flat_map(|size| [size, size.saturating_sub(1)])
        };
        let nested: Vec<&Value> = shown.iter().filter(|value| value.rank() > 1).collect();
        let turns_up = |family: &&Rc<Definition>| {
            let indices = |value: &Value| {
                sizes(value).chain(first_input(value).into_iter().flat_map(sizes)).collect::<Vec<_>>()
            };
            nested.iter().any(|value| {
                indices(value).into_iter().any(|n| {
                    n <= LARGEST_INDEX && evaluator.member(family, n).is_ok_and(|member| member == **value)
                })
            })
        };
        let is_factorial = with_uses(mentioned)
            .take(MOST_VALUES)
            .any(|used| used.is_prelude && (used.name.as_str() == "F" || used.term().is_none()));
        let is_apt = |family: &&Rc<Definition>| is_factorial || !family.is_prelude;
        let found: Vec<_> = self
            .definitions
            .values()
            .filter(is_family)
            .filter(is_apt)
            .take(MOST_FAMILIES)
            .filter(turns_up)
            .collect();
        let in_play: Vec<_> = with_uses(mentioned.iter().chain(found))
            .take(MOST_VALUES)
            .filter(is_family)
            .take(MOST_FAMILIES)
            .collect();
        let reach = |value: &Value| {
            let input = first_input(value).and_then(|input| input.as_int()?.as_index());
            (value.rank() as usize).max(value.as_table().map_or(0, |rows| rows.len())).max(input.unwrap_or(0))
        };
        let last = shown.iter().map(reach).max().map_or(0, |reach| reach.min(LARGEST_INDEX) + 2);
        // Where two members are equal, as Ht(0) and Mt(1) are, the larger index wins.
        let mut members = rustc_hash::FxHashMap::default();
        for index in 0..last {
            for family in in_play.iter().rev() {
                if let Ok(member) = evaluator.member(family, index)
                    && member.rank() > u32::from(member.as_table().is_none())
                {
                    members.insert(member, (format!("{}({index})", family.name), index));
                }
            }
        }
        let mut conversion = Conversion::default();
        for (member, (label, index)) in members {
            if answer.model == Some(Model::Cbv)
                && index <= LARGEST_TYPE_INDEX
                && Model::Cbv.covers(member.features())
            {
                answer.labels.types.extend(conversion.typof(&member).map(|ty| (ty, label.clone())));
            }
            answer.labels.values.entry(member).or_insert(label);
        }
    }
}

fn first_input(value: &Value) -> Option<&Value> {
    value.as_table()?.iter().next().map(|row| &row.input)
}

/// Some of the values that an answer shows, outermost first.
fn shown_values(answer: &Answer) -> IndexSet<Value> {
    let mut values = IndexSet::new();
    let mut claims = Vec::new();
    let mut sentences: Vec<&Prose> = Vec::new();
    for block in &answer.blocks {
        match block {
            Block::Table(value) => drop(values.insert(value.clone())),
            Block::Verdict(headline) => sentences.push(headline.prose()),
            Block::Paragraph(prose) | Block::Point(prose) => sentences.push(prose),
            Block::Columns(rows) => sentences.extend(rows.iter().flatten()),
            Block::Goals(goals) => claims.extend(goals.listed.iter().map(|goal| Question::from(&goal.claim))),
            Block::Tree(branch) => {
                let mut queue =
                    std::collections::VecDeque::from([answer.run().unwrap_or(&branch.derivation)]);
                while let Some(node) = queue.pop_front().filter(|_| claims.len() < MOST_VALUES) {
                    claims.push(Question::from(node.claim()));
                    queue.extend(node.premises().iter().take(8));
                }
            }
            _ => {}
        }
    }
    for piece in sentences.into_iter().flat_map(|prose| &prose.0) {
        match piece {
            Piece::Formula(Formula::Value(value)) => drop(values.insert(value.clone())),
            Piece::Formula(Formula::Type(ty)) => drop(values.insert(valof(ty))),
            Piece::Judgement(question) => claims.push(Question::clone(question)),
            _ => {}
        }
    }
    for claim in claims {
        let ty = if let Form::Typed(_, ty) = &claim.form { ty.as_ref() } else { None };
        values.extend(claim.values().take(16).cloned().chain(ty.map(valof)));
    }
    values.truncate(MOST_VALUES);
    values
}
