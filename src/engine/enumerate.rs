//! The paper's Figure 4: a non-deterministic interpreter, in the set monad.
//!
//! It guesses a table for each λ, and an application that finds no row backtracks. Its guesses are
//! bounded by a size, and raising the bound step by step makes it fair. It shares no search code
//! with the rest of the engine, so each checks the other.

use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Fuel, Search};
use crate::syntax::{Env, Integer, Name, Row, Table, Term, TermKind, Value, ValueKind, deep};

pub type Values = IndexSet<Value, FxBuildHasher>;

/// Something that the interpreter tried.
pub enum Attempt {
    /// A table for this λ, which is then called.
    Guess(Term),
    /// The row that matched, or `None` if it had to backtrack.
    Lookup { table: Value, argument: Value, row: Option<Row> },
}

pub struct Interpreter<'a> {
    bound: usize,
    /// The values of each size, from 0 to the bound.
    by_size: Vec<Vec<Value>>,
    done: FxHashMap<(Term, Env), Rc<Values>>,
    /// The first few things tried, and the first few that matched.
    pub attempts: Vec<Attempt>,
    pub backtracks: usize,
    fuel: &'a mut Fuel,
}

const MOST_ATTEMPTS: usize = 14;

impl<'a> Interpreter<'a> {
    /// An integer's size is its number of binary digits, or 1 if `term` mentions it. A table's is
    /// one more than those of its inputs and outputs together. The inputs guessed for one λ have
    /// sizes that add up to at most `bound`.
    pub fn new(term: &Term, bound: usize, fuel: &'a mut Fuel) -> Search<Self> {
        let mut literals = Values::from_iter([Value::int(0), Value::int(1)]);
        collect_literals(term, &mut literals, fuel)?;
        let mut by_size = vec![Vec::new()];
        for size in 1..=bound {
            let magnitudes = (1i64 << (size - 1).min(40))..(1i64 << size.min(41));
            fuel.burn(1 << size.min(41))?;
            let integers = magnitudes.flat_map(|n| [n, -n]).map(|n| Value::int(Integer::Small(n)));
            let mut values: Vec<Value> =
                if size == 1 { literals.iter().cloned().collect() } else { Vec::new() };
            values.extend(integers.filter(|n| !literals.contains(n)));
            let mut rows = Vec::new();
            for (input_size, inputs) in by_size.iter().enumerate() {
                for (output_size, outputs) in by_size.iter().enumerate().take(size - input_size) {
                    fuel.burn(Vec::<Value>::len(inputs) * outputs.len())?;
                    let pairs = inputs.iter().flat_map(|v| {
                        outputs.iter().map(move |w| Row { input: v.clone(), output: w.clone() })
                    });
                    rows.extend(pairs.map(|row| (input_size + output_size, row)));
                }
            }
            let tables = tables_within(rows, size - 1, fuel)?.into_iter();
            values.extend(tables.filter(|(total, _)| *total == size - 1).map(|(_, table)| table));
            by_size.push(values);
        }
        Ok(Self { bound, by_size, done: FxHashMap::default(), attempts: Vec::new(), backtracks: 0, fuel })
    }

    /// `ℰ⟦e⟧ρ`, as far as guesses within the bound reach.
    pub fn eval(&mut self, term: &Term, env: &Env) -> Search<Rc<Values>> {
        let key = (term.clone(), env.clone());
        if let Some(known) = self.done.get(&key) {
            return Ok(known.clone());
        }
        self.fuel.burn(4 + env.len() / 32)?;
        let results = Rc::new(deep(|| self.clause(term, env))?);
        self.done.insert(key, results.clone());
        Ok(results)
    }

