//! Follows a derivation rule by rule, to make one for a term of the same shape in another environment.
//! This is PLFA's `rename-pres` and the paper's Proposition 2.3; with a hook for one variable, it is
//! substitution too, in either direction.

use rustc_hash::FxHashMap;

use crate::engine::cbv::serving_row;
use crate::engine::filter::order::Order;
use crate::engine::{Fuel, LOST, Search};
use crate::kernel::cbv::{self, Context};
use crate::kernel::{Derivation, Rule, filter};
use crate::syntax::{Claim, Env, Model, Row, Table, Term, TermKind, Value, deep};

#[derive(Default)]
pub(super) struct Rebuilder {
    pub order: Order,
    done: FxHashMap<(Derivation, Env, Term, Value), Derivation>,
    /// What stood for the variable in the last substitution.
    pub copies: Vec<Derivation>,
}

/// A variable is known by how many stand before it in the environment.
#[derive(Clone, Copy)]
pub(super) enum Hook<'a> {
    None,
    /// Each use of the old derivation's variable gets a copy of this derivation.
    Substitute(usize, &'a Derivation),
    /// Wherever the new term has this variable, it is looked up.
    Abstract(usize),
}

/// PLFA's `⊑-env`: each variable may have more than it had.
pub fn in_larger_environment(derivation: &Derivation, env: &Env, fuel: &mut Fuel) -> Search<Derivation> {
    let (_, term, value) = judgement(derivation)?;
    Rebuilder::default().rebuild(derivation, (env, term, value), Hook::None, fuel)
}

/// The same derivation, for a term with other names for its bound variables.
pub fn renamed(derivation: &Derivation, term: &Term, fuel: &mut Fuel) -> Search<Derivation> {
    let (env, _, value) = judgement(derivation)?;
    Rebuilder::default().rebuild(derivation, (env, term, value), Hook::None, fuel)
}

/// Both at once. By value the new value may be ⊑ the old, and a variable may change places with its integer.
pub fn fitted(derivation: &Derivation, goal: (&Env, &Term, &Value), fuel: &mut Fuel) -> Search<Derivation> {
    if judgement(derivation)? == goal {
        return Ok(derivation.clone());
    }
    Rebuilder::default().rebuild(derivation, goal, Hook::None, fuel)
}

/// A derivation for `whole`, from one for its part at `place` and one with that part's integer there.
pub fn grafted(
    around: &Derivation,
    place: &[u8],
    part: &Derivation,
    whole: &Term,
    fuel: &mut Fuel,
) -> Search<Derivation> {
    let Some((turn, rest)) = place.split_first() else { return Ok(part.clone()) };
    fuel.burn(16)?;
    let mut premises = around.premises().to_vec();
    for (position, premise) in premises.iter_mut().enumerate() {
        if turn_to(around.rule(), position) == Some(*turn) {
            *premise = deep(|| grafted(premise, rest, part, whole.at(&[*turn]).ok_or(LOST)?, fuel))?;
        }
    }
    let (env, _, value) = judgement(around)?;
    joined_premises(around, env, whole, value, premises)
}

impl Rebuilder {
    /// By value, the new value may be ⊑ the old one.
    pub fn rebuild(
        &mut self,
        node: &Derivation,
        goal: (&Env, &Term, &Value),
        hook: Hook,
        fuel: &mut Fuel,
    ) -> Search<Derivation> {
        if !matches!(hook, Hook::None) {
            self.done.clear();
        }
        self.follow(node, goal, hook, fuel)
    }

    fn follow(
        &mut self,
        node: &Derivation,
        goal: (&Env, &Term, &Value),
        hook: Hook,
        fuel: &mut Fuel,
    ) -> Search<Derivation> {
        let ((env, term, value), (old_env, old_term, _)) = (goal, judgement(node)?);
        let key = (node.clone(), env.clone(), term.clone(), value.clone());
        if let Some(known) = self.done.get(&key).filter(|_| !node.premises().is_empty()) {
            return Ok(known.clone());
        }
        fuel.burn(16 + env.len() / 8)?;
        let rebuilt = match (hook, node.rule()) {
            (Hook::Substitute(level, argument), Rule::Var | Rule::Lookup)
                if level_of(old_term, old_env) == Some(level) =>
            {
                let copy = deep(|| self.follow(argument, goal, Hook::None, fuel))?;
                self.copies.push(copy.clone());
                copy
            }
            (Hook::Abstract(level), _) if level_of(term, env) == Some(level) => {
                self.look_up(node, goal, fuel)?
            }
            (_, Rule::Lookup) if let TermKind::Int(n) = term.kind() => cbv::int(context(env), n)?,
            (_, Rule::Int) if let TermKind::Var(_) = term.kind() => self.look_up(node, goal, fuel)?,
            (_, Rule::Var | Rule::Lookup) => self.look_up(node, goal, fuel)?,
            _ => {
                let mut premises = Vec::new();
                for (position, premise) in node.shown_premises(false).iter().enumerate() {
                    let (premise_env, _, own) = judgement(premise)?;
                    let part = turn_to(node.rule(), position)
                        .map_or(Some(term), |turn| term.at(&[turn]))
                        .ok_or(LOST)?;
                    let input = premise_env.split().and_then(|(_, last)| premise_env.value_of(last.name()));
                    let inner = match (term.kind(), node.rule(), input) {
                        (TermKind::Lam(..), Rule::Lam, Some(input)) if !has_row(value, input, own) => {
                            continue;
                        }
                        (TermKind::Lam(x, ..), Rule::Lam | Rule::MapIntro, Some(input)) => {
                            env.bind(*x, input.clone())
                        }
                        _ => env.clone(),
                    };
                    let is_branch = matches!(node.rule(), Rule::IfTrue | Rule::IfFalse) && position == 1;
                    premises.push(deep(|| {
                        self.follow(premise, (&inner, part, if is_branch { value } else { own }), hook, fuel)
                    })?);
                }
                joined_premises(node, env, term, value, premises)?
            }
        };
        self.done.insert(key, rebuilt.clone());
        Ok(rebuilt)
    }

