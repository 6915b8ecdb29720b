//! Finds a small program with a given table.
//!
//! The table is read as examples: arguments, and what they must give. Bodies are built from small to large, and of
//! those that give the same on every example only the first is kept. An integer is one part however large it is, so
//! each body is also tried times one and plus another, which the examples determine. The table itself, written with
//! `if`, is the program to beat. Whatever is found is still to be checked.

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};
use rustc_hash::FxHashSet;

use super::programs::{self, Elsewhere};
use super::{Query, check, narrowing};
use crate::engine::{Fuel, Search, Stop};
use crate::kernel::tables::{is_below, may_be_below};
use crate::syntax::{Env, Integer, Model, Name, Operator, Term, TermKind, Value};

const OPERATORS: [Operator; 5] =
    [Operator::Add, Operator::Subtract, Operator::Multiply, Operator::Equal, Operator::Less];
const MOST_PARAMETERS: usize = 8;
const MOST_CONSTANTS: usize = 8;
/// A given table may offer several results for one call. So many are followed.
const MOST_RESULTS: usize = 4;
const LARGEST_SIZE: usize = 40;

/// The smallest term that a search found, and the size up to which it has tried them all.
pub struct Smallest {
    pub term: Option<Term>,
    pub size_reached: usize,
}

/// What a body may give, in each example.
type Behaviour = Vec<Vec<Value>>;

/// The bodies under some number of λs.
struct Bodies {
    parameters: Vec<Name>,
    /// An environment, and what the body must give in it.
    examples: Vec<(Env, Value)>,
    by_size: Vec<Vec<(Term, Behaviour)>>,
    seen: FxHashSet<Behaviour>,
    /// Those that bear out the examples, under their λs.
    found: Vec<Term>,
}

/// A table with holes is tried as it is, and with small integers in them, since a hole says too little to go by.
pub fn smallest(env: &Env, value: &Value, fuel: &mut Fuel) -> Search<Smallest> {
    if !value.has_holes() {
        return for_table(env, value, fuel);
    }
    let (mut best, allowance) = (None::<Smallest>, fuel.left() / 4);
    let filled = |mut next: i64| {
        value.filled(&mut |_| {
            next += 1;
            Some(Value::int(Integer::Small(next - 1)))
        })
    };
    for table in [value.clone(), filled(0), filled(1), filled(4)] {
        let found = fuel.at_most(allowance, |fuel| for_table(env, &table, fuel))?;
        best = best.into_iter().chain(found).min_by_key(|own| own.term.as_ref().map_or(u32::MAX, Term::size));
    }
    best.ok_or(Stop::OutOfFuel)
}

fn for_table(env: &Env, value: &Value, fuel: &mut Fuel) -> Search<Smallest> {
    let integers = Value::parts([value]).take(1_000).filter(|part| part.as_int().is_some()).cloned();
    let constants: Vec<Value> =
        [0, 1, 2].map(Value::int).into_iter().chain(integers.take(MOST_CONSTANTS)).collect();
    let outermost = Bodies::new(Vec::new(), vec![(env.clone(), value.clone())]);
    let mut all: Vec<Bodies> =
        std::iter::successors(Some(outermost), Bodies::deeper).take(MOST_PARAMETERS).collect();
    let mut best = Smallest { term: None, size_reached: 0 };
    let offer = |best: &mut Smallest, term: Term, fuel: &mut Fuel| -> Search<()> {
        let has_holes = value.has_holes() || env.values().any(|(_, given)| given.has_holes());
        let has_it = |fuel: &mut Fuel| {
            Ok(match has_holes {
                true => !narrowing::fillings(env, &term, value, fuel)?.is_empty(),
                false => {
                    check(&Query::new(Model::Cbv, env, &term, Some(value)), fuel)?.derivation().is_some()
                }
            })
        };
        if best.term.as_ref().is_none_or(|own| term.size() < own.size())
            && fuel.attempt(fuel.left() / 2, has_it)? == Some(true)
        {
            best.term = Some(term);
        }
        Ok(())
    };
    fuel.attempt(u64::MAX, |fuel| {
        offer(&mut best, programs::program(value, Elsewhere::AsLastRow, fuel)?, fuel)?;
        let is_worth_trying = |best: &Smallest| {
            best.size_reached + 1 < best.term.as_ref().map_or(LARGEST_SIZE, |term| term.size() as usize)
        };
        while is_worth_trying(&best) && best.size_reached < LARGEST_SIZE {
            for bodies in all.iter_mut().take(best.size_reached + 1) {
                let grown = fuel.share(2, |fuel| bodies.grow(&constants, fuel))?;
                bodies.found.drain(..).try_for_each(|term| offer(&mut best, term, fuel))?;
                if grown.is_none() {
                    return Ok(());
                }
            }
            best.size_reached += 1;
        }
        Ok(())
    })?;
    Ok(best)
}

impl Bodies {
    fn new(parameters: Vec<Name>, examples: Vec<(Env, Value)>) -> Self {
        Self {
            parameters,
            examples,
            by_size: vec![Vec::new()],
            seen: FxHashSet::default(),
            found: Vec::new(),
        }
    }

    /// Under one more λ, if every example wants a function.
    fn deeper(&self) -> Option<Self> {
        let mut rows = Vec::new();
        for (env, wanted) in &self.examples {
            rows.extend(wanted.as_union()?.rows.sorted().into_iter().map(|row| (env, row.clone())));
        }
        let (env, _) = rows.first()?;
        let x = parameter(rows.iter().any(|(_, row)| row.input.as_table().is_some()), env);
        let examples = rows.into_iter().map(|(env, row)| (env.bind(x, row.input), row.output));
        Some(Self::new([self.parameters.as_slice(), &[x]].concat(), examples.take(10_000).collect()))
    }

