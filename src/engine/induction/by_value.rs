//! `ρ ⊢ e ⇒ v`, with variables.
//!
//! `app` would have to guess a λ's table, so a λ is applied by reduction, and `app` is kept for tables that
//! the environment or a fact gives. A table is a relation, so a term may have several values.

use num_traits::{Signed, ToPrimitive};

use super::{Attempt, Blame, Prover, Setback, Stuck, blame, blame_folded, every_way_stuck, stuck, tried};
use crate::engine::cbv::{self as engine, Query};
use crate::engine::{LOST, Outcome};
use crate::kernel::Derivation;
use crate::kernel::admissible::{self, with_integers};
use crate::kernel::cbv::{self as rule, Context};
use crate::kernel::reduction::is_value;
use crate::kernel::tables::is_below;
use crate::syntax::{Claim, Env, Model, Name, Operator, Path, Row, Table, Term, TermKind, Union, Value};

/// Each has another value. There is at least one, and just one if a value was asked for.
type Runs = Vec<Derivation>;

/// What is asked of a term: this value, or any.
type Wanted<'a> = Option<&'a Value>;

const MOST_RUNS: usize = 12;
/// The fuel for a goal that has no variables.
const PLAIN_GOAL: u64 = 200_000;

impl Prover<'_> {
    pub(super) fn evaluates(&mut self, env: &Env, term: &Term, value: &Value) -> Attempt<Derivation> {
        let mut facts = self.cited(env, term)?;
        facts.sort_by_key(|fact| result(fact) != *value);
        if let Some(fact) = facts.iter().find(|fact| is_below(value, &result(fact))) {
            return self.narrowed(fact.clone(), value);
        }
        let mut setbacks = Vec::new();
        for fact in facts.iter().filter(|fact| result(fact).is_number() && value.is_number()).take(2) {
            if let Some(proof) = tried(self.narrowed(fact.clone(), value), &mut setbacks)? {
                return Ok(proof);
            }
        }
        match (self.by_rules_or_engine(env, term, Some(value)), setbacks.pop()) {
            (Err(Setback::Stuck(own)), Some(Stuck { goal, .. })) => Err(stuck(goal, own.on)),
            (runs, _) => Ok(runs?.pop().ok_or(LOST)?),
        }
    }

    pub(super) fn runs(&mut self, env: &Env, term: &Term, wanted: Wanted) -> Attempt<Runs> {
        if wanted.is_some() {
            return Ok(vec![self.goal(&claim(env, term, wanted))?]);
        }
        self.above(&claim(env, term, None), |prover| {
            let facts =
                if is_value(term) && !is_lambda(term) { Vec::new() } else { prover.cited(env, term)? };
            if !facts.is_empty() {
                return Ok(facts);
            }
            match prover.by_rules_or_engine(env, term, None) {
                Err(Setback::Stuck(stuck)) => Ok(vec![prover.by_a_new_family(env, term, *stuck)?]),
                runs => runs,
            }
        })
    }

    fn by_rules_or_engine(&mut self, env: &Env, term: &Term, wanted: Wanted) -> Attempt<Runs> {
        let runs = self.by_its_rule(env, term, wanted);
        if !matches!(runs, Err(Setback::Stuck(_))) || claim(env, term, wanted).is_symbolic() {
            return runs;
        }
        let query = Query::new(Model::Cbv, env, term, wanted);
        match self.fuel.at_most(PLAIN_GOAL, |fuel| engine::check(&query, fuel))? {
            Some(Outcome::Holds(proof)) => Ok(vec![proof]),
            _ => runs,
        }
    }

    fn by_its_rule(&mut self, env: &Env, term: &Term, wanted: Wanted) -> Attempt<Runs> {
        let goal = || claim(env, term, wanted);
        let run = match term.kind() {
            TermKind::Var(x) => {
                let whole = env.value_of(*x).ok_or(LOST)?;
                rule::var(context(env), *x, wanted.filter(|value| is_below(value, whole)).unwrap_or(whole))?
            }
            TermKind::Lam(x, _, body) => {
                self.function(env, term, (*x, body), wanted.unwrap_or(&Value::empty()))?
            }
            TermKind::Op(operator, left, right) => {
                let (lefts, rights) = (self.runs(env, left, None)?, self.runs(env, right, None)?);
                let pairs = lefts.iter().flat_map(|left| rights.iter().map(move |right| (left, right)));
                return self.each_way(goal(), wanted, pairs, |prover, (left, right)| {
                    let (a, b) = (&result(left), &result(right));
                    let is_equation = *operator == Operator::Equal && wanted == Some(&Value::int(1));
                    let right = match a.combine(*operator, b)? {
                        Some(_) => right.clone(),
                        None if is_equation && a.is_number() && b.is_number() => {
                            prover.narrowed(right.clone(), a)?
                        }
                        None => return Err(stuck(goal(), blame_comparison(*operator, a, b))),
                    };
                    prover.as_wanted(rule::op(*operator, left.clone(), right)?, wanted)
                });
            }
            TermKind::If(test, yes, no) => {
                let tests = self.runs(env, test, None).map_err(|setback| match setback {
                    Setback::Stuck(own) if is_about(&own, test) => stuck(goal(), own.on),
                    other => other,
                })?;
                return self.each_way(goal(), wanted, tests, |prover, test| {
                    let Some(is_zero) = result(&test).is_zero() else {
                        return Err(stuck(
                            goal(),
                            blame_comparison(Operator::Equal, &result(&test), &Value::int(0)),
                        ));
                    };
                    let conclude = |run| {
                        if is_zero {
                            rule::if_false(test.clone(), yes, run)
                        } else {
                            rule::if_true(test.clone(), run, no)
                        }
                    };
                    let branches = prover.runs(env, if is_zero { no } else { yes }, wanted)?;
                    Ok(branches.into_iter().map(conclude).collect::<Result<_, _>>()?)
                });
            }
            TermKind::App(function, argument) => {
                return self.application(env, term, (function, argument), wanted);
            }
            _ => rule::number(
                context(env),
                &term.as_number().ok_or_else(|| stuck(goal(), blame_powers(term)))?,
            )?,
        };
        self.as_wanted(run, wanted)
    }

    /// The rows that can be seen are shown one by one. A table that does not unfold needs a fact.
    fn function(
        &mut self,
        env: &Env,
        term: &Term,
        (x, body): (Name, &Term),
        table: &Value,
    ) -> Attempt<Derivation> {
        let goal = claim(env, term, Some(table));
        let Some(all) = table.as_union() else { return Err(stuck(goal, [])) };
        if all.folded.is_empty() {
            let row = |row: &Row| self.goal(&claim(&env.bind(x, row.input.clone()), body, Some(&row.output)));
            let premises = all.rows.sorted().into_iter().map(row).collect::<Attempt<_>>()?;
            return Ok(rule::lam(context(env), term, table, premises)?);
        }
        let left_by = |fact: &Derivation| result(fact).as_union().map(|known| all.without(&known));
        let facts = self.cited(env, term)?.into_iter().filter_map(|fact| Some((left_by(&fact)?, fact)));
        let best = facts.min_by_key(|(rest, _)| (rest.folded.len(), rest.rows.len()));
        let Some((rest, fact)) = best.filter(|(rest, _)| rest.folded.len() < all.folded.len()) else {
            return Err(stuck(goal, blame_folded(&all.folded)));
        };
        let known = self.narrowed(fact, &all.without(&rest).into())?;
        if rest.folded.is_empty() && rest.rows.is_empty() {
            return Ok(known);
        }
        Ok(admissible::union(known, self.function(env, term, (x, body), &rest.into())?)?)
    }

    fn application(
        &mut self,
        env: &Env,
        term: &Term,
        parts: (&Term, &Term),
        wanted: Wanted,
    ) -> Attempt<Runs> {
        let goal = claim(env, term, wanted);
        if matches!(term.spine().0.kind(), TermKind::Var(_)) {
            return self.lookup(goal, parts, wanted);
        }
        if self.has_table(env, parts.0)?
            && let Some(runs) = tried(self.lookup(goal.clone(), parts, wanted), &mut Vec::new())?
        {
            return Ok(runs);
        }
        let reduct = self.reduct(&with_integers(env, term))?;
        if reduct.is_cut {
            return Err(stuck(goal, []));
        } else if reduct.steps.is_empty() {
            return self.operand_first(goal, env, term, wanted);
        }
        let runs = self.above(&goal, |prover| prover.by_its_rule(env, &reduct.end, wanted))?;
        runs.into_iter().map(|run| Ok(self.converted(run, term)?.ok_or(LOST)?)).collect()
    }

    /// Whether a fact gives a table to a function, or to one that it calls at its head.
    fn has_table(&mut self, env: &Env, mut function: &Term) -> Attempt<bool> {
        while self.cited(env, function)?.is_empty() {
            let TermKind::App(inner, _) = function.kind() else { return Ok(false) };
            function = inner;
        }
        Ok(true)
    }

    /// `app`, with each row that can be seen.
    fn lookup(&mut self, goal: Claim, (function, argument): (&Term, &Term), wanted: Wanted) -> Attempt<Runs> {
        let env = goal.subject().ok_or(LOST)?.0.clone();
        let (mut rows, mut folded) = (Vec::new(), Vec::new());
        for run in self.runs(&env, function, None)? {
            let table = result(&run).as_union().unwrap_or(Union { folded: Vec::new(), rows: Table::EMPTY });
            rows.extend(table.rows.sorted().into_iter().map(|row| (run.clone(), row.clone())));
            folded.extend(table.folded);
        }
        let serves = |row: &Row| wanted.is_none_or(|value| is_below(value, &row.output));
        if rows.iter().any(|(_, row)| serves(row)) {
            rows.retain(|(_, row)| serves(row));
        }
        let runs = self.each_way(goal, wanted, rows, |prover, (mut run, row)| {
            let argument = prover.goal(&claim(&env, argument, Some(&row.input)))?;
            if result(&run).as_table().is_none() {
                let alone = Value::table(Table::of(row.clone()));
                run = match function.kind() {
                    TermKind::Var(f) => rule::var(context(&env), *f, &alone)?,
                    _ => prover.narrowed(run, &alone)?,
                };
            }
            let output = wanted.filter(|_| serves(&row)).unwrap_or(&row.output);
            prover.as_wanted(rule::app(run, argument, &row, output)?, wanted)
        });
        runs.map_err(|setback| match setback {
            Setback::Stuck(own) => stuck(own.goal, blame_folded(&folded).into_iter().chain(own.on)),
            other => other,
        })
    }

    /// Reduction is held up by an operand that only the rules can work out.
    fn operand_first(&mut self, goal: Claim, env: &Env, term: &Term, wanted: Wanted) -> Attempt<Runs> {
        let place = held_up_at(term);
        let part = term.at(&place).ok_or(LOST)?;
        if let Some(test) = part.as_number() {
            return Err(stuck(goal, blame_comparison(Operator::Equal, &test, &Value::int(0))));
        } else if place.is_empty() {
            return Err(stuck(goal, blame_powers(term)));
        }
        let operands = self.runs(env, part, None)?;
        self.each_way(goal.clone(), wanted, operands, |prover, operand| {
            let value = &result(&operand);
            if value.is_number() {
                let runs = prover.runs(env, &term.replace(&place, Term::number(value)), wanted)?;
                return runs
                    .into_iter()
                    .map(|run| Ok(admissible::replace(operand.clone(), run, &place)?))
                    .collect();
            }
            let function = term.at(&[0]).filter(|_| place == [1]);
            let Some((function, (x, body))) = function.and_then(|own| Some((own, own.kind().binding()?)))
            else {
                return Err(stuck(goal.clone(), []));
            };
            let call = |run: Derivation| {
                let row = Row { input: value.clone(), output: result(&run) };
                let table =
                    rule::lam(context(env), function, &Value::table(Table::of(row.clone())), vec![run])?;
                Ok(rule::app(table, operand.clone(), &row, &row.output)?)
            };
            prover.runs(&env.bind(x, value.clone()), body, wanted)?.into_iter().map(call).collect()
        })
    }

    /// The first way that gives the wanted value, or else the values of all of them.
    fn each_way<W>(
        &mut self,
        goal: Claim,
        wanted: Wanted,
        ways: impl IntoIterator<Item = W>,
        mut go: impl FnMut(&mut Self, W) -> Attempt<Runs>,
    ) -> Attempt<Runs> {
        let (mut runs, mut setbacks) = (Runs::new(), Vec::new());
        for way in ways {
            self.fuel.burn(50)?;
            for run in tried(go(self, way), &mut setbacks)?.into_iter().flatten() {
                if runs.iter().all(|known| result(known) != result(&run)) {
                    runs.push(run);
                }
            }
            if runs.len() >= if wanted.is_some() { 1 } else { MOST_RUNS } {
                break;
            }
        }
        if runs.is_empty() { Err(every_way_stuck(goal, setbacks, Vec::new())) } else { Ok(runs) }
    }

    fn as_wanted(&mut self, run: Derivation, wanted: Wanted) -> Attempt<Runs> {
        Ok(vec![if let Some(value) = wanted { self.narrowed(run, value)? } else { run }])
    }
}

