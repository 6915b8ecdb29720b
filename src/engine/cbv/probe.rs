//! Finds a function a table with something in it, by trying it on a few small inputs.

use super::join::join;
use super::{Query, check};
use crate::engine::{Fuel, LOST, Outcome, Search};
use crate::kernel::Derivation;
use crate::syntax::{
    Env, Integer, Model, Name, Operator, Row, Table, Term, TermKind, Type, Value, ValueKind,
};

const MOST_ARGUMENTS: usize = 4;
/// Each trial is cut short here, so that a function that loops on one input still answers at once.
const TRIAL_FUEL: u64 = 60_000;
const ALL_TRIALS_FUEL: u64 = 1_500_000;

/// A value of the query's term, given that finding `least` took `cost` fuel. It is still to be checked:
/// with given tables in the environment, two trials may have made different choices.
pub fn richer(query: &Query, least: &Value, cost: u64, fuel: &mut Fuel) -> Search<Value> {
    let mut found = least.clone();
    // The term itself runs again in each trial, so a long run gets its own cost on top.
    let allowance = TRIAL_FUEL + cost;
    let mut prober = Prober { query, allowance, found: &mut found };
    fuel.at_most(ALL_TRIALS_FUEL.min(fuel.left() / 2), |fuel| prober.explore(&query.term, least, 0, fuel))?;
    let makes_choices = query.model == Model::Refs || query.env.values().any(|(_, value)| value.rank() > 0);
    if makes_choices { Ok(found) } else { gathered(&found, fuel) }
}

/// The table with all the rows for one input made into one.
fn gathered(value: &Value, fuel: &mut Fuel) -> Search<Value> {
    let Some(rows) = value.as_table() else { return Ok(value.clone()) };
    let mut all = Table::EMPTY;
    for row in rows.iter() {
        let mut output = row.output.clone();
        for other in rows.rows_from(&row.input).iter() {
            output = join(&output, &other.output, fuel)?.unwrap_or(output);
        }
        all = all.with(Row { input: row.input.clone(), output: gathered(&output, fuel)? });
    }
    Ok(Value::table(all))
}

/// What the function at the head of `depth` applications and instantiations has, in their derivation.
pub fn head_value(derivation: &Derivation, depth: usize) -> Option<&Value> {
    (0..depth).try_fold(derivation, |derivation, _| derivation.premises().first())?.claim().value()
}

/// Turns a value of a term under a λ for each variable into an environment and a value of the term itself.
pub fn opened(variables: &[Name], mut value: Value) -> Search<(Env, Value)> {
    let mut env = Env::EMPTY;
    for x in variables {
        let row = value.as_table().and_then(|rows| rows.iter().next()).map(|row| (&row.input, &row.output));
        let (input, output) = value.as_map().or(row).ok_or(LOST)?;
        (env, value) = (env.bind(*x, input.clone()), output.clone());
    }
    Ok((env, value))
}

/// Small functions to pass to a function that wants one.
pub fn sample_functions() -> Vec<Term> {
    let (n, m) = (Name::new("n"), Name::new("m"));
    let plus = |a, b| Term::from(TermKind::Op(Operator::Add, a, b));
    let successor = Term::lam(n, plus(Term::var(n), Term::int(Integer::Small(1))));
    let sum = Term::lam(n, Term::lam(m, plus(Term::var(n), Term::var(m))));
    vec![successor.clone(), sum, Term::lam(m, successor), Term::lam(n, Term::var(n))]
}

struct Prober<'a> {
    query: &'a Query,
    allowance: u64,
    found: &'a mut Value,
}

impl Prober<'_> {
    /// Applies `term`, which has `value`, to more arguments. Tells whether some trial ended in data.
    fn explore(&mut self, term: &Term, value: &Value, depth: usize, fuel: &mut Fuel) -> Search<bool> {
        if let ValueKind::Thunk(Some(_)) = value.kind() {
            return self.trial(TermKind::Instance(term.clone(), Type::int()).into(), depth + 1, fuel);
        }
        let mut succeeded = false;
        let integers =
            (0..if depth == 0 { 4 } else { 2 }).map(|n| Term::int(Integer::Small(n + i64::from(depth > 0))));
        for argument in integers {
            succeeded |= self.trial(Term::app(term.clone(), argument), depth + 1, fuel)?;
        }
        let one = || Term::int(Integer::Small(1));
        let data =
            [TermKind::Ref(one()), TermKind::Pair(one(), Term::int(Integer::Small(2)))].map(Term::from);
        for argument in
            sample_functions().into_iter().chain(data.into_iter().filter(|_| self.query.model == Model::Refs))
        {
            succeeded = succeeded || self.trial(Term::app(term.clone(), argument), depth + 1, fuel)?;
        }
        Ok(succeeded)
    }

    fn trial(&mut self, term: Term, depth: usize, fuel: &mut Fuel) -> Search<bool> {
        let query = Query { term: term.clone(), value: None, after: None, ..self.query.clone() };
        let Some(Outcome::Holds(derivation)) = fuel.attempt(self.allowance, |fuel| check(&query, fuel))?
        else {
            return Ok(false);
        };
        let Some((result, head)) = derivation.claim().value().zip(head_value(&derivation, depth)) else {
            return Ok(false);
        };
        let is_function = matches!(result.kind(), ValueKind::Table(_) | ValueKind::Thunk(Some(_)));
        if result.is_wrong() || is_function && depth < MOST_ARGUMENTS {
            return Ok(!result.is_wrong() && self.explore(&term, result, depth, fuel)?);
        }
        if let Some(joined) = join(self.found, head, fuel)? {
            *self.found = joined;
        }
        Ok(true)
    }
}