    /// Builds the bodies of the next size.
    fn grow(&mut self, constants: &[Value], fuel: &mut Fuel) -> Search<()> {
        let (smaller, mut new) = (std::mem::take(&mut self.by_size), Vec::new());
        let (size, examples) = (smaller.len(), self.examples.clone());
        let mut add = |build: &dyn Fn() -> Term, results: &dyn Fn(usize) -> Vec<Value>| -> Search<()> {
            fuel.burn(2 + 2 * examples.len())?;
            let behaviour: Behaviour = (0..examples.len()).map(results).collect();
            if behaviour.iter().any(|own| !own.is_empty()) && self.seen.insert(behaviour.clone()) {
                fuel.burn(4 * examples.len())?;
                let body = build();
                self.consider(&body, &behaviour);
                new.push((body, behaviour));
            }
            Ok(())
        };
        if size == 1 {
            for (x, _) in examples.first().iter().flat_map(|(env, _)| env.values()) {
                add(&|| Term::var(x), &|case| Vec::from_iter(examples[case].0.value_of(x).cloned()))?;
            }
            for (constant, n) in constants.iter().filter_map(|own| Some((own, own.as_int()?))) {
                add(&|| Term::int(n.clone()), &|_| vec![constant.clone()])?;
            }
        } else if size == 2 {
            let z = Name::new("z");
            add(&|| Term::lam(z, Term::var(z)), &|_| vec![Value::empty()])?;
        }
        for (first, second) in
            (1..size).flat_map(|first| (1..size - first).map(move |second| (first, second)))
        {
            for ((a, these), (b, those)) in
                smaller[first].iter().flat_map(|a| smaller[second].iter().map(move |b| (a, b)))
            {
                let third = size - 1 - first - second;
                for (c, others) in &smaller[third] {
                    let branch = |case: usize, test: &Value| {
                        test.as_int().map(|n| if *n == Integer::ZERO { &others[case] } else { &those[case] })
                    };
                    let results = |case: usize| {
                        few(these[case].iter().filter_map(|test| branch(case, test)).flatten().cloned())
                    };
                    add(&|| TermKind::If(a.clone(), b.clone(), c.clone()).into(), &results)?;
                }
                if third > 0 {
                    continue;
                }
                add(&|| Term::app(a.clone(), b.clone()), &|case| applied(&these[case], &those[case]))?;
                for operator in OPERATORS {
                    let results = |case: usize| computed(operator, &these[case], &those[case]);
                    add(&|| TermKind::Op(operator, a.clone(), b.clone()).into(), &results)?;
                }
            }
        }
        self.by_size = [smaller, vec![new]].concat();
        Ok(())
    }

    fn consider(&mut self, body: &Term, behaviour: &Behaviour) {
        let pairs = || self.examples.iter().map(|(_, wanted)| wanted).zip(behaviour);
        let is_right = pairs().all(|(wanted, results)| results.iter().any(|own| may_be_below(wanted, own)));
        let points =
            pairs().map(|(wanted, own)| Some((own.first()?.as_int()?.widen(), wanted.as_int()?.widen())));
        let body = if is_right {
            Some(body.clone())
        } else {
            points.collect::<Option<Vec<_>>>().and_then(|points| scaled(body, &points))
        };
        self.found.extend(body.map(|body| self.parameters.iter().rfold(body, |body, x| Term::lam(*x, body))));
    }
}

/// `a × body + b`, if some such line goes through the points.
fn scaled(body: &Term, points: &[(BigInt, BigInt)]) -> Option<Term> {
    let (x, y) = points.first()?;
    let a = points.iter().find(|(other, _)| other != x).map(|(x1, y1)| (y1 - y) / (x1 - x))?;
    let b = y - &a * x;
    if points.iter().any(|(x, y)| &a * x + &b != *y) {
        return None;
    }
    let int = |n: BigInt| Integer::narrow(n).ok().map(Term::int);
    let op = |operator, left, right| Term::from(TermKind::Op(operator, left, right));
    let product =
        if a.abs().is_one() { body.clone() } else { op(Operator::Multiply, int(a.abs())?, body.clone()) };
    Some(match (a.is_negative(), b.is_negative()) {
        (true, _) => op(Operator::Subtract, int(b)?, product),
        _ if b.is_zero() => product,
        (_, true) => op(Operator::Subtract, product, int(-b)?),
        _ => op(Operator::Add, product, int(b)?),
    })
}

fn applied(functions: &[Value], arguments: &[Value]) -> Vec<Value> {
    let rows = functions.iter().filter_map(Value::as_table).flat_map(|rows| rows.iter().take(100));
    few(rows
        .filter(|row| arguments.iter().any(|own| is_below(&row.input, own)))
        .map(|row| row.output.clone()))
}

fn computed(operator: Operator, these: &[Value], those: &[Value]) -> Vec<Value> {
    let integers = |values| <[Value]>::iter(values).filter_map(Value::as_int).filter(|n| n.extra_words() < 8);
    few(integers(these)
        .flat_map(|a| integers(those).filter_map(move |b| operator.apply(a, b).ok()))
        .map(Value::int))
}

fn few(results: impl Iterator<Item = Value>) -> Vec<Value> {
    let mut results: Vec<Value> = results.take(MOST_RESULTS).collect();
    results.dedup();
    results
}

/// A name for a new parameter, by what it is used as.
pub fn parameter(is_function: bool, env: &Env) -> Name {
    let letters = if is_function { ["f", "g", "h"] } else { ["x", "y", "z"] }.map(Name::new);
    let is_taken = |x| env.entry(x).is_some();
    letters.into_iter().find(|x| !is_taken(*x)).unwrap_or_else(|| letters[0].avoiding(is_taken))
}