    fn look_up(
        &mut self,
        node: &Derivation,
        (env, term, value): (&Env, &Term, &Value),
        fuel: &mut Fuel,
    ) -> Search<Derivation> {
        let TermKind::Var(x) = term.kind() else { return Err(LOST) };
        match node.claim() {
            Claim::Denotes(..) => self.lessened(filter::var(env, *x)?, value, fuel),
            _ => Ok(cbv::var(context(env), *x, value)?),
        }
    }

    /// `sub`, if it is needed.
    pub fn lessened(&mut self, derivation: Derivation, value: &Value, fuel: &mut Fuel) -> Search<Derivation> {
        let (_, _, own) = judgement(&derivation)?;
        if own == value {
            return Ok(derivation);
        }
        let less = self.order.prove(value, own, fuel)?;
        Ok(filter::sub(derivation, less)?)
    }
}

/// Which part of the term a premise is about, unless it is about the whole.
pub(super) fn turn_to(rule: Rule, position: usize) -> Option<u8> {
    match (rule, position) {
        (Rule::JoinIntro | Rule::Sub, _) => None,
        (Rule::Lam, _) | (_, 0) => Some(0),
        (Rule::IfFalse, _) => Some(2),
        _ => Some(1),
    }
}

/// The rule of `node` again, over other premises.
pub fn joined_premises(
    node: &Derivation,
    env: &Env,
    term: &Term,
    value: &Value,
    premises: Vec<Derivation>,
) -> Search<Derivation> {
    if node.rule() == Rule::Lam {
        return lam(env, term, premises);
    }
    let mut premises = premises
        .into_iter()
        .chain(node.premises().iter().skip(1).filter(|_| node.has_side_condition()).cloned());
    let mut next = || premises.next().ok_or(LOST);
    Ok(match (node.rule(), term.kind()) {
        (Rule::BottomIntro, _) => filter::bottom_intro(env, term)?,
        (Rule::MapIntro, _) => filter::map_intro(next()?)?,
        (Rule::MapElim, _) => filter::map_elim(next()?, next()?)?,
        (Rule::JoinIntro, _) => filter::join_intro(next()?, next()?)?,
        (Rule::Sub, _) => filter::sub(next()?, next()?)?,
        (Rule::Int, TermKind::Int(n)) => cbv::int(context(env), n)?,
        (Rule::Op, TermKind::Op(operator, ..)) => cbv::op(*operator, next()?, next()?)?,
        (Rule::IfTrue, TermKind::If(_, _, e3)) => cbv::if_true(next()?, next()?, e3)?,
        (Rule::IfFalse, TermKind::If(_, e2, _)) => cbv::if_false(next()?, e2, next()?)?,
        (Rule::App, _) => {
            let (function, argument) = (next()?, next()?);
            let row =
                serving_row(judgement(&function)?.2, judgement(&argument)?.2, value).ok_or(LOST)?.clone();
            cbv::app(function, argument, &row, value)?
        }
        _ => return Err(LOST),
    })
}

/// A λ with the table that some derivations for its body bear out, in whatever order they come.
pub fn lam(env: &Env, function: &Term, bodies: Vec<Derivation>) -> Search<Derivation> {
    let by_row =
        bodies.into_iter().map(|body| Ok((row_of(&body)?, body))).collect::<Search<FxHashMap<_, _>>>()?;
    let table: Table = by_row.keys().cloned().collect();
    let premises = table.sorted().into_iter().filter_map(|row| by_row.get(row).cloned()).collect();
    Ok(cbv::lam(context(env), function, &Value::table(table), premises)?)
}

/// The row that a derivation for a λ's body bears out.
pub(super) fn row_of(body: &Derivation) -> Search<Row> {
    let (env, _, output) = judgement(body)?;
    let input = env.split().and_then(|(_, last)| env.value_of(last.name())).ok_or(LOST)?;
    Ok(Row { input: input.clone(), output: output.clone() })
}

pub fn context(env: &Env) -> Context<'_> {
    Context { model: Model::Cbv, env, store: const { &Table::EMPTY } }
}

fn has_row(table: &Value, input: &Value, output: &Value) -> bool {
    table.as_table().is_some_and(|rows| rows.contains(&Row { input: input.clone(), output: output.clone() }))
}

fn level_of(term: &Term, env: &Env) -> Option<usize> {
    let TermKind::Var(x) = term.kind() else { return None };
    env.innermost_first().position(|entry| entry.name() == *x).map(|index| env.len() - 1 - index)
}

pub fn judgement(node: &Derivation) -> Search<(&Env, &Term, &Value)> {
    let ((env, term), value) = node.claim().subject().zip(node.claim().value()).ok_or(LOST)?;
    Ok((env, term, value))
}
