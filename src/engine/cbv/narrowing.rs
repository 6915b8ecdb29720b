//! Fills holes by value, by narrowing.
//!
//! Each hole becomes a variable of a symbolic run, and gets a shape only when the run needs one. A variable that is
//! added or tested is an integer, and the tests that it has passed are kept as facts. One that is called is a table,
//! and each call uses a row that it has or gives it a new one. The ways of doing so take turns, and where one comes to
//! an end, integers are found that meet its facts. What comes out is a guess, which is still to be checked.

use std::cmp::Ordering;
use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::engine::driver::{Driver, Halt, pay};
use crate::engine::integers::Numbers;
use crate::engine::{Fuel, Search};
use crate::kernel::polynomial::{Facts, Polynomial};
use crate::kernel::symbolic::{Pause, Run};
use crate::syntax::{Env, Filling, Hole, Name, Row, Table, Term, TermKind, Value, ValueKind, deep};

/// The steps that one way takes before the next has its turn.
const TURN: usize = 2_000;
/// After the first filling, so many more turns are spent on a better one.
const TURNS_FOR_A_BETTER: usize = 24;
const INTEGERS_FUEL: u64 = 50_000;

/// What is known of a variable. A value here is a term: an integer, arithmetic, a variable or a λ.
#[derive(Clone)]
enum Shape {
    Integer,
    Is(Term),
    Table { rows: Vec<[Term; 2]>, may_grow: bool },
}

#[derive(Clone)]
enum Goal {
    /// The run gives something that has the value.
    Runs(Box<Driver>, Term),
    /// The first value has the second, which is no λ.
    Has(Term, Term),
    Same(Term, Term),
    /// The row is in the variable's table.
    Among([Term; 2], Name),
    /// The row is added to it.
    Gains([Term; 2], Name),
    Closes(Name),
    Sign(Polynomial, Ordering),
}

/// One way of meeting the goals, so far. The last goal is next.
#[derive(Clone, Default)]
struct Way {
    goals: Vec<Goal>,
    shapes: FxHashMap<Name, Shape>,
    facts: Facts,
    variables: usize,
}

/// Turns the question's values into terms.
#[derive(Default)]
struct Start {
    way: Way,
    terms: FxHashMap<Value, Term>,
    holes: Vec<Place>,
}

/// What stands for a hole. In `t ∪ ?` that is the whole table, without its first rows.
struct Place {
    hole: Hole,
    term: Term,
    rows_beside: usize,
}

/// Fillings with which the term should have the value. A function's tables come before others, and small before large.
pub fn fillings(env: &Env, term: &Term, value: &Value, fuel: &mut Fuel) -> Search<Vec<Filling>> {
    let mut start = Start::default();
    let goal = runs(&start.closed(env, term, fuel)?, start.term(value, fuel)?);
    start.way.goals.push(goal);
    let (mut queue, mut found) = (VecDeque::from([start.way]), Vec::new());
    let search = |fuel: &mut Fuel| {
        let mut turns_left = TURNS_FOR_A_BETTER;
        while let Some(way) = queue.pop_front().filter(|_| turns_left > 0) {
            if let Some(way) = take_turn(way, &mut queue, fuel)? {
                found.extend(way.fillings(&start.holes, fuel)?);
            }
            turns_left -= usize::from(!found.is_empty());
        }
        Ok(())
    };
    fuel.at_most(u64::MAX, search)?;
    found.sort_by_cached_key(|filling: &Filling| {
        let parts: Vec<&Value> = Value::parts(filling.values.values()).collect();
        let tables = || parts.iter().filter_map(|part| part.as_table());
        let is_ambiguous = |rows: &Table| rows.iter().any(|row| rows.rows_from(&row.input).len() > 1);
        let negatives = parts.iter().filter(|part| part.as_int().is_some_and(|n| n.saturated() < 0));
        (tables().any(is_ambiguous), tables().map(Table::len).sum::<usize>(), negatives.count())
    });
    found.dedup();
    Ok(found)
}

