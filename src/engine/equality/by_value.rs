//! Equality in the paper's model. A witness comes from trying both sides on the same arguments, which
//! gives a context too; or else from a symbolic run, and then its tables, written as programs, give the context.
//!
//! No method is complete, and any could run for ever, so each has an allowance of fuel and the cheap ones
//! go first. The allowances decide only how soon an answer comes, or whether: a run that is cut short
//! counts for neither side.

use std::collections::VecDeque;

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::{Equality, SIDES, Sides, Witness, simulated, simulation, tables};
use crate::engine::cbv::{self, Query, probe, programs};
use crate::engine::{Fuel, LOST, Outcome, Search};
use crate::kernel::simulation::Observer;
use crate::kernel::{Derivation, equality};
use crate::syntax::{Env, Integer, Model, Name, Operator, Side, Term, TermKind, Value};

/// A first, short search among the sample arguments, for sides that differ on nearly anything.
const FIRST_SAMPLES_FUEL: u64 = 20_000;
/// All the candidate witnesses that symbolic runs suggest, when the samples gave none.
const CANDIDATES_FUEL: u64 = 1_000_000;
/// A search for arguments that show a witness already found. The verdict no longer depends on it.
const SECOND_SAMPLES_FUEL: u64 = 80_000;
/// The same with the programs that its tables describe, and then with those of other witnesses.
const PROGRAMS_FUEL: u64 = 200_000;
/// The last search among the samples, when the usual ways to prove the sides equal have failed too.
/// It is raised, if need be, to pay for eight trials.
const LAST_SAMPLES_FUEL: u64 = 2_000_000;
/// One run of one side on one list of arguments, so that an endless run does not starve the others.
/// Closed sides get what they cost to evaluate on top.
const TRIAL_FUEL: u64 = 100_000;
/// One check of one side against a candidate. There are many, and most are wrong.
const CANDIDATE_CHECK_FUEL: u64 = TRIAL_FUEL / 4;

/// For each side.
const MOST_CANDIDATES: u64 = 150;
/// Beyond those for the free variables.
const MOST_ARGUMENTS: usize = 4;

pub(super) fn decide(
    sides: &Sides,
    common_reduct: impl FnOnce(&mut Fuel) -> Search<Option<Derivation>>,
    fuel: &mut Fuel,
) -> Search<Equality> {
    let [m, n] = sides.open;
    let mut allowance = TRIAL_FUEL;
    if sides.free.is_empty() {
        let before = fuel.left();
        match (derive(m, before / 4, fuel)?, derive(n, before / 4, fuel)?) {
            (Some(Some(left)), Some(Some(right))) => {
                allowance += before - fuel.left();
                if let Ok(proof) = equality::same_integer(left, right) {
                    return Ok(Equality::Proved(proof));
                }
            }
            (Some(Some(run)), Some(None)) => return alone(Side::Left, run),
            (Some(None), Some(Some(run))) => return alone(Side::Right, run),
            _ => {}
        }
    }
    if let Some(found) = simulated(Observer::Tables(Model::Cbv), sides.open, fuel)? {
        return Ok(Equality::Simulated(found));
    }
    let mut best = None;
    fuel.at_most(FIRST_SAMPLES_FUEL.min(fuel.left() / 8), |fuel| {
        search(sides, &samples(sides), allowance, &mut best, fuel)
    })?;
    if best.is_none() {
        let first = |fuel: &mut Fuel| from_symbolic_runs(sides, fuel, |witness, _| Ok(Some(witness)));
        best = fuel.attempt(CANDIDATES_FUEL.min(fuel.left() / 2), first)?.flatten();
    }
    if let Some(witness) = best.take_if(|witness| witness.arguments.is_none()) {
        // An integer that the witness has singled out may do as an argument.
        let values = witness.env.values().map(|(_, value)| value).chain([&witness.value]);
        let mut arguments: IndexSet<Term> = Value::parts(values)
            .take(100)
            .filter_map(Value::as_int)
            .take(6)
            .cloned()
            .map(Term::int)
            .collect();
        arguments.extend(samples(sides));
        fuel.at_most(SECOND_SAMPLES_FUEL.min(fuel.left() / 2), |fuel| {
            search(sides, &arguments, allowance, &mut best, fuel)
        })?;
        if best.as_ref().is_none_or(|found| found.arguments.is_none()) {
            let show =
                |witness: &Witness, fuel: &mut Fuel| with_its_programs(sides, witness, allowance, fuel);
            let shown =
                fuel.attempt(PROGRAMS_FUEL.min(fuel.left() / 2), |fuel| match show(&witness, fuel)? {
                    None => from_symbolic_runs(sides, fuel, |other, fuel| show(&other, fuel)),
                    shown => Ok(shown),
                })?;
            best = shown.flatten().or(Some(witness));
        }
    }
    if let Some(witness) = best {
        return Ok(Equality::Differ(Box::new(witness)));
    } else if let Some(proof) = common_reduct(fuel)? {
        return Ok(Equality::Proved(proof));
    }
    fuel.at_most(LAST_SAMPLES_FUEL.max(8 * allowance), |fuel| {
        search(sides, &samples(sides), allowance, &mut best, fuel)
    })?;
    if let Some(witness) = best {
        return Ok(Equality::Differ(Box::new(witness)));
    }
    let found = fuel.attempt(fuel.left() / 2, |fuel| {
        simulation::simulate(Observer::Tables(Model::Cbv), sides.open, simulation::LARGE, fuel)
    })?;
    Ok(found.flatten().map_or(Equality::Unsettled, Equality::Simulated))
}