fn context(env: &Env) -> Context<'_> {
    Context { model: Model::Cbv, env, store: const { &Table::EMPTY } }
}

/// With no value, it stands for the goal that the term has one.
pub(super) fn claim(env: &Env, term: &Term, wanted: Wanted) -> Claim {
    Claim::has(Model::Cbv, env, term, wanted.unwrap_or(&any_value()))
}

pub(super) fn any_value() -> Value {
    Value::unknown(Name::new("?"))
}

/// The value of a derivation by value.
pub(super) fn result(run: &Derivation) -> Value {
    run.claim().value().cloned().unwrap_or_else(Value::wrong)
}

fn is_lambda(term: &Term) -> bool {
    matches!(term.kind(), TermKind::Lam(..))
}

fn is_about(stuck: &Stuck, term: &Term) -> bool {
    stuck.goal.subject().is_some_and(|(_, own)| own == term)
}

/// The first argument or test at the head of an application that is still to be worked out.
pub(super) fn held_up_at(mut term: &Term) -> Path {
    let mut place = Path::new();
    loop {
        match term.kind() {
            TermKind::App(function, _) if !is_value(function) => term = function,
            TermKind::App(_, argument) if !is_value(argument) => return [place, vec![1]].concat(),
            TermKind::If(..) => return [place, vec![0]].concat(),
            _ => return Path::new(),
        }
        place.push(0);
    }
}

/// A comparison with a constant is settled for all numbers from some point on.
fn blame_comparison(operator: Operator, a: &Value, b: &Value) -> Vec<Blame> {
    let Ok(Some(difference)) = a.combine(Operator::Subtract, b) else { return Vec::new() };
    let constant = difference.polynomial().unwrap_or_default().split().1;
    let is_exact = operator == Operator::Less && difference.least().is_some();
    blame(&difference, constant.abs().to_usize().unwrap_or(usize::MAX).saturating_add(usize::from(!is_exact)))
}

fn blame_powers(term: &Term) -> Vec<Blame> {
    let counts = term
        .parts()
        .filter_map(|part| if let TermKind::Iterate(_, n, _) = part.kind() { Some(n) } else { None });
    counts.flat_map(|count| blame(count, 1)).collect()
}