/// Goes on by the first choice each time, and leaves the others to wait. It gives the way back if it is complete.
fn take_turn(mut way: Way, queue: &mut VecDeque<Way>, fuel: &mut Fuel) -> Search<Option<Way>> {
    let mut steps = TURN;
    while let Some(goal) = way.goals.pop() {
        let before = steps;
        let mut choices = way.choices(goal, &mut steps).into_iter();
        pay(&mut steps, 4 + way.facts.0.len());
        fuel.burn(4 + 3 * (before - steps))?;
        let Some(first) = choices.next() else { return Ok(None) };
        for goals in choices {
            fuel.burn(10 + way.weight())?;
            let mut other = way.clone();
            other.goals.extend(goals.into_iter().rev());
            queue.push_back(other);
        }
        way.goals.extend(first.into_iter().rev());
        if steps == 0 {
            queue.push_back(way);
            return Ok(None);
        }
    }
    Ok(Some(way))
}

fn runs(term: &Term, wanted: Term) -> Goal {
    let mut driver = Driver::new(Run::new(term));
    driver.stops_recursion = false;
    Goal::Runs(Box::new(driver), wanted)
}

impl Start {
    fn closed(&mut self, env: &Env, term: &Term, fuel: &mut Fuel) -> Search<Term> {
        let given = term.free().iter().filter_map(|x| Some((*x, env.value_of(*x)?)));
        let meanings =
            given.map(|(x, value)| Ok((x, self.term(value, fuel)?))).collect::<Search<Vec<_>>>()?;
        Ok(term.substitute_all(&meanings))
    }

    fn term(&mut self, value: &Value, fuel: &mut Fuel) -> Search<Term> {
        fuel.burn(8)?;
        let term = match value.kind() {
            _ if let Some(known) = self.terms.get(value) => return Ok(known.clone()),
            ValueKind::Int(n) => Term::int(n.clone()),
            ValueKind::Closure(own) => deep(|| self.closed(&Env::of_closure(own), &own.function, fuel))?,
            _ => Term::var(self.way.fresh()),
        };
        if let (TermKind::Var(x), Some(union)) = (term.kind(), value.as_union().filter(|_| !value.is_hole()))
        {
            let mut rows = Vec::new();
            for Row { input, output } in union.rows.sorted() {
                rows.push([deep(|| self.term(input, fuel))?, deep(|| self.term(output, fuel))?]);
            }
            self.way.shapes.insert(*x, Shape::Table { rows, may_grow: !union.folded.is_empty() });
        }
        let rows_beside = value.as_union().map_or(0, |union| union.rows.len());
        self.holes.extend(value.open_end().map(|hole| Place { hole, term: term.clone(), rows_beside }));
        self.terms.insert(value.clone(), term.clone());
        Ok(term)
    }
}

impl Way {
    /// The ways to meet a goal, each as the goals that are then left.
    fn choices(&mut self, goal: Goal, steps: &mut usize) -> Vec<Vec<Goal>> {
        let is_met = match goal {
            Goal::Runs(driver, wanted) => return self.run(driver, wanted, steps),
            Goal::Has(own, wanted) => return self.has(self.resolved(own), self.resolved(wanted)),
            Goal::Same(a, b) => return Vec::from_iter(self.same(self.resolved(a), self.resolved(b))),
            Goal::Among(row, table) => {
                let Some(Shape::Table { rows, may_grow }) = self.shapes.get(&table) else {
                    return Vec::new();
                };
                pay(steps, rows.len());
                let alike =
                    rows.iter().filter(|own| may_match(&own[0], &row[0]) && may_match(&own[1], &row[1]));
                let same = |own: &[Term; 2]| {
                    own.iter().zip(&row).map(|(a, b)| Goal::Same(a.clone(), b.clone())).collect()
                };
                return alike
                    .map(same)
                    .chain(may_grow.then(|| vec![Goal::Gains(row.clone(), table)]))
                    .collect();
            }
            Goal::Gains(row, table) => self.table(table).map(|(rows, _)| rows.push(row)).is_some(),
            Goal::Closes(table) => self.table(table).map(|(_, may_grow)| *may_grow = false).is_some(),
            Goal::Sign(polynomial, sign) => {
                let signs = self.facts.signs(&polynomial);
                if signs != [sign] {
                    self.facts = self.facts.with(&polynomial, sign);
                }
                signs.contains(&sign)
            }
        };
        Vec::from_iter(is_met.then(Vec::new))
    }