/// A derivation of some value; `Some(None)` if there is none; `None` if that was not settled.
fn derive(term: &Term, allowance: u64, fuel: &mut Fuel) -> Search<Option<Option<Derivation>>> {
    let outcome =
        fuel.attempt(allowance, |fuel| cbv::check(&Query::new(Model::Cbv, &Env::EMPTY, term, None), fuel))?;
    Ok(outcome.map(|outcome| if let Outcome::Holds(derivation) = outcome { Some(derivation) } else { None }))
}

/// Only this side has a value at all.
fn alone(side: Side, derivation: Derivation) -> Search<Equality> {
    let value = derivation.claim().value().ok_or(LOST)?.clone();
    Ok(Equality::Differ(Box::new(Witness {
        side,
        derivation,
        env: Env::EMPTY,
        value,
        arguments: Some(Vec::new()),
    })))
}

/// Applies both sides to a witness's environment and inputs, written as programs.
fn with_its_programs(
    sides: &Sides,
    witness: &Witness,
    allowance: u64,
    fuel: &mut Fuel,
) -> Search<Option<Witness>> {
    let given: Vec<&Value> = witness.env.values().map(|(_, value)| value).collect();
    let mut pending = VecDeque::from([(given, &witness.value)]);
    while let Some((inputs, rest)) = pending.pop_front() {
        for style in programs::STYLES {
            let arguments = inputs.iter().map(|input| programs::program(input, style, fuel));
            let mut found = None;
            trial(sides, &arguments.collect::<Search<Vec<_>>>()?, allowance, &mut found, fuel)?;
            if let Some(shown) = found.filter(|own| own.arguments.is_some()) {
                return Ok(Some(shown));
            }
        }
        let rows = rest.as_table().into_iter().flat_map(|rows| rows.sorted());
        pending.extend(rows.map(|row| ([inputs.as_slice(), &[&row.input]].concat(), &row.output)));
    }
    Ok(None)
}

/// Hands each witness to `take`, until that gives one back.
fn from_symbolic_runs(
    sides: &Sides,
    fuel: &mut Fuel,
    take: impl Fn(Witness, &mut Fuel) -> Search<Option<Witness>>,
) -> Search<Option<Witness>> {
    let mut tried = FxHashSet::default();
    for (seed, (side, index)) in (0..MOST_CANDIDATES).flat_map(|seed| SIDES.map(|side| (seed, side))) {
        let candidate = tables::candidate(sides.open[index], sides.open[1 - index], &sides.free, seed, fuel)?;
        if let Some(candidate) = candidate
            && tried.insert((index, candidate.clone()))
            && let Some(witness) = confirmed(sides, (side, index), candidate, CANDIDATE_CHECK_FUEL, fuel)?
            && let Some(taken) = take(witness, fuel)?
        {
            return Ok(Some(taken));
        }
    }
    Ok(None)
}