    /// Each `for` is a `←` of the figure, and a turn of a loop that adds nothing is `zero`.
    fn clause(&mut self, term: &Term, env: &Env) -> Search<Values> {
        let mut results = Values::default();
        match term.kind() {
            TermKind::Int(n) => drop(results.insert(Value::int(n.clone()))),
            TermKind::Op(operator, e1, e2) => {
                for n1 in self.eval(e1, env)?.iter().filter_map(Value::as_int) {
                    for n2 in self.eval(e2, env)?.iter().filter_map(Value::as_int) {
                        self.fuel.burn(1 + n1.cost(*operator, n2))?;
                        results.insert(Value::int(operator.apply(n1, n2)?));
                    }
                }
            }
            TermKind::Var(x) => env.value_of(*x).map_or(Ok(()), |value| self.down(value, &mut results))?,
            TermKind::Lam(x, _, body) => results = self.tables(*x, body, env)?,
            TermKind::App(e1, e2) => {
                for table in self.eval(e1, env)?.iter() {
                    if let TermKind::Lam(..) = e1.kind() {
                        self.note(false, || Attempt::Guess(e1.clone()));
                    }
                    for argument in self.eval(e2, env)?.iter() {
                        self.apply(table, argument, &mut results)?;
                    }
                }
            }
            TermKind::If(e1, e2, e3) => {
                for n in self.eval(e1, env)?.iter().filter_map(Value::as_int) {
                    results
                        .extend(self.eval(if *n == Integer::ZERO { e3 } else { e2 }, env)?.iter().cloned());
                }
            }
            _ => {}
        }
        Ok(results)
    }

    /// Guesses a list of inputs, and an output of the body for each. It is a list and not a set,
    /// because a table may give one input several outputs.
    fn tables(&mut self, x: Name, body: &Term, env: &Env) -> Search<Values> {
        let mut rows = Vec::new();
        for size in 1..=self.bound {
            for input in self.by_size[size].clone() {
                let outputs = self.eval(body, &env.bind(x, input.clone()))?;
                self.fuel.burn(1 + outputs.len())?;
                rows.extend(
                    outputs.iter().map(|output| (size, Row { input: input.clone(), output: output.clone() })),
                );
            }
        }
        Ok(tables_within(rows, self.bound, self.fuel)?.into_iter().map(|(_, table)| table).collect())
    }

    fn apply(&mut self, table: &Value, argument: &Value, results: &mut Values) -> Search<()> {
        let is_within = |row: &&Row| match (row.input.kind(), argument.kind()) {
            (ValueKind::Table(small), ValueKind::Table(large)) => small.iter().all(|row| large.contains(row)),
            _ => row.input == *argument,
        };
        self.fuel.burn(1)?;
        let matching: Vec<&Row> =
            table.as_table().into_iter().flat_map(Table::iter).filter(is_within).collect();
        self.backtracks += usize::from(matching.is_empty());
        let known = results.len();
        matching.iter().try_for_each(|row| self.down(&row.output, results))?;
        let row = matching.first().copied().cloned();
        self.note(results.len() > known, || Attempt::Lookup {
            table: table.clone(),
            argument: argument.clone(),
            row,
        });
        Ok(())
    }

    /// Every value ⊑ this one.
    fn down(&mut self, value: &Value, results: &mut Values) -> Search<()> {
        match value.as_table() {
            None => drop(results.insert(value.clone())),
            Some(rows) => {
                let subsets =
                    tables_within(rows.iter().map(|row| (1, row.clone())).collect(), rows.len(), self.fuel)?;
                results.extend(subsets.into_iter().map(|(_, table)| table));
            }
        }
        Ok(())
    }

    fn note(&mut self, is_news: bool, attempt: impl FnOnce() -> Attempt) {
        if self.attempts.len() < if is_news { MOST_ATTEMPTS } else { MOST_ATTEMPTS - 4 } {
            self.attempts.push(attempt());
        }
    }
}

/// Every table of the given rows whose weights add up to at most `bound`, lightest first.
fn tables_within(mut rows: Vec<(usize, Row)>, bound: usize, fuel: &mut Fuel) -> Search<Vec<(usize, Value)>> {
    rows.sort_by_key(|(weight, _)| *weight);
    let mut tables = vec![(0, 0, Table::EMPTY)];
    let mut next = 0;
    while let Some((total, first_unused, table)) = tables.get(next).cloned() {
        next += 1;
        let fitting =
            rows.iter().enumerate().skip(first_unused).take_while(|(_, (weight, _))| total + weight <= bound);
        for (index, (weight, row)) in fitting {
            fuel.burn(8)?;
            tables.push((total + weight, index + 1, table.with(row.clone())));
        }
    }
    tables.sort_by_key(|(total, ..)| *total);
    Ok(tables.into_iter().map(|(total, _, table)| (total, Value::table(table))).collect())
}

fn collect_literals(term: &Term, literals: &mut Values, fuel: &mut Fuel) -> Search<()> {
    fuel.burn(1)?;
    if let TermKind::Int(n) = term.kind() {
        literals.insert(Value::int(n.clone()));
    }
    term.kind().children().try_for_each(|child| deep(|| collect_literals(child, literals, fuel)))
}
