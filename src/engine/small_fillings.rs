//! The last resort for holes, in any model: the values that the question mentions, and a few small ones.

use std::collections::BTreeSet;

use indexmap::IndexSet;

use crate::syntax::{Filling, Form, Hole, Model, Question, Term, TermKind, Value};

const MOST_VALUES: usize = 24;
const MOST_FILLINGS: usize = 600;

/// `more` are values that may well be wanted. Those that come early in the list are combined first.
pub fn fillings(question: &Question, more: &[Value], model: Model) -> Vec<Filling> {
    let mentioned = Value::parts(more.iter().chain(question.values())).take(200);
    let as_pairs = |part: &Value| {
        let rows = part.as_table().iter().flat_map(|rows| rows.sorted()).take(2).cloned().collect::<Vec<_>>();
        rows.into_iter().map(|row| Value::pair(row.input, row.output))
    };
    let mut pool: IndexSet<Value> = IndexSet::new();
    for part in mentioned.filter(|part| !part.has_holes()) {
        pool.insert(part.clone());
        if let Form::Member(..) = question.form {
            pool.extend(as_pairs(part));
        }
    }
    pool.truncate(MOST_VALUES);
    if model == Model::Filter {
        pool.extend([Value::bottom(), Value::map(Value::bottom(), Value::bottom())]);
    } else {
        let literal =
            |part: &Term| if let TermKind::Int(n) = part.kind() { Some(Value::int(n.clone())) } else { None };
        pool.extend(
            question.subject().iter().flat_map(|term| term.parts().take(200)).filter_map(literal).take(4),
        );
        pool.extend([0, 1, 2, 3].map(Value::int).into_iter().chain([Value::empty()]));
    }
    combinations(&question.holes(), &pool)
}

fn combinations(holes: &BTreeSet<Hole>, pool: &IndexSet<Value>) -> Vec<Filling> {
    let mut choices = vec![Vec::new()];
    for _ in holes {
        choices = choices
            .iter()
            .flat_map(|own| (0..pool.len()).map(move |next| [own.as_slice(), &[next]].concat()))
            .collect();
        choices.sort_by_key(|own| own.iter().sum::<usize>());
        choices.truncate(MOST_FILLINGS / holes.len().div_ceil(4));
    }
    let values = |own: Vec<usize>| {
        holes.iter().copied().zip(own.into_iter().map(|place| pool[place].clone())).collect()
    };
    choices.into_iter().map(|own| Filling { term: None, values: values(own) }).collect()
}