/// The witness, if the one side has the value and the other provably does not.
fn confirmed(
    sides: &Sides,
    (side, index): (Side, usize),
    (env, value): (Env, Value),
    allowance: u64,
    fuel: &mut Fuel,
) -> Search<Option<Witness>> {
    let mut check = |term| {
        fuel.attempt(allowance, |fuel| cbv::check(&Query::new(Model::Cbv, &env, term, Some(&value)), fuel))
    };
    let Some(Outcome::Fails(_)) = check(sides.open[1 - index])? else { return Ok(None) };
    Ok(check(sides.open[index])?.and_then(Outcome::derivation).map(|derivation| Witness {
        side,
        derivation,
        env,
        value,
        arguments: None,
    }))
}

/// Tries short lists of arguments first. It stops at a witness that a context shows, and keeps any other in `best`.
fn search(
    sides: &Sides,
    samples: &IndexSet<Term>,
    allowance: u64,
    best: &mut Option<Witness>,
    fuel: &mut Fuel,
) -> Search<()> {
    let mut queue = VecDeque::from([Vec::new()]);
    while let Some(arguments) = queue.pop_front() {
        let gives_function = trial(sides, &arguments, allowance, best, fuel)?;
        if best.as_ref().is_some_and(|found| found.arguments.is_some()) {
            break;
        } else if gives_function && arguments.len() < sides.free.len() + MOST_ARGUMENTS {
            fuel.burn(samples.len() * (4 + arguments.len()))?;
            queue.extend(
                samples.iter().map(|sample| [arguments.as_slice(), std::slice::from_ref(sample)].concat()),
            );
        }
    }
    Ok(())
}

/// Runs both sides on some arguments, and puts any witness in `best`. It tells whether a side gave a function.
fn trial(
    sides: &Sides,
    arguments: &[Term],
    allowance: u64,
    best: &mut Option<Witness>,
    fuel: &mut Fuel,
) -> Search<bool> {
    let applied = |term: &Term| arguments.iter().cloned().fold(term.clone(), Term::app);
    let runs = [
        derive(&applied(&sides.closed[0]), allowance, fuel)?,
        derive(&applied(&sides.closed[1]), allowance, fuel)?,
    ];
    let results =
        runs.each_ref().map(|run| run.as_ref().map(|run| run.as_ref().and_then(|run| run.claim().value())));
    let (may_differ, is_shown) = (
        arguments.len() >= sides.free.len() && results[0] != results[1],
        results.iter().all(Option::is_some),
    );
    for (side, index) in SIDES.into_iter().filter(|_| may_differ) {
        if let Some(whole) =
            runs[index].as_ref().and_then(|run| probe::head_value(run.as_ref()?, arguments.len()))
            && let Some(witness) = confirmed(
                sides,
                (side, index),
                probe::opened(&sides.free, whole.clone())?,
                4 * allowance,
                fuel,
            )?
        {
            *best = Some(Witness { arguments: is_shown.then(|| arguments.to_vec()), ..witness });
            if is_shown {
                break;
            }
        }
    }
    Ok(results.contains(&Some(Some(&Value::empty()))))
}

/// Small integers, those that the terms mention, and a few functions.
fn samples(sides: &Sides) -> IndexSet<Term> {
    let int = |n| Term::int(Integer::Small(n));
    let mut samples = IndexSet::from([int(0), int(1), int(2)]);
    let mut pending = sides.open.to_vec();
    let mut constants = Vec::new();
    for _ in 0..2000 {
        let Some(term) = pending.pop() else { break };
        pending.extend(term.kind().children());
        if let TermKind::Int(_) = term.kind() {
            constants.push(term);
        }
    }
    samples.extend(constants.into_iter().take(6).cloned());
    samples.extend([int(-1), int(7)]);
    let n = Name::new("n");
    let only_on_zero = TermKind::If(Term::var(n), Term::app(int(0), int(0)), int(0));
    let double = TermKind::Op(Operator::Multiply, int(2), Term::var(n));
    let with_function = Term::app(Term::var(n), int(3));
    samples.extend(probe::sample_functions());
    samples
        .extend([double.into(), int(5), with_function, only_on_zero.into()].map(|body| Term::lam(n, body)));
    samples
}