    fn run(&mut self, mut driver: Box<Driver>, wanted: Term, steps: &mut usize) -> Vec<Vec<Goal>> {
        let halt = driver.advance(&self.facts, steps);
        if !driver.run.integers.drain().all(|x| self.make_integer(&self.resolved(Term::var(x)))) {
            return Vec::new();
        }
        let mut rest = |result: Option<&Term>| {
            let mut copy = driver.fork(steps);
            result.into_iter().for_each(|result| copy.answer(result.clone()));
            Goal::Runs(Box::new(copy), wanted.clone())
        };
        match halt {
            Halt::OutOfSteps => vec![vec![Goal::Runs(driver, wanted)]],
            Halt::Paused(Pause::Returned) => vec![vec![Goal::Has(driver.run.redex(), wanted)]],
            Halt::Paused(Pause::Test(test)) => {
                let mut signs = self.facts.signs(&test);
                signs.sort_by_key(|sign| (sign.is_lt(), sign.is_gt()));
                signs.into_iter().map(|sign| vec![Goal::Sign(test.clone(), sign), rest(None)]).collect()
            }
            Halt::Paused(Pause::Call) if let Some([function, argument]) = driver.run.call() => {
                let (function, new) = (self.resolved(function), [(); 2].map(|()| Term::var(self.fresh())));
                let TermKind::Var(f) = function.kind() else { return Vec::new() };
                let Some((rows, may_grow)) = self.table(*f) else { return Vec::new() };
                let old = rows.iter().filter(|[input, _]| may_match(input, &argument)).map(|row| (None, row));
                let call = |(gain, [input, output]): (Option<Goal>, &[Term; 2])| {
                    gain.into_iter()
                        .chain([Goal::Has(argument.clone(), input.clone()), rest(Some(output))])
                        .collect()
                };
                old.chain(may_grow.then(|| (Some(Goal::Gains(new.clone(), *f)), &new))).map(call).collect()
            }
            Halt::Paused(_) | Halt::Repeats(_) => Vec::new(),
        }
    }

    fn has(&mut self, own: Term, wanted: Term) -> Vec<Vec<Goal>> {
        let same = vec![Goal::Same(own.clone(), wanted.clone())];
        let TermKind::Var(w) = *wanted.kind() else { return vec![same] };
        let is_open = |shape| matches!(shape, Some(&Shape::Table { may_grow: true, .. }));
        let rows = match (self.shapes.get(&w), own.kind()) {
            (Some(Shape::Table { rows, .. }), _) => rows.clone(),
            // Any function has ∅, and a table that may still grow could come to hold itself.
            (None, TermKind::Lam(..)) => Vec::new(),
            (None, TermKind::Var(x)) if is_open(self.shapes.get(x)) => Vec::new(),
            (None, TermKind::Var(_)) => return vec![same, vec![Goal::Closes(w), Goal::Has(own, wanted)]],
            _ => return vec![same],
        };
        let goals: Vec<Goal> = match own.kind() {
            TermKind::Lam(..) => {
                rows.into_iter().map(|[input, output]| runs(&Term::app(own.clone(), input), output)).collect()
            }
            TermKind::Var(x) if self.table(*x).is_some() => {
                rows.into_iter().map(|row| Goal::Among(row, *x)).collect()
            }
            _ => return Vec::new(),
        };
        vec![[Goal::Closes(w)].into_iter().chain(goals).collect()]
    }

    fn same(&mut self, a: Term, b: Term) -> Option<Vec<Goal>> {
        if a == b {
            return Some(Vec::new());
        }
        let equation = vec![Goal::Sign(Polynomial::difference(&a, &b)?, Ordering::Equal)];
        let mut goals = Vec::new();
        for (own, other) in [(&a, &b), (&b, &a)] {
            match (own.kind(), other.kind()) {
                (TermKind::Var(x), _) if !self.shapes.contains_key(x) && !other.free().contains(x) => {
                    self.shapes.insert(*x, Shape::Is(other.clone()));
                    return Some(equation);
                }
                (TermKind::Var(x), TermKind::Var(y))
                    if let Some(Shape::Table { rows, .. }) = self.shapes.get(x) =>
                {
                    goals.splice(0..0, rows.iter().map(|row| Goal::Among(row.clone(), *y)));
                    goals.push(Goal::Closes(*x));
                }
                _ => {}
            }
        }
        let is_table = |term: &Term| matches!(term.kind(), TermKind::Var(x) if matches!(self.shapes.get(x), Some(Shape::Table { .. })));
        if is_table(&a) && is_table(&b) {
            return Some(goals);
        }
        (self.make_integer(&a) && self.make_integer(&b)).then_some(equation)
    }

