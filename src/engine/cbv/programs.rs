//! Writes a table as a program.
//!
//! The program tests an integer argument with `=`, and probes a function on the rows that the table mentions. That
//! cannot be done for every table: one may give an input two outputs, or take both integers and functions, which no
//! program can tell apart. So whoever uses a program checks it.

use indexmap::IndexMap;

use crate::engine::{Fuel, Search};
use crate::syntax::{Env, Integer, Name, Operator, Term, TermKind, Value, deep};

/// What a program does with an argument that fits no row.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Elsewhere {
    /// What it does for the last row, which then needs no test.
    AsLastRow,
    Loops,
}

/// The shorter programs first.
pub const STYLES: [Elsewhere; 2] = [Elsewhere::AsLastRow, Elsewhere::Loops];

pub fn program(value: &Value, elsewhere: Elsewhere, fuel: &mut Fuel) -> Search<Term> {
    fuel.burn(20)?;
    let Some(rows) = value.as_table() else {
        return Ok(Term::int(value.as_int().cloned().unwrap_or(Integer::ZERO)));
    };
    let mut outputs: IndexMap<&Value, Value> = IndexMap::new();
    for row in rows.sorted() {
        fuel.burn(4)?;
        let output = outputs.entry(&row.input).or_insert(row.output.clone());
        *output = output.union(&row.output).unwrap_or(output.clone());
    }
    // A function that fits a large input fits its parts too, so those are tested after it.
    outputs.sort_by_cached_key(|input, _| input.as_table().map(|rows| std::cmp::Reverse(rows.len())));
    let x = Name::new(if outputs.keys().all(|input| input.as_int().is_some()) { "n" } else { "g" });
    let mut body = (elsewhere == Elsewhere::Loops).then(Term::omega);
    for (input, output) in outputs.iter().rev() {
        let result = deep(|| program(output, elsewhere, fuel))?;
        body = Some(match body.filter(|other| *other != result) {
            None => result,
            Some(other) => {
                let mut tests = Vec::new();
                probe(Term::var(x), input, elsewhere, &mut tests, fuel)?;
                let all = tests.into_iter().reduce(|a, b| TermKind::Op(Operator::Multiply, a, b).into());
                all.map_or(result.clone(), |test| TermKind::If(test, result, other).into())
            }
        });
    }
    Ok(Term::lam(x, body.unwrap_or(Term::var(x))))
}

/// The program as a result of `⇓`.
pub fn result(value: &Value, elsewhere: Elsewhere, fuel: &mut Fuel) -> Search<Value> {
    Ok(if value.as_table().is_some() {
        Env::EMPTY.close(&program(value, elsewhere, fuel)?)
    } else {
        value.clone()
    })
}

/// Adds the comparisons that are true if the subject has the value.
fn probe(
    subject: Term,
    value: &Value,
    elsewhere: Elsewhere,
    tests: &mut Vec<Term>,
    fuel: &mut Fuel,
) -> Search<()> {
    tests.extend(
        value
            .as_int()
            .map(|n| Term::from(TermKind::Op(Operator::Equal, subject.clone(), Term::int(n.clone())))),
    );
    for row in value.as_table().iter().flat_map(|rows| rows.sorted()) {
        let call = Term::app(subject.clone(), deep(|| program(&row.input, elsewhere, fuel))?);
        deep(|| probe(call, &row.output, elsewhere, tests, fuel))?;
    }
    Ok(())
}