    fn resolved(&self, mut term: Term) -> Term {
        while let TermKind::Var(x) = term.kind()
            && let Some(Shape::Is(other)) = self.shapes.get(x)
        {
            term = other.clone();
        }
        term
    }

    fn make_integer(&mut self, term: &Term) -> bool {
        let TermKind::Var(x) = term.kind() else { return term.kind().binding().is_none() };
        matches!(self.shapes.entry(*x).or_insert(Shape::Integer), Shape::Integer)
    }

    /// A variable's rows, and whether it may gain more. One that has no shape yet becomes a table.
    fn table(&mut self, x: Name) -> Option<(&mut Vec<[Term; 2]>, &mut bool)> {
        match self.shapes.entry(x).or_insert(Shape::Table { rows: Vec::new(), may_grow: true }) {
            Shape::Table { rows, may_grow } => Some((rows, may_grow)),
            _ => None,
        }
    }

    fn fresh(&mut self) -> Name {
        self.variables += 1;
        Name::numbered("?", self.variables)
    }

    /// What a copy costs.
    fn weight(&self) -> usize {
        let frames = |goal: &Goal| if let Goal::Runs(driver, _) = goal { 4 + driver.run.height() } else { 1 };
        let rows = |shape: &Shape| if let Shape::Table { rows, .. } = shape { 1 + rows.len() } else { 1 };
        self.goals.iter().map(frames).chain(self.shapes.values().map(rows)).sum::<usize>()
            + 4 * self.facts.0.len()
    }

    /// One for each of a few choices of the integers that are free.
    fn fillings(mut self, places: &[Place], fuel: &mut Fuel) -> Search<Vec<Filling>> {
        let mut holes = Vec::new();
        for Place { hole, term, rows_beside } in places {
            let (own, term) = (self.fresh(), self.resolved(term.clone()));
            let shape = match term.kind() {
                TermKind::Var(x) if let Some(Shape::Table { rows, .. }) = self.shapes.get(x) => {
                    Shape::Table { rows: rows.iter().skip(*rows_beside).cloned().collect(), may_grow: false }
                }
                _ => Shape::Is(term),
            };
            self.shapes.insert(own, shape);
            holes.push((*hole, Term::var(own)));
        }
        let mut fillings = Vec::new();
        for first in [0, 2, 10] {
            let mut numbers = Numbers::preferring(|place| first + place);
            if fuel.attempt(INTEGERS_FUEL, |fuel| numbers.satisfy(&self.facts, fuel))? != Some(true) {
                break;
            }
            let (mut values, mut done) = (Vec::new(), FxHashMap::default());
            for (hole, term) in &holes {
                values.push(
                    self.value(term, &mut |term| numbers.value(term), &mut done, fuel)?
                        .map(|own| (*hole, own)),
                );
            }
            fillings.extend(
                values.into_iter().collect::<Option<_>>().map(|values| Filling { term: None, values }),
            );
        }
        Ok(fillings)
    }

    /// `None` for a table that would have to hold itself.
    fn value(
        &self,
        term: &Term,
        integer: &mut dyn FnMut(&Term) -> Search<Value>,
        done: &mut FxHashMap<Name, Option<Value>>,
        fuel: &mut Fuel,
    ) -> Search<Option<Value>> {
        fuel.burn(4)?;
        let term = self.resolved(term.clone());
        let (x, rows) = match term.kind() {
            TermKind::Var(x) if let Some(known) = done.get(x) => return Ok(known.clone()),
            TermKind::Var(x) if let Some(Shape::Table { rows, .. }) = self.shapes.get(x) => (*x, rows),
            _ => return integer(&term).map(Some),
        };
        done.insert(x, None);
        let mut table = Table::EMPTY;
        for [input, output] in rows {
            let mut part = |term| deep(|| self.value(term, integer, done, fuel));
            let Some((input, output)) = part(input)?.zip(part(output)?) else { return Ok(None) };
            table = table.with(Row { input, output });
        }
        done.insert(x, Some(Value::table(table.clone())));
        Ok(Some(Value::table(table)))
    }
}

/// `false` for two integers that differ, so that a long table does not branch at every row.
fn may_match(a: &Term, b: &Term) -> bool {
    a == b || !matches!((a.kind(), b.kind()), (TermKind::Int(_), TermKind::Int(_)))
}
